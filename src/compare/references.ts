import { basename, resolve } from 'node:path';
import { InputError } from '../base/errors.js';
import { HARD_LIMITS, isInside } from '../ecs/limits.js';
import { createModel, hasEcsConstants, type ModelName } from '../ecs/model.js';
import type { Fuel } from '../fuel/fuel.js';
import { molarMassGMol, type Mixture } from '../fuel/species.js';
import type { ReadOptions, ReferenceEntry } from '../formats/table/options.js';
import { readTable, requireOneFluid, type PropertyTable } from '../formats/table/read.js';
import { nameKey } from '../fuel/names.js';
import { TABLE_PROPERTIES, type TableProperty } from '../fuel/points.js';
import { isStudyResults, readStudyValues } from '../fuel/simulated.js';
import { Interpolator, type Guide, type Interpolated } from './interpolate.js';
import { boilingMPa } from './phases.js';
import { valueIn } from './rows.js';

/** What reading a table may need to know of the mixture that it is held against. */
export function mixtureForTables(mixture: Mixture, modelName?: ModelName): NonNullable<ReadOptions['fuel']> {
  const model = hasEcsConstants(mixture) ? createModel(mixture, modelName) : undefined;
  return { molarMassGMol: molarMassGMol(mixture), boilingMPa: model && ((T) => boilingMPa(model, T)) };
}

/** Of the fuel as it is stored: cold, before any added component appears. */
export const fuelForTables = (fuel: Fuel, modelName?: ModelName): ReadOptions['fuel'] => ({
  ...mixtureForTables(fuel.mixture('density', 298.15, 0.1), modelName),
  name: fuel.name,
});

/** A study's results, as a table in which each fuel is a fluid. */
function studyTable(
  path: string,
  { name = basename(path), properties = TABLE_PROPERTIES, select }: ReadOptions,
): PropertyTable {
  const { values, warnings } = readStudyValues(path);
  const fuels = [...new Set(values.map(({ fuel }) => fuel))];
  const asked = [select ?? []].flat();
  const chosen =
    asked.length === 0
      ? fuels
      : fuels.filter((fuel) => asked.some((one) => nameKey(String(one)) === nameKey(fuel)));
  const points = values
    .filter(({ fuel, property }) => chosen.includes(fuel) && properties.includes(property))
    .map(({ fuel, property, temperatureK, pressureMPa, value, simulatedError }) => ({
      ...{ property, temperatureK, pressureMPa, value, simulatedError },
      ...(chosen.length > 1 && { fluid: fuel }),
    }));
  if (points.length === 0)
    throw new InputError(
      `${path}: no real values of ${properties.join(' or ')}${asked.length > 0 ? ` for ${asked.join(', ')}` : ''}. Its fuels are ${fuels.join(', ')}.`,
    );
  const found = [...new Set(points.map(({ property }) => property))];
  return { name, properties: found, points, fluids: chosen.length > 1 ? chosen : [], columns: [], warnings };
}

/** A table, or a study's results.json. */
export const readData = (path: string, options: ReadOptions = {}): PropertyTable =>
  isStudyResults(path) ? studyTable(path, options) : readTable(path, options);

/** Reads one entry of a study's `references:`. The caller decides, by the entry's `fuel`, which fuels it applies to. */
export function readReference(
  entry: ReferenceEntry,
  baseDir: string,
  fuel: Fuel,
  properties?: readonly TableProperty[],
): PropertyTable {
  const { file, ...options } = typeof entry === 'string' ? { file: entry } : entry;
  const table = requireOneFluid(
    readData(resolve(baseDir, file), { name: file, ...options, properties, fuel: fuelForTables(fuel) }),
  );
  // `tableValueAt` answers for the viscosity from a kinematic one too.
  const named = table.properties.map((property) =>
    property === 'kinematicViscosity' ? 'viscosity' : property,
  );
  return { ...table, properties: [...new Set(named)] };
}

function guideFor(mixture: Mixture | undefined, property: TableProperty): Guide | undefined {
  if (!mixture || !hasEcsConstants(mixture) || property === 'diffusion') return undefined;
  const model = createModel(mixture);
  return (T, P) => (isInside(HARD_LIMITS, T, P) ? valueIn(model.state(T, P), property) : undefined);
}

const interpolators = new WeakMap<PropertyTable, Partial<Record<TableProperty, Interpolator>>>();

function interpolated(
  table: PropertyTable,
  property: TableProperty,
  T: number,
  P: number,
  mixture?: Mixture,
): Interpolated {
  const own = interpolators.get(table) ?? {};
  interpolators.set(table, own);
  return (own[property] ??= new Interpolator(table.points, property)).at(T, P, guideFor(mixture, property));
}

/** The kinematic viscosity times a density: the table's own, else the simulated one, else the ECS model's. */
function fromKinematic(
  table: PropertyTable,
  T: number,
  P: number,
  mixture?: Mixture,
  simulatedKgM3?: number,
): Interpolated {
  const kinematic = interpolated(table, 'kinematicViscosity', T, P, mixture);
  if (kinematic.value === undefined) return kinematic;
  const own = interpolated(table, 'density', T, P, mixture);
  if (own.value !== undefined)
    return { value: kinematic.value * own.value, warnings: [...kinematic.warnings, ...own.warnings] };
  const density = simulatedKgM3 ?? guideFor(mixture, 'density')?.(T, P);
  const note =
    density === undefined
      ? 'its viscosity is kinematic, and there is no density to convert it with.'
      : simulatedKgM3 === undefined
        ? "its viscosity is kinematic, and was multiplied by the ECS model's density."
        : 'its viscosity is kinematic, and was multiplied by the simulated density, so the deviation is that of the kinematic viscosity.';
  return { value: density && kinematic.value * density, warnings: [...kinematic.warnings, note] };
}

/**
 * A table's value at one state, inside its range only, with a warning where its grid is too coarse. Given the
 * mixture, the ECS model also looks for a drop that falls between the rows.
 */
export function tableValueAt(
  table: PropertyTable,
  property: TableProperty,
  temperatureK: number,
  pressureMPa: number,
  mixture?: Mixture,
  simulatedDensityKgM3?: number,
): Interpolated {
  const direct = interpolated(table, property, temperatureK, pressureMPa, mixture);
  const needsKinematic =
    property === 'viscosity' &&
    direct.value === undefined &&
    table.points.some((point) => point.property === 'kinematicViscosity');
  const { warnings, ...found } = needsKinematic
    ? fromKinematic(table, temperatureK, pressureMPa, mixture, simulatedDensityKgM3)
    : direct;
  return { ...found, warnings: warnings.map((warning) => `${table.name}: ${warning}`) };
}
