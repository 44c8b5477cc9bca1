import { readdirSync, readFileSync } from 'node:fs';
import { execa } from 'execa';
import { assetPath } from '../base/assets.js';
import { InputError } from '../base/errors.js';
import { findExecutable, findProgram, missingProgramMessage } from '../base/programs.js';
import { withOwnTmp } from '../base/tmp.js';
import { forceFieldIds, loadForceField } from '../forcefield/load.js';
import { TERM_KINDS, type ForceField } from '../forcefield/schema.js';
import { lammpsCommand, type Settings } from './settings.js';

export interface Check {
  readonly name: string;
  readonly ok: boolean;
  /** Whether studies need it. */
  readonly required: boolean;
  /** What was found, or how to get what was not. */
  readonly detail: string;
}

/** The styles that `lmp -h` lists, such as `pair lj/cut`. */
export function stylesInHelp(help: string): Set<string> {
  const sections = [...help.matchAll(/^\* (\w+) styles:?\s*$([^*]*)/gm)];
  return new Set(
    sections.flatMap(([, kind = '', names = '']) =>
      names
        .trim()
        .split(/\s+/)
        .map((name) => `${kind.toLowerCase()} ${name}`),
    ),
  );
}

/** Read from the templates, so that the list cannot fall behind them. */
function protocolStyles(): string[] {
  const text = readdirSync(assetPath('templates', 'lammps'))
    .map((name) => readFileSync(assetPath('templates', 'lammps', name), 'utf8'))
    .join('\n');
  const used = [...text.matchAll(/^(fix|compute) \S+ \S+ ([a-z/]+)/gm)].map(
    ([, kind, style]) => `${kind} ${style}`,
  );
  return [...new Set(['atom full', 'integrate respa', ...used])];
}

function forceFieldStyles(forcefield: ForceField): string[] {
  const { style, charged } = forcefield.pair;
  const bonded = TERM_KINDS.flatMap((kind) => {
    const block = forcefield[`${kind}s`];
    return block ? [`${kind} ${block.style}`] : [];
  });
  return [...(charged ? [`pair ${style}/coul/long`, 'kspace pppm'] : [`pair ${style}`]), ...bonded];
}

function styleCheck(name: string, needed: readonly string[], present: ReadonlySet<string>): Check {
  const missing = needed.filter((style) => !present.has(style));
  const detail =
    missing.length === 0
      ? `all ${needed.length} LAMMPS styles are there`
      : `this LAMMPS lacks ${missing.join(', ')}. Use one built with the packages MOLECULE, KSPACE and CLASS2, as those of Debian and conda-forge are.`;
  return { name, ok: missing.length === 0, required: true, detail };
}

async function lammpsChecks(settings: Settings): Promise<Check[]> {
  const failed = (detail: string): Check[] => [{ name: 'LAMMPS', ok: false, required: true, detail }];
  let command: string[];
  try {
    // srun would ask the cluster for nodes.
    command = lammpsCommand(settings.executor === 'slurm' ? { lammps: settings.lammps } : settings);
  } catch (error) {
    if (error instanceof InputError) return failed(error.message);
    throw error;
  }
  const [program = '', ...args] = command;
  const result = await withOwnTmp((env) =>
    execa(program, [...args, '-h'], { env, stdin: 'ignore', all: true, reject: false, timeout: 60_000 }),
  );
  const present = stylesInHelp(result.stdout ?? '');
  if (present.size === 0) {
    const said = (result.all || result.shortMessage || 'nothing').split('\n').find((line) => /\w/.test(line));
    return failed(`"${command.join(' ')} -h" does not answer as LAMMPS does. It said: ${said}`);
  }
  const version = /Parallel Simulator - (.+)/.exec(result.stdout)?.[1] ?? 'version unknown';
  return [
    { name: 'LAMMPS', ok: true, required: true, detail: `${command.join(' ')} (${version})` },
    styleCheck('protocols', protocolStyles(), present),
    ...forceFieldIds().map((id) => styleCheck(id, forceFieldStyles(loadForceField(id)), present)),
  ];
}

function optional(name: string, path: string | undefined, advice: string): Check {
  return { name, ok: path !== undefined, required: false, detail: path ?? advice };
}

/** Looks for everything that studies use. */
export async function checkMachine(settings: Settings = {}): Promise<Check[]> {
  const packmol = findProgram('packmol');
  const hasSlurm = ['squeue', 'scontrol', 'scancel'].every(findExecutable);
  return [
    ...(await lammpsChecks(settings)),
    {
      name: 'packmol',
      ok: packmol !== undefined,
      required: true,
      detail: packmol ?? missingProgramMessage('packmol'),
    },
    optional(
      'moltemplate',
      findProgram('moltemplate'),
      `only for --builder moltemplate. ${missingProgramMessage('moltemplate')}`,
    ),
    optional('MPI', findExecutable('mpirun'), 'only for --ranks. It comes with an MPI build of LAMMPS.'),
    optional(
      'Slurm',
      hasSlurm ? findExecutable('sbatch') : undefined,
      "only for --executor slurm, on a cluster's login node.",
    ),
  ];
}
