// Error and coverage of the mean on series whose true mean is known, with a deviation of about 10 % of it.
// Usage: node bench/calibrate-mean.js [trials] [first seed]
import { estimateMean } from '../dist/analysis/mean.js';
import { printHeader, printRow, repeat, trialOf, untilWithin } from './calibrate-score.js';
import { kernelSeries, normalSource } from './kernels.js';

const LENGTH = 1000;
const WIDTH = 0.3;
const decays = (count) => [[1, 1 / count]];
const transient = (size, time) => (t) => size * Math.exp(-t / time);
// Times are in lengths of the series.
// prettier-ignore
const CASES = {
  '10 correlation times': { kernel: decays(10) },
  '10 correlation times, 3 replicas': { kernel: decays(10), replicas: 3 },
  '25 correlation times': { kernel: decays(25) },
  '25 correlation times, 3 replicas': { kernel: decays(25), replicas: 3 },
  '50 correlation times': { kernel: decays(50) },
  '50 correlation times, 5 replicas': { kernel: decays(50), replicas: 5 },
  '100 correlation times': { kernel: decays(100) },
  '500 correlation times': { kernel: decays(500) },
  'slow decay under a ringing barostat': { kernel: [[0.1, 1 / 40], [1, 1 / 100, 1 / 100]] },
  'two decays, 3 replicas': { kernel: [[0.8, 1 / 200], [0.2, 1 / 25]], replicas: 3 },
  '200 correlation times after a transient': { kernel: decays(200), trend: transient(-30, 0.05) },
  '200 correlation times after a ramp': { kernel: decays(200), trend: (t) => Math.min(0, 100 * (t - 0.25)) },
  '40 correlation times, from 10 deviations away': { kernel: decays(40), trend: transient(10, 1 / 40) },
  '8 correlation times, from 6 deviations away': { kernel: decays(8), trend: transient(6, 1 / 8) },
  '4 correlation times': { kernel: decays(4) },
  '4 correlation times under fast noise': { kernel: [[1, 1 / 4], [0.3, 1 / 300]] },
  'a fast transient, then a slow one': { kernel: decays(200), trend: (t) => transient(30, 0.02)(t) + transient(3, 0.25)(t) },
  'drift of two deviations': { kernel: decays(200), trend: (t) => 2 * t },
  'transient as long as the run': { kernel: decays(200), trend: transient(-20, 0.5) },
  'extended to a tolerance': { kernel: decays(200), tolerance: 0.02 },
  'extended to a tolerance, 3 replicas': { kernel: decays(100), replicas: 3, tolerance: 0.02 },
  '25 correlation times, known within a third': { kernel: decays(25), known: 25 },
};
const [trials = 200, seed = 1001] = process.argv.slice(2).map(Number);

printHeader();
Object.entries(CASES).forEach(
  ([name, { kernel, replicas = 1, trend = () => 0, tolerance, known }], index) => {
    const normal = normalSource(seed + index);
    const draw = () =>
      kernelSeries(kernel, tolerance ? 2 * LENGTH : LENGTH, 1 / LENGTH, normal).map(
        (value, i) => 10 + value + trend(i / LENGTH),
      );
    const estimates = repeat(trials, () => {
      const all = repeat(replicas, draw);
      const expectedDecay = known && { samples: (LENGTH / known) * Math.exp(WIDTH * normal()), width: WIDTH };
      const upTo = (length) =>
        estimateMean(
          all.map((series) => series.subarray(0, length)),
          { expectedDecay },
        );
      return tolerance ? untilWithin(tolerance, LENGTH / 16, 2 * LENGTH, upTo) : upTo(LENGTH);
    });
    printRow(
      name,
      estimates.map((estimate) => trialOf(estimate, 10)),
    );
  },
);
