import { availableParallelism } from 'node:os';
import { threadsPerRank } from '../lammps/command.js';
import type { Settings } from './settings.js';
import type { Spare } from './types.js';

/** How many jobs run at once on this machine. */
export function localSlots(settings: Settings): number {
  const { jobs, ranks = 1 } = settings;
  return jobs ?? Math.max(1, Math.floor(availableParallelism() / (ranks * threadsPerRank(settings))));
}

/** Runs `action` on the items in order, `slots` at a time. The first error stops the rest, and is thrown. */
export async function inParallel<T>(
  items: readonly T[],
  slots: number,
  outer: AbortSignal,
  action: (item: T, signal: AbortSignal, spare: Spare) => Promise<void>,
): Promise<void> {
  const trouble = new AbortController();
  const queue = items.values();
  const spare: Spare = { slots: Math.max(0, slots - items.length) };
  const work = async (): Promise<void> => {
    const signal = AbortSignal.any([outer, trouble.signal]);
    for (const item of queue) {
      if (signal.aborted) return;
      await action(item, signal, spare).catch((error: unknown) => trouble.abort(error));
    }
    spare.slots++;
  };
  await Promise.all(Array.from({ length: Math.min(slots, items.length) }, work));
  outer.throwIfAborted();
  trouble.signal.throwIfAborted();
}
