import { type CsvCell, toCsv } from '../base/csv.js';
import { toFigures } from '../base/rounding.js';
import type { StateResult } from '../study/results-format.js';
import { type Property, propertyInfo, USUAL_PROPERTIES } from '../properties/registry.js';
import { signedPercent, significant, withError } from './wording.js';

export const UNCONVERGED_MARK = '*';

export const stateText = ({ T_K, P_MPa, imposedDensity_kg_m3: density }: StateResult): string =>
  `${T_K} K, ${density ? `${density} kg/m³` : `${P_MPa} MPa`}`;

export function estimateText(result: StateResult, property: Property): string {
  const estimate = result[property];
  if (!estimate) return result.simulations[property]?.stoppedBy === 'failure' ? 'failed' : 'not yet';
  return `${withError(estimate)}${estimate.converged ? '' : ` ${UNCONVERGED_MARK}`}`;
}

/** The tables that have a value of the property at some state. */
const tablesOf = (results: readonly StateResult[], property: Property): string[] => [
  ...new Set(
    results.flatMap(({ references }) =>
      references.flatMap((table) => (table[property] === undefined ? [] : table.name)),
    ),
  ),
];

function referenceAt(
  { references }: StateResult,
  property: Property,
  name: string,
): { value?: number; percent?: number } {
  const table = references.find((other) => other.name === name);
  return { value: table?.[property], percent: table?.deviationPercent[property] };
}

/** A header, then a row for each state. */
export function resultRows(
  results: readonly StateResult[],
  properties: readonly Property[],
  { withTables = false } = {},
): string[][] {
  const header = ['fuel', 'force field', 'T (K)', 'P (MPa)'];
  const columns = properties.map((property) => ({
    property,
    hasEcs: propertyInfo(property).ecs !== undefined,
    tables: withTables ? tablesOf(results, property) : [],
  }));
  for (const { property, hasEcs, tables } of columns)
    header.push(
      `${property} (${propertyInfo(property).unit.text})`,
      ...[...(hasEcs ? ['ECS'] : []), ...tables].flatMap((name) => [name, 'deviation']),
    );
  const pair = ({ value, percent }: { value?: number | null; percent?: number }): string[] => [
    typeof value === 'number' ? significant(value) : '-',
    percent === undefined ? '-' : signedPercent(percent),
  ];
  const rows = results.map((result) => [
    result.fuel,
    result.forcefield,
    significant(result.T_K, 6),
    result.pressure
      ? withError(result.pressure)
      : result.imposedDensity_kg_m3
        ? 'not yet'
        : significant(result.P_MPa, 6),
    ...columns.flatMap(({ property, hasEcs, tables }) => [
      estimateText(result, property),
      ...(hasEcs ? pair({ value: result.ecs[property], percent: result.deviationPercent[property] }) : []),
      ...tables.flatMap((name) => pair(referenceAt(result, property, name))),
    ]),
  ]);
  return [header, ...rows];
}

const tidy = (value?: number | null): CsvCell => (typeof value === 'number' ? toFigures(value, 7) : null);

function csvCells(result: StateResult, property: Property): CsvCell[] {
  const estimate = result[property];
  const counts = Object.entries(result.simulations[property]?.counts ?? {});
  return [
    tidy(estimate?.value),
    tidy(estimate?.stderr),
    estimate?.converged,
    tidy(result.ecs[property]),
    tidy(result.deviationPercent[property]),
    counts.map(([name, count]) => `${count} ${name}`).join(' + '),
  ];
}

function csvColumns(name: Property): string[] {
  const unit = propertyInfo(name).unit.csv;
  return [
    `${name}_${unit}`,
    `${name}_stderr_${unit}`,
    `${name}_converged`,
    `ecs_${name}_${unit}`,
    `${name}_deviation_percent`,
    `${name}_molecules`,
  ];
}

/** The same first columns whatever the study asks for. Other properties follow the warnings, and then the reference tables. */
export function resultsCsv(results: readonly StateResult[], properties: readonly Property[]): string {
  const others = properties.filter((name) => !USUAL_PROPERTIES.some((usual) => usual === name));
  const references = properties.flatMap((property) =>
    tablesOf(results, property).map((name) => ({ property, name })),
  );
  const isImposed = results.some((result) => result.imposedDensity_kg_m3);
  return toCsv(
    [
      'fuel',
      'forcefield',
      'T_K',
      'P_MPa',
      ...USUAL_PROPERTIES.flatMap(csvColumns),
      'status',
      'warnings',
      ...others.flatMap(csvColumns),
      ...references.flatMap(({ property, name }) => [
        `${name}_${property}_${propertyInfo(property).unit.csv}`,
        `${name}_${property}_deviation_percent`,
      ]),
      ...(isImposed ? ['P_stderr_MPa'] : []),
    ],
    results.map((result) => [
      ...[result.fuel, result.forcefield, result.T_K, result.P_MPa],
      ...USUAL_PROPERTIES.flatMap((property) => csvCells(result, property)),
      ...[result.status, result.warnings.join(' | ')],
      ...others.flatMap((property) => csvCells(result, property)),
      ...references.flatMap(({ property, name }) =>
        Object.values(referenceAt(result, property, name)).map(tidy),
      ),
      ...(isImposed ? [tidy(result.pressure?.stderr)] : []),
    ]),
  );
}
