// Makes each prefactor and unit conversion on the way to results.json 10 % wrong in turn, in a copy of the
// project, and fails unless a test does.
//   node bench/mutations.js [WORD]    only those whose file or text holds WORD
import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { execa } from 'execa';
import { inTmpFolder } from '../dist/base/tmp.js';

const PINNED = ['test/study/pinned.test.ts'];
const synthetic = (name) => ['test/properties/synthetic.test.ts', '-t', name];
const [INTEGRAL, SHEAR] = [synthetic('exact integral in the small'), synthetic('finds the plateau')];
const STRESS = ['test/properties/stress.test.ts'];
const CONSTANTS = 'src/units/constants.ts';
const method = (name) => `src/properties/methods/${name}.ts`;

// The file, the text that a factor is put before, and the tests that must notice.
const MUTATIONS = [
  [CONSTANTS, '1.380649e-23', PINNED],
  [CONSTANTS, '101_325', PINNED],
  [CONSTANTS, '1e6 / PA_PER_ATM', PINNED],
  [CONSTANTS, '1000,', PINNED],
  [CONSTANTS, '1e-30', PINNED],
  [CONSTANTS, 'BOLTZMANN_J_K / J_PER_KCAL_MOL', PINNED],
  [CONSTANTS, '1e30', INTEGRAL],
  [CONSTANTS, '1e7 / J_PER_KCAL', STRESS],
  [CONSTANTS, '68568.415', STRESS],
  ['src/properties/checks.ts', '2 / 3;', PINNED],
  ['src/properties/checks.ts', 'average(volumeM3)', PINNED],
  ['src/study/results.ts', '100 * (value / reference', PINNED],
  ['src/properties/estimators/viscosity.ts', 'perPaS) /', INTEGRAL],
  ['src/properties/stress.ts', 'mean(volumeM3(samples))', INTEGRAL],
  ['src/properties/stress.ts', 'mean(trueTemperatureK', INTEGRAL],
  ['src/properties/slow-modes.ts', 'first.intervalPs', INTEGRAL],
  ['src/properties/transport.ts', 'Math.log(at(1.005)', synthetic("density's error")],
  [method('viscosity-green-kubo'), 'rowPs(stage)', INTEGRAL],
  [method('viscosity-cutoff'), 'rowPs(stage)', synthetic('cut-off too')],
  [method('viscosity-shear'), 'PA_PER_ATM) /', SHEAR],
  [method('viscosity-shear'), '1e15', SHEAR],
  ['templates/lammps/molecular-stress.hbs', 'c_virial[', STRESS],
  ['templates/lammps/molecular-stress.hbs', 'mass*c_own', STRESS],
  ['templates/lammps/shear-flow.hbs', 'c_shearSum*', STRESS],
  ['templates/lammps/shear-flow.hbs', 'mass*v_peculiarVx', STRESS],
  ['templates/lammps/dynamics.in.hbs', 'c_sums[2]*v_mv2*v_atmA3', STRESS],
];

const [word = ''] = process.argv.slice(2);
await inTmpFolder('fuelmd-mutations-', async (dir) => {
  for (const name of [
    'src',
    'test',
    'bench',
    'templates',
    'data',
    'forcefields',
    'package.json',
    'vitest.config.js',
  ])
    cpSync(name, join(dir, name), { recursive: true });
  symlinkSync(resolve('node_modules'), join(dir, 'node_modules'));
  const passes = async (tests) =>
    !(await execa('npx', ['vitest', 'run', '--bail=1', ...tests], { cwd: dir, reject: false })).failed;
  const chosen = MUTATIONS.filter(([file, text]) => `${file} ${text}`.includes(word));
  for (const tests of new Set(chosen.map((mutation) => mutation[2])))
    if (!(await passes(tests))) throw new Error(`${tests.join(' ')} fails as it is.`);
  for (const [file, text, tests] of chosen) {
    const original = readFileSync(file, 'utf8');
    if (!original.includes(text)) throw new Error(`${file} no longer holds "${text}".`);
    writeFileSync(join(dir, file), original.replace(text, `1.1*${text}`));
    const isMissed = await passes(tests);
    writeFileSync(join(dir, file), original);
    console.log(`${isMissed ? 'MISSED' : 'caught'}  ${file}  ${text}`);
    if (isMissed) process.exitCode = 1;
  }
});
