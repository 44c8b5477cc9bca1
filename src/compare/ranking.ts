// Which force field lies closest to a yardstick, and whether the error bars allow saying so.
import type { Estimate } from '../analysis/estimate.js';
import { sum } from '../analysis/statistics.js';
import { listed } from '../base/list.js';

export interface Place {
  readonly T_K: number;
  readonly P_MPa: number;
  readonly imposedDensity_kg_m3?: number;
}

/** What ranking needs of a row of results. */
export type Ranked<Property extends string> = Partial<Record<Property, Estimate>> &
  Place & {
    readonly fuel: string;
    readonly forcefield: string;
    readonly ecs: Partial<Record<Property, number | null>>;
    readonly references: readonly ({ readonly name: string } & Partial<Record<Property, number>>)[];
    readonly simulations: Partial<Record<Property, { readonly stoppedBy: string }>>;
  };

export interface Score {
  readonly forcefield: string;
  readonly meanPercent: number;
  /** Of the mean, from the simulations' errors alone. */
  readonly stderrPercent: number;
  /** The deviation of largest size, with its sign. */
  readonly largestPercent: number;
  readonly states: number;
  /** The state, where there is just one. */
  readonly only?: Place;
  /** Whether it is worse than the best by more than two standard errors of the difference. */
  readonly beaten: boolean;
}

export interface Ranking<Property extends string = string> {
  readonly fuel: string;
  readonly property: Property;
  /** `ECS`, or a reference table's name. */
  readonly yardstick: string;
  /** Best first. */
  readonly scores: readonly Score[];
  /** States that some force field has a usable result for, and another has not. */
  readonly statesLeftOut: number;
  /** Whether the scores are of the same states. */
  readonly isComparable: boolean;
  readonly verdict: string;
}

interface Deviation {
  readonly forcefield: string;
  readonly state: string;
  readonly place: Place;
  readonly percent: number;
  readonly stderrPercent: number;
}

/** Only converged results of jobs that did not fail may be ranked. */
export const isRankable = <Property extends string>(result: Ranked<Property>, property: Property): boolean =>
  result[property]?.converged === true && result.simulations[property]?.stoppedBy !== 'failure';

function scoreOf(forcefield: string, deviations: readonly Deviation[]): Omit<Score, 'beaten'> {
  const own = deviations.filter((deviation) => deviation.forcefield === forcefield);
  return {
    forcefield,
    meanPercent: sum(own.map(({ percent }) => Math.abs(percent))) / own.length,
    stderrPercent: Math.hypot(...own.map(({ stderrPercent }) => stderrPercent)) / own.length,
    largestPercent: own.map(({ percent }) => percent).reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a)),
    states: own.length,
    only: own.length === 1 ? own[0]?.place : undefined,
  };
}

function verdictOf(scores: readonly Score[], comparable: boolean, absent: readonly string[]): string {
  const names = (beaten: boolean): string[] =>
    scores.filter((score) => score.beaten === beaten).map(({ forcefield }) => forcefield);
  const [level, beaten] = [names(false), names(true)];
  const without = absent.length > 0 ? ` No converged result for ${listed(absent)}.` : '';
  if (scores.length === 0) return 'No converged result to rank.';
  if (scores.length === 1)
    return `Only ${level[0]} has converged results, so there is nothing to rank it against.${without}`;
  if (!comparable)
    return `No state has converged under all of ${listed(level)}, so they cannot be ranked.${without}`;
  if (level.length === 1) return `${level[0]} is closest, by more than the error bars.${without}`;
  const rest =
    beaten.length > 0
      ? ` ${listed(beaten)} ${beaten.length > 1 ? 'are' : 'is'} further off than ${level[0]}.`
      : '';
  return `${listed(level)} cannot be told apart within the error bars.${rest}${without}`;
}

function rankAgainst<Property extends string>(
  results: readonly Ranked<Property>[],
  property: Property,
  valueAt: (result: Ranked<Property>) => number | null | undefined,
): Pick<Ranking, 'scores' | 'statesLeftOut' | 'isComparable' | 'verdict'> {
  const all = results.flatMap((result): Deviation[] => {
    const reference = valueAt(result);
    const estimate = result[property];
    if (!reference || !estimate || !isRankable(result, property)) return [];
    const { value, stderr } = estimate;
    const [percent, stderrPercent] = [100 * (value / reference - 1), (100 * stderr) / reference];
    return [
      {
        forcefield: result.forcefield,
        state: `${result.T_K} ${result.imposedDensity_kg_m3 ?? result.P_MPa}`,
        place: result,
        percent,
        stderrPercent,
      },
    ];
  });
  const present = [...new Set(all.map(({ forcefield }) => forcefield))];
  const absent = [...new Set(results.map(({ forcefield }) => forcefield))].filter(
    (id) => !present.includes(id),
  );
  const counts = new Map<string, number>();
  for (const { state } of all) counts.set(state, (counts.get(state) ?? 0) + 1);
  // A force field must not gain by lacking the hard states, so all are judged on the states that all have.
  const common = all.filter(({ state }) => counts.get(state) === present.length);
  const comparable = common.length > 0;
  const sorted = present
    .map((id) => scoreOf(id, comparable ? common : all))
    .sort((a, b) => a.meanPercent - b.meanPercent);
  const scores = sorted.map((score, _, [best = score]) => ({
    ...score,
    beaten:
      comparable &&
      score.meanPercent - best.meanPercent > 2 * Math.hypot(score.stderrPercent, best.stderrPercent),
  }));
  const statesLeftOut = comparable ? counts.size - common.length / present.length : 0;
  return { scores, statesLeftOut, isComparable: comparable, verdict: verdictOf(scores, comparable, absent) };
}

export function rankForceFields<Property extends string>(
  results: readonly Ranked<Property>[],
  properties: readonly Property[],
): Ranking<Property>[] {
  return [...new Set(results.map(({ fuel }) => fuel))].flatMap((fuel) =>
    properties.flatMap((property) => {
      const own = results.filter((result) => result.fuel === fuel);
      const tables = own.flatMap(({ references }) =>
        references.filter((table) => table[property] !== undefined),
      );
      const against = (
        yardstick: string,
        valueAt: (result: Ranked<Property>) => number | null | undefined,
      ): Ranking<Property> => ({
        fuel,
        property,
        yardstick,
        ...rankAgainst(own, property, valueAt),
      });
      return [
        ...[...new Set(tables.map(({ name }) => name))].map((name) =>
          against(name, ({ references }) => references.find((table) => table.name === name)?.[property]),
        ),
        ...(own.some(({ ecs }) => typeof ecs[property] === 'number')
          ? [against('ECS', ({ ecs }) => ecs[property])]
          : []),
      ];
    }),
  );
}
