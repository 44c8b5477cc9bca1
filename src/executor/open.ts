// Chooses the executor. Nothing outside this folder asks which one it is.
import { InputError } from '../base/errors.js';
import { requireProgram } from '../base/programs.js';
import { lammpsCommand } from '../lammps/command.js';
import { buildOf, readJobState } from '../study/job-state.js';
import type { Study } from '../study/types.js';
import { type Order, stagesOf } from '../study/work.js';
import type { Builder } from '../system/build.js';
import { knownFor } from './abilities.js';
import { advanceJob } from './job.js';
import { inParallel, localSlots, Slots } from './local.js';
import type { Settings } from './settings.js';
import { forgetEnded, slurmTasks } from './slurm-records.js';
import { previewScripts, runInSlurm } from './slurm.js';
import type { Executor, RunContext } from './types.js';

function requireBuildPrograms(orders: readonly Order[], builder?: Builder): void {
  if (builder === 'moltemplate') requireProgram('moltemplate');
  const needsPacking = (order: Order): boolean => {
    const state = readJobState(order.job);
    return stagesOf(order).some(({ box }) => !buildOf(state, box));
  };
  if (orders.some(needsPacking)) requireProgram('packmol');
}

/** The ids of the study's jobs that are in Slurm's queue. */
async function queuedInSlurm(study: Study): Promise<Set<string>> {
  const tasks = await slurmTasks(study.folder);
  forgetEnded(study.folder, tasks);
  return new Set([...tasks].filter(([, task]) => task.isAlive).map(([id]) => id));
}

function requireNoneQueued({ size }: ReadonlySet<string>): void {
  if (size === 0) return;
  throw new InputError(
    `Slurm holds ${size} of this study's jobs. Follow them with "fuelmd status", or stop them with "fuelmd cancel".`,
  );
}

/** The caller holds the study. */
export async function openExecutor(study: Study, given: Settings, wait: boolean): Promise<Executor> {
  const held = await queuedInSlurm(study);
  // Someone who comes back to a study that is in Slurm does not mean to run it on the login node.
  const settings: Settings = { ...given, executor: given.executor ?? (held.size > 0 ? 'slurm' : 'local') };
  const requirePrograms = (orders: readonly Order[], builder?: Builder): void => {
    lammpsCommand(settings);
    requireBuildPrograms(orders, builder);
  };
  const said = new Set<string>();
  if (settings.executor === 'slurm')
    return {
      held,
      detaches: !wait,
      async run(orders, given) {
        const note = (text: string): void => {
          if (!said.has(text)) given.note(text);
          said.add(text);
        };
        const context = { ...given, settings, note };
        // Set-up lines may be what puts the programs on the compute node's PATH.
        if (!settings.slurm?.setup?.length) {
          requirePrograms(orders, context.builder);
          await knownFor(context, true).engine;
        }
        return runInSlurm(study, orders, context, wait);
      },
    };
  requireNoneQueued(held);
  const slots = new Slots(localSlots(settings));
  return {
    held,
    slots: localSlots(settings),
    detaches: false,
    run(orders, context) {
      requirePrograms(orders, context.builder);
      return inParallel(orders, { slots, urgency: context.urgency }, context.signal, (order, signal) =>
        advanceJob(order, { ...context, settings, signal, slots }),
      );
    },
  };
}

/** Packs every box and writes every input, on this machine. The caller holds the study. */
export async function buildAll(study: Study, orders: readonly Order[], context: RunContext): Promise<void> {
  requireBuildPrograms(orders, context.builder);
  requireNoneQueued(await queuedInSlurm(study));
  await inParallel(
    orders,
    { slots: new Slots(localSlots(context.settings)) },
    context.signal,
    (order, signal) => advanceJob(order, { ...context, signal }, true),
  );
}

/** The scripts that would be submitted, if the executor works by scripts. */
export async function scriptsFor(
  study: Study,
  orders: readonly Order[],
  context: Pick<RunContext, 'settings' | 'builder'>,
): Promise<string[]> {
  return context.settings.executor === 'slurm' ? previewScripts(study, orders, context) : [];
}
