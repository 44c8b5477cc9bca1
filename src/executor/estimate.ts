import { mkdirSync } from 'node:fs';
import { cpus, hostname } from 'node:os';
import { join } from 'node:path';
import { z } from 'zod';
import { fuelmdVersion } from '../base/assets.js';
import { codeOf } from '../base/errors.js';
import { itemAt } from '../base/list.js';
import { lammpsCommand, type Launch, threadsPerRank } from '../lammps/command.js';
import { sum } from '../numerics/vectors.js';
import { cpuSecondsOf, type JobState, readJobState } from '../study/job-state.js';
import { controlFolder } from '../study/layout.js';
import { readStored, writeStored } from '../study/stored.js';
import type { Job, Plan, Simulation } from '../study/types.js';
import { missingSegments, type Order, targetSegments } from '../study/work.js';
import { affordableShare, firstForecast } from '../study/forecast.js';
import { calibrate, calibrationSchema, type Calibration, type StageCost } from './calibrate.js';
import { inParallel, localSlots, Slots } from './local.js';
import type { Settings } from './settings.js';

export interface JobCost {
  /** With the extensions that a tolerance will probably need. */
  readonly cpuSeconds: number;
  /** Without them. */
  readonly plannedCpuSeconds: number;
  /** Less what has finished, and what the budget does not pay for. */
  readonly remainingCpuSeconds: number;
  readonly diskBytes: number;
}

export interface StudyCost extends JobCost {
  readonly jobs: ReadonlyMap<Job, JobCost>;
  readonly slots: number;
  /** Until the study ends, on this machine with nothing else running. Ranks and threads are taken to scale perfectly. */
  readonly remainingSeconds: number;
}

export interface EstimateOptions {
  readonly settings?: Settings & Launch;
  readonly signal?: AbortSignal;
  /** If false, there is an estimate only where an earlier call has calibrated. */
  readonly mayCalibrate?: boolean;
}

/** The minimiser usually costs as much as this many steps of dynamics. */
const MINIMISER_STEPS = 100;

/** Sites in a unit of volume, on which the cost of a site mostly depends. */
const crowding = ({ protocol, system }: Simulation): number =>
  (protocol.startDensityKgM3 * system.sites) / system.massGMol;

const kindOf = ({ forcefield, protocol }: Simulation): string =>
  [forcefield.id, ...protocol.stages.map(({ name }) => name)].join();

/** For each force field and list of stages: its most crowded simulation and, if that differs much, its least. */
function extremesOf(simulations: readonly Simulation[]): Simulation[] {
  return [...new Set(simulations.map(kindOf))].flatMap((kind) => {
    const own = simulations
      .filter((other) => kindOf(other) === kind)
      .sort((a, b) => crowding(a) - crowding(b));
    const [least, most] = [itemAt(own, 0), itemAt(own, -1)];
    return crowding(most) > 1.2 * crowding(least) ? [least, most] : [most];
  });
}

const cacheSchema = z.object({ calibrations: z.record(z.string(), calibrationSchema) });

async function calibrations(
  { study, simulations }: Plan,
  { settings = {}, signal = new AbortController().signal, mayCalibrate = true }: EstimateOptions,
): Promise<Map<Simulation, Calibration> | undefined> {
  const { lammps, kernel } = settings;
  const machine = [hostname(), cpus()[0]?.model, fuelmdVersion(), lammpsCommand({ lammps, kernel })];
  const keyOf = (simulation: Simulation): string => {
    const { forcefield, system, protocol } = simulation;
    const physics = [forcefield.contentHash, system.sites, crowding(simulation).toPrecision(2)];
    const stages = protocol.stages.map(({ name, template, box }) => [
      name,
      template,
      box.cutoffA,
      box.liquidCutoffA,
      box.coulomb,
      box.steps,
      box.skinA,
    ]);
    return JSON.stringify([machine, physics, stages]);
  };
  const path = join(controlFolder(study.folder), 'calibration.json');
  const stored = readStored(path, cacheSchema);
  const known = typeof stored === 'object' ? stored.calibrations : {};
  const extremes = extremesOf(simulations);
  const missing = extremes.filter((simulation) => !known[keyOf(simulation)]);
  if (missing.length > 0 && !mayCalibrate) return undefined;
  await inParallel(missing, { slots: new Slots(localSlots({})) }, signal, async (simulation, stop) => {
    known[keyOf(simulation)] = await calibrate(simulation, settings, stop);
  });
  try {
    if (missing.length > 0) {
      mkdirSync(controlFolder(study.folder), { recursive: true });
      writeStored(path, { calibrations: known });
    }
  } catch (error) {
    // A study that cannot be written to can still be planned.
    if (!codeOf(error)) throw error;
  }
  return new Map(extremes.map((simulation) => [simulation, known[keyOf(simulation)]!]));
}

