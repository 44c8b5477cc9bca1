// node scripts/forcefield/check.js FOLDER --forcefield ID [--effort N] [--jobs N]
//
// Simulates the states that FOLDER/measurements.csv sets aside, adds them to checks.csv, and prints the deviations.
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { COLUMNS, isLiquid, isSameState, readCsv, simulateMissing } from './states.js';

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: {
    forcefield: { type: 'string', default: 'fuel-ua' },
    effort: { type: 'string', default: '2' },
    jobs: { type: 'string', default: '1' },
  },
});
const { forcefield } = values;
const [measured, checked] = ['measurements.csv', 'checks.csv'].map((name) =>
  resolve(positionals[0] ?? '.', name),
);
const states = readCsv(measured).filter(({ use }) => use === 'aside');
await simulateMissing(checked, states, {
  label: { forcefield },
  forcefield,
  properties: Object.keys(COLUMNS),
  seed: 100,
  effort: Number(values.effort),
  jobs: Number(values.jobs),
});

const groups = new Map();
for (const row of readCsv(checked).filter((row) => row.forcefield === forcefield)) {
  const state = states.find((one) => isSameState(one, row));
  const percent = 100 / state[COLUMNS[row.property]];
  const kind = `${isLiquid(state) ? 'liquid' : 'supercritical'} ${row.property}`;
  const keys = state.family === 'cage' ? ['cage'] : ['all but cages', state.family];
  for (const key of keys.map((family) => `${kind} | ${family}`))
    groups.set(key, [
      ...(groups.get(key) ?? []),
      { deviation: row.value * percent - 100, error: row.stderr * percent },
    ]);
}
const mean = (values) => (values.reduce((total, value) => total + value, 0) / values.length).toFixed(1);
console.log('| Property | Family | States | Mean (%) | Mean absolute (%) | Mean standard error (%) |');
for (const [key, rows] of [...groups].sort()) {
  const deviations = rows.map(({ deviation }) => deviation);
  const figures = [deviations, deviations.map(Math.abs), rows.map(({ error }) => error)].map(mean);
  console.log(`| ${[key, rows.length, ...figures].join(' | ')} |`);
}
