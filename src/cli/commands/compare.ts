import type { Command } from 'commander';
import { toFigures } from '../../base/rounding.js';
import type { Deviations } from '../../compare/deviations.js';
import { MODEL_PROPERTIES } from '../../fuel/points.js';
import { compareTables, type ComparedTable } from '../../operations/tables.js';
import { addFuelOptions, fuelSettings, printSummary, type FuelOptions } from '../fuel-options.js';
import { examples, formatTable, printJson, printLines, printWarnings } from '../output.js';
import { repeatable } from '../repeats.js';
import {
  addTableOptions,
  choose,
  describeColumns,
  tableOptionsFrom,
  type TableFlags,
} from '../table-options.js';

interface Options extends FuelOptions, TableFlags {
  readonly property?: string[];
  readonly json?: boolean;
  readonly output?: string;
  readonly plot?: string;
}

function describe({ file, fluid, columns, properties }: ComparedTable): string {
  const cells = (d: Deviations): string[] => [
    String(d.points),
    d.meanDeviationPercent.toFixed(2),
    d.maxDeviationPercent.toFixed(2),
    `${d.signedDeviationPercent < 0 ? '' : '+'}${d.signedDeviationPercent.toFixed(2)}`,
    String(Number(d.maxAt.T_K.toFixed(2))),
  ];
  const rows = properties.flatMap(({ property, pressures, ...all }) => [
    ...pressures.map((one) => [property, String(toFigures(one.P_MPa, 5)), ...cells(one)]),
    ...(pressures.length > 1 ? [[property, 'all', ...cells(all)]] : []),
  ]);
  const header = ['property', 'P (MPa)', 'points', 'mean %', 'largest %', 'signed %', 'largest at (K)'];
  return `\n${file}${fluid ? ` (${fluid})` : ''}\n${describeColumns(columns)}\n${formatTable([header, ...rows])}`;
}

async function compare(files: string[], options: Options): Promise<void> {
  const result = await compareTables(options.fuel, files, {
    ...fuelSettings(options),
    ...tableOptionsFrom(options),
    properties: options.property
      ?.flatMap((list) => list.split(/[,+]/))
      .map((name) => choose('--property', name, MODEL_PROPERTIES)),
    output: options.output,
    plot: options.plot,
  });
  printSummary(result);
  printWarnings(result.warnings);
  if (options.json) return printJson(result);
  printLines(
    `${result.fuel}, ${result.model} ECS model. Deviations are 100 (model / table - 1).`,
    ...result.tables.map(describe),
  );
}

export function register(program: Command): void {
  const command = program
    .command('compare')
    .description('deviations of the ECS model from measured or modelled property tables')
    .argument('<files...>', 'tables of temperature, pressure and properties');
  addFuelOptions(command).option(
    '--property <names>',
    `only these, of ${MODEL_PROPERTIES.join(', ')}`,
    repeatable,
  );
  addTableOptions(command)
    .option('-o, --output <file>', 'write every point and its deviation (.csv, .tsv or .xlsx)')
    .option('--plot <file>', 'draw the data, the model and the deviations (.svg or .html)')
    .option('--json', 'print one JSON document')
    .addHelpText(
      'after',
      examples(
        'fuelmd compare --fuel C4+ measured.csv',
        "fuelmd compare --fuel n-decane isobar.txt --pressure '30 bar' --column viscosity=2 --unit viscosity=cP",
      ),
    )
    .action(compare);
}
