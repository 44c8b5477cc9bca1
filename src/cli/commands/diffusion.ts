import type { Command } from 'commander';
import { toFigures } from '../../base/rounding.js';
import { diffusionFromFiles } from '../../operations/diffusion.js';
import type { DiffusionAnalysis } from '../../operations/diffusion.js';
import type { DiffusionFileOptions } from '../../operations/files/walkers.js';
import { addAnalysisOptions, fileOptions, formatEstimate, positiveNumber } from '../lammps-options.js';
import type { AnalysisFlags } from '../lammps-options.js';
import { examples, formatTable, printJson, printLines, printWarnings } from '../output.js';

function describe({
  diffusion,
  uncorrected,
  species = [],
  exponent,
  curve,
  replicas,
}: DiffusionAnalysis): string[] {
  const range = curve.fitRange.map((time) => toFigures(time, 3)).join(' to ');
  return [
    `diffusion: ${formatEstimate(diffusion)}`,
    uncorrected
      ? `before the correction for the box: ${formatEstimate(uncorrected)}`
      : 'not corrected for the size of the box; --viscosity does that',
    ...species.map((own) => `${own.molecules} of atom types ${own.types}: ${formatEstimate(own.diffusion)}`),
    `slope taken from ${range} ${curve.timeUnit}, where the displacement grows as time to the power ${exponent.toFixed(2)}`,
    '',
    formatTable([
      ['file', 'units', 'samples', 'interval', 'particles', 'from'],
      ...replicas.map(({ name, units, samples, sampleInterval, particles = 'unknown', source }) =>
        [name, units, samples, sampleInterval, particles, source].map(String),
      ),
    ]),
  ];
}

export function register(program: Command): void {
  addAnalysisOptions(
    program
      .command('diffusion')
      .description('self-diffusion from a mean squared displacement, or a dump of unwrapped positions'),
  )
    .option(
      '--viscosity <viscosity>',
      "the fluid's own, in µPa s (or lj units): corrects for the size of the box",
      positiveNumber,
    )
    .option(
      '--particles <number>',
      'molecules in the mean squared displacement (a log shows this by itself)',
      positiveNumber,
    )
    .addHelpText(
      'after',
      examples(
        'fuelmd diffusion positions.dump --log log.lammps --viscosity 170 --plot msd.svg',
        'fuelmd diffusion msd.dat --units real --timestep 1 --particles 200',
      ),
    )
    .action(async (files: string[], flags: AnalysisFlags & DiffusionFileOptions) => {
      const analysis = await diffusionFromFiles(files, fileOptions(flags));
      if (flags.json) printJson(analysis);
      else printLines(...describe(analysis));
      printWarnings(analysis.warnings);
    });
}
