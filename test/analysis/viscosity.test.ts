import { describe, expect, it } from 'vitest';
import {
  exactIntegral,
  kernelRun,
  KERNELS,
  kernelSeries,
  normalSource,
  physicalRun,
} from '../../bench/kernels.js';
import { correlate } from '../../src/analysis/correlation.js';
import { termSpectrum } from '../../src/analysis/spectral-model.js';
import { blockMeans, mean } from '../../src/analysis/statistics.js';
import { tracelessComponents } from '../../src/analysis/stress.js';
import { dot } from '../../src/numerics/vectors.js';
import { estimateViscosity } from '../../src/properties/estimators/viscosity.js';

const SMALL = { length: 8192, intervalPs: 0.02, replicas: 3 };
const seeds = (count, make) => Array.from({ length: count }, (_, i) => make(i + 1));
const covers = (exact) => (run) => Math.abs(run.value - exact) <= 1.96 * run.stderr;
const mapSeries = (options, change) => ({
  ...options,
  replicas: options.replicas.map((replica, r) => ({
    ...replica,
    components: replica.components.map((series) => change(series, r)),
  })),
});

describe('the parts of Green-Kubo', () => {
  it('correlates as the direct sum does', () => {
    const series = kernelSeries([[1, 3]], 101, 1, normalSource(1));
    const [{ values }] = correlate([{ components: [series], scale: 2 }]);
    for (const lag of [0, 1, 50, 100])
      expect(values[lag]).toBeCloseTo((2 * dot(series.subarray(lag), series)) / (101 - lag), 10);
  });

  it('makes five components whose squares add up to half the traceless tensor contracted with itself', () => {
    const tensor = { xx: 3, yy: -1, zz: 7, xy: 2, xz: -5, yz: 0.5 };
    const components = tracelessComponents(
      Object.fromEntries(Object.entries(tensor).map(([key, value]) => [key, Float64Array.of(value)])),
    );
    const contracted = 0 + 16 + 16 + 2 * (4 + 25 + 0.25);
    expect(components).toHaveLength(5);
    expect(components.reduce((total, [value]) => total + value ** 2, 0)).toBeCloseTo(contracted / 2, 10);
  });

  it('has the derivatives that finite differences give', () => {
    const band = { edges: [0, 0.01, 0.05, 0.2, 1], duration: 200 };
    const term = { weight: 2, decay: 30, frequency: 0.1 };
    const rows = termSpectrum(term, band);
    ['decay', 'frequency'].forEach((key, i) => {
      const [moved] = termSpectrum({ ...term, [key]: term[key] * (1 + 1e-7) }, band);
      moved.forEach((value, bin) => expect((value - rows[0][bin]) / 1e-7).toBeCloseTo(rows[i + 1][bin], 4));
    });
  });
});

