import { basename, extname } from 'node:path';
import { stringify } from 'yaml';
import type { z } from 'zod';
import { InputError } from '../base/errors.js';
import { asOneCommand } from '../base/inputs.js';
import { checkOutputPath, writeOutput } from '../base/output.js';
import { compareWithData, summarise } from '../compare/deviations.js';
import { fingerprintsOf } from '../compare/fingerprints.js';
import { fuelModel } from '../ecs/fuel-model.js';
import { loadCatalog, type Catalog } from '../fuel/catalog.js';
import { resolveFuel } from '../fuel/resolve.js';
import type { Mixture } from '../fuel/species.js';
import { checkPlotPath, writePlot } from '../report/chart.js';
import { comparisonCharts } from '../report/comparison-plot.js';
import { C4_COMPONENTS, chooseComponents } from '../surrogate/choose.js';
import { fitGenetic } from '../surrogate/fit-genetic.js';
import { fitNetwork } from '../surrogate/fit-network.js';
import { makeupOf, measureOf } from '../surrogate/makeup.js';
import {
  checkProblem,
  mixtureFrom,
  propertiesOf,
  spareCount,
  type FitProblem,
} from '../surrogate/problem.js';
import { fitSchema, poseProblem, sortFiles, type FitSettings } from './fit-problem.js';
import { figuresOf, type Fit, type SurrogateFit } from './fit-result.js';
import type { FuelSettings } from './fuel.js';
import { checkFiles, checkTyped } from './table-files.js';

type Progress = (task: string, fraction: number) => void;

export type FitOptions = Omit<z.input<typeof fitSchema>, keyof FuelSettings> &
  FuelSettings & { readonly onProgress?: Progress };

// Property tables alone fix few fractions. An analysis fixes one for each of its main families.
const USUAL_COUNT = { tables: 4, fuel: 6 };
// Beyond this the components, the units or the columns are probably wrong.
const POOR_FIT_PERCENT = 5;
// The GC×GC analyses of JP-8 and Jet A show under 20 % by mass.
const MANY_AROMATICS_PERCENT = 30;
// By mass, in one broad class.
const POOR_SHARE_PERCENT = 5;

function withChosenComponents(
  problem: FitProblem,
  settings: FitSettings,
  catalog: Catalog,
  onProgress?: Progress,
): FitProblem {
  const isOpen = settings.components === undefined && settings.method === 'ga';
  const usualCount = Math.max(
    2,
    Math.min(USUAL_COUNT[problem.target ? 'fuel' : 'tables'], spareCount(problem)),
  );
  const count = settings.count ?? (isOpen ? usualCount : Infinity);
  if (count >= problem.components.length) return problem;
  checkProblem(problem, count);
  const usual = isOpen ? C4_COMPONENTS.map((name) => catalog.get(name)) : [];
  const components = chooseComponents(problem, count, usual, (done) =>
    onProgress?.('Choosing the components', done),
  );
  return { ...problem, components };
}

function solve(
  posed: FitProblem,
  settings: FitSettings,
  catalog: Catalog,
  onProgress?: Progress,
): { fit: Fit; mixture: Mixture } {
  const problem = withChosenComponents(posed, settings, catalog, onProgress);
  const fit =
    settings.method === 'ann'
      ? fitNetwork(problem, {
          cacheDir: settings.cache,
          onProgress: (property, done) => onProgress?.(`Training the ${property} network`, done),
        })
      : fitGenetic(problem, {
          withinPercent: settings.within,
          onProgress: (done) => onProgress?.('Fitting', done),
        });
  return {
    fit,
    mixture: mixtureFrom(
      problem.components,
      problem.components.map(({ name }) => fit.definition.composition[name] ?? 0),
    ),
  };
}

function qualityWarnings(
  { comparison }: Fit,
  mixture: Mixture,
  { target, bounds = [] }: FitProblem,
  settings: FitSettings,
): string[] {
  const poor = comparison.properties
    .filter(({ meanDeviationPercent }) => meanDeviationPercent > POOR_FIT_PERCENT)
    .map(
      ({ property, meanDeviationPercent }) =>
        `the fit is poor: ${property} is off by ${meanDeviationPercent.toFixed(1)} % on average. Try other components, --add or --factor.`,
    );
  if (target) {
    const classes = (['n-alkane', 'isoalkane', 'cycloalkanes', 'alkene', 'aromatics'] as const).flatMap(
      (name) => {
        const [own, aim] = [measureOf(name, mixture), measureOf(name, target)];
        return Math.abs(own - aim) > POOR_SHARE_PERCENT
          ? [`${name} ${own.toFixed(0)} % for ${aim.toFixed(0)} %`]
          : [];
      },
    );
    return classes.length > 0
      ? [
          ...poor,
          `the families differ from the fuel's: ${classes.join(', ')}. Allow more or other components.`,
        ]
      : poor;
  }
  if (settings.components !== undefined || settings.method === 'ann' || bounds.length > 0) return poor;
  const aromatics = measureOf('aromatics', mixture);
  return [
    ...poor,
    `the species were chosen by these properties alone, and say little of what the fuel is made of` +
      `${aromatics > MANY_AROMATICS_PERCENT ? `: ${aromatics.toFixed(0)} % of aromatics is more than a jet fuel has` : ''}. ` +
      'Give what you know of it with --bound, or its analysis with --fuel.',
  ];
}

