import { InputError } from '../base/errors.js';
import { itemAt } from '../base/list.js';
import { toFigures } from '../base/rounding.js';
import { sum } from '../numerics/vectors.js';
import { byName, evaluateSolution, roundFractions, type Fitted } from './fitted.js';
import { Interpolator } from '../compare/interpolate.js';
import { cachedNetwork, defaultCacheDir } from './network-cache.js';
import { isobarsOf, type DataPoint, type Isobar } from '../fuel/points.js';
import {
  checkProblem,
  propertiesOf,
  reachable,
  weightOf,
  type FitProblem,
  type FitProperty,
} from './problem.js';
import { invert, TRAINING, TRAINING_MPA, type Curve, type Training } from './training.js';

export interface NetworkOptions {
  readonly cacheDir?: string;
  readonly training?: Training;
  readonly onProgress?: (property: FitProperty, fraction: number) => void;
}

export interface NetworkReport {
  readonly property: FitProperty;
  readonly cached: boolean;
  readonly heldOut: {
    readonly curves: number;
    /** Mean absolute error of each mole fraction. */
    readonly fractionErrors: Record<string, number>;
    /** Of its answers when put back through ECS. */
    readonly meanDeviationPercent: number;
  };
  /** Its answer from each isobar. The result is their mean. */
  readonly answers: readonly {
    readonly P_MPa: number;
    readonly composition: Record<string, number>;
    readonly deviationPercent: number;
    readonly unlikeTraining: boolean;
  }[];
}

export interface NetworkFit extends Fitted {
  readonly networks: readonly NetworkReport[];
  readonly warnings: readonly string[];
}

const MIN_TEMPERATURES = 6;
const MAX_TEMPERATURES = 64;

const temperaturesOf = ({ points }: Isobar<DataPoint>): number[] => [
  ...new Set(points.map((point) => point.temperatureK)),
];
const spanK = ({ points }: Isobar<DataPoint>): number =>
  itemAt(points, -1).temperatureK - itemAt(points, 0).temperatureK;
const listMPa = (isobars: readonly { pressureMPa: number }[]): string =>
  `${isobars.map(({ pressureMPa }) => toFigures(pressureMPa, 4)).join(', ')} MPa`;

/** The data's own temperatures where all isobars share them, which spares interpolation; else round steps. */
function gridFor(isobars: readonly Isobar<DataPoint>[]): number[] {
  const lists = isobars.map(temperaturesOf);
  const [low, high] = [
    Math.max(...lists.map((list) => itemAt(list, 0))),
    Math.min(...lists.map((list) => itemAt(list, -1))),
  ];
  const inside = itemAt(lists, 0).filter((T) => T >= low && T <= high);
  const shared = inside.filter((T) => lists.every((list) => list.includes(T)));
  if (shared.length > 0.8 * inside.length)
    return shared.filter((_, i) => i % Math.ceil(shared.length / MAX_TEMPERATURES) === 0);
  const step = [1, 2, 5, 10].find((size) => (high - low) / size < MAX_TEMPERATURES) ?? 20;
  const first = Math.ceil(low / step) * step;
  return Array.from({ length: Math.floor((high - first) / step) + 1 }, (_, i) => first + i * step);
}

