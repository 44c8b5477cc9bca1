// Fuel-UA beside measurements that it was not fitted to. Every case is a set of studies, so it resumes.
//   node bench/fuel-ua.js CASE... [--jobs 1] [--dir runs/bench] [--report]
// Cases: mixtures (which needs ../shared), jet, and cages, which simulates nothing.
import { withSimulatedData } from '../dist/ecs/simulated-data.js';
import { STATE_KEYS } from '../dist/fuel/points.js';
import { readBuiltIn } from '../dist/fuel/built-in.js';
import { logError } from '../dist/fuel/simulated.js';
import { speciesOf } from '../dist/fuel/species-rows.js';
import { fitSurrogate } from '../dist/index.js';
import { modelOf } from './ecs-group-fit.js';
import { readShared } from './liquid-data.js';
import { printCases, runNamed, shown } from './studies.js';

const PROPERTIES = ['density', 'viscosity'];
const percent = (value, measured) => `${(100 * (value / measured - 1)).toFixed(1)} %`;

async function rowsBeside(name, study, measured) {
  const [result] = await runNamed(`fuel-ua-${name}`, { ...study, forcefields: ['fuel-ua'], replicas: 1 });
  return PROPERTIES.map((property) => {
    const { value, real } = result[property];
    const interval = real ? `${real.low.toPrecision(4)} to ${real.high.toPrecision(4)}` : '-';
    return [
      ...[
        name,
        property,
        String(measured[property]),
        shown(result[property]),
        percent(value, measured[property]),
      ],
      ...[interval, percent(result.ecs[property], measured[property]), result.cpu(property).toFixed(0)],
    ];
  });
}

const HEADER = ['fluid', 'property', 'measured', 'simulated', 'deviation', 'real', 'ECS', 'CPU s'];
/** In equal moles. Between them they have every kind of ring. */
const MIXTURES = [
  ['methylcyclohexane', 'toluene', 303.15],
  ['methylcyclohexane', 'n-decane', 303.15],
  ['n-decane', 'p-xylene', 308.15],
  ['n-dodecane', 'tetralin', 323.15],
];

async function mixtures() {
  const rows = [HEADER];
  for (const [first, second, T] of MIXTURES) {
    const rowIn = (file) =>
      readShared(`fluids/measured/${file}`).find(
        (row) =>
          row.species_1 === first &&
          row.species_2 === second &&
          row.T_K === T &&
          Math.abs(row.x1 - 0.5) < 0.005 &&
          !(row.P_MPa > 0.2),
      );
    const measured = {
      density: rowIn('binary_density.csv').density_kg_m3,
      viscosity: rowIn('binary_viscosity.csv').viscosity_uPa_s,
    };
    const study = {
      fuel: { [first]: 0.5, [second]: 0.5 },
      temperatures: [T],
      pressures: [0.1],
      molecules: 100,
    };
    const tolerance = { density: '0.2%', viscosity: '7%' };
    rows.push(...(await rowsBeside(`${first}+${second}`, { ...study, tolerance }, measured)));
  }
  return rows;
}

/** Jet A, POSF 10325, at −20 °C: test/fixtures/real-fuels. The surrogate is made from its GC×GC table alone. */
async function jet() {
  const { composition } = await fitSurrogate('test/fixtures/real-fuels/jet-a-composition.csv');
  console.error(composition);
  const study = { fuel: composition, temperatures: [253.15], pressures: [0.101325], molecules: 120 };
  const tolerance = { density: '0.2%', viscosity: '10%' };
  return [
    HEADER,
    ...(await rowsBeside('jet-a', { ...study, tolerance }, { density: 829.7, viscosity: 3730 })),
  ];
}

const CROWDED = [
  '1,3-dimethyladamantane',
  '1,3,5-trimethyladamantane',
  'cis-decalin',
  'bicyclohexyl',
  'cis-1,2-dimethylcyclohexane',
];

/** The ECS model of a molecule known by its structure alone, without and with the runs of fits/fuel-ua/checks.csv as its data. */
async function cages() {
  const { blindRealValue, points } = await import('../scripts/forcefield/error-model.js');
  const rows = CROWDED.flatMap((name) => {
    const own = points.filter((point) => point.forcefield === 'fuel-ua' && point.name === name);
    const bare = speciesOf({ name, smiles: own[0].mixture[0].species.smiles }, [], readBuiltIn('groups.csv'));
    const simulated = own.flatMap((point) => {
      const real = blindRealValue(point);
      return real ? { ...point, value: real.value, simulatedError: logError(real) } : [];
    });
    const models = [bare, withSimulatedData({ ...bare, simulated })].map(modelOf);
    return own.map(({ property, temperatureK, pressureMPa, value, measured }) => {
      const [groups, fed] = models.map(
        (model) => model.state(temperatureK, pressureMPa)[STATE_KEYS[property]],
      );
      return [
        name,
        String(temperatureK),
        property,
        ...[groups, value, fed].map((one) => percent(one, measured)),
      ];
    });
  });
  return [['compound', 'T (K)', 'property', 'groups', 'simulation', 'groups and simulation'], ...rows];
}

await printCases({ mixtures, jet, cages });
