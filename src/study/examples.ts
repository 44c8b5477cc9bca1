import { existsSync, mkdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { assetPath } from '../base/assets.js';
import { InputError } from '../base/errors.js';
import { didYouMean } from '../base/suggest.js';
import { renderTemplate } from '../base/template.js';
import { UNCORRECTED_STATE } from '../ecs/fuel-model.js';
import { loadForceField } from '../forcefield/load.js';
import { FUEL_PROPERTIES, type Fuel } from '../fuel/fuel.js';
import { topologyOf } from '../system/describe.js';

export interface Example {
  readonly summary: string;
  readonly forcefields: readonly string[];
  readonly protocol: string;
  readonly tolerance: boolean;
  /** These four are YAML. */
  readonly fuel: string;
  readonly properties: string;
  readonly temperatures: string;
  readonly pressures: string;
}

const usual = {
  forcefields: ['fuel-ua'],
  properties: '[density, viscosity]',
  pressures: '[3]',
  tolerance: false,
};
const published = ['trappe-ua', 'lopls-aa', 'compass'];
/** Best first, of those that have a fuel's molecules. */
const PREFERRED = ['fuel-ua', 'lopls-aa', 'trappe-ua', 'compass'];

export const EXAMPLES: Readonly<Record<string, Example>> = {
  decane: {
    ...usual,
    summary: 'n-decane at two temperatures, in minutes',
    fuel: 'n-decane',
    temperatures: '[450, 600]',
    protocol: 'quick',
  },
  mixture: {
    ...usual,
    summary: 'a mixture of your own, run until its error bars are small enough',
    fuel: '{n-decane: 0.7, toluene: 0.3}',
    temperatures: '[450, 550]',
    protocol: 'standard',
    tolerance: true,
  },
  forcefields: {
    ...usual,
    summary: 'four force fields across the pseudo-critical drop of n-decane',
    fuel: 'n-decane',
    forcefields: ['fuel-ua', ...published],
    temperatures: '"300:750:50"',
    protocol: 'standard',
  },
  rp3: {
    ...usual,
    summary: 'the C4+ surrogate of RP-3 kerosene',
    fuel: 'C4+',
    temperatures: '"300:750:50"',
    protocol: 'standard',
  },
  biodiesel: {
    ...usual,
    summary: 'soy biodiesel, under the force field that has esters',
    fuel: 'soy-biodiesel',
    forcefields: ['lopls-aa'],
    properties: '[density]',
    temperatures: '[313.15]',
    pressures: '[0.1]',
    protocol: 'standard',
  },
  thesis: {
    ...usual,
    summary: 'n-decane as Shen Yang (Tsinghua University, 2021) ran it, for a cluster',
    fuel: 'n-decane',
    forcefields: published,
    temperatures: '"300:750:50"',
    protocol: 'thesis',
  },
};

export function exampleNamed(name: string): Example {
  const names = Object.keys(EXAMPLES);
  if (names.includes(name)) return EXAMPLES[name]!;
  throw new InputError(
    `unknown example "${name}".${didYouMean(name, names)} The examples are ${names.join(', ')}.`,
  );
}

function refusalOf(id: string, fuel: Fuel): InputError | undefined {
  try {
    for (const property of FUEL_PROPERTIES)
      for (const { species } of fuel.mixture(property, ...UNCORRECTED_STATE))
        topologyOf(loadForceField(id), species);
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** With those of its force fields that have the fuel's molecules, or else the best that does. */
export function exampleFor(example: Example, fuel: Fuel): Example {
  const isAble = (id: string): boolean => !refusalOf(id, fuel);
  const own = example.forcefields.filter(isAble);
  const best = own[0] ?? PREFERRED.find(isAble);
  if (!best) throw refusalOf(PREFERRED[0]!, fuel)!;
  return {
    ...example,
    summary: "your own fuel, at an example's states",
    forcefields: own.length > 0 ? own : [best],
  };
}

/** Writes a commented study.yaml, never over an existing one, and returns its path. */
export function writeExample(folder: string, example: Example): string {
  if (/\.ya?ml$/i.test(folder) || (existsSync(folder) && !statSync(folder).isDirectory()))
    throw new InputError(`${folder} is the name of a file. Name a folder for the study.`);
  const file = join(folder, 'study.yaml');
  if (existsSync(file) || existsSync(join(folder, 'study.yml')))
    throw new InputError(`${folder} already holds a study. Edit it, or name another folder.`);
  const schema = pathToFileURL(assetPath('schema', 'study.schema.json')).href;
  mkdirSync(folder, { recursive: true });
  writeFileSync(
    file,
    renderTemplate('study.yaml', { ...example, forcefields: example.forcefields.join(', '), schema }),
    { flag: 'wx' },
  );
  return file;
}
