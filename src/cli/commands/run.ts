import { Option, type Command } from 'commander';
import { RunError } from '../../base/errors.js';
import { runWholeStudy, type RunStudyOptions } from '../../operations/run.js';
import { planWarnings } from '../../study/warnings.js';
import { describeFailure, shownPath } from '../job-rows.js';
import { examples, printJson, printLines, printNote } from '../output.js';
import { progressDisplay } from '../progress.js';
import { printResults } from '../results.js';
import {
  addLammpsOptions,
  addSlurmOptions,
  builderOption,
  interruptibly,
  jobsOption,
  STUDY_ARGUMENT,
} from '../study-options.js';
import { repeatable } from '../repeats.js';

async function run(path: string, { json, ...options }: RunStudyOptions & { json?: boolean }): Promise<void> {
  const display = progressDisplay();
  const { plan, document, failed } = await interruptibly((signal) =>
    runWholeStudy(path, { ...options, signal, onNote: display.note, onProgress: display.show }),
  ).finally(display.end);
  if ('results' in document) printResults(plan.study, document, json, planWarnings(plan));
  else if (json) printJson(document);
  else if ('queued' in document)
    printLines(
      `Jobs left to Slurm: ${document.queued}. "fuelmd status" follows them, and "fuelmd run" collects the results.`,
    );
  else if (document.jobs.length === 0) printNote('Every job has run its planned length.');
  else
    printLines(
      ...(document.scripts.length > 0
        ? document.scripts
        : document.jobs.map(({ folder }) => shownPath(folder))),
    );
  for (const { folder, failure } of failed) printNote(describeFailure(folder, failure));
  if (failed.length > 0) throw new RunError(`${failed.length} of ${plan.jobs.length} jobs failed.`);
}

export function register(program: Command): void {
  const command = program
    .command('run')
    .description('Build, run and analyse a study. Run it again to resume; finished work is never repeated.')
    .argument(...STUDY_ARGUMENT)
    .option(
      '--only <word>',
      'run only this fuel, force field, property or condition (450K, 3MPa); may be repeated',
      repeatable,
    )
    .addOption(jobsOption())
    .addOption(new Option('--executor <name>', 'where jobs run (default: local)').choices(['local', 'slurm']))
    .addOption(builderOption());
  addSlurmOptions(addLammpsOptions(command))
    .option('--no-wait', 'return as soon as the Slurm jobs are submitted')
    .option('--dry-run', 'print the Slurm scripts, or list the local jobs, and start nothing')
    .option('--json', 'print one JSON document')
    .addHelpText(
      'after',
      examples(
        'fuelmd run runs/decane',
        'fuelmd run runs/decane --only compass --only 450K',
        'fuelmd run runs/decane --executor slurm --partition cpu --time 12:00:00',
      ),
    )
    .action(run);
}
