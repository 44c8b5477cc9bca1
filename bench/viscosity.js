// What a converged viscosity costs, and whether it is right. Every case is a set of studies, so it resumes.
//   node bench/viscosity.js CASE... [--forcefield trappe-ua] [--temperature 450] [--jobs 1] [--dir runs/bench]
// Cases: cost, scaled, published, pentane, mixture, compass. With --report it runs nothing, and prints what there is.
import { sum } from '../dist/numerics/vectors.js';
import { apart, printCases, runNamed, shown, values } from './studies.js';

const SHEAR = { viscosityMethod: 'shear' };

/** The study's one state, with the CPU seconds and picoseconds of the stages that lead to its last property. */
async function run(name, study, from) {
  const [result] = await runNamed(name, study, from);
  const property = result.simulations.viscosity ? 'viscosity' : 'density';
  return {
    ...result,
    record: result.simulations[property],
    cpu: (...stages) => result.cpu(property, ...stages),
    ps: (...stages) => result.ps(property, ...stages),
  };
}

const seconds = (result) => String(Math.round(result.cpu()));

/** A state at an imposed density needs no large box. */
const imposed = (fuel, T, density, tolerance, protocol = {}, forcefield = 'trappe-ua') => ({
  ...{ fuel, forcefields: [forcefield], temperatures: [T], densities: [density], molecules: 60, replicas: 1 },
  tolerance: { viscosity: tolerance },
  protocol: { equilibrationPs: 2, densityPs: 2, ...protocol },
});

async function bothMethods(name, study, forGreenKubo = {}) {
  const shear = await run(`${name}-shear`, { ...study, protocol: { ...study.protocol, ...SHEAR } });
  const rest = await run(`${name}-green-kubo`, { ...study, ...forGreenKubo }, `${name}-shear`);
  return { shear, rest };
}

async function agreement(name, study, forGreenKubo) {
  const { shear, rest } = await bothMethods(name, study, forGreenKubo);
  return [
    ['Green-Kubo', 'CPU s', 'shear', 'CPU s', 'standard errors apart'],
    [
      ...[shown(rest.viscosity), seconds(rest), shown(shear.viscosity), seconds(shear)],
      apart(rest.viscosity, shear.viscosity),
    ],
  ];
}

const decane = (forcefield) => ({
  fuel: 'n-decane',
  forcefields: [forcefield],
  temperatures: [Number(values.temperature)],
  pressures: [3],
});
/** Decane's at 3 MPa. Shear gains nothing above it. */
const PSEUDO_CRITICAL_K = 647;
const usefulMethods = async (name, study) =>
  values.temperature < PSEUDO_CRITICAL_K
    ? bothMethods(name, study)
    : { rest: await run(`${name}-green-kubo`, study) };
const converged = (forcefield) =>
  usefulMethods(`cost-${forcefield}-${values.temperature}`, decane(forcefield));
/** Where shear stops is much a matter of chance, and it is cheap, so it runs with a second seed too. */
const secondShear = (forcefield) =>
  run(`cost-${forcefield}-${values.temperature}-shear-2`, {
    ...decane(forcefield),
    seed: 2,
    protocol: SHEAR,
  });
const SHORT = { equilibrationPs: 1, densityPs: 2, settlePs: 0.5, viscosityPs: 3 };

/** What a short run would cost with its stages as long as `lengthsPs`, over all three replicas. */
const scaledSeconds = (short, lengthsPs) =>
  Object.entries(lengthsPs).reduce((sum, [stage, ps]) => sum + (ps * short.cpu(stage)) / short.ps(stage), 0);

/** Edition 1 is release 0.1's protocol. Its default box must sample as long as `rest` did, for the same errors. */
async function editionOneSeconds(forcefield, rest) {
  const isUnited = forcefield === 'trappe-ua';
  const protocol = { edition: 1, ...SHORT, ...(isUnited && { densityPs: 8, viscosityPs: 8 }) };
  const name = `cost-${forcefield}-${values.temperature}-edition-1`;
  const short = await run(name, { ...decane(forcefield), replicas: 1, protocol });
  const leadingPs = 3 * (isUnited ? 110 : 55);
  return scaledSeconds(short, { density: leadingPs + rest.ps('density'), viscosity: rest.ps('viscosity') });
}

