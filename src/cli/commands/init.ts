import type { Command } from 'commander';
import { shellQuote } from '../../base/shell.js';
import { type InitOptions, initStudy } from '../../operations/init.js';
import { EXAMPLES } from '../../study/examples.js';
import { examples, formatTable, printLines, printNote } from '../output.js';

export function register(program: Command): void {
  const list = formatTable(Object.entries(EXAMPLES).map(([name, { summary }]) => [`  ${name}`, summary]));
  program
    .command('init')
    .description('Start a study: write a commented study.yaml')
    .argument('<dir>', "the study's folder, which is made if need be")
    .option('--example <name>', 'the study to start from', 'decane')
    .option(
      '--fuel <fuel>',
      "your fuel in place of the example's, under a force field that has its molecules",
    )
    .addHelpText(
      'after',
      `\nStudies to start from:\n${list}\n${examples('fuelmd init runs/rp3 --example rp3', 'fuelmd init runs/e10 --fuel E10')}`,
    )
    .action((dir: string, options: InitOptions) => {
      const quoted = shellQuote(dir);
      printLines(
        `Wrote ${initStudy(dir, { ...options, onNote: printNote })}. Edit it, then:`,
        `  fuelmd plan ${quoted}`,
        `  fuelmd run ${quoted}`,
      );
    });
}
