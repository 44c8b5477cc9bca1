// The small box at rest, whose trajectory serves the viscosity, the diffusion and the conductivity.
import type { Stage } from '../lammps/stage.js';
import { forModel } from './boxes.js';
import { CENTRES, centresRecorder } from './centres.js';
import { heatRecorder } from './heat-flux.js';
import type { MethodStages, Setup } from './method.js';
import { slowModeRecorder } from './slow-modes.js';
import {
  coldFactor,
  continuousStage,
  holdStage,
  lengthPs,
  type Outline,
  type Recorder,
  type Rows,
} from './stages.js';
import { stressRecorder, stressRows } from './stress.js';
import { smallBoxStages, smallName } from './transport.js';

export const STRESS_PS = { unitedAtom: 800, allAtom: 100 };
const HEAT_PS = { unitedAtom: 400, allAtom: 50 };
const ROW_FS = 80;
/** Fresh velocities, without which the run with the heat flux would repeat the one without. */
const BRANCH_PS = { unitedAtom: 2, allAtom: 1 };
/** The least part of the viscosity's time that runs without the heat flux. That is the stage which a tolerance extends. */
const PLAIN_SHARE = 0.25;

export function stressStage(
  setup: Setup,
  outline: Omit<Outline, 'purpose'> & { purpose?: string },
  rows: Rows,
  others: readonly Recorder[] = [],
): Stage {
  return continuousStage(
    setup,
    { purpose: 'Samples the stress at constant volume.', ...outline, extendable: true },
    { rows, recorders: [stressRecorder('molecular'), slowModeRecorder, ...others] },
  );
}

/** It always writes the centres of mass, which costs next to nothing, so that the diffusion needs no run of its own. */
export function plainStages(setup: Setup, totalPs: number): MethodStages {
  const { leading, ...place } = smallBoxStages(setup, totalPs);
  const outline = { ...place, name: smallName(setup, 'viscosity'), totalPs };
  const stage = stressStage(setup, outline, stressRows(setup, place.box, ROW_FS), [centresRecorder]);
  // Not a copy, which would render the stage's text.
  return { leading, sampled: [Object.assign(stage, { extraFiles: [CENTRES] })] };
}

const heatPs = (setup: Setup): number => lengthPs(setup, 'conductivity', HEAT_PS);

/** The heat flux makes a run much slower, so it has a stage of its own, which samples the stress too. */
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
  const stage = stressStage(setup, outline, rows, [heatRecorder(setup, box, rows)]);
  return { leading: [...leading, branch], sampled: [Object.assign(stage, { talliesAtoms: true })] };
}

const runsHeatStages = ({ properties, settings }: Setup): boolean =>
  properties.includes('conductivity') && (settings['conductivityMethod'] ?? 'green-kubo') === 'green-kubo';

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
