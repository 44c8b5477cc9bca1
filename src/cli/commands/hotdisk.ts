import { InvalidArgumentError, Option, type Command } from 'commander';
import { toFigures } from '../../base/rounding.js';
import { PROPERTIES } from '../../calculators/hotdisk/fit.js';
import { DELIMITERS } from '../../formats/table/options.js';
import { formatEstimate } from '../../operations/files/plots.js';
import { reduceHotDisk, type HotDiskOptions, type HotDiskResult } from '../../operations/hotdisk.js';
import { addModelOptions, printSummary, type ModelOptions } from '../fuel-options.js';
import { examples, formatTable, printJson, printLines, printWarnings } from '../output.js';

type Flags = HotDiskOptions & ModelOptions & { readonly json?: boolean };

const LABELS = { conductivity: 'Conductivity', diffusivity: 'Diffusivity', heatCapacity: 'Heat capacity' };

function number(text: string): number {
  if (text.trim() !== '' && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('Give a plain number, in the unit that --help names.');
}
const numbers = (text: string): number | number[] =>
  text.includes(',') ? text.split(',').map(number) : number(text);

function report(result: HotDiskResult): string[] {
  const { window, ecs, rayleigh } = result;
  const beside = (key: keyof typeof LABELS): string =>
    ecs
      ? `ECS ${toFigures(ecs[key], 3)}; measured ${(100 * (result[key].value / ecs[key] - 1)).toFixed(1).replace(/^\d/, '+$&')} %`
      : '';
  const sources = Object.entries(result.errors_percent).filter(([, shares]) =>
    Object.values(shares).some(Boolean),
  );
  return [
    formatTable(PROPERTIES.map((key) => [LABELS[key], formatEstimate(result[key]), beside(key)])),
    '',
    `Window ${toFigures(window.from_s, 4)} to ${toFigures(window.to_s, 4)} s, ${window.points} points; residual ${toFigures(1e3 * result.residual_K, 2)} mK, noise ${toFigures(1e3 * result.noise_K, 2)} mK`,
    `Time correction ${toFigures(result.timeCorrection_s, 2)} s; offset ${result.offset_K.toFixed(3)} K`,
    `Total-to-characteristic time ${toFigures(result.totalToCharacteristicTime, 2)}; probing depth ${toFigures(result.probingDepth_mm, 3)} mm` +
      (rayleigh === undefined ? '' : `; Rayleigh number ${toFigures(rayleigh, 2)}`),
    '',
    formatTable([
      ['Errors (%)', ...sources.map(([source]) => (source === 'heatCapacity' ? 'heat capacity' : source))],
      ...PROPERTIES.map((key) => [LABELS[key], ...sources.map(([, shares]) => shares[key].toFixed(1))]),
    ]),
  ];
}

function overview(results: readonly HotDiskResult[]): string[] {
  const hasEcs = results.some(({ ecs }) => ecs);
  const rows = results.map((result) => [
    result.file ?? '',
    `${result.T_K ?? ''}`,
    `${result.P_MPa ?? ''}`,
    ...PROPERTIES.map((key) => {
      const { value, stderr, converged } = result[key];
      return `${toFigures(value, 4)} ± ${toFigures(stderr, 2)}${converged ? '' : ' (NOT converged)'}`;
    }),
    `${toFigures(result.window.from_s, 3)}-${toFigures(result.window.to_s, 3)}`,
    result.ecs ? `${toFigures(result.ecs.conductivity, 4)}` : '',
  ]);
  const header = [
    'file',
    'T (K)',
    'P (MPa)',
    'conductivity (W/(m*K))',
    'diffusivity (mm2/s)',
    'heat capacity (MJ/(m3*K))',
    'window (s)',
  ];
  return [
    formatTable([[...header, hasEcs ? 'ECS conductivity' : ''], ...rows]),
    '',
    '± is one standard error.',
  ];
}

async function hotdisk(
  files: [string, ...string[]],
  { json, species, saturated, ...flags }: Flags,
): Promise<void> {
  const options = { ...flags, speciesFile: species, saturatedFile: saturated };
  const result = await (files.length > 1 ? reduceHotDisk(files, options) : reduceHotDisk(files[0], options));
  printSummary({ summary: ('transients' in result ? result.transients[0] : result)?.fuelSummary });
  printWarnings(result.warnings);
  if (json) printJson(result);
  else printLines(...('transients' in result ? overview(result.transients) : report(result)));
}

export function register(program: Command): void {
  const command = program
    .command('hotdisk')
    .description('Conductivity, diffusivity and heat capacity from a hot-disk transient')
    .argument('<file...>', 'tables of time against temperature rise, resistance or bridge voltage')
    .option('--power <W>', 'heating power*', numbers)
    .requiredOption('--radius <mm>', "of the sensor's outermost ring", number)
    .requiredOption('--rings <count>', "the sensor's rings", number)
    .option('--from <s>', 'start of the window* (default: chosen)', numbers)
    .option('--to <s>', 'end of the window* (default: chosen)', numbers)
    .option('--sensor-heat-capacity <mJ/K>', 'correct for it; not for liquids (default: 0)', number)
    .option('--heat-capacity <MJ/(m3*K)>', "the sample's, if it is known*", numbers)
    .option('--sample-thickness <mm>', 'of each half of the sample', number)
    .option('--sample-radius <mm>', "from the sensor's centre to the sample's nearest side", number)
    .option('-T, --temperature <value>', 'of the sample*: 300 (K) or "25 C"')
    .option('-P, --pressure <value>', 'of the sample*: 3 (MPa) or "30 bar"')
    .option('-o, --output <file>', 'write a property table, as .csv, .tsv or .xlsx')
    .option('--plot <file>', 'draw the fit and its residuals, as .svg or .html')
    .option('--json', 'print one JSON document')
    .optionsGroup('Resistance and bridge voltage:')
    .option('--tcr <1/K>', "the sensor's temperature coefficient of resistance*", numbers)
    .option('--resistance <ohm>', "the sensor's, before the heating*", numbers)
    .option('--series-resistance <ohm>', "the bridge's series resistor", number)
    .option('--lead-resistance <ohm>', '(default: 0)', number)
    .option('--current <A>', 'at the start*; with --resistance, it gives the power', numbers)
    .optionsGroup('Standard errors of the inputs:')
    .option('--power-error <%>', '(default: 0.5)', number)
    .option('--radius-error <%>', '(default: 0.5)', number)
    .option('--tcr-error <%>', "that of the rise's scale, whatever the signal (default: 1)", number)
    .option('--heat-capacity-error <%>', '(default: 2)', number)
    .optionsGroup('What a file does not say:')
    .option('--time-column <column>', 'by heading, or by number from 1')
    .option('--signal-column <column>', 'likewise')
    .option('--time-unit <unit>', 's, ms, us or min')
    .option('--signal-unit <unit>', 'such as K, mK, ohm, V or mV')
    .option('--sheet <sheet>', 'of a workbook, by name or by number from 1')
    .option('--encoding <name>', 'such as gbk')
    .addOption(new Option('--delimiter <name>', 'between cells').choices(Object.keys(DELIMITERS)))
    .addOption(new Option('--decimal <mark>', 'in numbers').choices(['point', 'comma']))
    .optionsGroup('A fuel, for the Rayleigh number and a value to compare with:')
    .option('--fuel <fuel>', 'as for props')
    .option('--basis <basis>', 'what the fractions in --fuel are (default: mole)');
  addModelOptions(command)
    .addHelpText('after', '\n* One value for all the files, or one for each, separated by commas.')
    .addHelpText(
      'after',
      examples(
        'fuelmd hotdisk steel.csv --power 1.2 --radius 6.403 --rings 16 --plot steel.svg',
        'fuelmd hotdisk a.csv b.csv --power 0.006 --radius 2.001 --rings 10 --fuel C4 -T 300,320 -P 3 -o measured.csv',
      ),
    )
    .action(hotdisk);
}
