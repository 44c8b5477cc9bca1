import { describe, expect, it } from 'vitest';
import { kernelSeries, normalSource } from '../../bench/kernels.js';
import { estimateMean, shortRunError } from '../../src/analysis/mean.js';
import { mean } from '../../src/analysis/statistics.js';

const LENGTH = 1000;

/** Unit variance and mean zero; `decays` correlation times long. */
const source = (seed, decays) => {
  const normal = normalSource(seed);
  return (trend = (t) => 0 * t) =>
    kernelSeries([[1, 1 / decays]], LENGTH, 1 / LENGTH, normal).map((value, i) => value + trend(i / LENGTH));
};
const repeat = (count, make) => Array.from({ length: count }, make);
const share = (runs, test) => runs.filter(test).length / runs.length;
const covers = ({ value, stderr }) => Math.abs(value) <= 1.96 * stderr;

describe('estimateMean', () => {
  it('gives the exact error and inefficiency of a long first-order process', () => {
    const series = source(1, 200);
    const runs = repeat(40, () => estimateMean([series()]));
    const inefficiency = 1 / Math.tanh(200 / LENGTH / 2);
    const ratio = mean(runs.map(({ stderr }) => stderr)) / Math.sqrt(inefficiency / LENGTH);
    expect(ratio).toBeGreaterThan(0.95);
    expect(ratio).toBeLessThan(1.35);
    expect(mean(runs.map((run) => run.statisticalInefficiency)) / inefficiency).toBeCloseTo(1, 0);
    expect(share(runs, (run) => run.converged)).toBeGreaterThanOrEqual(0.9);
  });

  it.each([
    [15, 1, 100],
    [15, 3, 40],
  ])('covers the truth with %i correlation times in %i replicas', (decays, replicas, seeds) => {
    const series = source(2, decays);
    const runs = repeat(seeds, () => estimateMean(repeat(replicas, () => series())));
    expect(share(runs, covers)).toBeGreaterThanOrEqual(0.88);
  });

  it.each([
    ['is as narrow as the truth where the decay is known', 25, 1, [0.85, 1.15]],
    ['overrules a decay that is expected four times too short', 100, 0.25, [0.7, 1.15]],
  ])('%s', (_, decays, factor, [least, most]) => {
    const series = source(6, decays);
    const expectedDecay = { samples: (factor * LENGTH) / decays, width: 0.3 };
    const errors = repeat(
      40,
      () => estimateMean([series()], { detectEquilibration: false, expectedDecay }).stderr,
    );
    const ratio = mean(errors) / Math.sqrt((2 / decays) * (1 - 1 / decays));
    expect(ratio).toBeGreaterThan(least);
    expect(ratio).toBeLessThan(most);
  });

  it('leaves out a transient, unless told not to', () => {
    const series = source(3, 200)((t) => -40 * Math.exp(-t / 0.04));
    const estimate = estimateMean([series]);
    expect(estimate.startIndices[0]).toBeGreaterThan(150);
    expect(estimate.converged && covers(estimate)).toBe(true);
    expect(estimateMean([series], { detectEquilibration: false }).value).toBeCloseTo(mean(series), 10);
  });

  it.each([
    ['a steady slope', (t) => 4 * t],
    ['a steep slope', (t) => 1000 * t],
    ['a transient as long as the run', (t) => -30 * Math.exp(-2 * t)],
  ])('does not call %s converged', (_, trend) => {
    const series = source(4, 200);
    for (const run of repeat(10, () => estimateMean([series(trend)]))) {
      expect(run.converged).toBe(false);
      expect(run.warnings.join()).toMatch(/drifting/);
    }
  });

  it('does not trust the calm end of a run that jumps late', () => {
    const series = source(6, 200);
    for (const run of repeat(10, () => series((t) => (t > 0.72 ? 8 : 0)))) {
      const { value, stderr, converged } = estimateMean([run]);
      expect(converged).toBe(false);
      expect(Math.abs(value - mean(run.subarray(LENGTH / 2)))).toBeLessThan(stderr);
    }
  });

  it('does not trust a calm stretch that is short beside the transient before it', () => {
    const series = source(7, 200);
    const trend = (t) => 30 * Math.exp(-t / 0.02) + 3 * Math.exp(-t / 0.25);
    const runs = repeat(30, () => estimateMean([series(trend)]));
    expect(share(runs, (run) => run.converged && !covers(run))).toBeLessThanOrEqual(0.1);
    expect(runs.flatMap((run) => run.warnings).join()).toMatch(/samples to relax/);
  });

  it('takes the error from the scatter of replicas that disagree', () => {
    const series = source(5, 200);
    const estimate = estimateMean([-2, 0, 2].map((offset) => series(() => offset)));
    expect(estimate.stderr).toBeGreaterThan(2 / Math.sqrt(3));
    expect(estimate.warnings.join()).toMatch(/replicas differ/);
  });

  it('copes with constant and tiny series, and refuses NaN', () => {
    expect(estimateMean([new Float64Array(50).fill(0.1)])).toMatchObject({
      value: 0.1,
      stderr: 0,
      converged: true,
    });
    for (const values of [[3], [2, 4], [1, 3, 5]])
      expect(estimateMean([Float64Array.from(values)])).toMatchObject({ value: 3, converged: false });
    expect(() => estimateMean([Float64Array.of(1, NaN)])).toThrow('sample 2 of replica 1 is NaN');
  });
});

it.each([1, 3])('gives the true error of %i series that last two known decay times', (replicas) => {
  const series = source(6, 2);
  const runs = repeat(400, () => repeat(replicas, () => series()));
  const actual = mean(runs.map((run) => mean(run.map(mean)) ** 2));
  const ratio = mean(runs.map((run) => shortRunError(run, LENGTH / 2) ** 2)) / actual;
  expect(Math.abs(ratio - 1)).toBeLessThan(0.25);
});
