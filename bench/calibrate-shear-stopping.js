// Bias, error and coverage of a viscosity by shear whose rates and lengths are chosen from its own samples, up to 5 %.
// Usage: node bench/calibrate-shear-stopping.js [trials for each law] [first seed]
import { worthRunning } from '../dist/properties/estimators/shear-design.js';
import { zeroRateViscosity } from '../dist/properties/estimators/shear.js';
import { sum } from '../dist/numerics/vectors.js';
import { printHeader, printRow, repeat, trialOf } from './calibrate-score.js';
import { LAWS, lawWithOnset } from './flow-laws.js';
import { normalSource } from './kernels.js';

// Times are in units of the relaxation time. The rest is as for cold decane in a box of 30.
const NOISE = 0.173;
const FLUID = { reducedViscosity: 14, spanBonds: 9, onset: 0.63, scatter: 0.22 };
const LADDER = [
  { factor: 0.125, first: 8 },
  { factor: 0.25, first: 8 },
  { factor: 0.5, first: 2 },
  { factor: 1, first: 3 },
  { factor: 2, first: 1 },
];
const PLANNED = 3;
const LONGEST = 600;
const TOLERANCE = 0.05;
const [trials = 10, seed = 1001] = process.argv.slice(2).map(Number);
const normal = normalSource(seed);

function trial(law, middleRate) {
  const exact = lawWithOnset(law, normal, FLUID.onset, FLUID.scatter);
  const rungs = LADDER.map(({ factor, first }) => ({
    ratePerS: factor * middleRate,
    first,
    ps: 0,
    total: 0,
  }));
  const errorOf = ({ ratePerS }, ps) => (NOISE * Math.sqrt(exact(ratePerS) / ps)) / ratePerS;
  const extend = (rung, ps) => {
    rung.total += ps * (exact(rung.ratePerS) + errorOf(rung, ps) * normal());
    rung.ps += ps;
  };
  for (const rung of rungs.slice(-PLANNED)) extend(rung, rung.first);
  for (;;) {
    const started = rungs.filter(({ ps }) => ps > 0);
    const points = started.map((rung) => ({
      ...rung,
      value: rung.total / rung.ps,
      stderr: errorOf(rung, rung.ps),
    }));
    const options = { points, relaxationS: 1, fuel: FLUID };
    const estimate = zeroRateViscosity(options);
    const needed = Math.max(
      (estimate.stderr / estimate.value / TOLERANCE) ** 2,
      estimate.converged ? 0 : 1.5,
    );
    const open = rungs.slice(-started.length - 1);
    const runs = open.map((rung) => ({
      ...rung,
      ps: rung.ps || rung.first,
      stderr: errorOf(rung, rung.ps || rung.first),
    }));
    const isWorth = worthRunning(options, runs);
    const next = open.filter(({ ps }, i) => isWorth[i] && ps < LONGEST);
    if (needed <= 1 || next.length === 0)
      return { ...trialOf(estimate, 1), isMet: needed <= 1, length: sum(rungs.map(({ ps }) => ps)) };
    for (const rung of next)
      extend(
        rung,
        rung.ps ? Math.min(LONGEST - rung.ps, rung.ps * (Math.min(2, 1.1 * needed) - 1)) : rung.first,
      );
  }
}

printHeader('Met 5 %', 'Median length / τ');
for (const [name, law] of Object.entries(LAWS)) {
  // The aim, and a poor first guess.
  const all = [0.5, 1].flatMap((middleRate) => repeat(trials, () => trial(law, middleRate)));
  const lengths = all.map(({ length }) => length).sort((a, b) => a - b);
  const met = (100 * all.filter(({ isMet }) => isMet).length) / all.length;
  printRow(name, all, met.toFixed(0), lengths[lengths.length >> 1].toFixed(0));
}
