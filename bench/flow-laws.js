// Flow curves whose plateau is 1, for calibrations. Rates are in units of one over the relaxation time.
import { findRoot } from '../dist/numerics/roots.js';

// The estimator does not know the last three.
export const LAWS = {
  Carreau: (x) => (1 + x * x) ** -0.2,
  Eyring: (x) => Math.asinh(x) / x,
  Cross: (x) => 1 / (1 + x),
  'Carreau-Yasuda': (x) => (1 + x ** 1.4) ** (-0.5 / 1.4),
  'two Eyring modes': (x) => (0.3 * Math.asinh(5 * x)) / (5 * x) + (0.7 * Math.asinh(x)) / x,
  'a second plateau': (x) => 0.4 + 0.6 / (1 + x * x),
};
/** Of the logarithm of the rate at which the viscosity has fallen by a tenth. */
const ONSET_SCATTER = 0.6;
const USUAL_ONSET = 0.7;

/** The law as a function of the rate, with an onset drawn around `onset` times the usual one. */
export function lawWithOnset(law, normal, onset = 1, scatter = ONSET_SCATTER) {
  const time =
    findRoot((x) => law(x) - 0.9, 1e-3, 10, 1e-9) / (USUAL_ONSET * onset * Math.exp(scatter * normal()));
  return (rate) => law(time * rate);
}
