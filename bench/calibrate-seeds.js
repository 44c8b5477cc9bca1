// Whether a study's error bars are right on real runs: each state runs to `standard`'s tolerances with many seeds.
//   node bench/calibrate-seeds.js CASE... [--dir runs/bench] [--report]
// Cases: warm, cold, critical, and all, which pools those. Shear is held against Green-Kubo.
import { mean, variance } from '../dist/analysis/statistics.js';
import { sum } from '../dist/numerics/vectors.js';
import { printCases, runNamed, shown } from './studies.js';

// prettier-ignore
const STATES = {
  warm: { fuel: 'n-decane', forcefield: 'trappe-ua', T: 450, seeds: 14, atRest: '2.5%' },
  cold: { fuel: 'n-decane', forcefield: 'trappe-ua', T: 300, seeds: 8, atRest: '4.5%' },
  critical: { fuel: 'n-hexane', forcefield: 'trappe-ua', T: 550, P: 4.5, seeds: 6 },
};

/** The mean square of the errors. A bias counts by as much as it exceeds the noise of its own measurement. */
function meanSquare(found, truth) {
  if (!truth) return variance(found);
  const noise = truth.stderr ** 2 + variance(found) / found.length;
  return variance(found) + Math.max(0, (mean(found) - truth.value) ** 2 - noise);
}

async function scoresOf(name) {
  const { fuel, forcefield, T, P = 3, seeds, atRest } = STATES[name];
  const study = { fuel, forcefields: [forcefield], temperatures: [T], replicas: 1 };
  const runs = [];
  for (let seed = 1; seed <= seeds; seed++)
    runs.push(...(await runNamed(`seeds-${name}-${seed}`, { ...study, pressures: [P], seed })));
  const [reference] = atRest
    ? await runNamed(`seeds-${name}-green-kubo`, {
        ...study,
        densities: [Number(mean(runs.map(({ density }) => density.value)).toFixed(1))],
        molecules: 60,
        properties: ['viscosity'],
        tolerance: { viscosity: atRest },
        protocol: { equilibrationPs: 2, densityPs: 2, viscosityMethod: 'green-kubo' },
      })
    : [];
  return ['density', 'viscosity'].map((property) => {
    const [found, stated] = ['value', 'stderr'].map((key) => runs.map((run) => run[property][key]));
    const truth = property === 'viscosity' ? reference?.viscosity : undefined;
    const ratio = Math.sqrt(meanSquare(found, truth)) / mean(stated);
    const cells = [
      ...[
        name,
        property,
        String(seeds),
        shown({ value: mean(found), stderr: Math.sqrt(variance(found) / seeds) }),
      ],
      ...[
        shown(truth),
        Math.sqrt(variance(found)).toPrecision(2),
        mean(stated).toPrecision(2),
        ratio.toFixed(2),
      ],
      mean(runs.map((run) => run.cpu(property))).toFixed(0),
    ];
    return { property, seeds, ratio, cells };
  });
}

const HEADER = [
  'state',
  'property',
  'seeds',
  'mean',
  'Green-Kubo',
  'scatter',
  'stated error',
  'RMS / stated',
  'CPU s',
];

async function all() {
  const scores = [];
  for (const name of Object.keys(STATES)) scores.push(...(await scoresOf(name)));
  const pooled = ['density', 'viscosity'].map((property) => {
    const own = scores.filter((score) => score.property === property);
    const dof = sum(own.map(({ seeds }) => seeds - 1));
    const ratio = Math.sqrt(sum(own.map(({ seeds, ratio }) => (seeds - 1) * ratio ** 2)) / dof);
    return [
      'all',
      property,
      String(dof + own.length),
      '',
      '',
      '',
      '',
      shown({ value: ratio, stderr: ratio / Math.sqrt(2 * dof) }),
      '',
    ];
  });
  return [HEADER, ...scores.map(({ cells }) => cells), ...pooled];
}

const one = (name) => async () => [HEADER, ...(await scoresOf(name)).map(({ cells }) => cells)];
await printCases({ all, ...Object.fromEntries(Object.keys(STATES).map((name) => [name, one(name)])) });
