// From the flags of `fuelmd fit` to the options of `fitSurrogate`.
import { InputError } from '../base/errors.js';
import { FUEL_PROPERTIES } from '../fuel/fuel.js';
import type { Basis } from '../fuel/surrogate-format.js';
import type { FitOptions } from '../operations/fit.js';
import type { ModelOptions } from './fuel-options.js';
import { once } from './repeats.js';
import { choose, positiveNumber, tableOptionsFrom, type TableFlags } from './table-options.js';

export interface FitFlags extends ModelOptions, TableFlags {
  readonly fuel?: string;
  readonly basis?: Basis;
  readonly property?: string[];
  readonly components?: string[];
  readonly count?: string;
  readonly bound?: string[];
  readonly method: string;
  readonly seed: string;
  readonly within?: string;
  readonly pseudoCritical?: string;
  readonly pseudoCriticalTolerance: string;
  readonly add?: string;
  readonly factor?: boolean;
  readonly cache?: string;
  readonly output?: string;
  readonly plot?: string;
  readonly json?: boolean;
}

function propertiesFrom(lists: readonly string[]): FitOptions['properties'] {
  const items = lists.flatMap((list) => list.split(/[,+]/)).map((item) => item.split(/[=:](.*)/));
  const nameOf = ([name = '']: string[]): (typeof FUEL_PROPERTIES)[number] =>
    choose('--property', name, FUEL_PROPERTIES);
  if (items.every(({ length }) => length === 1)) return items.map(nameOf);
  return Object.fromEntries(
    items.map((item) => [
      nameOf(item),
      positiveNumber('--property', item[1] ?? '1', 'density=2,viscosity=1'),
    ]),
  );
}

function boundsFrom(lists: readonly string[]): Record<string, string> {
  const bounds = new Map<string, string>();
  for (const item of lists.flatMap((list) => list.split(/,(?=\s*[a-z])/i))) {
    const [, name, sign, value] = /^\s*([^<>=]+?)\s*([<>]?)=?(?<=[<>=])(.+)$/.exec(item) ?? [];
    if (!name || !value)
      throw new InputError(`--bound: cannot read "${item}". Example: --bound aromatics=0:5`);
    const interval = sign === '<' ? `:${value}` : sign === '>' ? `${value}:` : value;
    bounds.set(name, once(`--bound ${name}`)(interval, bounds.get(name)));
  }
  return Object.fromEntries(bounds);
}

export function fitOptionsFrom(flags: FitFlags): FitOptions {
  const { fuel, basis, model, pseudoCritical, add, factor, cache, output, plot, property, count, within } =
    flags;
  if (!/^\d{1,15}$/.test(flags.seed))
    throw new InputError(`--seed: "${flags.seed}" is not a whole number. Example: --seed 2`);
  return {
    ...tableOptionsFrom(flags),
    ...{ fuel, basis, model, pseudoCritical, add, factor, cache, output, plot },
    speciesFile: flags.species,
    saturatedFile: flags.saturated,
    properties: property && propertiesFrom(property),
    components: flags.components?.join('+'),
    count: count === undefined ? undefined : positiveNumber('--count', count, '5'),
    bounds: boundsFrom(flags.bound ?? []),
    method: choose('--method', flags.method, ['ga', 'ann'] as const),
    seed: Number(flags.seed),
    within: within === undefined ? undefined : positiveNumber('--within', within, '0.5'),
    pseudoCriticalTolerance: positiveNumber(
      '--pseudo-critical-tolerance',
      flags.pseudoCriticalTolerance,
      '2',
    ),
  };
}
