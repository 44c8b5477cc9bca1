// Runs an input, and judges what LAMMPS said and wrote.
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { flushToDisk } from '../base/atomic.js';
import type { Launch } from './command.js';
import { diagnose, type Diagnosis, NOT_A_NUMBER, ranSeparately, SEPARATE_RANKS } from './failures.js';
import { type LammpsEnding, runMarked } from './process.js';
import { segmentArguments, segmentFile, segmentProducts, type SegmentRun } from './segments.js';

export interface Outcome extends LammpsEnding {
  readonly fault?: Diagnosis;
  readonly version: string;
}

/** Ends the version of a LAMMPS whose forces came from kernel/. */
export const WITH_KERNEL = " with fuelmd's kernel";

export const usedKernel = (output: string): boolean => /^fuelmd's kernel agrees/m.test(output);

const textOf = (path: string): string => (existsSync(path) ? readFileSync(path, 'latin1') : '');

/** `args` must name `log` as the log. */
export async function runJudged(
  { folder, args, log }: { folder: string; args: readonly string[]; log: string },
  launch: Launch,
  signal?: AbortSignal,
): Promise<Outcome> {
  rmSync(join(folder, log), { force: true });
  const ending = await runMarked(folder, args, launch, signal);
  const logText = textOf(join(folder, log));
  // An error on one rank may reach only the screen, and with `-screen none` only the log.
  const output = /^ERROR/m.test(ending.output) ? ending.output : `${logText}\n${ending.output}`;
  const outcome = { ...ending, output, version: /^LAMMPS \((.+)\)/m.exec(logText)?.[1] ?? 'unknown' };
  if (ranSeparately(ending.output, logText, launch.ranks)) return { ...outcome, fault: SEPARATE_RANKS };
  const hasFailed = ending.exitCode !== 0 || /^ERROR/m.test(output);
  return hasFailed ? { ...outcome, fault: diagnose(output, ending) } : outcome;
}

/** A data file's header counts its rows. Each atom has two: its place and its velocity. */
function hasAllRows(data: string): boolean {
  let promised = 0;
  for (const [, count, kind] of data.matchAll(/^(\d+) (atoms|bonds|angles|dihedrals|impropers)$/gm))
    promised += Number(count) * (kind === 'atoms' ? 2 : 1);
  const rows = data.slice(data.indexOf('\nAtoms')).match(/^\d/gm)?.length ?? 0;
  return promised > 0 && rows >= promised;
}

function isWhole(name: string, text: string): boolean {
  // Since 2019 LAMMPS ends a restart file with the string that it starts with.
  if (name.endsWith('.restart')) return text.length > 100 && text.endsWith('LammpS RestartT\0');
  if (!text.endsWith('\n')) return false;
  if (name.endsWith('.log')) return text.includes('Total wall time');
  return !name.endsWith('.data') || hasAllRows(text);
}

/** LAMMPS can end well on a full disk, so its files are not taken on trust. */
function faultOfFiles(folder: string, names: readonly string[]): Diagnosis | undefined {
  for (const name of names) {
    const text = textOf(join(folder, name));
    if (!isWhole(name, text))
      return { cause: 'incomplete output', message: `${name} is cut short.`, kind: 'transient' };
    if (!/\.(log|restart)$/.test(name) && /^[^#\n]*\b(nan|inf)\b/im.test(text)) return NOT_A_NUMBER;
  }
  return undefined;
}

/** Runs one segment from scratch. Without a fault, its files are whole and on disk when this returns. */
export async function runSegment(
  folder: string,
  run: SegmentRun,
  launch: Launch,
  signal?: AbortSignal,
): Promise<Outcome> {
  const { checkpoint, samples, log } = segmentProducts(run.segment);
  const extras = (run.extraFiles ?? []).map((extension) => segmentFile(run.segment, extension));
  const names = [...checkpoint, samples, ...extras];
  for (const name of names) rmSync(join(folder, name), { force: true });
  const outcome = await runJudged({ folder, args: segmentArguments(run), log }, launch, signal);
  const fault = outcome.fault ?? faultOfFiles(folder, [...names, log]);
  if (!fault) for (const name of names) flushToDisk(join(folder, name));
  return { ...outcome, version: outcome.version + (usedKernel(outcome.output) ? WITH_KERNEL : ''), fault };
}
