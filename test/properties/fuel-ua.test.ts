// The default force field, from study.yaml to results.json, on a compound that it was not fitted to.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { forceFieldSites, runStudy } from '../../src/index.js';
import { writeStudy } from '../support/studies.js';

// Ethylcyclohexane at 273.15 K: Boehm et al., doi:10.3389/fenrg.2022.1074699.
const MEASURED_KG_M3 = 803.96;

it('gives a measured density, a real value around it, and says whose parameters they are', async () => {
  const folder = writeStudy({
    ...{ fuel: 'ethylcyclohexane', forcefields: undefined, temperatures: [273.15], pressures: [0.1] },
    molecules: 60,
    // It starts too light, since the ECS model's guess would be right to begin with.
    protocol: {
      startDensityFactor: 0.93,
      equilibrationPs: 40,
      densityPs: 60,
      checkpointPs: undefined,
      cutoffA: undefined,
    },
  });
  const [{ forcefield, density }] = (await runStudy(folder, { jobs: 1 })).results;
  expect(forcefield).toBe('fuel-ua');
  expect(Math.abs(density.value / MEASURED_KG_M3 - 1)).toBeLessThan(0.02);
  expect(density.real.high / density.real.low).toBeGreaterThan(1.01);
  expect(Math.abs(density.real.value / density.value - 1)).toBeLessThan(0.01);
  expect(readFileSync(join(folder, 'report.html'), 'utf8')).toMatch(/fuelmd.{1,6}s own parameters/);
});

it.each([
  ['trans-decalin', 'CHj6'],
  ['cis-decalin', 'CHb6'],
  ['1-ethyladamantane', 'CHb6 Cj'],
  ['tetralin', 'Carj'],
  ['naphthalene', ''],
])('gives the junctions of %s the sites %s', (name, wanted) => {
  const types = forceFieldSites(name, { forcefield: 'fuel-ua' }).sites.map(({ type }) => type);
  expect([...new Set(types.filter((type) => /j|b/.test(type)))].sort().join(' ')).toBe(wanted);
});

it('tells the junctions of rings from their other sites', () => {
  const { sites, bonds } = forceFieldSites('CC1CCC2CCCC2C1', { forcefield: 'fuel-ua' });
  expect(
    sites
      .map(({ type }) => type)
      .sort()
      .join(' '),
  ).toBe('CH2c5 CH2c5 CH2c5 CH2c6 CH2c6 CH2c6 CH3 CHc6 CHj5 CHj5');
  expect(bonds).toHaveLength(11);
  for (const [a, b] of bonds)
    expect(Math.hypot(...sites[a].positionA.map((x, n) => x - sites[b].positionA[n]))).toBeCloseTo(1.53, 1);
});
