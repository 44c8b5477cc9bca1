// Viscosity under steady shear, η = −⟨Pxy⟩ / γ, at three or more rates, extrapolated to zero rate.
import { z } from 'zod';
import { toFigures } from '../../base/rounding.js';
import { type Action, type Stage, valuesOf } from '../../lammps/stage.js';
import { sum } from '../../numerics/vectors.js';
import { REAL } from '../../units/constants.js';
import { forModel, smallBox } from '../boxes.js';
import { judged } from '../checks.js';
import { type ShearOptions, zeroRateViscosity } from '../estimators/shear.js';
import { worthRunning } from '../estimators/shear-design.js';
import { FINITE_SIZE_WORDS, inLargeBox } from '../finite-size.js';
import { roughCriticalDensityKgM3 } from '../guess.js';
import type { Measurement, Method, Setup } from '../method.js';
import { gasLikeness, LIQUID_TURNING_SHARE, maxwellTimeS, relaxationShare } from '../relaxation.js';
import { AT_MEAN_DENSITY, LOWERED_TARGET } from '../resting.js';
import { numberSetting } from '../settings.js';
import { flowCurveOf, type MeasuredRate } from '../shear-points.js';
import { baseStage, coldFactor, lengthPs, type Outline } from '../stages.js';
import { stressRows, VISCOSITY, VISCOSITY_TOLERANCE } from '../stress.js';
import { atMeasuredDensity, SMALL_BOX_KEYS, smallBoxStages } from '../transport.js';

/** Rate times relaxation time at the middle rate. A liquid has thinned by 5 to 10 % there, and by 10 to 20 % at twice that. */
const WEISSENBERG = 0.5;
/** In a gas, shear heats the molecules' centres faster than collisions pass the heat on, so the rates are this much lower. */
const GAS_REDUCTION = 0.7;

interface Rate {
  readonly name: string;
  readonly rateFactor: number;
  readonly share: number;
  readonly isReserve?: boolean;
}

/** Each rate's share of the planned time. The lowest is nearest the plateau, but has four times the middle one's variance. */
const RATES = [
  { name: 'shear-low', rateFactor: 0.5, share: 1 / 3 },
  { name: 'shear-middle', rateFactor: 1, share: 1 / 2 },
  { name: 'shear-high', rateFactor: 2, share: 1 / 6 },
] as const;
/** From the lowest up. Each starts only when it would tell more than the rates above it, as in a cold liquid. */
const RESERVES = [
  { name: 'shear-floor', rateFactor: 0.125, share: 4 / 3, isReserve: true },
  { name: 'shear-lowest', rateFactor: 0.25, share: 4 / 3, isReserve: true },
] as const;
const USUAL_PS = { unitedAtom: 300, allAtom: 60 };
const TUNING_PS = { unitedAtom: 60, allAtom: 20 };
const TUNING_BLOCKS = 4;
const ROW_FS = 160;
/** A vibration that aliases cannot bias a mean. It would add noise, but this lies between the bends and the C-H stretch. */
const STRESS_FS = 16;
/** The extrapolation's variance is about this many times that of one run, as long as all three, at the middle rate. */
const EXTRAPOLATION_COST = 4;
/** In planned segments, whatever the study asks. A longer one could run its image flags to their limit. */
const LONGEST_SEGMENT = 4;

const weissenberg = ({ settings }: Setup): number =>
  WEISSENBERG * (numberSetting(settings, 'shearRateFactor') ?? 1);

/** The stress at the middle rate, over the ideal pressure. */
function reducedStress(setup: Setup): number {
  const { mixture, startDensityKgM3 } = setup;
  const gasLike = gasLikeness(mixture, startDensityKgM3);
  return (weissenberg(setup) * (1 - GAS_REDUCTION * gasLike)) / relaxationShare(mixture, startDensityKgM3);
}

function shearStage(setup: Setup, outline: Outline, action: Action): Stage {
  const base = baseStage(setup, outline, stressRows(setup, outline.box ?? setup.box, ROW_FS, STRESS_FS));
  return { ...base, redraws: false, shears: true, ...action };
}

const rateFactorOf = (stage: Stage): number => valuesOf(stage, 'in.shear').rateFactor;

/** The stages most worth running: of those measured, from the lowest rate up, and the reserve at half the lowest. */
function bestStages(rates: readonly MeasuredRate[], options: ShearOptions, below?: Stage): string[] {
  const runs = rates.map(({ name, point, usedPs }) => ({ name, ...point, ps: usedPs }));
  const [lowest] = runs;
  if (lowest && below?.reserve) {
    const ps = below.reserve * below.segmentPs;
    // The noise of the stress does not depend on the rate.
    const stderr = 2 * lowest.stderr * Math.sqrt(lowest.ps / ps);
    runs.unshift({ ...lowest, name: below.name, ratePerS: lowest.ratePerS / 2, ps, stderr });
  }
  const isWorth = worthRunning(options, runs);
  return runs.filter((_, i) => isWorth[i]).map(({ name }) => name);
}

