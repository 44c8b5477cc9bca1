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

/** What is known before any point. */
interface Prior {
  laws: readonly Law[];
  /** The shares of the viscosity that may follow the law, while the rest does not thin. */
  slowParts: readonly { share: number; prior: number }[];
  /** The median of the law's onset times the relaxation time, and the width of its logarithm. */
  weissenberg: number;
  width: number;
}

const ANY_FLUID: Prior = {
  laws: lawsWith(geometricGrid(0.2, 0.7, 1.18), [0.8, 1, 1.3, 1.7]),
  slowParts: [{ share: 1, prior: 1 }],
  weissenberg: 0.7,
  width: 0.6,
};
/** The slowest approaches need relaxation times that span decades, which molecules of a fuel's size do not have. */
const FUEL_LAWS = lawsWith(geometricGrid(0.28, 0.56, 1.25), [1.3, 1.5]);

/**
 * The flow curves of fuels fall together: they thin where the stress is about the ideal pressure. Only the slow part
 * of the stress does, which is half of it at a reduced viscosity of 2.3. Measured in docs/accuracy/estimators.md.
 */
const fuelPrior = ({ reducedViscosity, spanBonds }: LiquidFuel): Prior => ({
  laws: FUEL_LAWS,
  slowParts: [
    { share: 1 / (1 + (2.3 / reducedViscosity) ** 2), prior: 0.98 },
    { share: 1, prior: 0.02 },
  ],
  // Decane spans 9 bonds. Molecules that span 4 hardly align, and thin at nearly twice the rate.
  weissenberg: 0.43 * (9 / Math.min(9, Math.max(4, spanBonds))) ** 0.8,
  width: 0.22,
});

/** The grid of onsets reaches this factor beyond the rates. */
const ONSET_REACH = 100;
/** No law is exact: each point may miss it by this share of the law's own fall. */
const LAW_ACCURACY = 0.05;

export interface ShearPoint {
  ratePerS: number;
  /** The viscosity at this rate and its standard error, in any one unit. */
  value: number;
  stderr: number;
}

export interface LiquidFuel {
  /** η / (n^⅔ √(m kB T)) (Rosenfeld, 1977). */
  reducedViscosity: number;
  /** Bonds between the furthest heavy atoms of a molecule, as a mean by mass. */
  spanBonds: number;
}

export interface ShearOptions {
  points: readonly ShearPoint[];
  /** The time in which the molecules' long axes lose their direction, if known within a factor of two. */
  relaxationS?: number;
  /** Where `relaxationS` is that of relaxation.ts. */
  fuel?: LiquidFuel;
}

export interface FlowCurve {
  ratio(ratePerS: number): number;
  /** By how much of its value a point may miss the curve. */
  miss(ratePerS: number): number;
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

/** The plateau enters linearly, so it is integrated out, under a prior that is flat in its logarithm. */
function fitted(
  points: readonly ShearPoint[],
  { ratio, miss }: Pick<FlowCurve, 'ratio' | 'miss'>,
  logPrior: number,
): FlowCurve {
  const rows = points.map(({ ratePerS, value, stderr }) => ({
    shape: ratio(ratePerS),
    value,
    weight: 1 / (stderr ** 2 + (miss(ratePerS) * value) ** 2),
  }));
  const variance = 1 / sum(rows.map(({ shape, weight }) => weight * shape ** 2));
  const plateau = variance * sum(rows.map(({ shape, value, weight }) => weight * shape * value));
  const chiSquare = sum(rows.map(({ shape, value, weight }) => weight * (value - plateau * shape) ** 2));
  const logEvidence =
    (sum(rows.map(({ weight }) => Math.log(weight))) - chiSquare + Math.log(variance / plateau ** 2)) / 2;
  return {
    ratio,
    miss,
    plateau,
    variance,
    chiSquare,
    logWeight: plateau > 0 ? logEvidence + logPrior : -Infinity,
  };
}

function flowCurves({ points, relaxationS, fuel }: ShearOptions): FlowCurve[] {
  const prior = fuel ? fuelPrior(fuel) : ANY_FLUID;
  const scales = [...points.map(({ ratePerS }) => ratePerS), ...(relaxationS ? [1 / relaxationS] : [])];
  const onsets = geometricGrid(Math.min(...scales) / ONSET_REACH, Math.max(...scales) * ONSET_REACH, 1.06);
  return prior.laws.flatMap((law) => {
    const atOnset = findRoot((x) => law.ratio(x) - ONSET_RATIO, 1e-3, 10, 1e-9);
    return onsets.flatMap((onset) => {
      const fall = (ratePerS: number): number => 1 - law.ratio((atOnset * ratePerS) / onset);
      return prior.slowParts.map((slow) =>
        fitted(
          points,
          { ratio: (rate) => 1 - slow.share * fall(rate), miss: (rate) => LAW_ACCURACY * fall(rate) },
          Math.log(law.prior * slow.prior) + onsetLogPrior(prior, onset, relaxationS),
        ),
      );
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
