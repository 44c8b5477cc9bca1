/** Laws of shear thinning on a grid of exponents and time constants, each fitted to the points and weighed. */
import { geometricGrid, normalizeLogWeights } from '../../analysis/statistics.js';
import { findRoot } from '../../numerics/roots.js';
import { sum } from '../../numerics/vectors.js';

/** Each law gives η / η₀ from the rate times its time constant. */
interface Law {
  prior: number;
  ratio(x: number): number;
}

function family(
  prior: number,
  exponents: readonly number[],
  ratio: (x: number, exponent: number) => number,
): Law[] {
  return exponents.map((exponent) => ({ prior: prior / exponents.length, ratio: (x) => ratio(x, exponent) }));
}

/** Symmetry makes the first departure from the plateau quadratic, so Cross's slower approaches get less weight. */
const lawsWith = (carreauSlopes: readonly number[], crossPowers: readonly number[]): Law[] => [
  ...family(0.5, carreauSlopes, (x, slope) => (1 + x * x) ** (-slope / 2)),
  // Eyring
  ...family(0.25, [1], (x) => Math.asinh(x) / x),
  ...family(0.25, crossPowers, (x, power) => 1 / (1 + x ** power)),
];

/** Laws are compared by their onset: the rate at which the viscosity has fallen to this share. */
const ONSET_RATIO = 0.9;

/** What is known before any point: the laws, the median of onset times relaxation time, and the width of its logarithm. */
interface Prior {
  laws: readonly Law[];
  weissenberg: number;
  width: number;
}

const ANY_FLUID: Prior = {
  laws: lawsWith(geometricGrid(0.2, 0.7, 1.18), [0.8, 1, 1.3, 1.7]),
  weissenberg: 0.7,
  width: 0.6,
};
/** The slowest approaches need relaxation times that span decades, which molecules of a fuel's size do not have. */
const FUEL_LAWS = lawsWith(geometricGrid(0.28, 0.56, 1.18), [1.3, 1.5]);

/**
 * The flow curves of fuels fall together: they thin where the stress is about the ideal pressure. Only the slow part
 * of the stress thins, and a thin fluid has less of that. Measured in docs/accuracy/estimators.md.
 */
const fuelPrior = (reducedViscosity: number): Prior => ({
  laws: FUEL_LAWS,
  weissenberg: Math.min(1.5, 0.47 * (1 + (2 / reducedViscosity) ** 2)),
  width: 0.25,
});

/** The grid of onsets reaches this factor beyond the rates. */
const ONSET_REACH = 100;
/** No law is exact: each point may miss it by this share of its distance from the plateau. */
const LAW_ACCURACY = 0.05;

export interface ShearPoint {
  ratePerS: number;
  /** The viscosity at this rate and its standard error, in any one unit. */
  value: number;
  stderr: number;
}

export interface ShearOptions {
  points: readonly ShearPoint[];
  /** The time in which the molecules' long axes lose their direction, if known within a factor of two. */
  relaxationS?: number;
  /** η / (n^⅔ √(m kB T)) (Rosenfeld, 1977), for a fuel whose `relaxationS` is that of relaxation.ts. */
  reducedViscosity?: number;
}

export interface FlowCurve {
  ratio(ratePerS: number): number;
  plateau: number;
  variance: number;
  chiSquare: number;
  logWeight: number;
}

/** Student's t with four degrees of freedom: the points overrule a relaxation time that is far off. */
function onsetLogPrior({ weissenberg, width }: Prior, onsetPerS: number, relaxationS?: number): number {
  if (relaxationS === undefined) return 0;
  return -2.5 * Math.log1p((Math.log((onsetPerS * relaxationS) / weissenberg) / width) ** 2 / 4);
}

export const lawError = (shape: number, value: number): number => LAW_ACCURACY * (1 - shape) * value;

function flowCurves({ points, relaxationS, reducedViscosity }: ShearOptions): FlowCurve[] {
  const prior = reducedViscosity === undefined ? ANY_FLUID : fuelPrior(reducedViscosity);
  const scales = [...points.map(({ ratePerS }) => ratePerS), ...(relaxationS ? [1 / relaxationS] : [])];
  const onsets = geometricGrid(Math.min(...scales) / ONSET_REACH, Math.max(...scales) * ONSET_REACH, 1.06);
  return prior.laws.flatMap((law) => {
    const atOnset = findRoot((x) => law.ratio(x) - ONSET_RATIO, 1e-3, 10, 1e-9);
    return onsets.map((onset) => {
      const ratio = (ratePerS: number): number => law.ratio((atOnset * ratePerS) / onset);
      const rows = points.map(({ ratePerS, value, stderr }) => {
        const shape = ratio(ratePerS);
        return { shape, value, weight: 1 / (stderr ** 2 + lawError(shape, value) ** 2) };
      });
      // The plateau enters linearly, so it is integrated out, under a prior that is flat in its logarithm.
      const variance = 1 / sum(rows.map(({ shape, weight }) => weight * shape ** 2));
      const plateau = variance * sum(rows.map(({ shape, value, weight }) => weight * shape * value));
      const chiSquare = sum(rows.map(({ shape, value, weight }) => weight * (value - plateau * shape) ** 2));
      const logEvidence =
        (sum(rows.map(({ weight }) => Math.log(weight))) - chiSquare + Math.log(variance / plateau ** 2)) / 2;
      const logWeight = logEvidence + Math.log(law.prior) + onsetLogPrior(prior, onset, relaxationS);
      return {
        ratio,
        plateau,
        variance,
        chiSquare,
        logWeight: plateau > 0 ? logWeight : -Infinity,
      };
    });
  });
}

/** The curves whose plateau lies above zero, and the probability of each. */
export function posteriorOf(options: ShearOptions): { curves: FlowCurve[]; weights: number[] } {
  const curves = flowCurves(options).filter(({ logWeight }) => logWeight > -Infinity);
  return {
    curves,
    weights: curves.length > 0 ? normalizeLogWeights(curves.map(({ logWeight }) => logWeight)) : [],
  };
}
