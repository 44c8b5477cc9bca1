import { itemAt } from '../base/list.js';
import { remembered } from '../base/maps.js';
import { sum } from '../numerics/vectors.js';
import { affordableShare, type Forecast } from '../study/forecast.js';
import { cpuSecondsOf, finishedSegments, type JobState } from '../study/job-state.js';
import type { Job, Simulation } from '../study/types.js';
import { areTwins, isComplete, missingSegments, type Order } from '../study/work.js';
import { type Pace, Paces } from './pace.js';

export interface ProgressReport {
  readonly jobs: number;
  readonly done: number;
  readonly failed: number;
  readonly running: number;
  /** Of the time that the jobs need in all. */
  readonly fraction: number;
  /** Unknown until a segment has been timed. */
  readonly remainingSeconds?: number;
  /** Only while `remainingSeconds` is a guess: the time of the work that is both certain and timed. */
  readonly leastSeconds?: number;
}

/** What may come after the work that is ordered. */
export interface Outlook {
  readonly forecasts?: ReadonlyMap<Simulation, Forecast>;
  /** A tolerance may ask for much more than is foreseen. */
  readonly isOpenEnded?: boolean;
  readonly budgetCpuSeconds?: number;
}

interface StageWork {
  readonly finishedPs: number;
  readonly finishedSegments: number;
  readonly orderedPs: number;
  /** Beyond what is ordered. */
  readonly foreseenPs: number;
}

interface Entry {
  readonly simulation: Simulation;
  readonly status: 'waiting' | 'running' | 'done' | 'failed';
  /** In the order of the protocol's stages. */
  readonly stages: readonly StageWork[];
  readonly cpuSeconds: number;
  readonly changedMs: number;
}

type Measure = (work: StageWork, pace: Pace) => number;

/** A segment that is overdue still counts this part of its time. */
const LEAST_LEFT = 0.1;
/** The time remaining is a guess if more of it than this falls on kinds of stage that have not run yet. */
const MOST_UNTIMED = 0.2;

/** Follows jobs, and tells the time remaining from the pace of the most similar segments that have run. */
export class Progress {
  private readonly entries = new Map<Job, Entry>();
  private readonly paces = new Paces();
  /** For each stage, the index of the first of its twins. */
  private readonly twins = new Map<Simulation, number[]>();

  /** `slots` is how many jobs run at once; if that is not known, as many as run now. */
  constructor(
    private readonly slots?: number,
    private readonly outlook: Outlook = {},
  ) {}

  observe({ job, extension }: Order, state: JobState, isRunning: boolean, nowMs: number = Date.now()): void {
    const { simulation } = job;
    const before = this.entries.get(job);
    // The work that is foreseen counts from the start, so that the time remaining does not leap with each round.
    const foreseen = { job, extension: this.outlook.forecasts?.get(simulation) };
    const stages = simulation.protocol.stages.map((stage, i): StageWork => {
      const finished = finishedSegments(state, stage.name);
      this.paces.add(simulation, stage, finished.slice(before?.stages[i]?.finishedSegments));
      const ordered = missingSegments({ job, extension }, state, stage);
      return {
        finishedPs: sum(finished.map(({ ps }) => ps)),
        finishedSegments: finished.length,
        orderedPs: ordered * stage.segmentPs,
        foreseenPs: Math.max(0, missingSegments(foreseen, state, stage) - ordered) * stage.segmentPs,
      };
    });
    const idle = isComplete({ job, extension }, state) ? 'done' : state.failure ? 'failed' : 'waiting';
    const status = isRunning && idle === 'waiting' ? 'running' : idle;
    const cpuSeconds = cpuSecondsOf(state);
    const isSame = before?.status === status && before.cpuSeconds === cpuSeconds;
    this.entries.set(job, {
      simulation,
      status,
      stages,
      cpuSeconds,
      changedMs: isSame ? before.changedMs : nowMs,
    });
  }

  /** What a job has yet to run, by the forecast. */
  secondsLeft(job: Job): number {
    const paces = this.paces.of(job.simulation);
    const stages = this.entries.get(job)?.stages ?? [];
    return sum(
      stages.map((work, i) => (work.orderedPs + work.foreseenPs) * itemAt(paces, i).wallSecondsPerPs),
    );
  }

  report(nowMs: number = Date.now()): ProgressReport {
    const entries = [...this.entries.values()];
    const open = entries.filter(({ status }) => status !== 'failed');
    const each = ({ simulation, stages }: Entry, measure: Measure): number[] => {
      const paces = this.paces.of(simulation);
      return stages.map((work, i) => measure(work, itemAt(paces, i)));
    };
    const total = (of: readonly Entry[], measure: Measure): number =>
      sum(of.map((entry) => sum(each(entry, measure))));
    const share = affordableShare(this.outlook.budgetCpuSeconds, {
      spent: sum(entries.map(({ cpuSeconds }) => cpuSeconds)),
      ordered: total(open, (work, pace) => work.orderedPs * pace.cpuSecondsPerPs),
      foreseen: total(open, (work, pace) => work.foreseenPs * pace.cpuSecondsPerPs),
    });
    const leftPs = (work: StageWork): number => work.orderedPs + share * work.foreseenPs;
    const likely: Measure = (work, pace) => leftPs(work) * pace.wallSecondsPerPs;
    const certain: Measure = (work, pace) => (pace.isTimed ? work.orderedPs * pace.wallSecondsPerPs : 0);

    const count = (status: Entry['status']): number => entries.filter((one) => one.status === status).length;
    const slots = this.slots ?? count('running');
    const timeOf = (measure: Measure): number | undefined => {
      if (!this.paces.isKnown || slots === 0) return undefined;
      let [all, longest] = [0, 0];
      for (const entry of open) {
        const seconds = each(entry, measure);
        // Only an executor that knows its slots lends them.
        const serial = this.slots ? this.chainSeconds(entry.simulation, seconds) : sum(seconds);
        const elapsed = entry.status === 'running' ? (nowMs - entry.changedMs) / 1000 : 0;
        const spent = Math.min(elapsed, (1 - LEAST_LEFT) * serial);
        all += sum(seconds) - spent;
        longest = Math.max(longest, serial - spent);
      }
      return Math.max(all / slots, longest);
    };
    const finished = total(entries, (work, pace) => work.finishedPs * pace.wallSecondsPerPs);
    const left = total(entries, likely);
    const fraction = this.paces.isKnown && finished > 0 ? finished / (finished + left) : 0;
    const untimed = total(open, (work, pace) => (pace.isTimed ? 0 : likely(work, pace)));
    // Where the budget ends the runs, their errors no longer matter.
    const isGuess = untimed > MOST_UNTIMED * left || (this.outlook.isOpenEnded && share === 1);
    const done = entries.filter(({ stages }) => stages.every((work) => leftPs(work) === 0)).length;
    return {
      jobs: entries.length,
      done,
      failed: count('failed'),
      running: count('running'),
      fraction: done === entries.length ? 1 : fraction,
      remainingSeconds: timeOf(likely),
      leastSeconds: isGuess ? timeOf(certain) : undefined,
    };
  }

  /** The part of a job that has to run in turn, however many slots are spare. */
  private chainSeconds(simulation: Simulation, stageSeconds: readonly number[]): number {
    const longest = stageSeconds.map(() => 0);
    const twins = remembered(this.twins, simulation, ({ protocol: { stages } }) =>
      stages.map((stage) => stages.findIndex((other) => areTwins(stage, other))),
    );
    twins.forEach((first, i) => {
      longest[first] = Math.max(itemAt(longest, first), itemAt(stageSeconds, i));
    });
    return sum(longest);
  }
}
