import { describe, expect, it } from 'vitest';
import { repeat, score, trialOf } from '../../bench/calibrate-score.js';
import { normalSource } from '../../bench/kernels.js';
import { variance } from '../../src/analysis/statistics.js';
import { zeroRateViscosity } from '../../src/properties/estimators/shear.js';
import { expectedGains, worthRunning } from '../../src/properties/estimators/shear-design.js';
import { posteriorOf } from '../../src/properties/estimators/flow-curves.js';

const RELAXATION_S = 1e-11;
const carreau = (x) => (1 + x * x) ** -0.2;
const eyring = (x) => Math.asinh(x) / x;
/** Points at rates given in 1 / RELAXATION_S, of a fluid whose plateau is 200. */
const pointsOf = (law, rates, error, normal = () => 0) =>
  rates.map((x) => ({
    ratePerS: x / RELAXATION_S,
    value: 200 * law(x) * (1 + error * normal()),
    stderr: 200 * law(x) * error,
  }));

describe('zeroRateViscosity', () => {
  it.each([carreau, eyring])('finds the plateau above every point of %o, with an honest error', (law) => {
    const normal = normalSource(1);
    const points = () => pointsOf(law, [0.4, 0.8, 1.6], 0.02, normal);
    const trials = repeat(30, () =>
      trialOf(zeroRateViscosity({ points: points(), relaxationS: RELAXATION_S }), 200),
    );
    const { bias, coverage, ratio } = score(trials);
    expect(Math.abs(bias)).toBeLessThan(0.03);
    expect(coverage).toBeGreaterThanOrEqual(0.9);
    expect(ratio).toBeLessThan(2);
    expect(trials.filter(({ converged }) => converged).length).toBeGreaterThanOrEqual(27);
  });

  it.each([
    ['a cold fuel', { reducedViscosity: 14, spanBonds: 9 }, (x) => eyring(1.8 * x)],
    [
      'a warm one, half of whose stress does not thin',
      { reducedViscosity: 2.3, spanBonds: 9 },
      (x) => (1 + eyring(1.8 * x)) / 2,
    ],
    ['compact molecules', { reducedViscosity: 14, spanBonds: 4 }, (x) => eyring(x)],
  ])('is narrower for %s, and no narrower than its scatter', (_, fuel, law) => {
    const normal = normalSource(2);
    const all = repeat(24, () => ({
      points: pointsOf(law, [0.25, 0.5, 1], 0.05, normal),
      relaxationS: RELAXATION_S,
    }));
    const trials = all.map((options) => trialOf(zeroRateViscosity({ ...options, fuel }), 200));
    const { bias, ratio } = score(trials);
    expect(Math.abs(bias)).toBeLessThan(0.025);
    expect(ratio).toBeGreaterThan(0.8);
    expect(ratio).toBeLessThan(1.5);
    expect(200 * trials[0].stderr).toBeLessThan(zeroRateViscosity(all[0]).stderr);
  });

  it('is the weighted mean far inside the plateau', () => {
    const points = [
      { ratePerS: 1e7, value: 100, stderr: 3 },
      { ratePerS: 2e7, value: 105, stderr: 4 },
    ];
    const { value, stderr, converged } = zeroRateViscosity({ points, relaxationS: RELAXATION_S });
    expect(converged).toBe(true);
    expect(value).toBeCloseTo(101.8, 0);
    expect(stderr / 2.4).toBeCloseTo(1, 1);
  });

  it('gives the thinning at the lowest rate, and a curve through the points', () => {
    const { value, thinning, curve } = zeroRateViscosity({
      points: pointsOf(carreau, [0.5, 0.7, 1, 2, 4, 8], 0.0005),
    });
    expect(thinning / (1 - (200 * carreau(0.5)) / value)).toBeCloseTo(1, 1);
    curve.ratePerS.forEach((rate, i) =>
      expect(curve.value[i] / 200 / carreau(rate * RELAXATION_S)).toBeCloseTo(1, 1),
    );
  });

  it.each([
    ['a power law', { points: pointsOf(carreau, [4, 8, 16], 0.02) }],
    [
      'a power law and a relaxation time far too short',
      { points: pointsOf(carreau, [4, 8, 16], 0.02), relaxationS: 5e-13 },
    ],
    [
      'flat points beyond the relaxation rate',
      { points: pointsOf(() => 1, [2, 4], 0.02), relaxationS: RELAXATION_S },
    ],
    ['one rate', { points: pointsOf(carreau, [0.01], 0.02) }],
    ['points too noisy to show a slope', { points: pointsOf(() => 1, [1, 2], 0.15) }],
  ])('says to go lower after %s', (_, options) => {
    const { converged, warnings, lowerRatePerS } = zeroRateViscosity(options);
    expect(converged).toBe(false);
    expect(lowerRatePerS).toBeLessThanOrEqual(options.points[0].ratePerS / 2);
    expect(warnings[0]).toContain(`Add a run at ${lowerRatePerS.toPrecision(2)}`);
  });

  it('trusts neither a viscosity that rises with the rate nor a negative one', () => {
    const rising = zeroRateViscosity({ points: pointsOf((x) => 1 + x / 2, [0.2, 0.5, 1], 0.01) });
    expect(rising.converged).toBe(false);
    expect(rising.warnings.join()).toMatch(/no thinning law/);
    expect(rising.stderr).toBeGreaterThan(10);
    const negative = zeroRateViscosity({ points: [{ ratePerS: 1, value: -3, stderr: 1 }] });
    expect(negative).toMatchObject({ value: -3, converged: false });
  });

  it('refuses points that are not measurements', () => {
    expect(() => zeroRateViscosity({ points: [] })).toThrow('no sheared runs');
    expect(() => zeroRateViscosity({ points: pointsOf(carreau, [1, 0], 0.1) })).toThrow(
      'shear rate of point 2',
    );
    expect(() => zeroRateViscosity({ points: pointsOf(carreau, [1], 0) })).toThrow(
      'standard error of point 1',
    );
  });
});