export const viscosityByShear: Method<'viscosity'> = {
  id: 'shear',
  property: VISCOSITY,
  version: 11,
  needs: ['density'],
  dependsOn: SMALL_BOX_KEYS,
  settings: {
    shearRateFactor: z
      .number()
      .min(0.01)
      .max(100)
      .optional()
      .describe('Multiplies the shear rates that fuelmd chooses'),
  },

  stages(setup) {
    const { leading, box, after } = smallBoxStages(setup, 0);
    const cold = coldFactor(setup);
    const temperatureDampFs = 1000 * setup.preset.thermostatPs;
    const tuningPs = setup.settings.settlePs ?? cold * forModel(setup, TUNING_PS);
    const tune = shearStage(
      { ...setup, settings: { ...setup.settings, checkpointPs: Infinity } },
      {
        name: 'shear-tune',
        after,
        box,
        totalPs: tuningPs,
        purpose: "Finds the shear rate that suits the fluid's own relaxation.",
      },
      {
        template: 'in.shear-tune',
        values: {
          temperatureDampFs,
          blocks: setup.isTrial ? 1 : TUNING_BLOCKS,
          guessedRatePerFs: (1e-15 * reducedStress(setup)) / maxwellTimeS(setup),
          weissenberg: weissenberg(setup),
          gasReduction: GAS_REDUCTION,
          liquidShare: LIQUID_TURNING_SHARE,
          criticalDensityGCm3: roughCriticalDensityKgM3(setup.mixture) / REAL.kgM3PerGCm3,
        },
      },
    );
    // A preset's own length is for the fluid at rest.
    const totalPs = lengthPs(
      { ...setup, preset: { ...setup.preset, lengthsPs: {} } },
      'viscosity',
      USUAL_PS,
      cold,
    );
    const checkpointPs = (cold * forModel(setup, USUAL_PS)) / 6;
    const askedPs = Math.min(setup.settings.checkpointPs ?? checkpointPs, LONGEST_SEGMENT * checkpointPs);
    const capped = { ...setup, settings: { ...setup.settings, checkpointPs: askedPs } };
    const stageAt = ({ name, rateFactor, share, isReserve }: Rate): Stage => {
      const purpose = 'Samples the stress under steady shear.';
      const outline = {
        name,
        after: tune.name,
        box,
        totalPs: toFigures(share * totalPs, 6),
        isReserve,
      };
      return shearStage(
        capped,
        { ...outline, extendable: true, purpose, longestRunPs: LONGEST_SEGMENT * checkpointPs },
        { template: 'in.shear', values: { temperatureDampFs, rateFactor } },
      );
    };
    return {
      leading: [...leading, tune],
      sampled: [stageAt(RATES[0]), ...[...RATES.slice(1), ...RESERVES.toReversed()].map(stageAt)],
    };
  },

  async measure(output) {
    const { protocol, sampled } = output;
    const [stage] = sampled;
    const ascending = sampled.toSorted((a, b) => rateFactorOf(a) - rateFactorOf(b));
    const whole = await Promise.all(
      ascending.map(async (one) => ({
        name: one.name,
        rateFactor: rateFactorOf(one),
        replicas: await output.samples(one),
      })),
    );
    const started = whole.filter(({ replicas }) => replicas.length > 0);
    const { rates, options } = flowCurveOf(protocol, stage.box.system.molecules, started);
    const { points, relaxationS } = options;
    const lowestPlanned = rates.find(({ name }) => name === stage.name);
    if (!lowestPlanned) throw new Error('The lowest rate runs first.');
    const result = zeroRateViscosity(options);

    const below = ascending[whole.findIndex(({ replicas }) => replicas.length > 0) - 1];
    const warnings = result.warnings.map((text) =>
      text.replace(/Add a run at .*/, 'Run longer, or lower shearRateFactor.'),
    );
    const own = judged(
      { protocol, property: VISCOSITY, stage, replicas: lowestPlanned.replicas, isDriven: true },
      { ...result, warnings },
    );
    const inBox: Measurement = {
      ...own,
      usedPs: sum(rates.map(({ usedPs }) => usedPs)),
      bestExtended: bestStages(rates, options, below),
      details: {
        relaxationTime_ps: relaxationS * 1e12,
        ...options.fuel,
        thinningPercent: 100 * result.thinning,
        rates: rates.map(({ point: { ratePerS, value, stderr }, usedPs }) => ({
          rate_per_s: ratePerS,
          value,
          stderr,
          used_ps: usedPs,
        })),
      },
      plots: [
        {
          name: 'shear rate',
          kind: 'points',
          titles: {
            title: 'Viscosity under shear',
            x: 'Shear rate (1/ns)',
            y: `Viscosity (${VISCOSITY.unit.text})`,
          },
          points: points.map(({ ratePerS, value, stderr }) => ({ x: ratePerS / 1e9, y: value, stderr })),
          line: result.curve.ratePerS.map((rate, i) => ({
            x: rate / 1e9,
            y: result.curve.value[i] ?? NaN,
          })),
        },
      ],
    };
    return atMeasuredDensity(inLargeBox(inBox, output), output, ({ viscosityUPaS }) => viscosityUPaS);
  },

  words: (stage) => ({
    barostat: AT_MEAN_DENSITY,
    corrections: [LOWERED_TARGET, FINITE_SIZE_WORDS],
    thermostat: `Nosé-Hoover on the velocities less the flow, ${valuesOf(stage, 'in.shear').temperatureDampFs / 1000} ps`,
    estimator:
      "the mean molecular stress under steady shear (SLLOD) at three or more rates, chosen from the fluid's own relaxation time, extrapolated to zero rate over the laws of Carreau, Eyring and Cross",
  }),

  tolerance: VISCOSITY_TOLERANCE,

  forecastPs: (setup, tolerance) =>
    (EXTRAPOLATION_COST * 2e12 * maxwellTimeS(setup)) /
    (smallBox(setup).system.molecules * (reducedStress(setup) * tolerance) ** 2),
};