function writeSurrogate(
  path: string,
  { definition, comparison }: Fit,
  problem: FitProblem,
  data: string,
): void {
  const name = basename(path, extname(path));
  const fitted = new Intl.ListFormat('en-GB').format(propertiesOf(problem));
  const deviation = summarise(comparison.points).meanDeviationPercent.toFixed(2);
  const { formatVersion, ...body } = definition;
  const document = {
    formatVersion,
    name,
    description: `Fitted to the ${fitted} ${data}; mean deviation ${deviation} %`,
    ...body,
    fittedTo: fingerprintsOf(problem.points),
    warnings: [
      `${name} was fitted to ${fitted} with the ${problem.model} ECS model; anything else is a prediction.`,
    ],
  };
  writeOutput(
    path,
    /\.json$/i.test(path) ? `${JSON.stringify(document, null, 2)}\n` : stringify(document, { lineWidth: 0 }),
  );
}

function checkOutputs({ output, plot }: FitSettings): void {
  if (plot !== undefined) checkPlotPath(plot);
  if (output === undefined) return;
  if (!/\.(ya?ml|json)$/i.test(output))
    throw new InputError(
      `${output}: a surrogate file's name must end in .yaml or .json, as in my-fuel.yaml.`,
    );
  checkOutputPath(output);
}

async function fitFiles(given: string | readonly string[], options: FitOptions): Promise<SurrogateFit> {
  const { onProgress, ...rest } = options;
  const settings = checkTyped(fitSchema, rest);
  const files = Array.isArray(given) && given.length === 0 ? [] : checkFiles(given);
  const catalog = loadCatalog(settings);
  const { tableFiles, fuel } = sortFiles(files, settings, catalog);

  let posed = poseProblem(tableFiles, fuel, settings, catalog);
  checkOutputs(settings);
  let { fit, mixture } = solve(posed.problem, settings, catalog, onProgress);
  if (posed.needsMixture) {
    posed = poseProblem(tableFiles, fuel, settings, catalog, mixture);
    ({ fit, mixture } = solve(posed.problem, settings, catalog, onProgress));
  }
  const { problem, tables } = posed;
  const { method, model = 'default', seed, output, plot } = settings;
  const c4 = compareWithData(
    fuelModel(resolveFuel('C4', { catalog }), model, { supercooled: true }),
    fit.comparison.points,
  );
  const source = tables.map(({ name }) => name).join(', ') || (fuel?.name ?? '');
  if (output !== undefined)
    writeSurrogate(output, fit, problem, `${tables.length > 0 ? 'in' : 'of'} ${source}`);
  if (plot !== undefined) await writePlot(plot, comparisonCharts(fit.model, fit.comparison.points, source));
  const warnings = [
    ...catalog.warnings,
    ...posed.warnings,
    ...fit.warnings,
    ...fit.comparison.warnings,
    ...fit.comparison.modelWarnings,
    ...(c4.leftOut > 0
      ? [`C4 has no value at ${c4.leftOut} of the points, so its deviations are of the others.`]
      : []),
    ...qualityWarnings(fit, mixture, problem, settings),
  ];
  return {
    ...figuresOf(fit, c4),
    makeup: makeupOf(mixture),
    target: fuel && problem.target && { fuel: fuel.name, summary: fuel.summary, ...makeupOf(problem.target) },
    tables: tables.map(({ name, columns }) => ({ file: name, columns })),
    ...{ method, model, seed },
    warnings: [...new Set(warnings)],
  };
}

/** The surrogate that best matches property tables, a fuel's analysis or both, as `fuelmd fit --json` prints it. */
export const fitSurrogate = (
  given: string | readonly string[],
  options: FitOptions = {},
): Promise<SurrogateFit> => asOneCommand(() => fitFiles(given, options));