describe('estimateViscosity', () => {
  // bench/calibrate-viscosity.js measures this more finely, on longer runs.
  it.each([
    [
      'a liquid',
      [
        [1, 0.1],
        [0.2, 1],
        [4, 0.3, 0.07],
      ],
    ],
    [
      'a gas',
      [
        [0.05, 0.8],
        [2, 2, 0.07],
      ],
    ],
    [
      'a caged liquid',
      [
        [1, 0.2, 0.5],
        [0.3, 0.6, 2],
      ],
    ],
  ])('is unbiased on %s, with an honest error', (_, kernel) => {
    const exact = exactIntegral(kernel);
    const runs = seeds(20, (seed) => estimateViscosity(kernelRun(kernel, seed, SMALL)));
    const rms = Math.sqrt(mean(runs.map(({ value }) => (value - exact) ** 2)));
    expect(Math.abs(mean(runs.map(({ value }) => value)) - exact)).toBeLessThan((3 * rms) / Math.sqrt(20));
    expect(rms / exact).toBeLessThan(0.1);
    expect(runs.filter(covers(exact)).length).toBeGreaterThanOrEqual(17);
    expect(runs.filter((run) => run.converged).length).toBeGreaterThanOrEqual(17);
    expect(mean(runs.map(({ stderr }) => stderr))).toBeLessThan(2 * rms);
  });

  it('says when a run is too short, and by how much', () => {
    const runs = seeds(10, (seed) => estimateViscosity(kernelRun(KERNELS.twotail, seed, SMALL)));
    const flagged = runs.filter((run) => !run.converged);
    expect(flagged.length).toBeGreaterThanOrEqual(9);
    for (const run of flagged) expect(run.warnings[0]).toContain(`${run.runLongerFactor} times longer`);
  });

  it.each([
    ['decane', 60],
    ['hotdecane', 6],
  ])('is never sure of a wrong value when the slow decay of %s hides in %i ps', (name, lengthPs) => {
    const size = { replicas: 1, length: 100 * lengthPs };
    const runs = seeds(12, (seed) => estimateViscosity(physicalRun(KERNELS[name], seed, size)));
    const misleading = runs.filter((run) => run.converged && !covers(exactIntegral(KERNELS[name]))(run));
    expect(misleading.length).toBeLessThanOrEqual(1);
  });

  it('asks for a longer run at the sign of a weak decay that lasts a tenth of it', () => {
    const size = { length: 8192, intervalPs: 0.08 };
    const runs = seeds(12, (seed) =>
      estimateViscosity({ ...physicalRun(KERNELS.weaktail, seed, size), blockAveraged: true }),
    );
    expect(runs.filter((run) => run.converged).length).toBeLessThanOrEqual(5);
  });

  it('needs a long run to bound an expected decay that does not show', () => {
    const expecting = (size) =>
      estimateViscosity({ ...physicalRun([[1, 0.1]], 1, size), expectedDecayS: 3e-12 });
    const [short, long] = [expecting({ replicas: 1, length: 5000 }), expecting({ length: 32768 })];
    expect([short.converged, long.converged]).toEqual([false, true]);
    expect(Math.abs(long.value - 0.1)).toBeLessThan(3 * long.stderr);
    expect(long.stderr).toBeLessThan(short.stderr / 2);
  });

  it('does not take its value from the expected decay, once a slow one shows', () => {
    const run = physicalRun(
      [
        [1, 0.1],
        [0.1, 1],
      ],
      1,
      { ...SMALL, length: 16384 },
    );
    const [short, long] = [0.5e-12, 4e-12].map((expectedDecayS) =>
      estimateViscosity({ ...run, expectedDecayS }),
    );
    expect(long.value / short.value).toBeCloseTo(1, 3);
    expect(long.stderr).toBeGreaterThan(short.stderr);
  });

  it('fears no decay beyond a slowest one that was measured, and keeps its value', () => {
    const run = { ...physicalRun(KERNELS.close, 1), expectedDecayS: 6e-12 };
    const [guessed, measured] = [false, true].map((decayIsMeasured) =>
      estimateViscosity({ ...run, decayIsMeasured }),
    );
    expect(Math.abs(measured.value - guessed.value)).toBeLessThan(0.2 * measured.stderr);
    expect(measured.stderr).toBeLessThan(guessed.stderr);
    // Where a slower motion was measured than the stress shows, a further decay is likely.
    const slower = estimateViscosity({ ...run, expectedDecayS: 2e-11, decayIsMeasured: true });
    expect(measured.stderr).toBeLessThan(0.9 * slower.stderr);
    expect(Math.abs(measured.value - exactIntegral(KERNELS.close))).toBeLessThan(3 * measured.stderr);
  });

  it('works in SI, with each replica its own length, volume and temperature', () => {
    const run = kernelRun([[1, 0.5]], 1, SMALL);
    const replicas = run.replicas.map(({ components }, r) => ({
      components: components.map((series) =>
        series.subarray(0, 8192 - 2500 * r).map((value) => value * 1e7 * 2 ** r),
      ),
      volumeM3: 4e-26 / 2 ** r,
      temperatureK: 300 * 2 ** r,
    }));
    const estimate = estimateViscosity({ replicas, sampleIntervalS: 2e-14 });
    const exact = (1e6 * 4e-26 * 1e14 * 0.5e-12) / (1.380649e-23 * 300);
    expect(estimate).toMatchObject({ unit: 'uPa*s', converged: true });
    expect(Math.abs(estimate.value - exact)).toBeLessThan(3 * estimate.stderr);
    expect(estimate.slowestDecayS / 0.5e-12).toBeCloseTo(1, 0);
    expect(JSON.parse(JSON.stringify(estimate))).toEqual(estimate);
  });

  it('keeps the integral under block averages, and flags samples as coarse', () => {
    const run = kernelRun(
      [
        [1, 0.1],
        [4, 0.3, 0.07],
      ],
      1,
      { ...SMALL, length: 32768 },
    );
    const coarse = { sampleIntervalS: 0.5 };
    const averaged = estimateViscosity({
      ...mapSeries(run, (series) => blockMeans(series, 25)),
      ...coarse,
      blockAveraged: true,
    });
    expect(averaged.converged).toBe(true);
    expect(Math.abs(averaged.value - 0.1017)).toBeLessThan(3 * averaged.stderr);
    const sampled = estimateViscosity({
      ...mapSeries(run, (series) => series.filter((_, i) => i % 25 === 0)),
      ...coarse,
    });
    expect(sampled.converged).toBe(false);
    expect(sampled.warnings.join()).toMatch(/too coarse/);
  });

  it('integrates to a fixed cut-off, and says when that is too early', () => {
    const cut = (cutoffS, seed) =>
      estimateViscosity({ ...kernelRun([[1, 1]], seed, SMALL), method: 'cutoff', cutoffS });
    const early = cut(1, 1);
    expect(Math.abs(early.value - (1 - Math.exp(-1)))).toBeLessThan(3 * early.stderr);
    expect(early.warnings.join()).toMatch(/still rising/);
    const late = seeds(10, (seed) => cut(8, seed));
    expect(late.filter(covers(1)).length).toBeGreaterThanOrEqual(8);
    // Sokal's variance, 4 cutoff / (total time).
    expect(mean(late.map(({ stderr }) => stderr)) / Math.sqrt(32 / (15 * 163.84))).toBeCloseTo(1, 0);
  });

  it('takes a cut-off alone for the cut-off method, and refuses an unknown method', () => {
    const run = { ...kernelRun([[1, 1]], 1, { length: 1000 }), cutoffS: 2 };
    expect(estimateViscosity(run)).toEqual(estimateViscosity({ ...run, method: 'cutoff' }));
    expect(() => estimateViscosity({ ...run, method: 'cut-off' })).toThrow('Did you mean "cutoff"?');
  });

  it('fits the time decomposition across many replicas', () => {
    const run = kernelRun(
      [
        [1, 0.1],
        [0.2, 1],
      ],
      1,
      { ...SMALL, replicas: 24 },
    );
    const estimate = estimateViscosity({ ...run, method: 'decomposition' });
    expect(estimate.converged).toBe(true);
    expect(Math.abs(estimate.value - 0.3)).toBeLessThan(3 * estimate.stderr);
    expect(estimate.stderr).toBeLessThan(0.03);
  });

  it('flags a stress that never relaxes, and replicas that disagree', () => {
    const run = kernelRun([[1, 0.2]], 1, SMALL);
    expect(estimateViscosity(mapSeries(run, (series) => series.map((value) => value + 0.5))).converged).toBe(
      false,
    );
    const mixed = estimateViscosity(
      mapSeries(run, (series, r) => series.map((value) => value * (1 + r / 2))),
    );
    expect(mixed.warnings.join()).toMatch(/replicas differ/);
    expect(mixed.stderr / mixed.value).toBeGreaterThan(0.3);
  });

  it.each(['spectral', 'cutoff', 'decomposition'])(
    'gives finite numbers, not converged, for too little data (%s)',
    (method) => {
      const tiny = [1, 2, 3, 31, 32, 33, 60].flatMap((length) =>
        [1, 2].map((replicas) => kernelRun(KERNELS.liquid, length, { length, replicas })),
      );
      const still = [0, 1].map((level) =>
        mapSeries(kernelRun([], 1, { length: 500 }), (series) => series.fill(level)),
      );
      for (const run of [...tiny, ...still]) {
        const estimate = estimateViscosity({ ...run, method, cutoffS: 15 });
        expect(estimate.converged).toBe(false);
        expect(JSON.stringify(estimate)).not.toMatch(/null|NaN/);
      }
    },
  );
});
