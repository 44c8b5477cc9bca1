// One LAMMPS process, from start to end.
import { randomBytes } from 'node:crypto';
import { rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import { stopMarked, takeChildCpuSeconds } from '../base/processes.js';
import { requireUnix } from '../base/programs.js';
import { withOwnTmp } from '../base/tmp.js';
import { isParallel, lammpsCommand, type Launch, threadsPerRank } from './command.js';

/** A job's folder ends in its id, which is this long. */
const MARKED_CHARACTERS = 12;

/** Put among LAMMPS's arguments, so that it and its ranks can be found even if fuelmd dies as it starts them. */
export const markOf = (folder: string): string =>
  `fuelmd-${folder.slice(-MARKED_CHARACTERS)}-${statSync(folder, { bigint: true }).ino}`;

export interface LammpsEnding {
  readonly output: string;
  readonly exitCode?: number;
  readonly signal?: string;
  readonly cpuSeconds: number;
  readonly wallSeconds: number;
}

/** Runs LAMMPS in the folder. However it ends, no process of it is left. */
export function runMarked(
  folder: string,
  lammpsArguments: readonly string[],
  launch: Launch,
  signal?: AbortSignal,
): Promise<LammpsEnding> {
  requireUnix();
  const start = (env: NodeJS.ProcessEnv): Promise<LammpsEnding> =>
    runWithEnvironment(env, folder, lammpsArguments, launch, signal);
  if (!isParallel(launch) || Number(process.env['SLURM_JOB_NUM_NODES'] ?? 1) === 1) return withOwnTmp(start);
  // Other nodes lack a folder made here. Open MPI makes the one that it is told of, by its names before and since version 5.
  const own = join(tmpdir(), `fuelmd-${randomBytes(6).toString('hex')}`);
  return start({ OMPI_MCA_orte_tmpdir_base: own, PRTE_MCA_prte_tmpdir_base: own }).finally(() =>
    rmSync(own, { recursive: true, force: true, maxRetries: 3 }),
  );
}

async function runWithEnvironment(
  env: NodeJS.ProcessEnv,
  folder: string,
  lammpsArguments: readonly string[],
  launch: Launch,
  signal?: AbortSignal,
): Promise<LammpsEnding> {
  signal?.throwIfAborted();
  // Another LAMMPS may be at work in the folder, and must outlive this one.
  const own = `fuelmd-${randomBytes(6).toString('hex')}`;
  const [program = '', ...args] = [...lammpsCommand(launch), ...lammpsArguments];
  const startMs = performance.now();
  takeChildCpuSeconds();
  const child = execa(program, [...args, '-var', 'fuelmdRun', own, '-var', 'fuelmd', markOf(folder)], {
    cwd: folder,
    // Open MPI would pin every job to the same first cores, and start a daemon for a single rank.
    env: {
      OMPI_MCA_hwloc_base_binding_policy: 'none',
      OMPI_MCA_ess_singleton_isolated: '1',
      ...process.env,
      OMP_NUM_THREADS: String(threadsPerRank(launch)),
      ...env,
    },
    stdin: 'ignore',
    all: true,
    reject: false,
  });
  let measuredSeconds = 0;
  child.once('exit', () => (measuredSeconds = takeChildCpuSeconds()));
  let stop = (): void => {};
  await new Promise<void>((resolve) => {
    stop = resolve;
    signal?.addEventListener('abort', stop);
    // Not the end of its output: a launcher that was killed can leave ranks that hold the pipe open.
    child.once('exit', stop);
    void child.then(stop);
  });
  signal?.removeEventListener('abort', stop);
  const wallSeconds = Math.round(performance.now() - startMs) / 1000;
  if (child.exitCode !== 0) await stopMarked(own);
  const result = await child;
  signal?.throwIfAborted();
  // A launcher's ranks may be on other machines, so they count as busy throughout.
  const busySeconds = wallSeconds * (launch.ranks ?? 1) * threadsPerRank(launch);
  const cpuSeconds = isParallel(launch) ? busySeconds : Math.min(measuredSeconds || Infinity, busySeconds);
  const output = result.all || (result.shortMessage ?? '');
  return { output, exitCode: result.exitCode, signal: result.signal, cpuSeconds, wallSeconds };
}
