import { availableParallelism } from 'node:os';
import { threadsPerRank } from '../lammps/command.js';
import type { Settings } from './settings.js';

/** How many jobs run at once on this machine. */
export function localSlots(settings: Settings): number {
  const { jobs, ranks = 1 } = settings;
  return jobs ?? Math.max(1, Math.floor(availableParallelism() / (ranks * threadsPerRank(settings))));
}

/** The cores of this machine, shared among all that is run on it. The most urgent of those that wait goes next. */
export class Slots {
  private readonly waiting: { urgency: number; start: () => void }[] = [];

  constructor(private free: number) {}

  async hold(urgency: number, action: () => Promise<void>): Promise<void> {
    await new Promise<void>((start) => {
      const before = this.waiting.findLastIndex((other) => other.urgency >= urgency);
      this.waiting.splice(before + 1, 0, { urgency, start });
      this.release(0);
    });
    await action().finally(() => this.release(1));
  }

  /** Takes as many as it can of those for which nothing waits. The caller releases them. */
  borrow(wanted: number): number {
    const taken = Math.min(wanted, this.free);
    this.free -= taken;
    return taken;
  }

  release(count: number): void {
    this.free += count;
    for (const { start } of this.waiting.splice(0, this.borrow(this.waiting.length))) start();
  }
}

/** Runs `action` on all the items, `slots` at a time and in order. The first error stops the rest, and is thrown. */
export async function inParallel<T>(
  items: readonly T[],
  { slots = new Slots(items.length), urgency = 0 }: { slots?: Slots; urgency?: number },
  outer: AbortSignal,
  action: (item: T, signal: AbortSignal) => Promise<void>,
): Promise<void> {
  const trouble = new AbortController();
  const run = async (item: T): Promise<void> => {
    const signal = AbortSignal.any([outer, trouble.signal]);
    if (!signal.aborted) await action(item, signal).catch((error: unknown) => trouble.abort(error));
  };
  await Promise.all(items.map((item) => slots.hold(urgency, () => run(item))));
  outer.throwIfAborted();
  trouble.signal.throwIfAborted();
}