function jobCost(
  { job, extension }: Order,
  state: JobState,
  measured: (value: (calibration: Calibration) => number) => number,
): JobCost & { orderedSeconds: number } {
  const { stages } = job.simulation.protocol;
  const cost = {
    orderedSeconds: 0,
    cpuSeconds: 0,
    plannedCpuSeconds: 0,
    remainingCpuSeconds: 0,
    diskBytes: 0,
  };
  for (const stage of stages) {
    const { sites } = stage.box.system;
    const own = (key: keyof StageCost): number => measured((c) => c.stages[stage.name]?.[key] ?? 0);
    const segments = targetSegments({ job, extension }, stage);
    const segmentSteps = (stage.segmentPs * 1000) / stage.box.steps.outerFs;
    const work = sites * (segmentSteps + (stage.packs ? MINIMISER_STEPS : 0));
    const seconds = measured((c) => c.startSeconds) + work * own('secondsPerSiteStep');
    cost.cpuSeconds += segments * seconds;
    cost.plannedCpuSeconds += stage.segments * seconds;
    cost.orderedSeconds += missingSegments({ job }, state, stage) * seconds;
    cost.remainingCpuSeconds += missingSegments({ job, extension }, state, stage) * seconds;
    cost.diskBytes += segments * (own('segmentBytes') + (segmentSteps / stage.rowSteps) * own('bytesPerRow'));
    cost.diskBytes += Math.min(2, segments) * sites * measured((c) => c.checkpointBytesPerSite);
    if (stage.packs) cost.diskBytes += sites * measured((c) => c.systemBytesPerSite);
  }
  return cost;
}

/** Time and disk, from short runs on this machine. Those are kept for the next call. */
export async function estimateStudy(
  plan: Plan,
  options: EstimateOptions = {},
): Promise<StudyCost | undefined> {
  const { settings = {} } = options;
  const points = [...((await calibrations(plan, options)) ?? [])];
  if (points.length === 0) return undefined;
  const jobs = new Map<Job, JobCost>();
  const orderedCpuSeconds = new Map<Job, number>();
  let spent = 0;
  for (const simulation of plan.simulations) {
    const [low, high = low] = points.filter(([other]) => kindOf(other) === kindOf(simulation));
    const [from, to] = [crowding(low![0]), crowding(high![0])];
    const share = to > from ? (crowding(simulation) - from) / (to - from) : 0;
    const forecast = firstForecast(plan.study, simulation);
    for (const job of simulation.jobs) {
      const state = readJobState(job);
      const { orderedSeconds, ...cost } = jobCost(
        { job, extension: forecast },
        state,
        (value) => (1 - share) * value(low![1]) + share * value(high![1]),
      );
      jobs.set(job, cost);
      orderedCpuSeconds.set(job, orderedSeconds);
      spent += cpuSecondsOf(state);
    }
  }
  const total = (key: keyof JobCost): number => sum([...jobs.values()].map((cost) => cost[key]));
  const ordered = (job: Job): number => orderedCpuSeconds.get(job) ?? 0;
  const allOrdered = sum([...orderedCpuSeconds.values()]);
  const affordable = affordableShare(plan.study.budgetCpuSeconds, {
    spent,
    ordered: allOrdered,
    foreseen: total('remainingCpuSeconds') - allOrdered,
  });
  // As the local executor does it: each job in turn goes to the slot that is free first.
  const slots = localSlots(settings);
  const ends = Array<number>(Math.min(slots, jobs.size, 1000)).fill(0);
  for (const [job, cost] of jobs) {
    const remainingCpuSeconds = ordered(job) + affordable * (cost.remainingCpuSeconds - ordered(job));
    jobs.set(job, { ...cost, remainingCpuSeconds });
    ends[ends.indexOf(Math.min(...ends))]! += remainingCpuSeconds;
  }
  return {
    jobs,
    slots,
    cpuSeconds: total('cpuSeconds'),
    plannedCpuSeconds: total('plannedCpuSeconds'),
    remainingCpuSeconds: total('remainingCpuSeconds'),
    diskBytes: total('diskBytes'),
    remainingSeconds: Math.max(...ends) / ((settings.ranks ?? 1) * threadsPerRank(settings)),
  };
}
