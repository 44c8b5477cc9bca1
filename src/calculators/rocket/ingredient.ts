import { InputError } from '../../base/errors.js';
import { toFigures } from '../../base/rounding.js';
import {
  ATOMIC_MASS_G_MOL,
  type Atoms,
  atomsBy,
  type Element,
  ELEMENTS,
  productEnthalpyJMol,
  STANDARD_K,
} from './products.js';

/** All that combustion needs to know of a fuel, an oxidizer or their mixture: one mole's atoms and enthalpy. */
export interface Ingredient {
  readonly atoms: Atoms;
  /** That of formation included: the elements at 298.15 K have none. */
  readonly enthalpyJMol: number;
}

const total = <T>(items: readonly T[], term: (item: T) => number): number =>
  items.reduce((sum, item) => sum + term(item), 0);

export const kgPerMol = (atoms: Atoms): number =>
  total(ELEMENTS, (element) => atoms[element] * ATOMIC_MASS_G_MOL[element]) / 1000;

const FORMULA_HELP = `Write ${ELEMENTS.join(', ')} with their counts, as in C10H22 or CH1.95.`;

/** Reads C10H22, CH1.95, C2H5OH or "C 10 H 22". */
export function parseFormula(formula: string): Atoms {
  const text = formula.normalize('NFKC').trim();
  const terms = [...text.matchAll(/([A-Z][a-z]?)\s*(\d+\.?\d*|\.\d+)?\s*/g)];
  if (terms.map(([term]) => term).join('') !== text)
    throw new InputError(`"${text.slice(0, 60)}" is not a formula. ${FORMULA_HELP}`);
  const unknown = terms.find(([, symbol]) => !ELEMENTS.includes(symbol as Element));
  if (unknown)
    throw new InputError(`unknown element "${unknown[1]}": there are no data for it. ${FORMULA_HELP}`);
  const atoms = atomsBy((element) =>
    total(terms, ([, symbol, count = '1']) => (symbol === element ? Number(count) : 0)),
  );
  if (kgPerMol(atoms) > 0 && Number.isFinite(kgPerMol(atoms))) return atoms;
  throw new InputError(`"${text.slice(0, 60)}" has no atoms. ${FORMULA_HELP}`);
}

export const formulaOf = (atoms: Atoms): string =>
  ELEMENTS.filter((element) => atoms[element] > 0)
    .map((element) => element + (atoms[element] === 1 ? '' : toFigures(atoms[element], 6)))
    .join('');

/** One mole of the ideal mixture of these amounts. */
export function blend(parts: readonly (readonly [Ingredient, moles: number])[]): Ingredient {
  const mean = (value: (ingredient: Ingredient) => number): number =>
    total(parts, ([ingredient, moles]) => moles * value(ingredient)) / total(parts, ([, moles]) => moles);
  return {
    atoms: atomsBy((element) => mean(({ atoms }) => atoms[element])),
    enthalpyJMol: mean(({ enthalpyJMol }) => enthalpyJMol),
  };
}

/** Atoms of oxygen that one kilogram takes to burn to CO2, H2O and N2. An oxidizer's is negative. */
export const oxygenDemandMolKg = ({ atoms }: Ingredient): number =>
  (2 * atoms.C + atoms.H / 2 - atoms.O) / kgPerMol(atoms);

/** Oxidizer over fuel by mass. Undefined unless the one gives oxygen and the other takes it. */
export function stoichiometricRatio(fuel: Ingredient, oxidizer: Ingredient): number | undefined {
  const [taken, given] = [oxygenDemandMolKg(fuel), -oxygenDemandMolKg(oxidizer)];
  return taken > 0 && given > 0 ? taken / given : undefined;
}

/** The heat of burning with oxygen to products at 298.15 K: the lower value with steam, the higher with water. */
export function heatingValueJKg({ atoms, enthalpyJMol }: Ingredient, water: 'H2O' | 'H2O(L)'): number {
  const products =
    atoms.C * productEnthalpyJMol('CO2', STANDARD_K) + (atoms.H / 2) * productEnthalpyJMol(water, STANDARD_K);
  return (enthalpyJMol - products) / kgPerMol(atoms);
}
