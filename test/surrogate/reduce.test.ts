import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { fitOptionsFrom } from '../../src/cli/fit-options.js';
import { compareWithData } from '../../src/compare/deviations.js';
import { forceFieldIds, loadForceField } from '../../src/forcefield/load.js';
import { loadCatalog } from '../../src/fuel/catalog.js';
import { fitSurrogate } from '../../src/operations/fit.js';
import { compareTables, readPropertyTable } from '../../src/operations/tables.js';
import { parseBounds } from '../../src/surrogate/bounds.js';
import { CANDIDATES } from '../../src/surrogate/choose.js';
import { topologyOf } from '../../src/system/describe.js';
import { fuelmd, hasShared, root, scratchDir, shared } from '../support/index.js';
import { dataOf, modelOf } from './data.js';

const dir = scratchDir();
function saved(name, text) {
  writeFileSync(join(dir, name), text);
  return join(dir, name);
}
const tableOf = (points, heading) =>
  `T (K),P (MPa),${heading}\n${points.map((p) => [p.temperatureK, p.pressureMPa, p.value]).join('\n')}`;
const blend = saved(
  'blend.csv',
  tableOf(dataOf('n-decane=0.5+toluene=0.5', 'density', '300:500:50', '4'), 'rho (kg/m3)'),
);

it('offers only species that every force field for whole fuels can simulate', () => {
  // MiPPE has no aromatic or branched ring.
  for (const forcefield of forceFieldIds().flatMap((id) => (id === 'mippe' ? [] : loadForceField(id))))
    for (const name of CANDIDATES)
      expect(topologyOf(forcefield, loadCatalog().get(name)).sites.length).toBeGreaterThan(6);
});

it('reduces a GC×GC table to a few species, which a study accepts', async () => {
  const analysis = saved(
    'gc.csv',
    'family,carbons,mass_percent\nn-alkane,10,12\nn-alkane,13,13\nisoalkane,10,15\nisoalkane,13,15\n' +
      'monocycloalkane,10,15\nmonocycloalkane,12,10\nalkylbenzene,9,12\nalkylbenzene,11,8\n',
  );
  const output = join(dir, 'few.yaml');
  const { composition, makeup, target } = await fitSurrogate(analysis, {
    count: 4,
    temperature: '300:700:200',
    pressure: 5,
    output,
  });
  expect(Object.keys(composition)).toHaveLength(4);
  for (const [family, percent] of Object.entries({
    'n-alkane': 25,
    isoalkane: 30,
    monocycloalkane: 25,
    alkylbenzene: 20,
  })) {
    expect(target.familiesMassPercent[family]).toBeCloseTo(percent, 6);
    expect(Math.abs(makeup.familiesMassPercent[family] - percent)).toBeLessThan(2);
  }
  // At a state that was not fitted.
  const [few, whole] = [output, analysis].map((fuel) => modelOf(fuel).state(400, 3));
  expect(Math.abs(few.densityKgM3 / whole.densityKgM3 - 1)).toBeLessThan(0.01);
  expect(Math.abs(few.viscosityUPaS / whole.viscosityUPaS - 1)).toBeLessThan(0.05);

  saved('study.yaml', 'fuel: few.yaml\ntemperatures: 400\npressures: 5\nreplicas: 1\n');
  expect(JSON.parse((await fuelmd(['status', dir, '--json'])).stdout).counts.pending).toBe(1);
});

describe('bounds', () => {
  // C10H22 and C7H8. The data ask for half of each, so every bound below is met at its edge.
  const [DECANE, TOLUENE] = [142.282, 92.138];
  const measures = (x) => ({
    aromatics: (100 * x * TOLUENE) / (x * TOLUENE + (1 - x) * DECANE),
    'H/C': (8 * x + 22 * (1 - x)) / (7 * x + 10 * (1 - x)),
    'molar-mass': x * TOLUENE + (1 - x) * DECANE,
  });

  it.each([
    ['aromatics', '0:20', 20, -1],
    ['aromatics', '60:', 60, 1],
    ['H/C', [2, 2.1], 2, 1],
    ['molar-mass', ':110', 110, -1],
  ])('hold %s to %j', async (name, interval, edge, inwards) => {
    const { composition, makeup } = await fitSurrogate(blend, {
      components: 'decane+toluene',
      bounds: { [name]: interval },
    });
    const own = measures(composition.toluene);
    expect(inwards * (own[name] / edge - 1)).toSatisfy((inside) => inside >= 0 && inside < 0.003);
    expect(makeup.familiesMassPercent.alkylbenzene).toBeCloseTo(own.aromatics, 2);
    expect(makeup.hydrogenToCarbon).toBeCloseTo(own['H/C'], 4);
    expect(makeup.molarMassGMol).toBeCloseTo(own['molar-mass'], 1);
  });

  it('steer the choice of species', async () => {
    const { makeup, meanDeviationPercent } = await fitSurrogate(blend, {
      count: 2,
      bounds: { aromatics: 0 },
    });
    expect(Object.keys(makeup.familiesMassPercent).join()).not.toMatch(/benzene|aromatic/);
    expect(meanDeviationPercent).toBeLessThan(0.5);
  });

  it.each([
    [{ molarMass: '150:' }, /no mixture .* molarMass = 142.3, which is below 150/],
    [{ aromatics: '0:0.2' }, /percent by mass/],
    [{ aromatics: '20:5' }, /min:max/],
    [{ aromatix: '0:5' }, /Did you mean "aromatics"/],
  ])('refuse %j', (bounds, message) =>
    expect(fitSurrogate(blend, { components: 'decane+toluene', bounds })).rejects.toThrow(message),
  );

  it('are read from the flags', () => {
    const bound = ['Aromatics<=5%,h/c=1.9-2', 'molar-mass>150', 'isoalkanes=10:30'];
    const { bounds } = fitOptionsFrom({ bound, method: 'ga', seed: '1', pseudoCriticalTolerance: '2' });
    expect(parseBounds(bounds).map(Object.values)).toEqual([
      ['aromatics', 0, 5],
      ['hydrogenToCarbon', 1.9, 2],
      ['molarMass', 150, Infinity],
      ['isoalkane', 10, 30],
    ]);
  });
});

