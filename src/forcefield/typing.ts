import { InputError } from '../base/errors.js';
import { itemAt } from '../base/list.js';
import {
  atomName,
  bondDistances,
  heavyAtomsOf,
  hydrogenCount,
  inBenzeneRing,
  inDoubleBond,
  type Molecule,
  ringSize,
} from '../fuel/molecule.js';
import { type Group, groupOf, isCarbonyl } from './groups.js';
import type { AtomType, ForceField } from './schema.js';

/** Another force field may have it. */
export class MissingParameter extends InputError {}

export const classOf = (type: AtomType): string => type.class ?? type.name;

/** Whether any of the names, which may be types, classes or `*`, covers the type. `*` is never oxygen. */
export const covers = (names: readonly string[], type: AtomType): boolean =>
  names.some(
    (name) => (name === '*' && type.match.element !== 'O') || name === type.name || name === type.class,
  );

/** A condition that is not stated holds. */
export const allows = (allowed: readonly number[] | undefined, value: number): boolean =>
  allowed?.includes(value) ?? true;

function longestChain(molecule: Molecule): number {
  const carbons = heavyAtomsOf(molecule);
  const farthest = (start: number): number => {
    const bonds = bondDistances(molecule.neighbours, start);
    return Math.max(...carbons.map((carbon) => bonds[carbon]!));
  };
  return 1 + Math.max(...carbons.map(farthest));
}

/** Whether the ends of a path of four atoms lie on one side of its middle bond, in the molecule as it is built. */
export type IsCis = (path: readonly number[]) => boolean;

function isTransFused(molecule: Molecule, atom: number, isCis: IsCis): boolean {
  const { neighbours, rings } = molecule;
  return neighbours[atom]!.some((other) => {
    const fused = rings.filter((ring) => ring.includes(atom) && ring.includes(other));
    const [near, far] = [atom, other].map((end) =>
      neighbours[end]!.filter((next) => !fused.some((ring) => ring.includes(next))),
    );
    return (
      fused.length === 2 &&
      near!.length === 1 &&
      far!.length === 1 &&
      !isCis([near![0]!, atom, other, far![0]!])
    );
  });
}

const GROUP_WORDS: Partial<Record<Group, string>> = {
  ketone: 'a ketone',
  other: 'a group such as a formate or a carbonate',
};

/** The type of an atom: the first row whose conditions all hold. */
export function typeOf(forcefield: ForceField, molecule: Molecule, atom: number, isCis: IsCis): AtomType {
  const neighbours = molecule.neighbours[atom]!;
  const aromatic = inBenzeneRing(molecule, atom);
  const hydrogens = hydrogenCount(molecule, atom);
  const alkene = inDoubleBond(molecule, atom);
  const ringsOn = (centre: number): number =>
    molecule.neighbours[centre]?.filter((other) => inBenzeneRing(molecule, other)).length ?? 0;
  const aromaticNeighbours = ringsOn(atom);
  const substituent = neighbours.find((other) => aromatic && !inBenzeneRing(molecule, other));
  const ring = ringSize(molecule, [atom]);
  const element = molecule.elements[atom];
  const carrier = element === 'H' ? typeOf(forcefield, molecule, itemAt(neighbours, 0), isCis) : undefined;
  const [group, carbonyl] = [groupOf(molecule, atom), isCarbonyl(molecule, atom)];
  const carbonylNeighbours = neighbours.filter((other) => isCarbonyl(molecule, other)).length;
  const type = forcefield.types.rows.find(
    ({ match }) =>
      match.element === element &&
      (group ? match.group?.includes(group) : !match.group) &&
      (match.carbonyl ?? false) === carbonyl &&
      allows(match.carbonylNeighbours, carbonylNeighbours) &&
      (match.aromatic ?? aromatic) === aromatic &&
      (match.alkene ?? false) === alkene &&
      allows(match.substituentRings, substituent === undefined ? 0 : ringsOn(substituent)) &&
      allows(match.hydrogens, hydrogens) &&
      allows(match.aromaticNeighbours, aromaticNeighbours) &&
      allows(match.ring, ring) &&
      allows(match.rings, molecule.rings.filter((members) => members.includes(atom)).length) &&
      (match.transFused === undefined || match.transFused === isTransFused(molecule, atom, isCis)) &&
      (match.longestChain?.includes(longestChain(molecule)) ?? true) &&
      !match.exceptRing?.includes(ring) &&
      (!match.on || (carrier !== undefined && covers(match.on, carrier))),
  );
  if (type) return type;
  const kind = aromatic ? 'an aromatic' : alkene ? 'an alkene' : carbonyl ? 'a carbonyl' : 'a saturated';
  const description = carrier
    ? `a hydrogen on ${carrier.name}`
    : `${kind} ${element === 'O' ? 'oxygen' : 'carbon'} with ${hydrogens} H` +
      (group ? `, in ${GROUP_WORDS[group] ?? `an ${group}`}` : '') +
      (ring > 0 ? `, in a ring of ${ring}` : '') +
      (aromaticNeighbours > 0 ? `, bonded to ${aromaticNeighbours} aromatic C` : '');
  throw new MissingParameter(
    `${forcefield.title} has no atom type for ${atomName(molecule.elements, atom)} (${description}).`,
  );
}
