// Viscosity from the fluctuations of the molecular stress at rest: η = V/(kB T) ∫ ⟨P(0) P(t)⟩ dt.
import { tracelessComponents } from '../../analysis/stress.js';
import { rowPs } from '../../lammps/stage.js';
import { judged } from '../checks.js';
import { estimateViscosity } from '../estimators/viscosity.js';
import { FINITE_SIZE_WORDS, inLargeBox } from '../finite-size.js';
import type { Measurement, Method, MethodStages, MethodWords, Setup } from '../method.js';
import { stressDecayS } from '../relaxation.js';
import { restingStages, STRESS_PS, stressStage } from '../resting.js';
import { slowDecaysPs } from '../slow-modes.js';
import { lengthPs, PIECE_FS, piecesStage, thermostatOf } from '../stages.js';
import { conditionsOf, stressPa, stressRows, VISCOSITY, VISCOSITY_TOLERANCE } from '../stress.js';
import { atMeasuredDensity } from '../transport.js';

const MAIN_BOX_ROWS = { stressFs: 8, rowFs: 40 };
/** The relative variance of the estimate is about this many slow decays over the time sampled. */
const DECAYS_IN_VARIANCE = 3.5;

function inMainBox(setup: Setup): MethodStages {
  const purpose = 'Brings the box to the density that was measured.';
  const outline = {
    name: 'settle',
    after: 'density',
    totalPs: lengthPs(setup, 'settle', STRESS_PS),
    purpose,
  };
  const settle = { ...piecesStage(setup, outline, PIECE_FS.short, 'in.settle', {}), takesDensity: true };
  const sampling = { name: 'viscosity', after: 'settle', totalPs: lengthPs(setup, 'viscosity', STRESS_PS) };
  return {
    leading: [settle],
    sampled: [
      stressStage(setup, sampling, stressRows(setup, setup.box, MAIN_BOX_ROWS.rowFs, MAIN_BOX_ROWS.stressFs)),
    ],
  };
}

/** Of any stage at rest at the measured density. */
export const restingWords = (setup: Setup): Omit<MethodWords, 'estimator'> => ({
  thermostat: thermostatOf(setup) === 'none' ? 'none' : `Nosé-Hoover, ${setup.preset.thermostatPs} ps`,
  barostat: 'none; volume from the mean density',
  corrections: setup.preset.correctsStep
    ? ['thermostat target lowered by the step error of the kinetic temperature']
    : [],
});

export function viscosityWords(setup: Setup): Omit<MethodWords, 'estimator'> {
  const { corrections = [], ...words } = restingWords(setup);
  return { ...words, corrections: [...corrections, FINITE_SIZE_WORDS] };
}

export const viscosityByGreenKubo: Method<'viscosity'> = {
  id: 'green-kubo',
  property: VISCOSITY,
  version: 4,
  needs: ['density'],

  stages(setup) {
    const { preset, settings } = setup;
    const asksForSmallBox = (settings.transportMolecules ?? settings.transportCutoffA) !== undefined;
    if (!preset.separatesBoxes && preset.correctsStep && !asksForSmallBox) return inMainBox(setup);
    return restingStages(setup);
  },

  async measure(output) {
    const { protocol, sampled } = output;
    const [stage] = sampled;
    const replicas = (await Promise.all(sampled.map(output.samples))).flat();
    const decays = slowDecaysPs(replicas);
    const result = estimateViscosity({
      replicas: replicas.map((samples) => ({
        components: tracelessComponents(stressPa(samples)),
        ...conditionsOf(stage, samples),
      })),
      sampleIntervalS: rowPs(stage) * 1e-12,
      blockAveraged: true,
      expectedDecayS: decays
        ? Math.max(decays.turningPs, decays.collisionPs) * 1e-12
        : stressDecayS(protocol),
      decayIsMeasured: decays !== undefined,
    });
    const own = judged({ protocol, property: VISCOSITY, stage, replicas }, result);
    const inBox: Measurement = {
      ...own,
      runLongerFactor: result.runLongerFactor,
      bestExtended: [stage.name],
      details: decays
        ? {
            decayPrior: 'simulation',
            turningTime_ps: decays.turningPs,
            collisionTime_ps: decays.collisionPs,
          }
        : { decayPrior: 'ECS' },
      plots: [{ name: 'stress', kind: 'integral', curves: result.curves }],
    };
    return atMeasuredDensity(inLargeBox(inBox, output), output, VISCOSITY.ecs);
  },

  words: (protocol) => ({
    ...viscosityWords(protocol),
    estimator:
      'Green-Kubo over five traceless components of the molecular stress, by a low-frequency spectral fit',
  }),

  tolerance: () => VISCOSITY_TOLERANCE,
  forecastPs: (setup, tolerance) => (DECAYS_IN_VARIANCE * stressDecayS(setup) * 1e12) / tolerance ** 2,
};
