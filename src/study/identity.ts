// Which stored job a replica is. An id hashes the physics and the stages up to the density; the stages that branch
// from those are compared one by one, so that a new one chains on to a stored job.
import { createHash } from 'node:crypto';
import type { MoleculeCount } from '../fuel/counts.js';
import type { Stage } from '../lammps/stage.js';
import type { JobProtocol } from '../properties/method.js';
import { presetOf } from '../properties/presets.js';
import type { ProtocolSettings } from '../properties/settings.js';
import { baseStage, lengthPs, thermostatOf } from '../properties/stages.js';
import { finishedSegments, type JobState, readJobState } from './job-state.js';
import { JOB_ID_LENGTH } from './layout.js';
import type { Conditions } from './types.js';

/** Names, the order of lists and anything derived from the ECS model are left out. */
export function physicsOf(
  need: Conditions & { readonly counts: readonly MoleculeCount[] },
  parametersHash: string = need.forcefield.contentHash,
): string {
  const { counts, temperatureK, pressureMPa, imposedDensityKgM3 } = need;
  const molecules = counts.map(({ species, count }) => `${species.smiles} ${count}`).sort();
  const condition = imposedDensityKgM3 ? `${imposedDensityKgM3} kg/m3` : pressureMPa;
  return JSON.stringify([molecules, parametersHash, temperatureK, condition]);
}

/** An extendable stage stays the same however long it grows. */
const lengthOf = ({
  segments,
  segmentPs,
  extendable,
}: Pick<Stage, 'segments' | 'segmentPs' | 'extendable'>): string | number =>
  extendable ? segmentPs : `${segments}x${segmentPs}`;

export const signatureOf = (stage: Stage): string =>
  JSON.stringify([stage.extendable || lengthOf(stage), stage.settings ?? {}]);

export const branchesOf = ({ stages, trunk }: JobProtocol): Stage[] =>
  stages.filter(({ name }) => !trunk.some((stage) => stage.name === name));

type Tail = Pick<ProtocolSettings, 'thermostat' | 'settlePs'> & { readonly viscosityPs?: unknown };

/**
 * Release 0.1 also hashed the viscosity's stages, whether they ran or not. New ids hash its defaults in their
 * place, so that most of its jobs are found at once.
 */
function releasedTail(protocol: JobProtocol, { thermostat, settlePs, viscosityPs }: Tail): object {
  const setup = {
    ...protocol,
    preset: presetOf(protocol.preset.name, 1),
    settings: { ...protocol.settings, thermostat, settlePs, viscosityPs },
  };
  const length = (name: string, extendable: boolean): string | number => {
    const totalPs = lengthPs(setup, name, { unitedAtom: 0, allAtom: 0 });
    return lengthOf(
      baseStage(setup, { name, totalPs, extendable, purpose: '' }, { everySteps: 1, samples: 1 }),
    );
  };
  return {
    thermostat: thermostatOf(setup),
    settle: length('settle', false),
    viscosity: length('viscosity', true),
  };
}

/** What people give as a length. A job of release 0.1 that never ran its viscosity holds no trace of the one it had. */
const LIKELY_PS = [
  undefined,
  0.1,
  0.2,
  0.25,
  0.4,
  0.5,
  1,
  2,
  3,
  4,
  5,
  6,
  8,
  10,
  12,
  15,
  20,
  25,
  30,
  40,
  50,
  100,
  200,
];

function* likelyTails({ settlePs, viscosityPs }: Tail): Generator<Tail> {
  for (const thermostat of ['nose-hoover', 'none'] as const)
    for (const settle of [settlePs, ...LIKELY_PS])
      for (const viscosity of [viscosityPs, ...LIKELY_PS])
        yield { thermostat, settlePs: settle, viscosityPs: viscosity };
}

export interface JobFinder {
  /** `hasKin` says that some folder is of this fuel, state and replica, so that a slower search may pay. */
  (replica: number, hasKin: boolean): string;
}

/** Gives the id of the stored job that can serve a replica, or else that of a new one. */
export function jobFinder(
  protocol: JobProtocol,
  seed: number,
  existing: ReadonlyMap<string, string>,
): JobFinder {
  const { preset, settings, box, forcefield, trunk } = protocol;
  const physics = physicsOf(protocol, protocol.system.parametersHash);
  const { liquid, other } = box.meshFactor;
  const own = {
    method: preset.lineage,
    ...box.steps,
    ...(box.hydrogenMassGMol && { hydrogenMassGMol: box.hydrogenMassGMol }),
    cutoffA: box.cutoffA,
    startDensityFactor: settings.startDensityFactor ?? 1,
    ...(forcefield.pair.charged && other !== liquid && { meshFactor: other }),
    ...Object.fromEntries(trunk.map((stage) => [stage.name, lengthOf(stage)])),
  };
  const textOf = (tail: object): string =>
    `${physics} ${JSON.stringify(Object.entries({ ...own, ...tail }).sort(([a], [b]) => (a < b ? -1 : 1)))} ${seed}`;
  const branches = branchesOf(protocol);
  const trunkText = textOf(releasedTail(protocol, {}));
  const releasedText = textOf(releasedTail(protocol, settings));

  return (replica, hasKin) => {
    const idOf = (text: string): string =>
      createHash('sha256').update(`${text} ${replica}`).digest('hex').slice(0, JOB_ID_LENGTH);
    const trunkId = idOf(trunkText);
    const releasedId = idOf(releasedText);
    // A study of the first edition whose jobs are gone makes the very same ones again.
    const usualId = preset.edition === 1 ? releasedId : trunkId;
    if (existing.size === 0) return usualId;
    // For a replica whose usual job has run one of these stages with other settings. That job is left as it is.
    const ownId = idOf(`${trunkText} ${branches.map((stage) => stage.name + signatureOf(stage)).join()}`);
    const agrees = (state: JobState, stage: Stage): boolean => {
      if (finishedSegments(state, stage.name).length === 0) return true;
      const stored = state.branches?.[stage.name];
      return stored ? stored === signatureOf(stage) : state.id === releasedId && stage.box === box;
    };
    const serves = (id: string): boolean => {
      const folder = existing.get(id);
      if (!folder || branches.length === 0) return folder !== undefined;
      const state = readJobState({ id, seed: 0, folder });
      return branches.every((stage) => agrees(state, stage));
    };
    const found = [ownId, releasedId, trunkId].find(serves);
    if (found) return found;
    if (hasKin)
      for (const tail of likelyTails(settings)) {
        const id = idOf(textOf(releasedTail(protocol, tail)));
        if (serves(id)) return id;
      }
    return existing.has(usualId) ? ownId : usualId;
  };
}