describe('the choice of rates to run further', () => {
  const relaxationS = RELAXATION_S;
  /** Runs of `ps` at rates in 1 / RELAXATION_S, with the stress's noise the same at each. */
  const runsOf = (law, lengths) =>
    lengths.map(([x, ps]) => ({
      ratePerS: x / relaxationS,
      value: 200 * law(x),
      ps,
      stderr: 100 / x / ps ** 0.5,
    }));
  /** The rates worth doubling, and `lower` if it is worth starting. */
  function chosen(points, lower) {
    const runs = [...runsOf(carreau, [[lower, 100]]), ...points];
    const isWorth = worthRunning({ points, relaxationS }, runs);
    return runs
      .filter((_, i) => isWorth[i])
      .map(({ ratePerS }) => Number((ratePerS * relaxationS).toFixed(3)));
  }

  it.each([
    ['a rate that has run', 0.5],
    ['a new one', 0.125],
  ])('foresees how far refitting will move the plateau, after %s', (_, x) => {
    const points = runsOf(
      (y) => carreau(2 * y),
      [
        [0.25, 2000],
        [0.5, 500],
        [1, 100],
      ],
    );
    const [run] = runsOf(carreau, [[x, 2000]]);
    const { curves, weights } = posteriorOf({ points, relaxationS });
    const normal = normalSource(2);
    const own = points.find(({ ratePerS }) => ratePerS === run.ratePerS);
    // Draws a fluid from the posterior, measures it, and fits all again.
    const trials = 80;
    const refits = repeat(trials, (i) => {
      let left = (i + 0.5) / trials;
      const curve = curves.find((_, n) => (left -= weights[n]) < 0);
      const value =
        (curve.plateau + curve.variance ** 0.5 * normal()) * curve.ratio(run.ratePerS) +
        run.stderr * normal();
      const [a, b] = [own ? own.stderr ** -2 : 0, run.stderr ** -2];
      const merged = {
        ...run,
        value: (a * (own?.value ?? 0) + b * value) / (a + b),
        stderr: (a + b) ** -0.5,
      };
      const all = [...points.filter((point) => point !== own), merged];
      return Math.log(zeroRateViscosity({ points: all, relaxationS }).value);
    });
    const [gain] = expectedGains({ points, relaxationS }, [run]);
    // A variance from 80 draws is known to 16 %.
    expect(Math.abs(Math.log(variance(Float64Array.from(refits)) / gain))).toBeLessThan(0.4);
  });

  it('adds no rate while a fluid shows no thinning', () => {
    const points = runsOf(
      () => 1,
      [
        [0.25, 100],
        [0.5, 150],
        [1, 50],
      ],
    );
    expect(Math.min(...chosen(points, 0.125))).toBeGreaterThanOrEqual(0.25);
  });

  it('goes lower in a fluid that has converged, once the extrapolation is most of its error', () => {
    const points = runsOf(
      (x) => carreau(2 * x),
      [
        [0.25, 8000],
        [0.5, 4000],
        [1, 1000],
      ],
    );
    expect(zeroRateViscosity({ points, relaxationS }).converged).toBe(true);
    expect(chosen(points, 0.125)).toEqual([0.125]);
  });

  it('goes back to a faster rate whose noise passes for thinning', () => {
    const points = runsOf(
      () => 1,
      [
        [0.25, 8000],
        [0.5, 30],
        [1, 10],
      ],
    );
    points[1].value -= 2 * points[1].stderr;
    expect(chosen(points, 0.125).at(-1)).toBeGreaterThan(0.25);
  });

  it('runs them all while the stress does not oppose the shear', () => {
    const points = runsOf(
      () => -1,
      [
        [0.25, 1],
        [0.5, 1],
      ],
    );
    expect(chosen(points, 0.125)).toEqual([0.25, 0.5]);
  });
});
