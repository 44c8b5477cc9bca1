// D(τ), the mean rise of m concentric rings in an infinite sample, in units of P/(π^1.5·a·λ), where τ = √(κt)/a.
// From Wang, Dai and Zhang (2008), equations 18-20, whose exponent is printed without its divisor 4σ².
import { remembered } from '../../base/maps.js';
import { scaledBesselI0 } from '../../numerics/special.js';

/** Rings without width make the integral diverge at 0. It starts here, and the constant joins the fitted offset. */
const START_TAU = 0.01;
/** The table's step in ln τ, at which cubic interpolation is good to 1e-8. */
const STEP = 0.04;
/** The table runs from τ = 5e-5, below which D is straight in ln τ, to 200. */
const [STEPS_BELOW, STEPS_ABOVE] = [132, 248];

/** dD/d(ln σ). The exponential is merged with I₀, since each overflows alone. */
function logSlope(rings: number, sigma: number): number {
  const spread = 4 * (rings * sigma) ** 2;
  let total = 0;
  for (let k = 1; k <= rings; k++)
    for (let l = k; l <= rings && (l - k) ** 2 < 36 * spread; l++)
      total +=
        (l === k ? 1 : 2) * k * l * Math.exp(-((l - k) ** 2) / spread) * scaledBesselI0((2 * k * l) / spread);
  return total / ((rings * (rings + 1)) ** 2 * sigma);
}

export type Shape = (logTau: number) => number;

function tabulate(rings: number): Shape {
  const first = Math.log(START_TAU) - STEPS_BELOW * STEP;
  const last = STEPS_BELOW + STEPS_ABOVE;
  const slopeAt = (index: number): number => STEP * logSlope(rings, Math.exp(first + index * STEP));
  const slopes = Float64Array.from({ length: last + 1 }, (_, i) => slopeAt(i));
  const values = new Float64Array(last + 1);
  // Simpson's rule.
  for (let i = 0; i < last; i++)
    values[i + 1] = values[i]! + (slopes[i]! + 4 * slopeAt(i + 0.5) + slopes[i + 1]!) / 6;
  const zero = values[STEPS_BELOW] ?? NaN;
  return (logTau) => {
    const place = (logTau - first) / STEP;
    if (place <= 0) return place * slopes[0]! - zero;
    if (place >= last)
      return values[last]! - (slopes[last]! / STEP) * Math.expm1((last - place) * STEP) - zero;
    const i = Math.floor(place);
    const [u, gain] = [place - i, values[i + 1]! - values[i]!];
    const bend = (1 - u) * (slopes[i]! - gain) - u * (slopes[i + 1]! - gain);
    return values[i]! + u * (gain + (1 - u) * bend) - zero;
  };
}

const tables = new Map<number, Shape>();

/** D as a function of ln τ. */
export function ringShape(rings: number): Shape {
  return remembered(tables, rings, tabulate);
}