it('chooses the right species from those given', async () => {
  const { composition } = await fitSurrogate(blend, {
    components: ['n-octane', 'toluene', 'tetralin', 'n-decane'],
    count: 2,
  });
  expect(composition).toEqual({ toluene: 0.5, 'n-decane': 0.5 });
});

describe('fit and compare judge the same rows', () => {
  const text = (name) => readFileSync(join(root, 'test/fixtures/tables', name), 'utf8');
  const isobar = text('fit-scores-boiling-rows.txt');
  it.each([
    ['a boiling point', isobar],
    ['a boiling point without its phases', isobar.replace(/\t\w+$/gm, '')],
    ["a row beyond the model's limits", `${isobar}1500\t0.1\t1.1\n`],
    [
      'a saturation table without pressures',
      `Saturated\n${text('saturated-liquid-rows-dropped.txt').replace(/^([^\t]*)\t[^\t]*/gm, '$1')}`,
    ],
  ])('%s', async (_, table) => {
    const [file, output] = [saved('rows.txt', table), join(dir, 'rows.yaml')];
    const fit = await fitSurrogate(file, {
      properties: ['density'],
      components: 'n-decane+n-dodecane',
      output,
    });
    const [compared] = (await compareTables(output, file, { properties: ['density'] })).tables[0].properties;
    expect(fit.composition['n-decane']).toBeGreaterThan(0.95);
    expect(fit.meanDeviationPercent).toBeLessThan(0.5);
    expect([fit.points, fit.meanDeviationPercent]).toEqual([
      compared.points,
      expect.closeTo(compared.meanDeviationPercent, 4),
    ]);
  });

  it('kinematic viscosity', async () => {
    const model = modelOf('n-decane=0.7+toluene=0.3');
    const points = [300, 350, 400].map((temperatureK) => {
      const { viscosityUPaS, densityKgM3 } = model.state(temperatureK, 3);
      return { temperatureK, pressureMPa: 3, value: viscosityUPaS / densityKgM3 };
    });
    const fit = await fitSurrogate(saved('nu.csv', tableOf(points, 'Viscosity (cSt)')), {
      components: 'decane+toluene',
      properties: ['viscosity'],
    });
    expect(fit.composition).toEqual({ 'n-decane': 0.7, toluene: 0.3 });
  });

  it('and a fit takes one fluid only', () =>
    expect(fitSurrogate(join(root, 'test/fixtures/tables/several-fluids-in-one-table.csv'))).rejects.toThrow(
      /several fluids.*--select/,
    ));
});

describe.skipIf(!hasShared)('C4+refit against measured RP-3, on the isobar that it was not fitted to', () => {
  function deviations(property, belowK = Infinity) {
    const { points } = readPropertyTable(shared('real-fuels', `rp3-${property}.csv`), {
      select: 'pressure=4',
    });
    const kept = points.filter(({ temperatureK }) => temperatureK < belowK);
    return ['C4+refit', 'C4+'].map(
      (fuel) => compareWithData(modelOf(fuel), kept).properties[0].meanDeviationPercent,
    );
  }

  it('is nearer than C4+ in viscosity', () => {
    const [refit, published] = deviations('viscosity');
    expect(refit).toBeLessThan(Math.min(0.8 * published, 5));
  });

  // Above 600 K it is not, and the surrogate says so.
  it('is nearer than C4+ in the density of the liquid', () => {
    const [refit, published] = deviations('density', 600);
    expect(refit).toBeLessThan(Math.min(published, 2));
    expect(modelOf('C4+refit').warnings(720, 4).join()).toMatch(/Above 600 K its density/);
  });
});
