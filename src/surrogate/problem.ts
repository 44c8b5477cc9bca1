import { mean } from '../analysis/statistics.js';
import { InputError } from '../base/errors.js';
import { groupBy } from '../base/maps.js';
import { HARD_LIMITS, isInside } from '../ecs/limits.js';
import { createModel, type Model, type ModelName, type State } from '../ecs/model.js';
import { sum } from '../numerics/vectors.js';
import type { FuelProperty } from '../fuel/fuel.js';
import type { Mixture, Species } from '../fuel/species.js';
import { describeStates, isobarsOf, type DataPoint, type Phase } from '../fuel/points.js';
import { stateIn } from '../compare/phases.js';
import { BEYOND_LIMITS, sourceOf, valueIn } from '../compare/rows.js';
import { requireStructures, type Bound } from './makeup.js';

export type FitProperty = FuelProperty | 'kinematicViscosity';

export interface PseudoCriticalConstraint {
  readonly temperatureK: number;
  readonly pressureMPa: number;
  readonly toleranceK: number;
}

export interface FitProblem {
  readonly points: readonly DataPoint<FitProperty>[];
  readonly components: readonly Species[];
  /** Of each property's mean deviation; 1 by default. */
  readonly weights?: Partial<Record<FuelProperty, number>>;
  readonly model?: ModelName;
  readonly seed?: number;
  /** Holds the cp peak of the mixture, without any added component. */
  readonly pseudoCritical?: PseudoCriticalConstraint;
  /** Also fit this species' fraction, max(a T + b P + c, 0). */
  readonly added?: Species;
  /** Also fit a factor a T + b for each property. */
  readonly factor?: boolean;
  /** On the mixture without any added component. */
  readonly bounds?: readonly Bound[];
  /** Lets the mixture freeze at the points' temperatures. */
  readonly supercooled?: boolean | undefined;
  /** Also match this mixture's families, H/C ratio and molar mass. */
  readonly target?: Mixture;
  /** What a mixture of aromatics alone would cost, as a mean relative deviation. It settles ties. */
  readonly aromaticsCost?: number;
}

export const MAX_COMPONENTS = 12;
export const MAX_FIT_POINTS = 5000;

export const propertiesOf = ({ points }: FitProblem): FitProperty[] => [
  ...new Set(points.map(({ property }) => property)),
];

/** A table's values are taken to be this sure. */
const TABLE_ERROR = 0.01;

/** 1 for a table's value. Least absolute deviations weigh a simulated one by the inverse of its error. */
export const trustIn = ({ simulatedError = 0 }: DataPoint): number =>
  TABLE_ERROR / Math.hypot(TABLE_ERROR, simulatedError);

export function weightOf(problem: FitProblem, property: FitProperty): number {
  const given = (name: FitProperty): number =>
    (problem.weights?.[sourceOf(name)] ?? 1) *
    mean(problem.points.filter((point) => point.property === name).map(trustIn));
  return given(property) / sum(propertiesOf(problem).map(given));
}

/** Those that any mixture can be judged on. */
export const reachable = (points: FitProblem['points']): FitProblem['points'] =>
  points.filter((point) => isInside(HARD_LIMITS, point.temperatureK, point.pressureMPa));

/** With about `count` of its points. */
export function sampled(problem: FitProblem, count: number): FitProblem {
  const groups = [...groupBy(problem.points, ({ property }) => property).values()];
  const points = groups.flatMap((own) => {
    const share = Math.min(1, count / groups.length / own.length);
    // Golden-ratio steps fall into no rhythm with the table's grid.
    return own.filter((_, i) => (i * 0.6180339887) % 1 < share);
  });
  return { ...problem, points };
}

export function normalised(amounts: readonly number[]): number[] {
  const total = sum(amounts);
  return amounts.map((amount) => (total > 0 ? amount / total : 1 / amounts.length));
}

export const mixtureFrom = (components: readonly Species[], amounts: readonly number[]): Mixture =>
  normalised(amounts).map((moleFraction, i) => ({ species: components[i]!, moleFraction }));

/** As one phase: the one given, if the mixture can be in it. */
export const stateOf = (model: Model, T: number, P: number, phase?: Phase): State =>
  (phase && stateIn(phase, model, T, P)) ?? model.state(T, P);

export const valueOf = (model: Model, property: FitProperty, T: number, P: number): number =>
  property === 'density' ? model.densityKgM3(T, P) : valueIn(model.state(T, P), property);

const countCorrections = (problem: FitProblem): number =>
  (problem.added ? Math.min(isobarsOf(problem.points).length, 2) + 1 : 0) +
  (problem.factor ? 2 * propertiesOf(problem).length : 0);

const countDistinct = ({ points }: FitProblem): number =>
  new Set(points.map((p) => `${p.property} ${p.temperatureK} ${p.pressureMPa} ${p.phase}`)).size;

/** The most components that the points allow. */
export const spareCount = (problem: FitProblem): number =>
  countDistinct(problem) - countCorrections(problem) - 1;

/** `after` says what became of other points. */
export function requireEnoughPoints(problem: FitProblem, after = ''): void {
  const { points, components, added, factor } = problem;
  const [unknowns, distinct] = [components.length - 1 + countCorrections(problem), countDistinct(problem)];
  if (distinct < unknowns + 2)
    throw new InputError(
      `too few points${after}: ${distinct} different ones for ${unknowns} unknowns. At least ${unknowns + 2} are needed. Add data, or use fewer components.`,
    );
  for (const property of added || factor ? propertiesOf(problem) : [])
    if (new Set(points.filter((p) => p.property === property).map((p) => p.temperatureK)).size < 4)
      throw new InputError(
        `too few points${after}: a correction needs ${property} at four temperatures or more.`,
      );
}

/** Of a problem whose components are candidates, `count` says how many are to be chosen. */
export function checkProblem(problem: FitProblem, count: number = problem.components.length): void {
  const { points, components, added, weights = {} } = problem;
  if (count < 2 || count > MAX_COMPONENTS)
    throw new InputError(
      `a fit takes 2 to ${MAX_COMPONENTS} components, not ${count}. Example: n-decane+toluene`,
    );
  const twice = components.find(({ name }, i) => components.findIndex((other) => other.name === name) < i);
  if (twice) throw new InputError(`${twice.name} is listed twice among the components. List it once.`);
  if (!Object.values(weights).every((weight) => weight > 0 && weight < Infinity))
    throw new InputError('weights must be positive numbers.');
  if (points.length > MAX_FIT_POINTS)
    throw new InputError(
      `${points.length} values are more than the limit of ${MAX_FIT_POINTS} for a fit. Thin the table.`,
    );
  if ((added || problem.factor) && propertiesOf(problem).includes('kinematicViscosity'))
    throw new InputError(
      'a correction cannot be fitted to kinematic viscosity, which is a ratio of two properties. Add the density to the table.',
    );
  const unusable = points.filter(({ value }) => !(value > 0 && value < Infinity));
  if (unusable.length > 0)
    throw new InputError(`values must be positive numbers: ${describeStates(unusable)}.`);
  // Refuses a species without constants.
  for (const species of added ? [...components, added] : components)
    createModel([{ species, moleFraction: 1 }], problem.model);
  const measures = (problem.bounds ?? []).map(({ measure }) => measure);
  requireStructures(components, problem.target ? ['aromatics'] : measures);
  const inside = reachable(points);
  requireEnoughPoints(
    { ...problem, components: components.slice(0, count), points: inside },
    inside.length < points.length ? ` without those ${BEYOND_LIMITS}` : '',
  );
}
