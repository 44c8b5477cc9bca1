/**
 * The Newtonian viscosity from runs under steady shear.
 *
 * A few noisy points cannot tell one thinning law from another, and the laws differ in what they make of the
 * plateau. So the result is the posterior over a grid of laws, exponents and rates at which thinning sets in.
 */
import { rounded } from '../../analysis/curves.js';
import { checkPositive, type Estimate } from '../../analysis/estimate.js';
import { chiSquareTail, geometricGrid, intervalError, weightedQuantile } from '../../analysis/statistics.js';
import { InputError } from '../../base/errors.js';
import { dot, sum } from '../../numerics/vectors.js';
import { type FlowCurve, posteriorOf, type ShearOptions } from './flow-curves.js';

export type { ShearOptions, ShearPoint } from './flow-curves.js';

/** The lowest rate is near the plateau if, with this probability, it has thinned by no more than this share. */
const PLATEAU_CHANCE = 0.9;
const PLATEAU_FALL = 0.15;
/** Beyond one rotation for each unit of strain, molecules align whatever the points seem to show. */
const MAX_WEISSENBERG = 1;
const MISFIT_CHANCE = 0.002;
const MAX_RELATIVE_ERROR = 0.2;
const CURVE_POINTS = 60;

/** In the unit of the points. */
export interface ZeroRateEstimate extends Omit<Estimate, 'unit'> {
  warnings: string[];
  /** The share by which the viscosity at the lowest rate lies below `value`. */
  thinning: number;
  /** A rate to add, when the lowest is not known to be near the plateau. More sampling alone may not mend that. */
  lowerRatePerS?: number;
  /** The mean of the fitted laws, from a tenth of the lowest rate to just beyond the highest. */
  curve: { ratePerS: number[]; value: number[] };
}

function checkOptions({ points, relaxationS }: ShearOptions): void {
  if (points.length === 0) throw new InputError('there are no sheared runs to take a viscosity from.');
  if (relaxationS !== undefined) checkPositive('the relaxation time', relaxationS);
  points.forEach(({ ratePerS, value, stderr }, i) => {
    checkPositive(`the shear rate of point ${i + 1}`, ratePerS);
    checkPositive(`the standard error of point ${i + 1}`, stderr);
    if (!Number.isFinite(value)) throw new InputError(`the viscosity of point ${i + 1} is ${value}.`);
  });
}

/** Extrapolates viscosities at several shear rates to zero rate. The error includes that of the extrapolation. */
export function zeroRateViscosity(options: ShearOptions): ZeroRateEstimate {
  checkOptions(options);
  const { points, relaxationS } = options;
  const rates = points.map(({ ratePerS }) => ratePerS);
  const [lowest, highest] = [Math.min(...rates), Math.max(...rates)];
  const { curves, weights } = posteriorOf(options);
  if (curves.length === 0) {
    const precision = points.map(({ stderr }) => stderr ** -2);
    return {
      value:
        dot(
          precision,
          points.map(({ value }) => value),
        ) / sum(precision),
      stderr: sum(precision) ** -0.5,
      converged: false,
      warnings: ['the stress does not oppose the shear. Check its sign, or run longer.'],
      thinning: 0,
      curve: { ratePerS: [], value: [] },
    };
  }
  const average = (of: (curve: FlowCurve) => number): number => dot(weights, curves.map(of));
  const value = Math.exp(average(({ plateau }) => Math.log(plateau)));
  const chiSquare = Math.min(...curves.map((curve) => curve.chiSquare));
  const dof = Math.max(1, points.length - 2);
  const misfit = chiSquareTail(chiSquare, dof) < MISFIT_CHANCE;
  const logError = intervalError(
    curves.map(({ plateau, variance }) => ({
      centre: Math.log(plateau / value),
      width: Math.sqrt(variance) / plateau,
    })),
    weights,
  );
  const stderr = value * logError * Math.sqrt(misfit ? chiSquare / dof : 1);

  const falls = curves.map(({ ratio }) => 1 - ratio(lowest));
  const fall = weightedQuantile(falls, weights, PLATEAU_CHANCE);
  const weissenberg = lowest * (relaxationS ?? 0);
  const rate = `the lowest shear rate, ${lowest.toPrecision(2)},`;
  const lowerRatePerS = lowest / Math.max(fall > 3 * PLATEAU_FALL ? 4 : 2, 2 * weissenberg);
  const advice = `Add a run at ${lowerRatePerS.toPrecision(2)} or lower.`;
  const warnings: string[] = [];
  if (relaxationS === undefined && highest < 1.5 * lowest)
    warnings.push(`one shear rate cannot show whether the fluid thins. ${advice}`);
  else if (weissenberg > MAX_WEISSENBERG)
    warnings.push(`${rate} is faster than the molecules turn, so the fluid thins. ${advice}`);
  else if (fall > PLATEAU_FALL)
    warnings.push(
      `${rate} is not known to be near the Newtonian plateau: the fluid may have thinned by ${Math.round(100 * fall)} % there. ${advice}`,
    );
  const offPlateau = warnings.length > 0;
  if (misfit)
    warnings.push(
      'the viscosities follow no thinning law within their errors. Check the thermostat, and leave out the highest rate.',
    );
  if (!offPlateau && stderr > MAX_RELATIVE_ERROR * value)
    warnings.push(
      `the runs are too short to know the viscosity within ${100 * MAX_RELATIVE_ERROR} %. Run longer.`,
    );

  const fitted = (ratePerS: number): number =>
    Math.exp(average(({ plateau, ratio }) => Math.log(plateau * ratio(ratePerS))));
  const shown = geometricGrid(lowest / 10, 1.3 * highest, ((13 * highest) / lowest) ** (1 / CURVE_POINTS));
  return {
    value,
    stderr,
    converged: warnings.length === 0,
    warnings,
    thinning: 1 - fitted(lowest) / value,
    ...(offPlateau && { lowerRatePerS }),
    curve: { ratePerS: rounded(shown), value: rounded(shown.map(fitted)) },
  };
}
