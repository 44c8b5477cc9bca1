import { InputError } from '../base/errors.js';
import { itemAt } from '../base/list.js';
import { toFigures } from '../base/rounding.js';
import { parseUnit, standardUnit, type Quantity, type Unit } from './spellings.js';

export { findUnit, parseUnit, standardUnit, unitNames, type Quantity, type Unit } from './spellings.js';

/** Lowest and highest value allowed, in the quantity's standard unit. */
export type Limits = readonly [number, number];

export const MAX_RANGE_VALUES = 100_000;

const EXAMPLES: Partial<Record<Quantity, { one: string; many: string }>> = {
  temperature: { one: '300 or "25 C"', many: '300 or 300,400 or 300:750:10 (min:max:step) or "25:100:25 C"' },
  pressure: { one: '3 or "30 bar"', many: '3 or 3,5 or 3:6:0.5 (min:max:step) or "30:60:10 bar"' },
};

/** Removes the dust that floating-point arithmetic leaves, as in 0.30000000000000004. */
export const withoutDust = (value: number): number => toFigures(value, 12);

/** The value in the quantity's standard unit: K, MPa, kg/m3, uPa*s, J/(kg*K), W/(m*K), m/s, mm or mm2. */
export function toStandard(value: number, unit: Unit, molarMassGMol?: number): number {
  if (unit.molarMassPower && molarMassGMol === undefined)
    throw new InputError(`${unit.name} cannot be converted without a molar mass.`);
  const perMass = unit.molarMassPower ? molarMassGMol! ** unit.molarMassPower : 1;
  return withoutDust((value + (unit.offset ?? 0)) * unit.scale * perMass);
}

interface Term {
  readonly value: number;
  readonly unit?: Unit;
}

function parseTerm(quantity: Quantity, text: string): Term {
  const [, digits, unit] =
    /^([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*([^\d\s.,:+-].*)?$/i.exec(text.trim()) ?? [];
  if (!Number.isFinite(Number(digits)))
    throw new InputError(text.trim() ? `"${text.trim()}" is not a number.` : 'a number is missing.');
  return { value: Number(digits), unit: unit === undefined ? undefined : parseUnit(quantity, unit) };
}

function checked(quantity: Quantity, value: number, limits?: Limits): number {
  if (limits ? value >= limits[0] && value <= limits[1] : value > 0 && value < Infinity) return value;
  throw new InputError(`${value} ${standardUnit(quantity)} is out of range.`);
}

/** Ends the message of any InputError with the valid range and an example. */
function withHelp<T>(
  quantity: Quantity,
  form: 'one' | 'many',
  limits: Limits | undefined,
  parse: () => T,
): T {
  try {
    return parse();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const unit = standardUnit(quantity);
    const range = limits ? `${limits[0]} to ${limits[1]} ${unit}` : `above 0 ${unit}`;
    const example = EXAMPLES[quantity]?.[form] ?? `2 or "2 ${unit}"`;
    throw new InputError(`${error.message} The valid range is ${range}. Example: ${example}.`);
  }
}

const plain = (given: number | string): string => String(given).normalize('NFKC').replace(/−/g, '-');

/** A number in the standard unit, or text such as "25 C" or "30 bar". Without limits it must be positive. */
export function parseQuantity(quantity: Quantity, given: number | string, limits?: Limits): number {
  return withHelp(quantity, 'one', limits, () => {
    const { value, unit } = parseTerm(quantity, plain(given));
    return checked(quantity, unit ? toStandard(value, unit) : value, limits);
  });
}

/** A unit written once, at the end, holds for every number. A step without one takes that of its range. */
function withUnits(quantity: Quantity, items: readonly Term[][]): Required<Term>[][] {
  const terms = items.flat();
  const sharesLast = terms.slice(0, -1).every(({ unit }) => !unit);
  const shared = sharesLast
    ? (itemAt(terms, -1).unit ?? parseUnit(quantity, standardUnit(quantity)))
    : undefined;
  return items.map((item) => {
    const named = item.flatMap(({ unit }) => unit ?? []);
    const own = new Set(named.map(({ name }) => name)).size === 1 ? named[0] : undefined;
    return item.map(({ value, unit = shared ?? own }) => {
      if (!unit) throw new InputError(`the unit of ${value} is unclear. Give each number its unit.`);
      return { value, unit };
    });
  });
}

const tooMany = (): InputError =>
  new InputError(`this is more than the limit of ${MAX_RANGE_VALUES} values. Use a larger step.`);

function expand(quantity: Quantity, item: readonly Required<Term>[], limits?: Limits): number[] {
  if (item.length !== 1 && item.length !== 3) throw new InputError('a range has three parts, min:max:step.');
  const [min, max] = item
    .slice(0, 2)
    .map(({ value, unit }) => checked(quantity, toStandard(value, unit), limits)) as [number, number?];
  if (max === undefined) return [min];
  // A step is a difference, to which a temperature scale's offset does not apply.
  const step = itemAt(item, 2).value * itemAt(item, 2).unit.scale;
  if (!(step > 0)) throw new InputError('the step must be greater than zero.');
  if (max < min) throw new InputError('a range begins with its lower end.');
  // The ends were rounded to 12 figures, which must not cost the range its last value.
  const count = Math.floor((max - min) / step + Math.min((1e-11 * max) / step, 0.01)) + 1;
  if (count > MAX_RANGE_VALUES) throw tooMany();
  return Array.from({ length: count }, (_, i) => Math.min(withoutDust(min + i * step), max));
}

/**
 * Values in the standard unit, in the order given and without repeats, from `300`, `300,400`, `300:750:10` or
 * `25:100:25 C`. A range stops at its last step that is not past the upper end.
 */
export function parseRange(quantity: Quantity, given: number | string, limits?: Limits): number[] {
  return withHelp(quantity, 'many', limits, () => {
    const items = plain(given)
      .split(',')
      .map((item) => item.split(':').map((term) => parseTerm(quantity, term)));
    const values = new Set<number>();
    for (const item of withUnits(quantity, items)) {
      for (const value of expand(quantity, item, limits)) values.add(value);
      if (values.size > MAX_RANGE_VALUES) throw tooMany();
    }
    return [...values];
  });
}
