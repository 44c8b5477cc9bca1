import { InputError } from '../base/errors.js';
import { atomName, inBenzeneRing, isBenzeneRing, type Molecule, ringSize } from '../fuel/molecule.js';
import {
  type AtomType,
  CROSS_TERMS,
  type CrossTerm,
  type ForceField,
  type Row,
  type TermKind,
} from './schema.js';
import { type Note, notesOfRow } from './notes.js';
import { allows, classOf, covers, type IsCis, MissingParameter } from './typing.js';

type Atoms = readonly number[];
type Block = { readonly rows: readonly Row[]; readonly note?: string | undefined };

/** The orders in which a row may name the atoms of a term. An improper's centre comes first and stays. */
function readings(term: TermKind | CrossTerm, atoms: Atoms): Atoms[] {
  const pick = (...orders: string[]): Atoms[] =>
    orders.map((order) => [...order].map((n) => atoms[Number(n)]!));
  if (term === 'improper') return pick('0123', '0132', '0213', '0231', '0312', '0321');
  if (term === 'angleAngle') return pick('0123', '3120');
  return [atoms, atoms.toReversed()];
}

/** Finds the parameters of one molecule's terms, and keeps the rows that it used, with their notes. */
export class Lookup {
  readonly notes: Note[] = [];
  readonly rows = new Set<Row>();

  constructor(
    readonly forcefield: ForceField,
    private readonly molecule: Molecule,
    private readonly types: ReadonlyMap<number, AtomType>,
    private readonly isCis: IsCis,
  ) {}

  /** The classes of the atoms, such as CT-CT-HC. */
  label(atoms: Atoms): string {
    return atoms.map((atom) => classOf(this.types.get(atom)!)).join('-');
  }

  /** The coefficients of a term, as LAMMPS takes them. */
  values(kind: TermKind, atoms: Atoms): number[] {
    return (this.find(this.forcefield[`${kind}s`]!, kind, atoms) ?? this.fail(kind, atoms)).row.values;
  }

  /** The charge that the bond moves to its first atom. */
  increment(atoms: Atoms): number {
    const { bondIncrements } = this.forcefield;
    if (!bondIncrements) return 0;
    const found = this.find(bondIncrements, 'bond', atoms) ?? this.fail('bond increment', atoms);
    return (Number(found.fits[0]) - Number(found.fits[1])) * found.row.values[0]!;
  }

  /** A row read backwards swaps its left and right halves; a row with one half is symmetric. */
  crossTerm(term: CrossTerm, atoms: Atoms): number[] {
    const { title, values: size, halves } = CROSS_TERMS[term];
    const block = this.forcefield[term]!;
    const found = this.find(block, term, atoms);
    if (!found) {
      if (block.missing === 'error') this.fail(title, atoms);
      const text = `No ${title} term is published for {atoms}: it is taken as zero.`;
      this.notes.push({ text, atoms: this.nameOf(term, atoms) });
    }
    const values = found?.row.values ?? Array<number>(size).fill(0);
    if (!halves) return values;
    const [left, right] = [values.slice(0, size), values.slice(-size)];
    if (found?.fits.every(Boolean) && left.join() !== right.join())
      throw new InputError(
        `${term}: the row for ${this.label(atoms)} fits both ways round, so give it one half.`,
      );
    return found?.fits[0] ? [...left, ...right] : [...right, ...left];
  }

  /** Among aromatic atoms only an aromatic ring counts: indane's shared bond is in one, fluorene's link is not. */
  private ringOf(atoms: Atoms): number {
    const aromatic = atoms.every((atom) => inBenzeneRing(this.molecule, atom));
    const rings = this.molecule.rings.filter((ring) => !aromatic || isBenzeneRing(this.molecule, ring));
    return ringSize({ ...this.molecule, rings }, atoms);
  }

  private nameOf(term: TermKind | CrossTerm, atoms: Atoms): string {
    return readings(term, atoms)
      .map((reading) => this.label(reading))
      .sort()[0]!;
  }

  /** The first row that fits, and which readings of the atoms it fits. */
  private find(
    block: Block,
    term: TermKind | CrossTerm,
    atoms: Atoms,
  ): { row: Row; fits: boolean[] } | undefined {
    const orders = readings(term, atoms);
    for (const row of block.rows) {
      const fits = orders.map((order) =>
        order.every((atom, n) => covers(row.atoms[n]!, this.types.get(atom)!)),
      );
      if (!fits.includes(true) || !allows(row.ring, this.ringOf(atoms))) continue;
      if (!allows(row.centralRing, this.ringOf(atoms.slice(1, -1)))) continue;
      if (row.isomer && this.isCis(atoms) !== (row.isomer === 'cis')) continue;
      this.rows.add(row);
      for (const each of [block, row])
        if (each.note ?? ('transfer' in each && each.transfer))
          this.notes.push(...notesOfRow(each, this.nameOf(term, atoms)));
      return { row, fits };
    }
    return undefined;
  }

  private fail(title: string, atoms: Atoms): never {
    const names = atoms.map((atom) => atomName(this.molecule.elements, atom)).join('-');
    const types = atoms.map((atom) => this.types.get(atom)!.name).join('-');
    const ring = this.ringOf(atoms);
    const where = ring > 0 ? `, in a ring of ${ring}` : '';
    throw new MissingParameter(
      `${this.forcefield.title} has no ${title} parameters for atoms ${names} (types ${types}${where}).`,
    );
  }
}
