import { type Box, cutoffAt, type Stage } from '../lammps/stage.js';
import { sum } from '../numerics/vectors.js';
import { forModel } from '../properties/boxes.js';
import type { Forecast } from '../study/forecast.js';
import { finishedSegments, type JobState } from '../study/job-state.js';
import type { Simulation } from '../study/types.js';
import { areTwins, isComplete, missingSegments, stagesOf, type Order } from '../study/work.js';
import { volumeA3 } from '../units/constants.js';

export interface ProgressReport {
  readonly jobs: number;
  readonly done: number;
  readonly failed: number;
  readonly running: number;
  /** Of the work that the jobs need in all. */
  readonly fraction: number;
  /** Unknown until a segment has been timed. */
  readonly remainingSeconds?: number;
}

interface Timing {
  seconds: number;
  work: number;
}

/** `chain` is the part of `left` that has to run in turn, however many slots are spare. */
type BoxWork = Timing & { left: number; chain: number };

/** What a site costs beside its pairs, in neighbours. Timed on decane from gas to liquid. */
const OWN_WORK = { unitedAtom: 65, allAtom: 250 };

/** Of a picosecond, so that the pace of one state or box says something of another. */
function workIn({ protocol }: Simulation, box: Box): number {
  const { startDensityKgM3 } = protocol;
  const { sites, massGMol } = box.system;
  const sphereA3 = (4 / 3) * Math.PI * cutoffAt(box, startDensityKgM3) ** 3;
  const neighbours = (sites * sphereA3) / volumeA3(massGMol, startDensityKgM3);
  const own = forModel(protocol, OWN_WORK);
  return (sites * (own + neighbours) * 1000) / box.steps.middleFs;
}

/** Each box has a pace of its own, so it is counted by the box's folder. */
interface Entry {
  readonly status: 'waiting' | 'running' | 'done' | 'failed';
  readonly finished: number;
  readonly left: number;
  readonly boxes: ReadonlyMap<string, BoxWork>;
  readonly changedMs: number;
}

function entryOf(order: Order, state: JobState, isRunning: boolean, changedMs: number): Entry {
  const boxes = new Map<string, BoxWork>();
  const stages = stagesOf(order);
  const leftPs = (stage: Stage): number => missingSegments(order, state, stage) * stage.segmentPs;
  let finished = 0;
  for (const stage of stages) {
    const workPerPs = workIn(order.job.simulation, stage.box);
    const box = boxes.get(stage.box.dir) ?? { seconds: 0, work: 0, left: 0, chain: 0 };
    boxes.set(stage.box.dir, box);
    const twins = stages.filter((other) => areTwins(stage, other));
    box.left += leftPs(stage) * workPerPs;
    if (twins[0] === stage) box.chain += Math.max(...twins.map(leftPs)) * workPerPs;
    for (const { ps, wallSeconds } of finishedSegments(state, stage.name)) {
      finished += ps * workPerPs;
      // Such a stage minimises and compresses, at a pace that says little of the rest.
      if (stage.packs) continue;
      box.seconds += wallSeconds;
      box.work += ps * workPerPs;
    }
  }
  const idle = isComplete(order, state) ? 'done' : state.failure ? 'failed' : 'waiting';
  const status = isRunning && idle === 'waiting' ? 'running' : idle;
  return { status, finished, left: sum([...boxes.values()].map(({ left }) => left)), boxes, changedMs };
}

/** Follows jobs, and tells the time remaining from the pace of the most similar segments that have run. */
export class Progress {
  private readonly entries = new Map<Order['job'], Entry>();

  /** `slots` is how many jobs run at once; if that is not known, as many as run now. */
  constructor(
    private readonly slots?: number,
    private readonly forecasts?: ReadonlyMap<Simulation, Forecast>,
  ) {}

  observe(order: Order, state: JobState, isRunning: boolean, nowMs: number = Date.now()): void {
    const { job } = order;
    // The work that is foreseen counts from the start, so that the time remaining does not leap with each round.
    const extension = { ...this.forecasts?.get(job.simulation) };
    for (const [name, segments] of Object.entries(order.extension ?? {}))
      extension[name] = Math.max(segments, extension[name] ?? 0);
    const entry = entryOf({ job, extension }, state, isRunning, nowMs);
    const before = this.entries.get(order.job);
    if (before?.status !== entry.status || before.left !== entry.left) this.entries.set(order.job, entry);
  }

  report(nowMs: number = Date.now()): ProgressReport {
    const entries = [...this.entries.values()];
    const count = (status: Entry['status']): number =>
      entries.filter((entry) => entry.status === status).length;
    const finished = entries.reduce((sum, entry) => sum + entry.finished, 0);
    const left = entries.reduce((sum, entry) => sum + entry.left, 0);
    return {
      jobs: entries.length,
      done: count('done'),
      failed: count('failed'),
      running: count('running'),
      fraction: left === 0 ? 1 : finished / (finished + left),
      remainingSeconds: this.remainingSeconds(this.slots ?? count('running'), nowMs),
    };
  }

  private remainingSeconds(slots: number, nowMs: number): number | undefined {
    // From the most similar to the least.
    const kin = ({ jobs, forcefield }: Simulation, dir: string): string[] => [
      `${jobs[0]?.id} ${dir}`,
      `${forcefield.id} ${dir === ''}`,
      forcefield.id,
      '',
    ];
    const timings = new Map<string, Timing>();
    for (const [job, { boxes }] of this.entries)
      for (const [dir, timed] of boxes)
        for (const key of timed.work > 0 ? kin(job.simulation, dir) : []) {
          const { seconds, work } = timings.get(key) ?? { seconds: 0, work: 0 };
          timings.set(key, { seconds: seconds + timed.seconds, work: work + timed.work });
        }
    if (timings.size === 0 || slots === 0) return undefined;
    const pace = (simulation: Simulation, dir: string): number => {
      const [timing] = kin(simulation, dir).flatMap((key) => timings.get(key) ?? []);
      return timing ? timing.seconds / timing.work : 0;
    };
    let total = 0;
    let longest = 0;
    for (const [job, { boxes, status, changedMs }] of this.entries) {
      const secondsOf = (part: 'left' | 'chain'): number =>
        status === 'failed' ? 0 : sum([...boxes].map(([dir, box]) => box[part] * pace(job.simulation, dir)));
      // Only an executor that knows its slots lends them.
      const serial = secondsOf(this.slots ? 'chain' : 'left');
      const spent = status === 'running' ? Math.min((nowMs - changedMs) / 1000, 0.9 * serial) : 0;
      total += secondsOf('left') - spent;
      longest = Math.max(longest, serial - spent);
    }
    return Math.max(total / slots, longest);
  }
}
