import { InputError } from '../base/errors.js';
import { listed } from '../base/list.js';
import { bondsOf, inBenzeneRing, type Molecule, symmetryRanks } from '../fuel/molecule.js';
import { distance, isCis, type Vector } from '../fuel/vector.js';
import { coefficientLines } from './coefficients.js';
import { isCarbonyl } from './groups.js';
import { forceFieldIds, loadForceField } from './load.js';
import { Lookup } from './lookup.js';
import { type Note, notesOfRow, sourcesOf } from './notes.js';
import type { AtomType, ForceField, TermKind } from './schema.js';
import { covers, type IsCis, MissingParameter, typeOf } from './typing.js';

export interface Site {
  /** The atom of the molecule that the site sits on. */
  readonly atom: number;
  readonly type: AtomType;
  readonly charge: number;
}

export interface Term {
  /** Indices into `sites`, in the order that LAMMPS is given. */
  readonly sites: readonly number[];
  readonly label: string;
  readonly coefficients: readonly string[];
}

/** One molecule under one force field. */
export interface Topology {
  readonly sites: readonly Site[];
  readonly terms: Readonly<Record<TermKind, readonly Term[]>>;
  /** The conventions and fallbacks that it rests on. */
  readonly notes: readonly Note[];
  /** Of the parameters that it uses. */
  readonly sources: readonly string[];
}

/** The positions of a file, or those that will be built. The latter are costly, and only a double bond asks for them. */
export type Geometry = readonly Vector[] | (() => readonly Vector[]);

const CAGE: Note = {
  text: 'Bridged and spiro rings take the angles and torsions of simple rings, which were not fitted to such strained molecules.',
  isTransfer: true,
};

/** Whether two rings share one atom, or more than the two of a bond. */
const isCage = ({ rings }: Molecule): boolean =>
  rings.some((a, n) =>
    rings.slice(0, n).some((b) => ![0, 2].includes(a.filter((atom) => b.includes(atom)).length)),
  );

function subsets(items: readonly number[], size: number): number[][] {
  if (size === 0) return [[]];
  return items.flatMap((item, n) => subsets(items.slice(n + 1), size - 1).map((rest) => [item, ...rest]));
}

/**
 * Harmonic and cvff impropers depend on the order of their outer atoms, so that order must not come from the
 * numbering: aromatic atoms go first and oxygens last, a carbonyl's last of all, then the graph decides, and between equivalent atoms the shorter bond.
 */
function outerOrder(
  molecule: Molecule,
  positions?: readonly Vector[],
): (centre: number) => (a: number, b: number) => number {
  const ranks = symmetryRanks(molecule);
  const length = (a: number, b: number): number => (positions ? distance(positions[a]!, positions[b]!) : 0);
  const spread = (a: number): number => ranks.reduce((sum, _, b) => sum + length(a, b), 0);
  const beyondRounding = (difference: number): number => (Math.abs(difference) < 1e-9 ? 0 : difference);
  const lateness = (atom: number): number =>
    molecule.elements[atom] === 'O' ? 1 + Number(isCarbonyl(molecule, atom)) : 0;
  return (centre) => (a, b) =>
    Number(inBenzeneRing(molecule, b)) - Number(inBenzeneRing(molecule, a)) ||
    lateness(a) - lateness(b) ||
    ranks[b]! - ranks[a]! ||
    beyondRounding(length(centre, a) - length(centre, b)) ||
    spread(a) - spread(b);
}

