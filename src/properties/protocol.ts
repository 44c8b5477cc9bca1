// From a state and a list of properties to the stages of one job.
import { InputError } from '../base/errors.js';
import { chooseSteps, type TimeSteps, verletSteps } from '../lammps/integrator.js';
import type { Stage } from '../lammps/stage.js';
import { mainBox } from './boxes.js';
import { roughModel } from './guess.js';
import type { JobProtocol, Method, MethodUse, ProtocolRequest, Setup } from './method.js';
import { allProperties, methodsOf } from './registry.js';
import { CHEAPEST } from './settings.js';

const MAX_SEGMENTS = 100_000;

function timeSteps(request: ProtocolRequest): TimeSteps {
  const { preset, settings, forcefield, mixture, temperatureK, pressureMPa } = request;
  if (!preset.verletFs || settings.respa) return chooseSteps(settings, forcefield.unitedAtom);
  if (settings.timestep) return verletSteps(settings.timestep);
  const isBelow = temperatureK < roughModel(mixture).pseudoCriticalTemperatureK(pressureMPa);
  return verletSteps(isBelow ? preset.verletFs.below : preset.verletFs.above);
}

/**
 * Every forecast falls as the square of the tolerance, so any tolerance ranks them alike. The forecasts need the
 * phase, and what the ECS model takes for an expanded liquid may be a gas under the force field. So short of a liquid
 * or an imposed density, this is the default method.
 */
function cheapestMethod(setup: Setup, property: string): Method {
  const { imposedDensityKgM3, startDensityKgM3, box } = setup;
  const isPhaseSure = imposedDensityKgM3 !== undefined || startDensityKgM3 >= box.liquidDensityKgM3;
  const neededPs = (method: Method): number => method.forecastPs?.(setup, 0.05) ?? Infinity;
  return methodsOf(property).reduce((best, method) =>
    isPhaseSure && neededPs(method) < neededPs(best) ? method : best,
  );
}

function methodFor(setup: Setup, property: string): Method {
  const { preset, settings, imposedDensityKgM3 } = setup;
  const ofState: Record<string, string> = imposedDensityKgM3 ? { density: 'imposed' } : {};
  const id = ofState[property] ?? settings[`${property}Method`] ?? preset.methods[property];
  if (id === CHEAPEST) return cheapestMethod(setup, property);
  const method = methodsOf(property).find((candidate) => candidate.id === (id ?? candidate.id));
  if (!method) throw new Error(`No method ${String(id)} measures ${property}.`);
  return method;
}

/** Those of the properties asked for and of all that they need, in the registry's order. */
function methodsNeeded(request: Setup): Method[] {
  const needed = new Set(request.properties);
  for (const property of needed) for (const other of methodFor(request, property).needs) needed.add(other);
  return allProperties().flatMap(({ name }) => (needed.has(name) ? [methodFor(request, name)] : []));
}

/** A stage that several methods list runs once, for as long as the most demanding asks. */
function merged(uses: readonly MethodUse[]): Stage[] {
  const stages = new Map<string, Stage>();
  for (const stage of uses.flatMap(({ leading, sampled }) => [...leading, ...sampled])) {
    const known = stages.get(stage.name);
    if (!known || stage.segments * stage.segmentPs > known.segments * known.segmentPs)
      stages.set(stage.name, stage);
  }
  return [...stages.values()];
}

/** Cheap, and touches no file. */
export function planProtocol(request: ProtocolRequest): JobProtocol {
  const { settings, mixture, temperatureK, pressureMPa, imposedDensityKgM3, isTrial = false } = request;
  const startDensityKgM3 =
    imposedDensityKgM3 ??
    roughModel(mixture).state(temperatureK, pressureMPa).densityKgM3 * (settings.startDensityFactor ?? 1);
  const steps = timeSteps(request);
  const setup: Setup = { ...request, isTrial, startDensityKgM3, steps, box: mainBox(request, steps) };
  const density = methodFor(setup, 'density').stages(setup);
  const trunk = [...density.leading, ...density.sampled];
  const uses = methodsNeeded(setup).map((method): MethodUse => {
    const { leading, sampled } = method.stages(setup);
    return { method, sampled, leading: [...stagesUpTo(trunk, (leading[0] ?? sampled[0]).after), ...leading] };
  });
  const stages = merged(uses);
  const tooLong = stages.find(({ segments }) => segments > MAX_SEGMENTS);
  if (tooLong)
    throw new InputError(
      `protocol: the ${tooLong.name} stage would have ${tooLong.segments} checkpoints, and the limit is ${MAX_SEGMENTS}. Raise checkpointPs.`,
    );
  return { ...setup, stages, uses, trunk };
}

const stagesUpTo = (trunk: readonly Stage[], last: string | undefined): Stage[] =>
  trunk.slice(0, trunk.findIndex(({ name }) => name === last) + 1);

export function useOf({ uses }: JobProtocol, property: string): MethodUse {
  const use = uses.find(({ method }) => method.property.name === property);
  if (!use) throw new Error(`This job does not measure ${property}.`);
  return use;
}
