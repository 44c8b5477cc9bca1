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
const LAWS = [
  // Carreau
  ...family(0.5, geometricGrid(0.2, 0.7, 1.18), (x, slope) => (1 + x * x) ** (-slope / 2)),
  // Eyring
  ...family(0.25, [1], (x) => Math.asinh(x) / x),
  // Cross
  ...family(0.25, [0.8, 1, 1.3, 1.7], (x, power) => 1 / (1 + x ** power)),
];

/** Laws are compared by their onset: the rate at which the viscosity has fallen to this share. */
const ONSET_RATIO = 0.9;
/**
 * Onset times the rotational relaxation time: its median, and the width of its logarithm. Under TraPPE-UA it is
 * about 1 in hot octane, and 0.5 to 0.7 in decane and dodecane.
 */
const ONSET_WEISSENBERG = 0.7;
const ONSET_WIDTH = 0.6;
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
}

export interface FlowCurve {
  ratio(ratePerS: number): number;
  plateau: number;
  variance: number;
  chiSquare: number;
  logWeight: number;
}

/** Student's t with four degrees of freedom: the points overrule a relaxation time that is far off. */
function onsetLogPrior(onsetPerS: number, relaxationS?: number): number {
  if (relaxationS === undefined) return 0;
  return -2.5 * Math.log1p((Math.log((onsetPerS * relaxationS) / ONSET_WEISSENBERG) / ONSET_WIDTH) ** 2 / 4);
}

export const lawError = (shape: number, value: number): number => LAW_ACCURACY * (1 - shape) * value;

function flowCurves({ points, relaxationS }: ShearOptions): FlowCurve[] {
  const scales = [...points.map(({ ratePerS }) => ratePerS), ...(relaxationS ? [1 / relaxationS] : [])];
  const onsets = geometricGrid(Math.min(...scales) / ONSET_REACH, Math.max(...scales) * ONSET_REACH, 1.06);
  return LAWS.flatMap((law) => {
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
      const logWeight = logEvidence + Math.log(law.prior) + onsetLogPrior(onset, relaxationS);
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
