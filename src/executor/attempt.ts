// Runs a job's next segment, and beside it those that spare slots allow. It stores nothing.
import type { Ability } from '../lammps/probe.js';
import type { Outcome } from '../lammps/run.js';
import type { SegmentRun } from '../lammps/segments.js';
import type { Stage } from '../lammps/stage.js';
import { finishedSegments, type JobState, type SegmentRecord } from '../study/job-state.js';
import { hasIntactCheckpoint } from '../study/products.js';
import type { Job } from '../study/types.js';
import { type Order, type Step, stepsBeside } from '../study/work.js';
import { runAsAble } from './abilities.js';
import type { RunContext } from './types.js';

export interface Attempt extends Outcome {
  readonly stage: Stage;
  readonly run: SegmentRun & { readonly remedy: number };
}

interface Situation {
  readonly order: Order;
  readonly state: JobState;
  readonly context: RunContext;
  readonly ability: Ability;
  /** Of the next segment's time step, after its failures. */
  readonly halvings: number;
  readonly isRestartForeign: boolean;
  /** Stages that may not run before their turn. */
  readonly waiting: ReadonlySet<Stage>;
}

/** The segment whose checkpoint the step starts from. */
export const startOf = (state: JobState, { from }: Step): SegmentRecord | undefined =>
  from && finishedSegments(state, from.stage).at(-1);

export function damagedStart(job: Job, state: JobState, step: Step): SegmentRecord | undefined {
  const record = startOf(state, step);
  return record && !hasIntactCheckpoint(job, record) ? record : undefined;
}

async function attempt(step: Step, situation: Situation): Promise<Attempt> {
  const { stage, segment, from, span, before } = step;
  const { order, state, context, ability, halvings, isRestartForeign } = situation;
  const writer = startOf(state, step)?.lammps;
  const run = {
    segment,
    from,
    span,
    before,
    jobSeed: order.job.seed,
    // A step that was too long once would be so again, so a stage keeps the shorter one.
    remedy: Math.max(halvings, finishedSegments(state, stage.name).at(-1)?.remedy ?? 0),
    integrator: ability.integrator,
    portable: writer !== undefined && (writer !== ability.lammps || isRestartForeign),
    extraFiles: stage.extraFiles,
    densityKgM3: stage.takesDensity ? order.densityKgM3 : undefined,
  };
  return { stage, run, ...(await runAsAble(order.job.folder, run, ability, context)) };
}

/** The step's own attempt comes first. */
export async function attemptSegments(step: Step, situation: Situation): Promise<Attempt[]> {
  const { order, state, context, waiting } = situation;
  const { slots } = context;
  const ready = stepsBeside(order, state, step.stage).filter(
    (other) => !waiting.has(other.stage) && !damagedStart(order.job, state, other),
  );
  const beside = ready.slice(0, slots?.borrow(ready.length) ?? 0);
  const attempts = [
    attempt(step, situation),
    ...beside.map((other) => attempt(other, { ...situation, halvings: 0 }).finally(() => slots?.release(1))),
  ];
  // The job's lock must be held until every LAMMPS has ended.
  await Promise.allSettled(attempts);
  return Promise.all(attempts);
}