function topologyUnder(forcefield: ForceField, molecule: Molecule, geometry: Geometry): Topology {
  const positions = typeof geometry === 'function' ? undefined : geometry;
  const { elements } = molecule;
  // A united atom absorbs the hydrogens of a carbon, and never a polar one.
  const isAbsorbed = (atom: number): boolean =>
    forcefield.unitedAtom && elements[atom] === 'H' && elements[molecule.neighbours[atom]![0]!] === 'C';
  const atoms = [...elements.keys()].filter((atom) => !isAbsorbed(atom));
  const isCisPath: IsCis = (path) => isCis(typeof geometry === 'function' ? geometry() : geometry, path);
  const types = new Map(atoms.map((atom) => [atom, typeOf(forcefield, molecule, atom, isCisPath)]));
  const neighbours = molecule.neighbours.map((others, atom) =>
    others.filter((other) => types.has(atom) && types.has(other)),
  );
  const lookup = new Lookup(forcefield, molecule, types, isCisPath);

  const sites = atoms.map((atom): Site => {
    const type = types.get(atom)!;
    const charge = neighbours[atom]!.reduce(
      (sum, other) => sum + lookup.increment([atom, other]),
      type.charge,
    );
    return { atom, type, charge: Number(charge.toFixed(10)) + 0 };
  });
  const netCharge = sites.reduce((sum, { charge }) => sum + charge, 0);
  if (Math.abs(netCharge) > 1e-6)
    throw new MissingParameter(
      `${forcefield.title} leaves this molecule a net charge of ${netCharge.toFixed(6)} e, with the types ${[...new Set(sites.map(({ type }) => type.name))].join(', ')}.`,
    );

  const bonds = bondsOf(neighbours);
  const angles = atoms.flatMap((j) => subsets(neighbours[j]!, 2).map(([i, k]) => [i!, j, k!]));
  const dihedrals = bonds
    .flatMap(([j, k]) => neighbours[j]!.flatMap((i) => neighbours[k]!.map((l) => [i, j, k, l])))
    .filter((path) => new Set(path).size === 4);
  const order = outerOrder(molecule, positions);
  const { centres = [], centrePosition = 1 } = forcefield.impropers ?? {};
  const impropers = atoms
    .filter((centre) => covers(centres, types.get(centre)!))
    .flatMap((centre) =>
      subsets(neighbours[centre]!.toSorted(order(centre)), 3).map((outer) =>
        outer.toSpliced(centrePosition - 1, 0, centre),
      ),
    );

  const term = (kind: TermKind, members: readonly number[]): Term => ({
    sites: members.map((atom) => atoms.indexOf(atom)),
    label: lookup.label(members),
    coefficients: coefficientLines(lookup, kind, members),
  });
  // One direction for each kind of path, so that a path and its reverse share a LAMMPS type.
  const directed = (path: readonly number[]): readonly number[] =>
    lookup.label(path) <= lookup.label(path.toReversed()) ? path : path.toReversed();
  const terms = {
    bond: bonds.map((path) => term('bond', directed(path))),
    angle: angles.map((path) => term('angle', directed(path))),
    dihedral: dihedrals.map((path) => term('dihedral', directed(path))),
    improper: impropers.map((members) => term('improper', members)),
  };
  const notes = [forcefield.pair, forcefield.types, ...types.values()].flatMap((block) => notesOfRow(block));
  return {
    sites,
    terms,
    notes: [...notes, ...lookup.notes, ...(isCage(molecule) ? [CAGE] : [])],
    sources: sourcesOf(forcefield, new Set([...types.values(), ...lookup.rows])),
  };
}

function tryTopology(...args: Parameters<typeof topologyUnder>): Topology | MissingParameter {
  try {
    return topologyUnder(...args);
  } catch (error) {
    if (error instanceof MissingParameter) return error;
    throw error;
  }
}

/**
 * Types a molecule and gives every term its parameters. A missing one is an InputError that names the atoms, and the
 * force fields that have the whole molecule.
 */
export function assignParameters(forcefield: ForceField, molecule: Molecule, geometry: Geometry): Topology {
  const found = tryTopology(forcefield, molecule, geometry);
  if (!(found instanceof MissingParameter)) return found;
  const able = forceFieldIds().filter(
    (id) => !(tryTopology(loadForceField(id), molecule, geometry) instanceof MissingParameter),
  );
  const fix =
    able.length > 0
      ? `${listed(able)} ${able.length > 1 ? 'have' : 'has'} this molecule. Use ${able.length > 1 ? 'one of them' : 'that force field'}, or add`
      : 'No force field that fuelmd ships has this molecule. Add';
  throw new InputError(`${found.message} ${fix} the parameter to a copy of the file.`);
}
