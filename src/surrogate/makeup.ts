// What a mixture is made of: its families, H/C ratio and molar mass, as results, as bounds and as targets.
import { InputError } from '../base/errors.js';
import { toFigures } from '../base/rounding.js';
import { FAMILIES, type Family, type Mixture, type Species } from '../fuel/species.js';
import { dot, sum } from '../numerics/vectors.js';

const GROUPS = {
  alkanes: ['n-alkane', 'isoalkane'],
  cycloalkanes: ['monocycloalkane', 'dicycloalkane', 'tricycloalkane'],
  aromatics: ['alkylbenzene', 'cycloaromatic', 'diaromatic', 'triaromatic'],
} as const satisfies Record<string, readonly Family[]>;

export const MEASURES = [
  ...FAMILIES,
  'alkanes',
  'cycloalkanes',
  'aromatics',
  'hydrogenToCarbon',
  'molarMass',
] as const;
/** Families and their groups are in percent by mass, the molar mass in g/mol. */
export type Measure = (typeof MEASURES)[number];

export interface Bound {
  readonly measure: Measure;
  readonly low: number;
  readonly high: number;
}

export const isShare = (measure: Measure): boolean =>
  measure !== 'hydrogenToCarbon' && measure !== 'molarMass';

/** Every measure is Σ x a / Σ x b over the mole fractions x. This gives a species' a and b. */
function termsOf(
  measure: Measure,
  { family, molarMassGMol, hydrogens = NaN, carbons = NaN }: Species,
): [number, number] {
  if (measure === 'molarMass') return [molarMassGMol, 1];
  if (measure === 'hydrogenToCarbon') return [hydrogens, carbons];
  const families: readonly string[] = measure in GROUPS ? GROUPS[measure as keyof typeof GROUPS] : [measure];
  return [family === undefined ? NaN : families.includes(family) ? 100 * molarMassGMol : 0, molarMassGMol];
}

/** NaN for a species of the user's own without a SMILES. */
export function measureOf(measure: Measure, mixture: Mixture): number {
  const present = mixture.filter(({ moleFraction }) => moleFraction !== 0);
  const total = (k: 0 | 1): number =>
    sum(present.map((part) => part.moleFraction * termsOf(measure, part.species)[k]));
  return total(0) / total(1);
}

export interface Makeup {
  readonly molarMassGMol: number;
  /** These two are absent where a species has no SMILES. */
  readonly hydrogenToCarbon?: number;
  readonly familiesMassPercent?: Partial<Record<Family, number>>;
}

export function makeupOf(mixture: Mixture): Makeup {
  const [molarMassGMol, hydrogenToCarbon] = [
    measureOf('molarMass', mixture),
    measureOf('hydrogenToCarbon', mixture),
  ];
  if (Number.isNaN(hydrogenToCarbon)) return { molarMassGMol };
  const shares = FAMILIES.map((family) => [family, measureOf(family, mixture)] as const);
  return {
    molarMassGMol,
    hydrogenToCarbon,
    familiesMassPercent: Object.fromEntries(shares.filter(([, share]) => share > 0)),
  };
}

export function requireStructures(species: readonly Species[], measures: readonly Measure[]): void {
  const unknown = species.find((one) => measures.some((measure) => Number.isNaN(termsOf(measure, one)[0])));
  if (unknown)
    throw new InputError(
      `${unknown.name} has no SMILES, so its family and H/C ratio are unknown. Add one to the species file.`,
    );
}

/** The size against which a miss is judged. */
const SCALES = { share: 100, hydrogenToCarbon: 2, molarMass: 150 };
const scaleOf = (measure: Measure): number =>
  SCALES[measure === 'hydrogenToCarbon' || measure === 'molarMass' ? measure : 'share'];

// The search aims this far inside a bound, so that what is left of its miss, and rounding, do not cross it.
const MARGIN = 3e-4;
// For a bound of no width, such as molarMass=160.
const TOLERANCE = 2e-4;

/** A bound on a ratio is linear in the mole fractions: each row c asks for c·x ≥ 0. */
export function boundRows(bounds: readonly Bound[], components: readonly Species[]): number[][] {
  return bounds.flatMap(({ measure, low, high }) => {
    const terms = components.map((species) => termsOf(measure, species));
    const size = (scaleOf(measure) * sum(terms.map(([, b]) => b))) / terms.length;
    const margin = Math.min(
      MARGIN * scaleOf(measure),
      (Math.min(high, isShare(measure) ? 100 : Infinity) - low) / 4,
    );
    return [
      ...(low > 0 ? [terms.map(([a, b]) => (a - (low + margin) * b) / size)] : []),
      ...(high < (isShare(measure) ? 100 : Infinity)
        ? [terms.map(([a, b]) => ((high - margin) * b - a) / size)]
        : []),
    ];
  });
}

export const slackOf = (row: readonly number[], fractions: readonly number[]): number =>
  dot(row, fractions.slice(0, row.length));

export function requireBounds(bounds: readonly Bound[], mixture: Mixture): void {
  for (const { measure, low, high } of bounds) {
    const [value, tolerance] = [measureOf(measure, mixture), TOLERANCE * scaleOf(measure)];
    if (value < low - tolerance || value > high + tolerance)
      throw new InputError(
        `no mixture of these components was found within the bounds: the nearest has ${measure} = ${toFigures(value, 4)}${isShare(measure) ? ' %' : ''}, ` +
          `which is ${value < low ? `below ${low}` : `above ${high}`}. Widen the bounds, or allow more or other components.`,
      );
  }
}

/**
 * What a miss costs, for a mean deviation of the properties that costs 1. A few species cannot hold every family,
 * so the broad classes count most: 5 % of the mass in the wrong class weighs as much as 2.7 % in the properties.
 */
const TARGET_WEIGHTS: readonly (readonly [Measure, number])[] = [
  ...(['n-alkane', 'isoalkane', 'cycloalkanes', 'alkene', 'aromatics'] as const).map(
    (name) => [name, 0.25] as const,
  ),
  ...[...GROUPS.cycloalkanes, ...GROUPS.aromatics].map((name) => [name, 0.02] as const),
  ['hydrogenToCarbon', 0.3],
  ['molarMass', 0.1],
];

/** How far a mixture's make-up is from the target's, and the weight of each miss. */
export function makeupMisses(target: Mixture): { weights: number[]; of: (mixture: Mixture) => number[] } {
  const aims = TARGET_WEIGHTS.map(([measure, weight]) => ({
    measure,
    weight,
    value: measureOf(measure, target),
  }));
  return {
    weights: aims.map(({ weight }) => weight),
    of: (mixture) =>
      aims.map(({ measure, value }) => (measureOf(measure, mixture) - value) / scaleOf(measure)),
  };
}
