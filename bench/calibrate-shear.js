// Bias, error and coverage of the zero-rate viscosity on flow curves whose plateau is known.
// Usage: node bench/calibrate-shear.js [trials] [first seed]
import { zeroRateViscosity } from '../dist/properties/estimators/shear.js';
import { printHeader, printRow, repeat, trialOf } from './calibrate-score.js';
import { LAWS, lawWithOnset } from './flow-laws.js';
import { normalSource } from './kernels.js';

// Rates times the relaxation time, and the relative error at each.
// prettier-ignore
const DESIGNS = {
  '0.3, 0.6, 1.2': { rates: [0.3, 0.6, 1.2], errors: [0.04, 0.025, 0.015] },
  '0.4, 1.2': { rates: [0.4, 1.2], errors: [0.035, 0.02] },
  '0.5 alone': { rates: [0.5], errors: [0.03] },
  '0.2, 0.4, 0.8, 1.6, time unknown': { rates: [0.2, 0.4, 0.8, 1.6], errors: [0.04, 0.025, 0.02, 0.015], blind: true },
  '3, 6, 12, time unknown': { rates: [3, 6, 12], errors: [0.03, 0.02, 0.015], blind: true },
  '0.3, 0.6, 1.2, time 8 times too short': { rates: [0.3, 0.6, 1.2], errors: [0.04, 0.025, 0.015], onset: 1 / 8 },
};
const [trials = 60, seed = 1001] = process.argv.slice(2).map(Number);

const normal = normalSource(seed);
function trial(law, { rates, errors, blind, onset }) {
  const curve = lawWithOnset(law, normal, onset);
  const points = rates.map((ratePerS, i) => {
    const exact = curve(ratePerS);
    return { ratePerS, value: exact * (1 + errors[i] * normal()), stderr: exact * errors[i] };
  });
  return trialOf(zeroRateViscosity({ points, relaxationS: blind ? undefined : 1 }), 1);
}
const results = Object.values(DESIGNS).map((design) =>
  Object.values(LAWS).map((law) => repeat(trials, () => trial(law, design))),
);
printHeader();
Object.keys(DESIGNS).forEach((name, d) => printRow(`rates ${name}`, results[d].flat()));
Object.keys(LAWS).forEach((name, l) =>
  printRow(
    `${name}, first four rows`,
    results.slice(0, 4).flatMap((byLaw) => byLaw[l]),
  ),
);
