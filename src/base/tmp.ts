import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const newFolder = (prefix: string): string => mkdtempSync(join(tmpdir(), prefix));

async function useAndRemove<T>(folder: string, work: (folder: string) => Promise<T>): Promise<T> {
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

/** Does the work in a new temporary folder, which is removed however it ends. */
export async function inTmpFolder<T>(prefix: string, work: (folder: string) => Promise<T>): Promise<T> {
  return useAndRemove(newFolder(prefix), work);
}

/**
 * Gives `start` the environment for a program that is to have a TMPDIR of its own, and removes that afterwards.
 * Open MPI programs that share one can remove its session folder while another is starting in it
 * (github.com/open-mpi/ompi/issues/8510).
 */
export async function withOwnTmp<T>(start: (env: { TMPDIR?: string }) => Promise<T>): Promise<T> {
  let folder: string;
  try {
    folder = newFolder('fuelmd-');
  } catch {
    // A LAMMPS without MPI needs no such folder, and one with MPI reports the fault itself.
    return start({});
  }
  return useAndRemove(folder, (TMPDIR) => start({ TMPDIR }));
}
