// Several fuels against one table, and a study's results as data.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { tableValueAt } from '../../src/compare/references.js';
import { compareTables, ecsModel, fitSurrogate, propertyTable, readPropertyTable } from '../../src/index.js';
import { fuelmd, root, scratchDir } from '../support/index.js';

const DECANE = join(root, 'test/fixtures/fluids/reference/n-decane.csv');
const JET_A = join(root, 'test/fixtures/real-fuels/jet-a-posf10325.csv');
const folder = scratchDir();

function saved(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

describe('several fuels', () => {
  it("finds decane in decane's table, in every region, and reports each fuel as if alone", async () => {
    const options = { properties: ['density'] };
    const { fuels, ranking } = await compareTables(['dodecane', 'decane', 'toluene'], DECANE, options);
    expect(fuels[0]).toEqual(await compareTables('dodecane', DECANE, options));
    expect(ranking).toMatchObject([{ property: 'density', closest: 'n-decane', decided: true }]);
    expect(ranking[0].regions.map(({ closest }) => closest)).toEqual(Array(4).fill('n-decane'));
  });

  it("decides nothing within the model's error", async () => {
    const { ranking } = await compareTables(['decane', 'decane=0.99+nonane=0.01', 'decane'], JET_A);
    expect(ranking.map(({ decided }) => decided)).toEqual([false, false, false, false]);
    expect(new Set(ranking[0].scores.map(({ name }) => name)).size).toBe(3);
  });

  it('judges all on the points that all have', async () => {
    // The blend is two-phase at 420 K, where the table is far from both.
    const table = saved('split.csv', 'T (K),P (MPa),density (kg/m3)\n300,0.1,725\n420,0.1,300\n');
    const [{ closest, pointsLeftOut, scores }] = (
      await compareTables(['hexane=0.5+dodecane=0.5', 'decane'], table)
    ).ranking;
    expect([closest, pointsLeftOut, scores[0].states]).toEqual(['n-decane', 1, 1]);
  });

  it('prints the ranking, and writes and draws every fuel', async () => {
    const args = ['--fuel', 'Dooley-2012', '--fuel', 'Jet-A-4658', JET_A, '--property', 'density'];
    const { stdout } = await fuelmd(['compare', ...args, '-o', 'p.csv', '--plot', 'p.svg'], { cwd: folder });
    expect(stdout).toMatch(/^density +all +5 .* Jet-A-4658$/m);
    expect(readFileSync(join(folder, 'p.csv'), 'utf8').match(/,Dooley-2012\r?$/gm)).toHaveLength(5);
    expect(readFileSync(join(folder, 'p.svg'), 'utf8')).toContain("each fuel's density");
  });

  it('does not rank a surrogate on the table that it was fitted to', async () => {
    const output = join(folder, 'mine.json');
    await fitSurrogate(JET_A, { components: 'dodecane+tetralin', properties: ['density'], output });
    const { ranking } = await compareTables([output, 'decane', 'Jet-A-4658'], JET_A);
    expect(ranking[0]).toMatchObject({ property: 'density', closest: 'Jet-A-4658', notRanked: ['mine'] });
    expect(ranking[1]).toMatchObject({ property: 'viscosity', notRanked: [] });
  });

  it('does not rank a species on its own saturated data', async () => {
    const saturatedFile = saved('own.csv', 'name,T_K,liquid_density_kg_m3\ndecane,300,750\n');
    const table = saved('same.csv', 'T (K),P (MPa),density (kg/m3)\n300,0.1,750\n');
    const { ranking } = await compareTables(['decane', 'toluene'], table, { saturatedFile });
    expect(ranking[0]).toMatchObject({ closest: null, decided: false });
  });
});

it("leaves out a gas under a liquid's heading", async () => {
  const table = saved('rhol.csv', 'T (K),P (MPa),rhol (kg/m3)\n500,0.1,3.564\n500,3,561.6\n');
  const [{ leftOut, properties }] = (await compareTables('decane', table)).tables;
  expect(leftOut).toBe(1);
  expect(properties[0].maxDeviationPercent).toBeLessThan(1);
});

describe("a study's results", () => {
  const CAGE = 'CC12CC3CC(C)(C1)CC(CC)(C3)C2';
  const estimate = (real, error, converged = true) => ({
    ...{ value: 2 * real, stderr: 1, converged },
    real: error && { value: real, low: real * Math.exp(-1.96 * error), high: real * Math.exp(1.96 * error) },
  });
  const row = (fuel, T_K, P_MPa, values) => ({
    ...{ fuel, T_K, P_MPa, region: 'warm liquid', ...values },
    simulations: Object.fromEntries(
      Object.keys(values).map((key) => [key, { composition: { [fuel]: 1 }, stoppedBy: 'length' }]),
    ),
  });
  const study = (name, ...results) => saved(name, JSON.stringify({ formatVersion: 1, results }));

  it('are compared by their real values, the best known of each state', async () => {
    const value = ecsModel('decane').state(400, 3).densityKgM3 / 1.02;
    const path = study(
      'decane.json',
      row('decane', 400, 3, { density: estimate(500, 0.05) }),
      row('decane', 400, 3, { density: estimate(value, 0.01) }),
      row('decane', 450, 3, { density: estimate(500, null) }),
      row('decane', 500, 3, { density: estimate(500, 0.01, false) }),
    );
    const { tables, warnings } = await compareTables('decane', path);
    expect(tables[0].properties).toMatchObject([{ points: 1, signedDeviationPercent: expect.closeTo(2, 6) }]);
    expect(warnings.join()).toMatch(/simulations, not measurements.*Left out: 2/);
  });

  it('are fitted', async () => {
    const model = ecsModel({ decane: 0.6, toluene: 0.4 });
    const rows = [300, 350, 400].map((T) =>
      row('blend', T, 3, { density: estimate(model.state(T, 3).densityKgM3, 0.01) }),
    );
    const fit = await fitSurrogate(study('blend.json', ...rows), { components: 'decane+toluene' });
    expect(fit.composition.toluene).toBeCloseTo(0.4, 2);
  });

  it('count in a fit by the sharpness of their intervals', async () => {
    const at = (toluene, T) => ecsModel({ decane: 1 - toluene, toluene }).state(T, 3);
    // In percent the viscosities tell the two mixtures apart far better than the densities do.
    const fitted = async (name, densityError, viscosityError) => {
      const rows = [300, 350, 400].map((T) =>
        row('blend', T, 3, {
          density: estimate(at(0.4, T).densityKgM3, densityError),
          viscosity: estimate(at(0.6, T).viscosityUPaS, viscosityError),
        }),
      );
      return (await fitSurrogate(study(name, ...rows), { components: 'decane+toluene' })).composition.toluene;
    };
    expect(await fitted('alike.json', 0.01, 0.01)).toBeCloseTo(0.6, 2);
    expect(await fitted('unlike.json', 0.005, 0.1)).toBeCloseTo(0.4, 2);
  });

  it("keep their error as another study's reference", () => {
    const rows = [
      row('decane', 400, 3, { density: estimate(650, 0.01) }),
      row('decane', 500, 3, { density: estimate(560, 0.03) }),
    ];
    const table = readPropertyTable(study('reference.json', ...rows));
    expect(tableValueAt(table, 'density', 425, 3)).toMatchObject({
      value: 627.5,
      simulatedError: expect.closeTo(0.015, 6),
    });
  });

  it.each([
    ['sharp', 0.001, 1],
    ["as wide as the groups' estimate", undefined, 0.5],
  ])("that are %s move a species' viscosity by their weight", async (_, given, share) => {
    const groups = ecsModel(CAGE, { supercooled: true }).interval('viscosity', 350, 20);
    const error = given ?? Math.log(groups.high / groups.value) / 1.96;
    const saturatedFile = study(
      'cage.json',
      row(CAGE, 350, 20, { viscosity: estimate(0.6 * groups.value, error) }),
    );
    const fed = ecsModel(CAGE, { saturatedFile, supercooled: true });
    const { value, high } = fed.interval('viscosity', 350, 20);
    expect(Math.abs(value / groups.value / 0.6 ** share - 1)).toBeLessThan(0.05);
    expect(high / value).toBeLessThan(groups.high / groups.value);
    expect(Math.log(high / value)).toBeGreaterThan(1.96 * error * Math.sqrt(share));
    expect(fed.warnings(350, 20).join()).toContain('simulations give its viscosity');
  });

  it('replace an estimated density, and are never compared with the model that took them', async () => {
    const path = study('dense.json', row(CAGE, 350, 1, { density: estimate(870, 0.0005) }));
    const { rows, estimated } = await propertyTable(CAGE, {
      temperature: 350,
      pressure: 1,
      saturatedFile: path,
      supercooled: true,
    });
    expect(Math.abs(rows[0].density_kg_m3 / 870 - 1)).toBeLessThan(0.003);
    expect(Object.values(estimated)[0]).not.toContain('density');
    await expect(compareTables(CAGE, path, { saturatedFile: path })).rejects.toThrow('the model was given');
  });

  it('give way to measurements', () => {
    const saturatedFile = study('known.json', row('n-decane', 400, 3, { density: estimate(500, 0.001) }));
    const fed = ecsModel('decane', { saturatedFile });
    expect(fed.state(400, 3).densityKgM3).toBe(ecsModel('decane').state(400, 3).densityKgM3);
    expect(fed.warnings(400, 3).join()).toContain('measurements come first');
  });

  it.each([
    ['{"results": [{"fuel": 1}]}', /must be a study's results.json.*results.0.fuel/],
    ['{"results": [', /must be a study's results.json/],
    ['{"results": []}', /no converged result has a `real` value/],
  ])('refuses %s', async (text, message) => {
    await expect(compareTables('decane', saved('bad.json', text))).rejects.toThrow(message);
  });
});
