// Reads a simulation's finished segments and measures it, remembering the answer for the next run.
import { createHash } from 'node:crypto';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { fuelmdVersion } from '../base/assets.js';
import { codeOf } from '../base/errors.js';
import { type Frame, readFrame } from '../lammps/checkpoint.js';
import { readSamples, type Samples } from '../lammps/samples.js';
import { segmentFile, segmentName } from '../lammps/segments.js';
import { rowPs, type Stage } from '../lammps/stage.js';
import { frozenIn } from '../properties/frozen.js';
import type { Measurement } from '../properties/method.js';
import { tensionIn } from '../properties/methods/density-imposed.js';
import type { JobProtocol } from '../properties/protocol.js';
import { structureOf } from '../properties/structure.js';
import { finishedSegments, type JobState, readJobState } from './job-state.js';
import { controlFolder } from './layout.js';
import { hasIntactCheckpoint, withIntactSamples } from './products.js';
import { FORMAT_VERSION, readStored, writeStored } from './stored.js';
import type { Job, Simulation, Study } from './types.js';

export interface Replica {
  readonly job: Job;
  readonly state: JobState;
}

/** By property, for those that have samples. */
export type Measurements = Partial<Record<string, Measurement>>;

export interface Outcome {
  readonly simulation: Simulation;
  readonly replicas: readonly Replica[];
  readonly measurements: Measurements;
}

/** Of the main box: the checkpoints that each replica still has of the density's stage. */
function lastFrames({ trunk }: JobProtocol, replicas: readonly Replica[]): Frame[] {
  return replicas.flatMap(({ job, state }) =>
    finishedSegments(state, trunk.at(-1)?.name ?? '')
      .slice(-2)
      .filter((segment) => segment.lammps && hasIntactCheckpoint(job, segment))
      .map((segment) => readFrame(join(job.folder, segmentFile(segment, 'data')))),
  );
}

async function measure(protocol: JobProtocol, replicas: readonly Replica[]): Promise<Measurements> {
  const segmentPaths = (stage: Stage): string[][] =>
    replicas
      .map(({ job, state }) =>
        finishedSegments(state, stage.name).map((segment) => join(job.folder, segmentName(segment))),
      )
      .filter(({ length }) => length > 0);
  const read = (stage: Stage): Promise<Samples[]> =>
    Promise.all(
      segmentPaths(stage).map((paths) =>
        readSamples(
          paths.map((path) => `${path}.dat`),
          rowPs(stage),
        ),
      ),
    );
  // Several methods may take their samples from one stage.
  const known = new Map<string, Promise<Samples[]>>();
  const samples = (stage: Stage): Promise<Samples[]> => {
    const reading = known.get(stage.name) ?? read(stage);
    known.set(stage.name, reading);
    return reading;
  };
  const measured: Measurements = {};
  for (const { method, leading, sampled } of protocol.uses) {
    if (sampled.every((stage) => segmentPaths(stage).length === 0)) continue;
    const { stages } = protocol.repertoire;
    const output = { protocol, stages, leading, sampled, samples, segmentPaths, measured };
    const measurement = await method.measure(output);
    measurement?.findings.push(...(await frozenIn(output)));
    measured[method.property.name] = measurement;
  }
  const { structureFactor, findings, plots } = structureOf(protocol, lastFrames(protocol, replicas));
  findings.push(...tensionIn(measured['density']));
  const shown = protocol.properties.find((property) => measured[property]);
  for (const [property, measurement] of Object.entries(measured)) {
    measurement?.findings.push(...findings);
    if (property !== shown || !measurement || structureFactor === undefined) continue;
    measurement.plots.push(...plots);
    measurement.details = { ...measurement.details, structureFactor };
  }
  return measured;
}

// Only a cache: an entry under another key is replaced, never read.
const cacheEntry = z.object({
  formatVersion: z.literal(FORMAT_VERSION),
  key: z.string(),
  measurements: z.custom<Measurements>(),
});

function cacheKey({ uses, properties }: JobProtocol, replicas: readonly Replica[]): string {
  const methods = uses.map(({ method, sampled }) => [
    method.property.name,
    method.id,
    method.version,
    sampled.map(({ name }) => name),
  ]);
  const inputs = replicas.map(({ state }) => state.segments.map(({ samples }) => samples));
  return createHash('sha256')
    .update(JSON.stringify([fuelmdVersion(), methods, properties, inputs]))
    .digest('hex');
}

/** Works on whatever segments have finished. `afresh` ignores earlier analyses. */
export async function measureSimulation(
  study: Study,
  simulation: Simulation,
  afresh: boolean = false,
): Promise<Outcome> {
  const replicas = simulation.jobs.map((job) => ({ job, state: withIntactSamples(job, readJobState(job)) }));
  const [first] = replicas;
  if (!first || replicas.every(({ state }) => state.segments.length === 0))
    return { simulation, replicas, measurements: {} };
  const key = cacheKey(simulation.protocol, replicas);
  const folder = join(controlFolder(study.folder), 'analysis');
  const path = join(folder, `${first.job.id}.json`);
  const cached = afresh ? 'absent' : readStored(path, cacheEntry);
  if (typeof cached === 'object' && cached.key === key)
    return { simulation, replicas, measurements: cached.measurements };
  const measurements = await measure(simulation.protocol, replicas);
  try {
    mkdirSync(folder, { recursive: true });
    writeStored(path, { key, measurements });
  } catch (error) {
    // A full or read-only disk costs only the cache.
    if (!codeOf(error)) throw error;
  }
  return { simulation, replicas, measurements };
}

export async function measureAll(
  study: Study,
  simulations: readonly Simulation[],
  afresh: boolean = false,
): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  for (const simulation of simulations) outcomes.push(await measureSimulation(study, simulation, afresh));
  return outcomes;
}
