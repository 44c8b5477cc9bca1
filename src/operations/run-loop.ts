// The only run loop: it decides each round of work from what is on disk, and hands it to the executor.
import { inParallel } from '../executor/local.js';
import type { ProgressReport } from '../executor/progress.js';
import type { Executor, RunContext } from '../executor/types.js';
import { nextExtension, type Shortfall } from '../study/extension.js';
import { DAMAGED_STATE, finishedSegments, readJobState, writeJobState } from '../study/job-state.js';
import { measureAll, type Outcome } from '../study/measurements.js';
import { describeJobs } from '../study/plan.js';
import { shortfallsOf } from '../study/shortfalls.js';
import type { Job, Plan, Simulation } from '../study/types.js';
import { isComplete, type Order } from '../study/work.js';
import { RunProgress } from './run-progress.js';

const PROGRESS_EVERY_MS = 1000;

export interface LoopContext extends Pick<RunContext, 'builder' | 'signal' | 'note'> {
  readonly onProgress?: (report: ProgressReport) => void;
}

const hasTolerance = ({ study }: Plan): boolean => Object.keys(study.tolerance).length > 0;
const takesDensity = ({ protocol }: Simulation): boolean =>
  protocol.stages.some((stage) => stage.takesDensity);

/** The planned work that a simulation lacks, and its extensions. What needs the density waits until that is as good as asked. */
function ordersFor(
  { simulation, replicas, measurements }: Outcome,
  extensions: ReadonlyMap<Job, Order['extension']>,
  isOpen: (job: Job) => boolean,
  mayWait: boolean,
): Order[] {
  const { stages, trunk } = simulation.protocol;
  const open = replicas.filter(({ job }) => isOpen(job));
  const isDensityKnown = open.every(
    ({ job, state }) =>
      isComplete({ job, isHeldBack: true }, state) && !trunk.some(({ name }) => extensions.get(job)?.[name]),
  );
  const hasBegun = open.some(({ state }) =>
    stages.some(({ name, takesDensity }) => takesDensity && finishedSegments(state, name).length > 0),
  );
  const isHeldBack = mayWait && takesDensity(simulation) && !isDensityKnown && !hasBegun;
  const densityKgM3 = isDensityKnown || hasBegun ? measurements['density']?.estimate.value : undefined;
  return open.flatMap(({ job, state }) => {
    const order = { job, extension: extensions.get(job), isHeldBack, densityKgM3 };
    return isComplete(order, state) ? [] : [order];
  });
}

/** Simulations whose rounds begin and end together. */
interface Lane {
  readonly plan: Plan;
  readonly outcomes: readonly Outcome[];
}

/** Each simulation goes at its own pace, so that no core waits for another's round. A budget, and Slurm's arrays, need common rounds. */
function lanesOf(plan: Plan, outcomes: readonly Outcome[], { slots = 1 }: Executor): Lane[] {
  if (slots === 1 || plan.study.budgetCpuSeconds !== undefined) return [{ plan, outcomes }];
  return outcomes.map((outcome) => ({
    plan: { ...plan, simulations: [outcome.simulation], jobs: outcome.simulation.jobs },
    outcomes: [outcome],
  }));
}

function nextOrders({ plan, outcomes }: Lane, shortfalls: readonly Shortfall[], mayWait: boolean): Order[] {
  const failed = new Set(
    outcomes.flatMap(({ replicas }) => replicas.flatMap(({ job, state }) => (state.failure ? [job] : []))),
  );
  const extensions = new Map(
    nextExtension(plan, shortfalls).orders.map(({ job, extension }) => [job, extension]),
  );
  return outcomes.flatMap((outcome) => ordersFor(outcome, extensions, (job) => !failed.has(job), mayWait));
}

/**
 * Runs what the plan still lacks, and extends runs for as long as a tolerance is missed and the budget lasts.
 * Returns the number of jobs left to an executor that detaches. The caller holds the study.
 */
export async function completeStudy(
  whole: Plan,
  executor: Executor,
  context: LoopContext,
  shortfalls: (outcome: Outcome) => readonly Shortfall[] = (outcome) => shortfallsOf(whole.study, outcome),
): Promise<number> {
  describeJobs(whole, []);
  // A new run gives every failed job another chance.
  for (const job of whole.jobs.filter(({ id }) => !executor.held.has(id))) {
    const state = readJobState(job);
    if (state.failure && state.failure.cause !== DAMAGED_STATE)
      writeJobState(job.folder, { ...state, failure: undefined });
  }
  // Someone who submits and leaves gets all the planned work in one go, unless a tolerance needs more rounds anyway.
  const mayWait = !executor.detaches || hasTolerance(whole);
  const progress = new RunProgress(whole.study, executor.slots);
  let [handedOver, hasExtended] = [0, false];

  async function runLane({ plan, outcomes }: Lane, signal: AbortSignal): Promise<void> {
    for (let round = 0; ; round++) {
      const orders = nextOrders({ plan, outcomes }, outcomes.flatMap(shortfalls), mayWait);
      // The executor is told of what it already holds, so that it waits for that too.
      const ordered = new Set(orders.map(({ job }) => job));
      if (round === 0)
        orders.push(
          ...plan.jobs.flatMap((job) => (executor.held.has(job.id) && !ordered.has(job) ? [{ job }] : [])),
        );
      progress.beginRound(outcomes, orders);
      const [first] = orders;
      if (!first) return;
      if (!hasExtended && (hasExtended = orders.some(({ extension }) => extension)))
        context.note('The tolerance is not met yet: extending the runs that miss it.');
      describeJobs(
        plan,
        orders.map(({ job }) => job),
      );
      handedOver += orders.length;
      // Every state begins, and then the one with most left goes first, since it would end last.
      const urgency = round === 0 ? Infinity : progress.jobs.secondsLeft(first.job);
      await executor.run(orders, {
        ...context,
        signal,
        urgency,
        observe: (...event) => progress.jobs.observe(...event),
      });
      if (executor.detaches) return;
      outcomes = await measureAll(plan.study, plan.simulations);
    }
  }

  const lanes = lanesOf(whole, await measureAll(whole.study, whole.simulations), executor);
  const show = (): unknown => executor.detaches || context.onProgress?.(progress.next());
  const timer = setInterval(show, PROGRESS_EVERY_MS);
  await inParallel(lanes, {}, context.signal, runLane).finally(() => clearInterval(timer));
  if (executor.detaches) return handedOver;
  if (handedOver > 0) context.onProgress?.(progress.final());
  return 0;
}