function curvesFor(
  problem: FitProblem,
  property: FitProperty,
  warnings: string[],
): { temperaturesK: number[]; curves: Curve[] } {
  const all = isobarsOf(reachable(problem.points).filter((point) => point.property === property));
  const trained = all.filter(
    ({ pressureMPa }) => pressureMPa >= 0.99 * TRAINING_MPA[0] && pressureMPa <= 1.01 * TRAINING_MPA[1],
  );
  const range = `${TRAINING_MPA.join('-')} MPa`;
  if (trained.length === 0)
    throw new InputError(
      `the ${property} data, at ${listMPa(all)}, are unlike the network's training set, which covers ${range}. Use --method ga.`,
    );
  const longestK = Math.max(...trained.map(spanK));
  const usable = trained.filter(
    (isobar) => temperaturesOf(isobar).length >= MIN_TEMPERATURES && spanK(isobar) >= 0.7 * longestK,
  );
  const temperaturesK = usable.length > 0 ? gridFor(usable) : [];
  if (temperaturesK.length < MIN_TEMPERATURES)
    throw new InputError(
      `too few points: the network needs ${property} at ${MIN_TEMPERATURES} or more temperatures along an isobar, in a range common to all isobars. Use --method ga.`,
    );
  const outside = all.filter((isobar) => !trained.includes(isobar));
  if (outside.length > 0)
    warnings.push(
      `the ${property} data at ${listMPa(outside)} are unlike the training set, which covers ${range}; the network was not given them.`,
    );
  const short = trained.filter((isobar) => !usable.includes(isobar));
  if (short.length > 0)
    warnings.push(
      `the ${property} isobars at ${listMPa(short)} are too short; the network was not given them.`,
    );

  const curves = usable.map(({ pressureMPa, points }) => {
    const interpolator = new Interpolator(
      points.map((point) => ({ ...point, pressureMPa })),
      property,
    );
    const readings = temperaturesK.map((T) => interpolator.at(T, pressureMPa));
    const jump = readings.findIndex(({ value }) => value === undefined);
    if (jump >= 0)
      throw new InputError(
        `${property} has two values at ${temperaturesK[jump]} K and ${pressureMPa} MPa, as at a two-phase point. Remove them, or use --method ga.`,
      );
    warnings.push(...readings.flatMap((reading) => reading.warnings).slice(0, 1));
    return { pressureMPa, logValues: readings.map(({ value }) => Math.log(value!)) };
  });
  return { temperaturesK, curves };
}

/** Reads the mole fractions off each isobar with a neural network, one for each property, and averages them. */
export function fitNetwork(problem: FitProblem, options: NetworkOptions = {}): NetworkFit {
  if (problem.added || problem.factor || problem.pseudoCritical || problem.bounds?.length)
    throw new InputError(
      'the network fits neither corrections nor bounds nor a pseudo-critical constraint. Use --method ga for these.',
    );
  checkProblem(problem);
  const { components, model = 'default', seed = 1 } = problem;
  const warnings: string[] = [];
  // All the data are checked before any network is trained.
  const inputs = propertiesOf(problem).map((property) => ({
    property,
    ...curvesFor(problem, property, warnings),
  }));

  const networks = inputs.map(({ property, temperaturesK, curves }): NetworkReport => {
    const spec = { property, components, model, temperaturesK, seed, training: options.training ?? TRAINING };
    const { network, cached, ...stored } = cachedNetwork(
      spec,
      options.cacheDir ?? defaultCacheDir(),
      (done) => options.onProgress?.(property, done),
    );
    const {
      curves: heldOutCurves,
      fractionErrors,
      meanDeviationPercent,
      highDeviationPercent,
    } = network.heldOut;
    const answers = curves.map((curve) => {
      const { fractions, deviationPercent } = invert(spec, network, curve);
      const composition = byName(problem, roundFractions(fractions));
      return {
        P_MPa: curve.pressureMPa,
        composition,
        deviationPercent,
        unlikeTraining: deviationPercent > highDeviationPercent,
      };
    });
    const unlike = curves.filter((_, i) => answers[i]!.unlikeTraining);
    warnings.push(...stored.warnings);
    if (unlike.length > 0)
      warnings.push(
        `the ${property} data at ${listMPa(unlike)} are unlike the training set: the network's answer misses them by up to ` +
          `${Math.max(...answers.map((answer) => answer.deviationPercent)).toFixed(1)} %, where 99 % of held-out curves are within ${highDeviationPercent.toFixed(1)} %. Use --method ga, or other components.`,
      );
    return {
      property,
      cached,
      heldOut: {
        curves: heldOutCurves,
        fractionErrors: byName(problem, fractionErrors),
        meanDeviationPercent,
      },
      answers,
    };
  });

  const fractions = components.map(({ name }) =>
    sum(
      networks.flatMap(({ property, answers }) =>
        answers.map(({ composition }) => (weightOf(problem, property) * composition[name]!) / answers.length),
      ),
    ),
  );
  const fitted = evaluateSolution(problem, { fractions, factors: {} });
  if (fitted.comparison.points.length === 0)
    throw new InputError(`the answer cannot be checked: ${fitted.comparison.warnings.join(' ')}`);
  return { ...fitted, networks, warnings };
}
