// The small box at rest, whose trajectory serves the viscosity, the diffusion and the conductivity.
import type { Recorder } from '../lammps/recorders.js';
import { type Stage, valuesOf } from '../lammps/stage.js';
import { forModel } from './boxes.js';
import { CENTRES, centresRecorder } from './centres.js';
import { heatRecording } from './heat-flux.js';
import type { MethodStages, MethodWords, Setup } from './method.js';
import { coldFactor, continuousStage, holdStage, lengthPs } from './stages.js';
import { stressRows } from './stress.js';
import { SMALL_BOX_KEYS, smallBoxStages } from './transport.js';

export const AT_MEAN_DENSITY = 'none; volume from the mean density';
export const LOWERED_TARGET = 'thermostat target lowered by the step error of the kinetic temperature';

export const RESTING_KEYS = [...SMALL_BOX_KEYS, 'thermostat'];

const STRESS_PS = { unitedAtom: 800, allAtom: 100 };
const HEAT_PS = { unitedAtom: 400, allAtom: 50 };
const ROW_FS = 80;
/** Fresh velocities, without which the run with the heat flux would repeat the one without. */
const BRANCH_PS = { unitedAtom: 2, allAtom: 1 };
/** The least part of the viscosity's time that runs without the heat flux. That is the stage which a tolerance extends. */
const PLAIN_SHARE = 0.25;

const STRESS: readonly Recorder[] = [{ kind: 'molecular-stress' }, { kind: 'slow-modes' }];

/** It always writes the centres of mass, which costs next to nothing, so that the diffusion needs no run of its own. */
export function plainStages(setup: Setup, totalPs: number): MethodStages {
  const { leading, ...place } = smallBoxStages(setup, totalPs);
  const purpose = 'Samples the stress at constant volume.';
  const stage = continuousStage(
    setup,
    { ...place, name: 'viscosity', totalPs, extendable: true, purpose },
    { rows: stressRows(setup, place.box, ROW_FS), recorders: [...STRESS, centresRecorder] },
  );
  return { leading, sampled: [{ ...stage, extraFiles: [CENTRES] }] };
}

const heatPs = (setup: Setup): number => lengthPs(setup, 'conductivity', HEAT_PS);

/** The heat flux makes a run slower, so it has a stage of its own, which samples the stress too. */
export function heatStages(setup: Setup): MethodStages {
  const totalPs = heatPs(setup);
  const { leading, box, after, checkpointPs } = smallBoxStages(setup, totalPs);
  const branch = holdStage(setup, {
    name: 'conductivity-start',
    after,
    box,
    totalPs: Math.min(forModel(setup, BRANCH_PS), setup.settings.settlePs ?? Infinity),
    purpose: 'Draws fresh velocities.',
  });
  const rows = stressRows(setup, box, ROW_FS);
  const purpose = 'Samples the heat flux and the stress at constant volume.';
  const outline = { name: 'conductivity', after: branch.name, box, totalPs, checkpointPs, purpose };
  const { recorder, refinement } = heatRecording(setup, box, rows);
  const stage = continuousStage(
    setup,
    { ...outline, extendable: true },
    { rows, recorders: [...STRESS, recorder, centresRecorder] },
  );
  return {
    leading: [...leading, branch],
    sampled: [{ ...stage, refinement, talliesAtoms: true, extraFiles: [CENTRES] }],
  };
}

const runsHeatStages = ({ methods }: Setup): boolean => methods['conductivity'] === 'green-kubo';

/** The viscosity's time, less what the conductivity's stage samples for it. */
export function plainPs(setup: Setup): number {
  const wholePs = lengthPs(setup, 'viscosity', STRESS_PS, setup.preset.converges ? coldFactor(setup) : 1);
  return runsHeatStages(setup) ? Math.max(PLAIN_SHARE * wholePs, wholePs - heatPs(setup)) : wholePs;
}

/** All that samples the stress at rest in the small box, the plain stage first. */
export function restingStages(setup: Setup): MethodStages {
  const plain = plainStages(setup, plainPs(setup));
  if (!runsHeatStages(setup)) return plain;
  const { leading, sampled } = heatStages(setup);
  return { leading, sampled: [...plain.sampled, ...sampled] };
}

/** Of any stage of unbroken dynamics at the measured density. */
export function restingWords(stage: Stage): Omit<MethodWords, 'estimator'> {
  const { ensemble, temperatureDampFs, correctedThermostat } = valuesOf(stage, 'in.continuous');
  return {
    thermostat: ensemble === 'nve' ? 'none' : `Nosé-Hoover, ${temperatureDampFs / 1000} ps`,
    barostat: AT_MEAN_DENSITY,
    corrections: correctedThermostat ? [LOWERED_TARGET] : [],
  };
}
