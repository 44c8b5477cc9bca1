// What the benchmarks that run studies share. Each keeps its runs in --dir, so it resumes. With --report nothing is run.
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { stringify } from 'yaml';
import { formatTable } from '../dist/cli/output.js';
import { reportStudy, runStudy } from '../dist/index.js';
import { withError } from '../dist/report/wording.js';

const text = (value) => ({ type: 'string', default: value });
export const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    dir: text('runs/bench'),
    forcefield: text('trappe-ua'),
    temperature: text('450'),
    jobs: text('1'),
    report: { type: 'boolean' },
  },
});

/** Each state, with the CPU seconds and picoseconds of a property's stages: those named, or else all. */
export async function finish(folder, lammps) {
  const { results } = await (values.report
    ? reportStudy(folder)
    : runStudy(folder, { jobs: Number(values.jobs), lammps }));
  return results.map((result) => {
    const total = (key, properties, named) => {
      const records = properties.map((name) => result.simulations[name]);
      const stages =
        named.length > 0 ? named : records.flatMap(({ method }) => Object.keys(method.stages_ps));
      return [...new Set(records.flatMap(({ replicas }) => replicas.map((one) => one.folder)))]
        .map((job) => join(folder, job, 'state.json'))
        .filter(existsSync)
        .flatMap((path) => JSON.parse(readFileSync(path, 'utf8')).segments)
        .reduce((sum, segment) => sum + (stages.includes(segment.stage) ? segment[key] : 0), 0);
    };
    return {
      ...result,
      allCpu: total('cpuSeconds', Object.keys(result.simulations), []),
      cpu: (property, ...stages) => total('cpuSeconds', [property], stages),
      ps: (property, ...stages) => total('ps', [property], stages),
    };
  });
}

/** `from` lends it its finished stages. */
export function runNamed(name, study, from, lammps) {
  const folder = join(values.dir, name);
  mkdirSync(folder, { recursive: true });
  if (from && !existsSync(join(folder, 'jobs')))
    cpSync(join(values.dir, from, 'jobs'), join(folder, 'jobs'), { recursive: true });
  writeFileSync(join(folder, 'study.yaml'), stringify(study));
  return finish(folder, lammps);
}

export const shown = (estimate, factor = 1) =>
  estimate
    ? `${withError({ value: estimate.value * factor, stderr: estimate.stderr * factor })}${estimate.converged === false ? ' *' : ''}`
    : '-';

export const apart = (a, b) =>
  a && b ? (Math.abs(a.value - b.value) / Math.hypot(a.stderr, b.stderr)).toFixed(1) : '-';

/** Prints the table of each case that the command line names. */
export async function printCases(cases) {
  for (const name of positionals) {
    if (!(name in cases)) throw new Error(`There is no case ${name}. Give ${Object.keys(cases).join(', ')}.`);
    console.log(`${name}\n${formatTable(await cases[name]())}\n`);
  }
}
