// From made-up samples to results.json, where every prefactor and conversion on the way shows.
import { linkSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { normalSource } from '../../bench/kernels.js';
import { ecsModel, estimateMean } from '../../src/index.js';
import { settledMean } from '../../src/properties/methods/density.js';
import { nextExtension } from '../../src/study/extension.js';
import {
  cpuSecondsOf,
  finishedSegments,
  readJobState,
  samplesPath,
  writeJobState,
} from '../../src/study/job-state.js';
import { measureAll } from '../../src/study/measurements.js';
import { analyseStudy } from '../../src/study/results.js';
import { cheapestGrowth, shortfallsOf } from '../../src/study/shortfalls.js';
import { planOf, writeStudy } from '../support/studies.js';
import { ornsteinUhlenbeck, storeSynthetic } from '../support/synthetic.js';

const [KB, T, KG_M3, ATM] = [1.380649e-23, 450, 610, 101325];
const volumeM3 = (molecules) => (molecules * 0.142286) / 6.02214076e23 / KG_M3;

async function resultOf(changes, columnsOf, densityKgM3 = KG_M3) {
  const protocol = { densityPs: 200, checkpointPs: 5000, ...changes.protocol };
  const folder = writeStudy({
    fuel: 'n-decane',
    properties: ['density', 'viscosity'],
    molecules: 100,
    ...changes,
    protocol,
  });
  const plan = planOf(folder);
  storeSynthetic(plan.jobs[0], densityKgM3, columnsOf);
  return (await analyseStudy(plan)).results.results[0];
}

/** A stress of one exponential decay, whose Green-Kubo integral is `uPaS`. */
function restingFluid(uPaS, decayPs, normal = normalSource(1)) {
  return (stage, intervalPs) => {
    if (stage.name !== 'viscosity') return {};
    const variance =
      (uPaS * 1e-6 * KB * T) / (volumeM3(stage.box.system.molecules) * decayPs * 1e-12) / ATM ** 2;
    const series = (factor) => ornsteinUhlenbeck(normal, factor * variance, decayPs / intervalPs);
    const slow = (mode, ps) =>
      ['xy', 'xz', 'yz'].map((ab) => [`${mode}_${ab}`, ornsteinUhlenbeck(normal, 1, ps / intervalPs)]);
    // Independent diagonal elements of twice the variance give traceless components of that variance.
    const stress = {
      pxx: series(2),
      pyy: series(2),
      pzz: series(2),
      pxy: series(1),
      pxz: series(1),
      pyz: series(1),
    };
    return {
      ...stress,
      ...Object.fromEntries([...slow('alignment', decayPs), ...slow('momentumFlux', 0.2)]),
    };
  };
}

describe('Green-Kubo', () => {
  it.each([
    ['in the small box', { viscosityPs: 3000 }, 30],
    ['in a larger one', { viscosityPs: 2000, transportMolecules: 100 }, 100],
  ])('gives the exact integral %s', async (_, protocol, molecules) => {
    const { viscosity, simulations, ecs, deviationPercent } = await resultOf(
      { protocol },
      restingFluid(200, 0.5),
    );
    expect(Math.abs(viscosity.value / 200 - 1)).toBeLessThan(0.05);
    // A fit of the right shape to five series reaches about the root of 4 τ / 5 t.
    expect(
      Math.abs(Math.log(viscosity.stderr / 200 / Math.sqrt((0.8 * 0.5) / protocol.viscosityPs))),
    ).toBeLessThan(Math.log(2));
    expect(deviationPercent.viscosity).toBeCloseTo(100 * (viscosity.value / ecs.viscosity - 1), 9);
    const { counts, method, details } = simulations.viscosity;
    expect(counts).toEqual({ 'n-decane': molecules });
    expect(method.box_A).toBeCloseTo(Math.cbrt(volumeM3(molecules)) * 1e10, 1);
    expect(Math.abs(details.turningTime_ps / 0.5 - 1)).toBeLessThan(0.08);
    expect(Math.abs(details.collisionTime_ps / 0.2 - 1)).toBeLessThan(0.08);
  });

  it("restores the share of a gas's stress that a fixed total momentum takes", async () => {
    const protocol = { viscosityPs: 3000, transportMolecules: 6 };
    // The same stress in a box 100 times as large has 100 times the integral.
    const { viscosity, simulations } = await resultOf({ protocol }, restingFluid(0.1, 0.5), KG_M3 / 100);
    expect(Math.abs(viscosity.value / ((10 * 6) / 5) - 1)).toBeLessThan(0.05);
    expect(simulations.viscosity.details.boxCorrectionPercent).toBeCloseTo(20, 3);
    const liquid = await resultOf({ protocol: { viscosityPs: 100 } }, restingFluid(200, 0.5));
    expect(liquid.simulations.viscosity.details.boxCorrectionPercent).toBeLessThan(0.1);
  });

  it("gives it by the thesis's cut-off too", async () => {
    const protocol = {
      preset: 'thesis',
      timestep: 10,
      viscosityPs: 1500,
      densityPs: 5,
      equilibrationPs: 1,
      settlePs: 1,
    };
    const normal = normalSource(1);
    const samples = [];
    const columnsOf = (stage, intervalPs) => {
      const columns = restingFluid(200, 0.5, normal)(stage, intervalPs);
      const kept = ['pxy', 'pxz', 'pyz'].flatMap((name, i) =>
        columns[name]
          ? [
              [
                name,
                () => {
                  const value = columns[name]();
                  (samples[i] ??= []).push(value);
                  return value;
                },
              ],
            ]
          : [],
      );
      const flat = columns.pxx && { pxx: () => 0, pyy: () => 0, pzz: () => 0 };
      return { ...flat, ...Object.fromEntries(kept) };
    };
    const { viscosity } = await resultOf({ protocol }, columnsOf);
    // The trapezoid over 1500 lags, as each value times the sum of the window that follows it.
    const integral = (p) => {
      let [total, window] = [0, p.slice(0, 1501).reduce((a, b) => a + b)];
      const origins = p.length - 1501;
      for (let i = 0; i < origins; window += p[i + 1501] - p[i], i++)
        total += p[i] * (window - (p[i] + p[i + 1500]) / 2);
      return total / origins;
    };
    const atm2 = samples.map(integral).reduce((a, b) => a + b) / 3;
    expect(
      Math.abs(viscosity.value / ((1e6 * atm2 * ATM ** 2 * 1e-14 * volumeM3(100)) / (KB * T)) - 1),
    ).toBeLessThan(0.03);
  });

  it("carries the density's error, and follows a density that was refined since", async () => {
    const normal = normalSource(2);
    const fluid = restingFluid(200, 0.5);
    const denser = (stage, intervalPs) =>
      stage.name === 'density' ? { density: () => 0.6161 + 0.02 * normal() } : fluid(stage, intervalPs);
    const { density, simulations } = await resultOf({ protocol: { viscosityPs: 300 } }, denser);
    const [low, high] = [3, 6].map((pressureMPa) => ecsModel('n-decane').state(T, pressureMPa));
    const slope =
      Math.log(high.viscosityUPaS / low.viscosityUPaS) / Math.log(high.densityKgM3 / low.densityKgM3);
    const { densityShiftPercent, stderrParts } = simulations.viscosity.details;
    expect(densityShiftPercent / (100 * ((density.value / KG_M3) ** slope - 1))).toBeCloseTo(1, 1);
    const own = (await resultOf({ protocol: { viscosityPs: 300 } }, restingFluid(200, 0.5))).viscosity.value;
    expect(
      stderrParts.density /
        (own * (1 + densityShiftPercent / 100) * slope * (density.stderr / density.value)),
    ).toBeCloseTo(1, 1);
  });
});

describe('shear', () => {
  /** Carreau's law, at rates that are `rateFactor` times 5e10 /s. */
  const sheared =
    (timeS, normal = normalSource(3)) =>
    (stage) => {
      if (!stage.values.rateFactor) return {};
      const ratePerS = 5e10 * stage.values.rateFactor;
      const paS = 200e-6 * (1 + (timeS * ratePerS) ** 2) ** -0.2;
      return { rate: () => ratePerS * 1e-15, pxy: () => (-paS * ratePerS) / ATM + 10 * normal() };
    };
  const protocol = { viscosityMethod: 'shear', viscosityPs: 600 };

  it('finds the plateau, and reports each rate', async () => {
    const { viscosity, simulations } = await resultOf({ protocol }, sheared(5e-12));
    expect(Math.abs(viscosity.value / 200 - 1)).toBeLessThan(0.03);
    expect(viscosity.converged).toBe(true);
    const { rates, relaxationTime_ps } = simulations.viscosity.details;
    expect(rates.map(({ rate_per_s }) => Math.round(rate_per_s / 1e9))).toEqual([25, 50, 100]);
    expect(rates[2].value / (200 * 1.25 ** -0.2)).toBeCloseTo(1, 1);
    expect(relaxationTime_ps / ((0.46 * 200e6 * volumeM3(30)) / (30 * KB * T))).toBeCloseTo(1, 1);
  });

  it("takes each rate's error from the theorem of fluctuation and dissipation", async () => {
    const normal = normalSource(6);
    const noisePa = (ps) => Math.sqrt((2 * 200e-6 * KB * T) / (volumeM3(30) * ps * 1e-12));
    const noisy = (stage, intervalPs) => {
      const { pxy, ...others } = sheared(5e-12, () => 0)(stage);
      return pxy ? { ...others, pxy: () => pxy() + (noisePa(intervalPs) / ATM) * normal() } : {};
    };
    const { viscosity, simulations } = await resultOf({ protocol }, noisy);
    const { rates, reducedViscosity, spanBonds } = simulations.viscosity.details;
    expect(spanBonds).toBe(9);
    for (const { stderr, rate_per_s, used_ps } of rates)
      expect(stderr / ((1e6 * noisePa(used_ps)) / rate_per_s)).toBeCloseTo(1, 1);
    const moleculeKg = (KG_M3 * volumeM3(30)) / 30;
    expect(
      (reducedViscosity * (30 / volumeM3(30)) ** (2 / 3) * Math.sqrt(moleculeKg * KB * T)) /
        (1e-6 * viscosity.value),
    ).toBeCloseTo(1, 1);
  });

  it('trusts no calm in a run that is shorter than the fluid relaxes', async () => {
    // A hundred times as viscous: it relaxes in 0.6 ns, and 600 ps cannot tell that within 15 %.
    const calm = (stage) => {
      const { rate, pxy } = sheared(5e-12)(stage);
      return pxy ? { rate: () => rate() / 100, pxy } : {};
    };
    const { viscosity } = await resultOf({ protocol }, calm);
    expect(viscosity.stderr / viscosity.value).toBeGreaterThan(0.15);
  });

  it.each([
    [-800, true],
    [-50, false],
  ])('takes a fall of the pressure to %i atm for a crystal: %s', async (lateAtm, isFrozen) => {
    const plan = planOf(
      writeStudy({
        fuel: 'n-decane',
        properties: ['viscosity'],
        tolerance: { viscosity: '0.1%' },
        protocol: { ...protocol, settlePs: 20 },
      }),
    );
    storeSynthetic(plan.jobs[0], KG_M3, (stage) => {
      let row = 0;
      const molecularPressure = () => (stage.name === 'shear-low' && row++ > 600 ? lateAtm : 30);
      return { ...sheared(5e-12)(stage), molecularPressure };
    });
    const [outcome] = await measureAll(plan.study, plan.simulations);
    const { viscosity, warnings } = (await analyseStudy(plan)).results.results[0];
    expect([/crystallised/.test(warnings.join()), !viscosity.converged]).toEqual([isFrozen, isFrozen]);
    expect(shortfallsOf(plan.study, outcome).length === 0).toBe(isFrozen);
  });

  it('takes a larger box near the melting point of a pure liquid', () => {
    const moleculesIn = (fuel, T) =>
      planOf(
        writeStudy({ fuel, temperatures: [T], molecules: 200, properties: ['viscosity'], protocol }),
      ).simulations[0].protocol.stages.at(-1).box.system.molecules;
    expect([moleculesIn('n-decane', 253), moleculesIn('n-decane', 300)]).toEqual([90, 30]);
    expect(moleculesIn({ 'n-decane': 0.5, isooctane: 0.5 }, 253)).toBeLessThan(45);
  });

  it('never passes a thinning fluid as Newtonian', async () => {
    const { viscosity, warnings } = await resultOf({ protocol }, sheared(2e-10));
    expect(viscosity.converged).toBe(false);
    expect(warnings.join()).toMatch(/lower shearRateFactor/);
  });

  describe('in a fluid that seems to thin', () => {
    /** `noiseAtm` is that of each rate, from the lowest planned one up. */
    async function thinning(noiseAtm, study = {}) {
      const normal = normalSource(5);
      const plan = planOf(writeStudy({ fuel: 'n-decane', properties: ['viscosity'], protocol, ...study }));
      storeSynthetic(plan.jobs[0], KG_M3, (stage) => {
        const { pxy, ...others } = sheared(2e-10, () => 0)(stage);
        const noise = noiseAtm[Math.log2(2 * stage.values.rateFactor)];
        return pxy ? { ...others, pxy: () => pxy() + noise * normal() } : {};
      });
      const [outcome] = await measureAll(plan.study, plan.simulations);
      expect(outcome.measurements.viscosity.estimate.converged).toBe(false);
      return { plan, outcome };
    }

    it('extends a rate below them all, once the lowest is known well', async () => {
      const { outcome } = await thinning([5, 5, 5]);
      expect(outcome.measurements.viscosity.bestExtended).toEqual(['shear-lowest']);
    });

    it.each([
      [undefined, 'all of its share'],
      ['100 h', 'that under a budget too'],
    ])('starts that rate, with the budget %s, at %s', async (budget) => {
      const { plan, outcome } = await thinning([5, 5, 5], { tolerance: { viscosity: '5%' }, budget });
      const [{ extension }] = nextExtension(plan, shortfallsOf(plan.study, outcome)).orders;
      const { segmentPs } = outcome.simulation.protocol.stages.find(({ name }) => name === 'shear-lowest');
      expect(extension['shear-lowest'] * segmentPs).toBeCloseTo(800, -1);
      expect(extension['shear-low']).toBeUndefined();
    });

    it('prices that rate by the others, where a budget pays for only some of it', async () => {
      const { plan, outcome } = await thinning([5, 5, 5], { tolerance: { viscosity: '5%' } });
      // Each made-up segment took 1 s.
      const study = { ...plan.study, budgetCpuSeconds: cpuSecondsOf(readJobState(plan.jobs[0])) + 3.5 };
      const { orders } = nextExtension({ ...plan, study }, shortfallsOf(study, outcome));
      expect(orders.map(({ extension }) => extension)).toEqual([{ 'shear-lowest': 3 }]);
    });

    it('lets one rate take as many times the planned length of all as the preset allows', async () => {
      const { plan, outcome } = await thinning([80, 20, 20], { tolerance: { viscosity: '5%' } });
      const [job] = plan.jobs;
      const [shortfall] = shortfallsOf(plan.study, outcome);
      const state = readJobState(job);
      const [first] = finishedSegments(state, 'shear-low');
      const most = (plan.study.preset.longestFactor * protocol.viscosityPs) / first.ps;
      const all = Array.from({ length: most }, (_, i) => ({ ...first, index: i + 1 }));
      const added = all.slice(shortfall.stage.segments);
      for (const segment of added) linkSync(samplesPath(job, first), samplesPath(job, segment));
      const after = (count) => {
        const segments = [...state.segments, ...added.filter(({ index }) => index <= count)];
        writeJobState(job.folder, { ...state, segments });
        return nextExtension(plan, [shortfall]);
      };
      expect(after(most - 1).orders).toMatchObject([{ extension: { 'shear-low': most } }]);
      expect(after(most)).toMatchObject({ orders: [], unmet: [{ reason: 'length' }] });
    });

    it('does not start that rate before anything has been measured', async () => {
      const study = { fuel: 'n-decane', properties: ['viscosity'], tolerance: { viscosity: '5%' } };
      const plan = planOf(writeStudy({ ...study, protocol }));
      const [outcome] = await measureAll(plan.study, plan.simulations);
      expect(nextExtension(plan, shortfallsOf(plan.study, outcome)).orders).toEqual([]);
    });

    function start(stages, name) {
      const stage = stages.find((one) => one.name === name);
      stage.segments = stage.reserve;
    }

    it('goes lower again, if that rate has thinned too', async () => {
      const plan = planOf(writeStudy({ fuel: 'n-decane', properties: ['viscosity'], protocol }));
      start(plan.jobs[0].simulation.protocol.stages, 'shear-lowest');
      storeSynthetic(plan.jobs[0], KG_M3, sheared(2e-10));
      const [{ measurements }] = await measureAll(plan.study, plan.simulations);
      expect(measurements.viscosity.bestExtended).toEqual(['shear-floor']);
    });

    it('finds the plateau from that rate', async () => {
      const plan = planOf(writeStudy({ fuel: 'n-decane', properties: ['viscosity'], protocol }));
      const { stages } = plan.jobs[0].simulation.protocol;
      const measured = async () => {
        storeSynthetic(plan.jobs[0], KG_M3, sheared(4e-11));
        return (await measureAll(plan.study, plan.simulations))[0].measurements.viscosity;
      };
      expect((await measured()).estimate.converged).toBe(false);
      start(stages, 'shear-lowest');
      const { estimate, details } = await measured();
      expect(details.rates.map(({ rate_per_s }) => Math.round(rate_per_s / 1e8))).toEqual([
        125, 250, 500, 1000,
      ]);
      expect(estimate.converged).toBe(true);
      expect(Math.abs(estimate.value - 200)).toBeLessThan(2 * estimate.stderr);
    });
  });
});

it('lets short replicas vouch for each other, but not for a slow drift that they share', () => {
  const normal = normalSource(4);
  const trials = (drift) =>
    Array.from({ length: 60 }, () =>
      [1, 2, 3].map(() => {
        const noise = ornsteinUhlenbeck(normal, 1, 6);
        return Float64Array.from({ length: 40 }, (_, i) => noise() + drift * Math.exp(-i / 20));
      }),
    );
  const passed = (estimator, all) =>
    all.map((replicas) => estimator(replicas)).filter(({ converged }) => converged);
  const [calm, drifting] = [trials(0), trials(6)];
  const vouched = passed(settledMean, calm);
  expect(vouched.length).toBeGreaterThan(1.2 * passed(estimateMean, calm).length);
  expect(vouched.filter(({ value, stderr }) => Math.abs(value) < 1.96 * stderr).length).toBeGreaterThan(
    0.88 * vouched.length,
  );
  expect(passed(settledMean, drifting).length).toBe(passed(estimateMean, drifting).length);
});

it('shares CPU between two errors so that no other sharing is cheaper', () => {
  const parts = [
    { variance: 9, cpuSeconds: 100 },
    { variance: 4, cpuSeconds: 10 },
  ];
  const cost = (factors) => factors[0] * 100 + factors[1] * 10;
  const best = cheapestGrowth(parts, 2);
  expect(9 / best[0] + 4 / best[1]).toBeCloseTo(2, 9);
  for (const share of [0.1, 0.3, 0.4, 0.6, 1])
    expect(cost([9 / (2 - share), 4 / share])).toBeGreaterThan(cost(best));
  // A part that is already small enough is left alone.
  expect(cheapestGrowth([parts[0], { variance: 0.01, cpuSeconds: 1000 }], 2)).toEqual([9 / 1.99, 1]);
});
