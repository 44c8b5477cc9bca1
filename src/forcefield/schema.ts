import { z } from 'zod';
import { ELEMENTS } from '../fuel/elements.js';
import { GROUPS } from './groups.js';

// Names go into LAMMPS and moltemplate inputs, so they can be nothing but plain words.
const word = z.string().regex(/^[A-Za-z0-9]{1,20}$/, 'use 1 to 20 letters and digits');
const name = z.union([word, z.int().nonnegative().transform(String)]);
const oneOrMore = <T extends z.ZodType>(item: T): z.ZodType<z.output<T>[]> =>
  z.preprocess((value) => (Array.isArray(value) ? value : [value]), z.array(item).min(1));
const counts = oneOrMore(z.int().nonnegative()).optional();
const source = z.string().min(1);
/** Shown with the results whenever the block or row is used. */
const note = z.string().optional();
const remarks = {
  note,
  /** A note that is a warning too: the row was published for other atoms than those it is used for. */
  transfer: note,
};

const atomType = z.strictObject({
  name,
  /** A second name that bonded terms may use, shared by several types. */
  class: name.optional(),
  match: z.strictObject({
    element: z.enum(ELEMENTS),
    aromatic: z.boolean().optional(),
    /** These three must be stated where they hold, so that no alkane's type is given to a double bond or beside oxygen. */
    alkene: z.literal(true).optional(),
    carbonyl: z.literal(true).optional(),
    group: oneOrMore(z.enum(GROUPS)).optional(),
    /** For a carbon: how many carbonyl carbons it is bonded to. */
    carbonylNeighbours: counts,
    hydrogens: counts,
    aromaticNeighbours: counts,
    ring: counts,
    exceptRing: counts,
    /** How many rings it lies in. */
    rings: counts,
    /** Whether it is an end of a bond at which two rings are fused trans. */
    transFused: z.boolean().optional(),
    /** Carbons in the longest chain of the molecule. */
    longestChain: counts,
    /** For an aromatic carbon: how many aromatic carbons its substituent is bonded to, this one included. */
    substituentRings: counts,
    /** For a hydrogen: types or classes of the atom that it is bonded to. */
    on: oneOrMore(name).optional(),
  }),
  mass: z.number().positive(),
  charge: z.number().default(0),
  epsilon: z.number().nonnegative(),
  sigma: z.number().positive(),
  /** Of the Mie law's repulsion. Its attraction always falls as the sixth power. */
  exponent: z.number().min(7).max(40).optional(),
  ...remarks,
});

const row = z.strictObject({
  atoms: z.array(oneOrMore(z.union([z.literal('*'), name], 'use a type, a class, "*" or a list of them'))),
  ring: counts,
  centralRing: counts,
  /** For a torsion: the side on which its ends are in the molecule as it is built. */
  isomer: z.enum(['cis', 'trans']).optional(),
  values: z.array(z.number()),
  ...remarks,
});

const block = { source, note, rows: z.array(row) };
const crossTerms = z
  .strictObject({ ...block, missing: z.enum(['error', 'zero']).default('error') })
  .optional();

export const forceFieldFile = z.strictObject({
  formatVersion: z.literal(1),
  id: z.string().regex(/^[a-z0-9][a-z0-9-]{0,39}$/, 'use up to 40 small letters, digits and hyphens'),
  title: z.string().min(1),
  unitedAtom: z.boolean(),
  pair: z.strictObject({
    source,
    note,
    style: z.enum(['lj/cut', 'lj/class2', 'mie/cut']),
    /** Whether Coulomb forces are summed even for molecules without charges. Those that have any always get them. */
    charged: z.boolean(),
    /** Long-range Coulomb forces are then never left out. A job sets it where its molecules' charges ask for it. */
    polar: z.literal(true).optional(),
    cutoffA: z.number().positive(),
    /** Takes its place from twice the critical density up, where the tail correction holds from nearer in. */
    liquidCutoffA: z.number().positive().optional(),
    mixing: z.enum(['arithmetic', 'geometric', 'sixthpower']),
    tail: z.boolean(),
    /** Weight of Lennard-Jones and Coulomb terms between atoms three bonds apart. Nearer pairs are excluded. */
    weight14: z.number().min(0).max(1),
  }),
  types: z.strictObject({ source, note, rows: z.array(atomType).min(1) }),
  bondIncrements: z.strictObject(block).optional(),
  bonds: z.strictObject({ ...block, style: z.enum(['harmonic', 'class2']) }),
  angles: z.strictObject({ ...block, style: z.enum(['harmonic', 'class2']) }),
  dihedrals: z.strictObject({ ...block, style: z.enum(['opls', 'multi/harmonic', 'class2']) }),
  impropers: z
    .strictObject({
      ...block,
      style: z.enum(['harmonic', 'cvff', 'class2']),
      /** Atoms of these types or classes get one improper for every three of their neighbours. */
      centres: oneOrMore(name),
      /** Where LAMMPS is given the centre among the four atoms, from 1. */
      centrePosition: z.int().min(1).max(4),
      /** No part of the model: `fuelmd energy` reports it apart. */
      restraint: z.boolean().default(false),
    })
    .optional(),
  bondBond: crossTerms,
  bondAngle: crossTerms,
  middleBondTorsion: crossTerms,
  endBondTorsion: crossTerms,
  angleTorsion: crossTerms,
  angleAngleTorsion: crossTerms,
  bondBond13: crossTerms,
  angleAngle: crossTerms,
});

export type ForceFieldFile = z.output<typeof forceFieldFile>;
export type AtomType = z.output<typeof atomType>;
export type Row = z.output<typeof row>;
export type AnyRow = AtomType | Row;

export interface ForceField extends ForceFieldFile {
  /** Of the physical parameters only: titles, sources, notes and comments do not change it. It keys caches, and is never stored. */
  readonly contentHash: string;
}

/** The class-II cross terms: their block, atoms a row, and values a row (or a half of a row, when `halves`). */
export const CROSS_TERMS = {
  bondBond: { title: 'bond-bond', of: 'angles', atoms: 3, values: 1, halves: false },
  bondAngle: { title: 'bond-angle', of: 'angles', atoms: 3, values: 1, halves: true },
  middleBondTorsion: { title: 'middle-bond-torsion', of: 'dihedrals', atoms: 4, values: 3, halves: false },
  endBondTorsion: { title: 'end-bond-torsion', of: 'dihedrals', atoms: 4, values: 3, halves: true },
  angleTorsion: { title: 'angle-torsion', of: 'dihedrals', atoms: 4, values: 3, halves: true },
  angleAngleTorsion: { title: 'angle-angle-torsion', of: 'dihedrals', atoms: 4, values: 1, halves: false },
  bondBond13: { title: 'bond-bond-13', of: 'dihedrals', atoms: 4, values: 1, halves: false },
  angleAngle: { title: 'angle-angle', of: 'impropers', atoms: 4, values: 1, halves: false },
} as const;

export type CrossTerm = keyof typeof CROSS_TERMS;

export const TERM_KINDS = ['bond', 'angle', 'dihedral', 'improper'] as const;
export type TermKind = (typeof TERM_KINDS)[number];
