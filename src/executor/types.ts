import type { JobState } from '../study/job-state.js';
import type { Order } from '../study/work.js';
import type { Builder } from '../system/build.js';
import type { Slots } from './local.js';
import type { Settings } from './settings.js';

export interface RunContext {
  readonly settings: Settings;
  /** Unless given, a system that is built stays as it is, and a new one is built directly. */
  readonly builder?: Builder;
  /** Where a job may borrow a core that is idle. */
  readonly slots?: Slots;
  /** Orders of a higher one get a core first. */
  readonly urgency?: number;
  /** Stops the work. What has finished stays finished. */
  readonly signal: AbortSignal;
  /** Something that the user should hear of now. */
  note(text: string): void;
  /** Called when a job has moved on or stopped. */
  observe(order: Order, state: JobState, isRunning: boolean): void;
}

/** Runs what it is handed. It decides nothing about a study. */
export interface Executor {
  /** The ids of the jobs that it is already working on, from an earlier call. */
  readonly held: ReadonlySet<string>;
  /** How many jobs run at once, if that is known. Calls of `run` may then overlap, and share them. */
  readonly slots?: number;
  /** `run` returns as soon as the orders are handed over. */
  readonly detaches: boolean;
  /** Takes each job as far as it can go. The outcome, good or bad, is in the job's stored state. */
  run(orders: readonly Order[], context: Omit<RunContext, 'settings'>): Promise<void>;
}
