import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/base/errors.js';
import { initStudy } from '../../src/operations/init.js';
import { EXAMPLES } from '../../src/study/examples.js';
import { loadStudy, parseStudy } from '../../src/study/load.js';
import { planStudy } from '../../src/study/plan.js';
import { studyJsonSchema } from '../../src/study/schema.js';
import { fuelmd, root, scratchDir } from '../support/index.js';

const LEAST = { fuel: 'n-decane', temperatures: '[300]', pressures: '[3]' };
const textOf = (changes) =>
  Object.entries({ ...LEAST, ...changes })
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${key}: ${value}\n`)
    .join('');
const parsed = (changes, folder = '') => parseStudy(textOf(changes), join(folder, 'study.yaml'));
const fractions = (fuel) =>
  Object.fromEntries(fuel.mixture('density', 300, 3).map((part) => [part.species.name, part.moleFraction]));

describe('a study file', () => {
  it('needs three keys', () => {
    expect(parsed({})).toMatchObject({
      forcefields: [{ id: 'fuel-ua' }],
      properties: ['density', 'viscosity'],
      protocol: { preset: 'standard' },
      seed: 1,
      tolerance: {},
    });
    expect(parsed({ protocol: 'thesis' })).toMatchObject({ molecules: 1000, replicas: 5 });
  });

  it('takes units, ranges, and one value in place of a list', () => {
    const study = parsed({
      temperatures: '[25 C, 300:400:50, 26.85 °C]',
      pressures: '30 bar',
      properties: 'viscosity',
    });
    expect(study).toMatchObject({
      temperaturesK: [298.15, 300, 350, 400],
      pressuresMPa: [3],
      properties: ['viscosity'],
      warnings: [],
    });
    expect(parsed({ temperatures: '300:750:150' }).temperaturesK).toEqual([300, 450, 600, 750]);
    expect(parsed({ pressures: '[30, 50 bar]' }).warnings[0]).toContain('the numbers before it are in MPa');
  });

  it('takes several fuels, mass fractions and SMILES', () => {
    const { fuels } = parsed({
      fuel: undefined,
      fuels: '[DECANE, {n-decane: 0.5, toluene: 0.5}, Cc1ccccc1, CCC(C)CCC]',
      basis: 'mass',
    });
    expect(fuels.map(({ name }) => name)).toEqual([
      'n-decane',
      expect.any(String),
      'toluene',
      '3-methylhexane',
    ]);
    expect(fractions(fuels[1])['toluene']).toBeCloseTo(142.282 / (142.282 + 92.138), 4);
  });

  it('takes fractions by volume, in percent or in quotes', () => {
    const [fuel] = parsed({ fuel: '{n-heptane: "0.4", isooctane: 60%}', basis: 'VOLUME' }).fuels;
    // At 20 °C they have 683.8 and 691.9 kg/m3.
    const [heptane, isooctane] = [(0.4 * 683.8) / 100.2, (0.6 * 691.9) / 114.23];
    expect(fractions(fuel)['n-heptane']).toBeCloseTo(heptane / (heptane + isooctane), 2);
  });

  it("takes the user's species from files beside it", () => {
    const folder = scratchDir();
    for (const name of ['species.csv', 'saturated.csv']) {
      const [header, ...rows] = readFileSync(join(root, 'data', name), 'utf8').split('\n');
      const own = rows
        .filter((row) => row.startsWith('n-octane,'))
        .map((row) => row.replace('n-octane', 'mine'));
      writeFileSync(join(folder, name), [header, ...own].join('\n'));
    }
    const [fuel] = parsed({ fuel: 'mine', species: 'species.csv', saturated: 'saturated.csv' }, folder).fuels;
    const [{ species }] = fuel.mixture('density', 300, 3);
    expect(species).toMatchObject({ name: 'mine', smiles: 'CCCCCCCC' });
    expect(species.saturated.length).toBeGreaterThan(0);
  });

  it('reads its references before anything runs, each for its own fuel', () => {
    const folder = scratchDir();
    writeFileSync(join(folder, 'lab.csv'), 'T (C);rho (g/cm3)\n25;0,7266\n50;0,7074\n');
    const load = (entry) =>
      parsed({ fuel: undefined, fuels: '[toluene, n-decane]', references: `[${entry}]` }, folder);
    expect(load('{file: lab.csv, pressure: 1 bar, fuel: Decane}').references).toMatchObject([
      {
        fuel: { name: 'n-decane' },
        table: { name: 'lab.csv', points: [{ temperatureK: 298.15, pressureMPa: 0.1 }, {}] },
      },
    ]);
    expect(load('{file: lab.csv, pressure: 0.1}').references).toHaveLength(2);
    expect(() => load('lab.csv')).toThrow(/:4: references: .*lab.csv.*pressure/);
    expect(() => load('none.csv')).toThrow(/:4: references: .*no such file/);
    expect(() => load('{file: lab.csv, fuel: C4}')).toThrow('C4 is not among the fuels');
    expect(() => load('{file: lab.csv, presure: 3}')).toThrow('Did you mean "pressure"?');
  });

  it.each([
    ['90 min', 5400],
    ['1.5h', 5400],
    ['2 days', 172_800],
    ['30 s', 30],
  ])('takes a tolerance and a budget of %s', (budget, seconds) => {
    const study = parsed({ tolerance: '{density: 0.5%, viscosity: 5 %}', budget });
    expect(study).toMatchObject({
      tolerance: { density: 0.005, viscosity: 0.05 },
      budgetCpuSeconds: seconds,
    });
  });

  it.each([
    ['utf8', '\ufeff', '\r\n'],
    ['utf16le', '\ufeff', '\r\n'],
    ['gbk', '# 正癸烷的密度和粘度\n', '\n'],
    ['win1252', '# décane\n', '\r'],
  ])('reads the same in %s', (encoding, start, lineEnd) => {
    const folder = scratchDir();
    const text = `${start}${textOf({ temperatures: '[25 °C]' })}`.replaceAll('\n', lineEnd);
    writeFileSync(join(folder, 'study.yaml'), iconv.encode(text, encoding));
    expect(loadStudy(folder).temperaturesK).toEqual([298.15]);
  });

  it.each([
    [
      { temperatures: undefined, temperature: 300 },
      ':3: temperature: unknown key. Did you mean "temperatures"?',
    ],
    [{ lammps: 'rm -rf x' }, ':4: lammps: unknown key'],
    [
      { protocol: '{preset: quick, timestp: 1}' },
      ':4: protocol.timestp: unknown key. Did you mean "timestep"?',
    ],
    [
      { protocol: 'quik' },
      ':4: protocol: "quik" is not one of quick, standard, thesis. Did you mean "quick"?',
    ],
    [
      { protocol: '{timestep: "1\\nshell touch x"}' },
      ':4: protocol.timestep: "1\\nshell touch x": expected number',
    ],
    [{ protocol: '{timestep: -1}' }, ':4: protocol.timestep: -1: expected number to be >='],
    [{ fuel: undefined }, 'study.yaml: fuel: needs a value'],
    [
      { pressures: undefined },
      'study.yaml: pressures: needs a value, unless densities has one. For example: [3,',
    ],
    [{ fuel: 'n-decame' }, ':1: fuel: unknown species "n-decame". Did you mean "n-decane"?'],
    [{ fuel: '{n-decane: 0.7, toluene: 0.2}' }, ':1: fuel: the mole fractions add up to 0.9'],
    [{ fuel: '{n-decane: 0.5, 1,3,5-trimethylcyclohexane: 0.5}' }, 'Put a name that holds commas in quotes'],
    [{ fuel: '[n-decane, toluene]' }, 'Several go under fuels'],
    [{ fuels: '[toluene]' }, ':4: fuels: give either fuel or fuels'],
    [{ fuel: undefined, fuels: '[decane, n-decane]' }, 'n-decane is listed twice'],
    [
      { forcefields: '\n  - compass\n  - trape-ua' },
      ':6: forcefields: unknown force field "trape-ua". Did you mean "trappe-ua"?',
    ],
    [{ temperatures: '[300, -5]' }, ':2: temperatures: -5 K is out of range'],
    [{ temperatures: '[.nan]' }, ':2: temperatures: NaN'],
    [{ temperatures: '[]' }, 'the list is empty'],
    [{ pressures: '2,5' }, 'may be one number or two'],
    [{ pressures: '[3 K]' }, ':3: pressures:'],
    [{ properties: '[densty]' }, 'Did you mean "density"?'],
    [{ molecules: 2.5 }, ':4: molecules: 2.5'],
    [{ tolerance: '{density: 0.5}' }, 'in percent, such as 0.5%'],
    [{ tolerance: '{viscosity: 5%}', properties: '[density]' }, 'viscosity is not among the properties'],
    [{ tolerance: '{density: 1%}', budget: 10 }, 'give CPU time with its unit'],
    [{ budget: '10 h', protocol: 'quick' }, ':4: budget: a budget only limits'],
    [{ species: 'none.csv' }, ':4: species:'],
    [{ seed: '1\nseed: 2' }, ':5: Map keys must be unique'],
    [{ pressures: '[3' }, 'Check the brackets'],
  ])('with %j is refused, naming the place and the fix', (changes, message) => {
    expect(() => parsed(changes)).toThrow(InputError);
    expect(() => parsed(changes)).toThrow(message);
  });

  it('that is bad ends the command with status 2 and no stack trace', async () => {
    const folder = scratchDir();
    writeFileSync(join(folder, 'study.yaml'), textOf({ replica: 3 }));
    const stderr = `error: ${join(folder, 'study.yaml')}:4: replica: unknown key. Did you mean "replicas"?`;
    expect(await fuelmd(['run', folder])).toMatchObject({ exitCode: 2, stdout: '', stderr });
  });
});

describe('init', () => {
  it.each(Object.keys(EXAMPLES))('writes %s, which can be planned, and never overwrites it', (example) => {
    const folder = join(scratchDir(), 'new', 'study');
    initStudy(folder, { example });
    expect(planStudy(loadStudy(folder)).jobs.length).toBeGreaterThan(0);
    expect(() => initStudy(folder)).toThrow('already holds a study');
  });

  it.each([
    ['E10', 'decane', ['lopls-aa'], ['fuel-ua cannot build this fuel, so the study uses lopls-aa.']],
    ['C#C', 'decane', undefined],
    ['1-decene', 'thesis', ['trappe-ua', 'lopls-aa'], [expect.stringContaining('compass cannot')]],
    ['n-decane=0.7+toluene=0.3', 'decane', ['fuel-ua'], []],
  ])('names force fields that have %s', (fuel, example, ids, said) => {
    const [folder, notes] = [join(scratchDir(), 'own'), []];
    const write = () => initStudy(folder, { fuel, example, onNote: (note) => notes.push(note) });
    if (!ids) return expect(write).toThrow(/alkynes/);
    write();
    expect([loadStudy(folder).forcefields.map(({ id }) => id), notes]).toEqual([ids, said]);
  });
});

it('has a current JSON Schema (node scripts/write-schema.js)', () => {
  expect(JSON.parse(readFileSync(join(root, 'schema/study.schema.json'), 'utf8'))).toEqual(studyJsonSchema());
});
