// A study's force fields, or its fuels, against a yardstick.
import type { Estimate } from '../analysis/estimate.js';
import type { Interval } from '../ecs/intervals.js';
import { logError } from '../fuel/simulated.js';
import { holdContest, type Contest, type Deviation } from './contest.js';
import type { Region } from './regions.js';

export const ECS = 'ECS';

export interface Place {
  readonly T_K: number;
  readonly P_MPa: number;
  readonly imposedDensity_kg_m3?: number;
}

export type RealEstimate = Estimate & { readonly real?: Interval | null };

/** What ranking needs of a row of results. */
export type Ranked<Property extends string> = Partial<Record<Property, RealEstimate>> &
  Place & {
    readonly fuel: string;
    readonly forcefield: string;
    readonly region?: Region;
    readonly ecs: Partial<Record<Property, number | null>>;
    readonly ecsInterval?: Partial<Record<Property, Omit<Interval, 'value'>>>;
    readonly ecsFromSimulations?: readonly string[];
    readonly references: readonly (Partial<Record<Property, number>> & {
      readonly name: string;
      readonly stderrPercent?: Partial<Record<Property, number>>;
    })[];
    readonly simulations: Partial<Record<Property, { readonly stoppedBy: string }>>;
  };

/** Only converged results of jobs that did not fail may be ranked. */
export const isRankable = <Property extends string>(result: Ranked<Property>, property: Property): boolean =>
  result[property]?.converged === true && result.simulations[property]?.stoppedBy !== 'failure';

export const stateKey = ({ T_K, P_MPa, imposedDensity_kg_m3: density }: Place): string =>
  `${T_K} K and ${density ? `${density} kg/m³` : `${P_MPa} MPa`}`;

/** Of `ECS`, or of a reference table by its name. */
export const yardstickAt = <Property extends string>(
  result: Ranked<Property>,
  property: Property,
  yardstick: string,
): number | undefined =>
  (yardstick === ECS
    ? result.ecs[property]
    : result.references.find(({ name }) => name === yardstick)?.[property]) ?? undefined;

/** The tables that have a value of the property, those that cover most results first. */
export function tablesOf<Property extends string>(
  results: readonly Ranked<Property>[],
  property: Property,
): string[] {
  const covered = (name: string): number =>
    results.filter((result) => yardstickAt(result, property, name)).length;
  return [...new Set(results.flatMap(({ references }) => references.map(({ name }) => name)))]
    .filter(covered)
    .sort((a, b) => covered(b) - covered(a));
}

/** The standard errors of what the real fluid has, in ln(value): from sampling, and from the force field. */
export function errorsOf({ value, stderr, real }: RealEstimate): { sampling: number; forcefield: number } {
  const sampling = stderr / value;
  return { sampling, forcefield: real ? Math.sqrt(Math.max(0, logError(real) ** 2 - sampling ** 2)) : 0 };
}

interface Rules<Property extends string> {
  readonly property: Property;
  readonly yardstick: string;
  readonly entrants: 'forcefield' | 'fuel';
  /** Whether to take the `real` values, with the force field's error, in place of the raw ones. */
  readonly isReal: boolean;
}

export function contestOf<Property extends string>(
  results: readonly Ranked<Property>[],
  { property, yardstick, entrants, isReal }: Rules<Property>,
): Contest {
  function deviationOf(result: Ranked<Property>): [string, Deviation][] {
    const [estimate, reference] = [result[property], yardstickAt(result, property, yardstick)];
    if (!reference || !estimate || !isRankable(result, property)) return [];
    const ratio = 100 * (((isReal && estimate.real) || estimate).value / reference);
    const { sampling, forcefield } = errorsOf(estimate);
    const errors = { samplingPercent: ratio * sampling, modelPercent: isReal ? ratio * forcefield : 0 };
    const yardstickPercent =
      result.references.find(({ name }) => name === yardstick)?.stderrPercent?.[property] ?? 0;
    return [[stateKey(result), { percent: ratio - 100, ...errors, yardstickPercent }]];
  }
  return holdContest(
    [...new Set(results.map((result) => result[entrants]))].map((name) => ({
      name,
      deviations: new Map(results.filter((result) => result[entrants] === name).flatMap(deviationOf)),
    })),
  );
}

export interface Ranking<Property extends string = string> extends Contest {
  readonly fuel: string;
  readonly property: Property;
  /** `ECS`, or a reference table's name. */
  readonly yardstick: string;
}

/** Each fuel's force fields, by their raw values, against each table and then the ECS model. */
export function rankForceFields<Property extends string>(
  results: readonly Ranked<Property>[],
  properties: readonly Property[],
): Ranking<Property>[] {
  return [...new Set(results.map(({ fuel }) => fuel))].flatMap((fuel) =>
    properties.flatMap((property) => {
      const own = results.filter((result) => result.fuel === fuel);
      const hasEcs = own.some((result) => yardstickAt(result, property, ECS));
      return [...tablesOf(own, property), ...(hasEcs ? [ECS] : [])].map((yardstick) => ({
        fuel,
        property,
        yardstick,
        ...contestOf(own, { property, yardstick, entrants: 'forcefield', isReal: false }),
      }));
    }),
  );
}

/** Of one fuel and property: against the table that covers most states, and else the ECS model. */
export const mainRanking = <Own extends Ranking>(rankings: readonly Own[]): Own | undefined =>
  rankings.find(({ scores }) => scores.length > 0) ?? rankings[0];