// TraPPE-UA with rigid bonds, by Green-Kubo: Messerly et al., github.com/ramess101/IFPSC_10. The errors there are 95 % intervals.
const PUBLISHED = [
  ['n-octane', 479, 522.91, 85.1, 2.4],
  ['n-dodecane', 493, 590.68, 144.2, 5],
  ['isooctane', 421, 574.3, 119.9, 3.8],
  ['n-octane', 381, 627.49, 168.9, 4.9],
];
const PENTANE = {
  fuel: 'n-pentane',
  temperatures: [372],
  pressures: [1.402],
  properties: ['density'],
  molecules: 300,
  replicas: 1,
};

const CASES = {
  /** `standard` by both methods, to its own tolerances, beside a short run of edition 1 scaled to the same sampling. */
  async cost() {
    const { shear, rest } = await converged(values.forcefield);
    const oldSeconds = await editionOneSeconds(values.forcefield, rest);
    const row = (method, result) => [
      ...[method, shown(result.density), shown(result.viscosity)],
      String(Math.round(result.cpu('prepare', 'equilibrate', 'density'))),
      ...[seconds(result), (oldSeconds / result.cpu()).toFixed(1)],
    ];
    return [
      ['method', 'density', 'viscosity', 'density CPU s', 'all CPU s', 'times less'],
      ['edition 1', '', '', '', String(Math.round(oldSeconds)), ''],
      row('Green-Kubo', rest),
      ...(shear ? [row('shear', shear), row('shear, seed 2', await secondShear(values.forcefield))] : []),
    ];
  },

  /** `cost` takes hours with all atoms. This times short runs, and scales them to the sampling that TraPPE-UA needed. */
  async scaled() {
    const needed = await converged('trappe-ua');
    const { forcefield, temperature } = values;
    const protocol = { preset: 'standard', ...SHORT, settlePs: 3, viscosityPs: 24 };
    const study = { ...decane(forcefield), replicas: 1, protocol };
    // Side by side, since a shared machine's speed changes from minute to minute.
    const [short, oldSeconds] = await Promise.all([
      usefulMethods(`scaled-${forcefield}-${temperature}`, study),
      editionOneSeconds(forcefield, needed.rest),
    ]);
    const fixedPs = { prepare: 3, equilibrate: 45, repack: 3, settle: 45, 'shear-tune': 60 };
    const row = (title, timed, ...models) => {
      const lengthPs = (stage) => sum(models.map((model) => model.ps(stage))) / models.length;
      const stages = Object.keys(timed.record.method.stages_ps);
      const total = scaledSeconds(
        timed,
        Object.fromEntries(stages.map((stage) => [stage, fixedPs[stage] ?? lengthPs(stage)])),
      );
      return [title, String(Math.round(total)), (oldSeconds / total).toFixed(1)];
    };
    const second = short.shear && (await secondShear('trappe-ua'));
    return [
      [`${forcefield} at ${temperature} K`, 'CPU s', 'times less'],
      ['edition 1', String(Math.round(oldSeconds)), ''],
      row('Green-Kubo', short.rest, needed.rest),
      ...(second
        ? [
            row('shear', short.shear, needed.shear),
            row('shear, seed 2', short.shear, second),
            row('shear, mean', short.shear, needed.shear, second),
          ]
        : []),
    ];
  },

  async published() {
    const rows = [['species', 'T (K)', 'kg/m3', 'published', 'shear', 'standard errors apart', 'CPU s']];
    for (const [fuel, T, density, value, interval] of PUBLISHED) {
      const result = await run(`published-${fuel}-${T}`, imposed(fuel, T, density, '5%', SHEAR));
      const theirs = { value, stderr: interval / 1.96 };
      rows.push([
        fuel,
        `${T}`,
        `${density}`,
        shown(theirs),
        shown(result.viscosity),
        apart(result.viscosity, theirs),
        seconds(result),
      ]);
    }
    return rows;
  },

  /** Five codes with rigid bonds give 540.9 to 541.9 kg/m3 (MoSDeF reproducibility study). */
  async pentane() {
    const result = await run('pentane', PENTANE);
    return [
      ['density', 'CPU s'],
      [shown(result.density), seconds(result)],
    ];
  },

  mixture: () => agreement('mixture', imposed({ 'n-decane': 0.6, toluene: 0.4 }, 520, 570, '7%')),

  /** A warm liquid of short molecules, whose stress decays fast. */
  compass: () =>
    agreement(
      'compass',
      {
        ...imposed('n-pentane', 420, 490, '10%', { equilibrationPs: 0.5, densityPs: 0.5 }, 'compass'),
        molecules: 50,
      },
      { tolerance: { viscosity: '15%' } },
    ),
};

await printCases(CASES);
