import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { RunError } from '../base/errors.js';
import { inTmpFolder } from '../base/tmp.js';
import { moleculeCounts } from '../fuel/counts.js';
import { renderInputs } from '../protocol/inputs.js';
import { planProtocol } from '../protocol/plan.js';
import { segmentProducts } from '../protocol/segments.js';
import type { JobProtocol, StageName } from '../protocol/types.js';
import { namesIn } from '../study/layout.js';
import type { Simulation } from '../study/types.js';
import { buildSystem } from '../system/build.js';
import { describeSystem } from '../system/describe.js';
import { diagnose } from './failures.js';
import { runMarked } from './segment.js';
import type { Settings } from './settings.js';

/** Large enough for the cost per site to have levelled off, and small enough to take about a second. */
const SITES = 1000;

const stageCost = z.object({
  secondsPerSiteStep: z.number(),
  /** Of samples and log together. */
  bytesPerRow: z.number(),
});

export const calibrationSchema = z.object({
  density: stageCost,
  viscosity: stageCost,
  /** What a segment costs whatever its length. */
  startSeconds: z.number(),
  segmentBytes: z.number(),
  checkpointBytesPerSite: z.number(),
  systemBytesPerSite: z.number(),
});

export type Calibration = z.output<typeof calibrationSchema>;

/** The simulation's own protocol, cut to a few dozen steps of density and of viscosity. */
function shortened(protocol: JobProtocol): JobProtocol {
  const { sampling, steps, request } = protocol;
  const halfSteps = request.forcefield.unitedAtom ? 30 : 10;
  const sampleSteps = Math.min(sampling.sampleSteps, halfSteps);
  const pieceSamples = Math.ceil(halfSteps / sampleSteps);
  const stressSamples = Math.min(sampling.stressSamples, halfSteps);
  const segmentPs = (2 * pieceSamples * sampleSteps * steps.outerFs) / 1000;
  const stage = { segments: 1, segmentPs, extendable: false, after: 'prepare' } as const;
  return {
    ...protocol,
    sampling: { ...sampling, sampleSteps, pieceSamples, shortPieceSamples: pieceSamples, stressSamples },
    stages: [
      { name: 'prepare', segments: 1, segmentPs: 0, extendable: false },
      { ...stage, name: 'density' },
      { ...stage, name: 'viscosity' },
    ],
  };
}

function writeTimedInputs(dir: string, protocol: JobProtocol): void {
  for (const [name, text] of Object.entries(renderInputs(protocol, 1))) {
    // Each stage gets a log of its own with full timings, and the minimiser is left out.
    const timed = text
      .replaceAll(' post no', '')
      .replace(/^minimize .*/m, '')
      .replace(/^include in\.(\w+)$/gm, 'log $1.timing\n$&');
    writeFileSync(join(dir, name), timed);
  }
}

const RUN = /^Loop time of (\S+) on \d+ procs for ([1-9]\d*) steps[^]*?^([\d.]+)% CPU use[^]*?^Dangerous.*/gm;

function measureStage(
  dir: string,
  stage: StageName,
  sites: number,
): { cost: Calibration['density']; seconds: number; logBytes: number } {
  const log = readFileSync(join(dir, `${stage}.timing`), 'utf8');
  const runs = [...log.matchAll(RUN)];
  if (runs.length === 0) throw new RunError('LAMMPS printed no timings.');
  // The share of CPU takes out the time that other programs had the core.
  const seconds = runs.reduce(
    (sum, [, loop, , use]) => sum + (Number(loop) * Math.min(100, Number(use))) / 100,
    0,
  );
  const steps = runs.reduce((sum, [, , count]) => sum + Number(count), 0);
  const samples = readFileSync(join(dir, segmentProducts({ stage, index: 1 }).samples), 'utf8');
  const [first, second] = runs;
  const logPerRun = second ? second.index - first!.index - first![0].length + first![0].indexOf('\n') : 0;
  const bytesPerRow = samples.trimEnd().split('\n').at(-1)!.length + 1 + logPerRun;
  return {
    cost: { secondsPerSiteStep: seconds / steps / sites, bytesPerRow },
    seconds,
    logBytes: log.length,
  };
}

/** Times a small copy of the simulation on one rank, in a temporary folder. */
export async function calibrate(
  simulation: Simulation,
  settings: Settings,
  signal?: AbortSignal,
): Promise<Calibration> {
  const { forcefield, mixture, protocol } = simulation;
  const molecules = Math.ceil(simulation.system.molecules * Math.min(1, SITES / simulation.system.sites));
  const counts = moleculeCounts(mixture, Math.max(2, molecules));
  const system = describeSystem(forcefield, counts);
  return inTmpFolder('fuelmd-calibration-', async (dir) => {
    const bytesOf = (names: readonly string[]): number =>
      names.reduce((sum, name) => sum + statSync(join(dir, name)).size, 0);
    const request = { dir, forcefield, counts, densityKgM3: protocol.startDensityKgM3, seed: 1, signal };
    const { densityKgM3 } = await buildSystem({ ...request, builder: 'direct' });
    const systemBytes = bytesOf(namesIn(dir));
    writeTimedInputs(
      dir,
      shortened({ ...planProtocol({ ...protocol.request, system }), startDensityKgM3: densityKgM3 }),
    );
    const oneRank = { ...settings, ranks: 1, launcher: undefined };
    const ending = await runMarked(dir, ['-in', 'in.all', '-log', 'none', '-nocite'], oneRank, signal);
    if (ending.exitCode !== 0) throw new RunError(diagnose(ending.output, ending).message);
    const density = measureStage(dir, 'density', system.sites);
    const viscosity = measureStage(dir, 'viscosity', system.sites);
    return {
      density: density.cost,
      viscosity: viscosity.cost,
      startSeconds: Math.max(0, ending.cpuSeconds - density.seconds - viscosity.seconds),
      segmentBytes: viscosity.logBytes,
      checkpointBytesPerSite:
        bytesOf(segmentProducts({ stage: 'density', index: 1 }).checkpoint) / system.sites,
      systemBytesPerSite: systemBytes / system.sites,
    };
  });
}
