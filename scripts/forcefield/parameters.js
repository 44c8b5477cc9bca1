// The parameters that a fit may move, and the force-field file that has them moved.
import { parseDocument } from 'yaml';

/**
 * @typedef {{kind: 'epsilon' | 'sigma' | 'barrier', label: string, spread: number,
 *   sites?: string[], parent?: string, dihedral?: number, about?: string[][]}} Parameter
 */

/** @returns {Parameter[]} From the list in fit.yaml. */
export const parametersOf = (entries) =>
  entries.flatMap((entry) =>
    ['epsilon', 'sigma', 'barrier']
      .filter((kind) => entry[kind])
      .map((kind) => ({
        ...entry,
        kind,
        spread: entry[kind],
        label: `${kind} ${entry.sites?.[0] ?? entry.dihedral}`,
      })),
  );

/** @type {(parameter: Parameter, factors: Record<string, number | null>) => number} */
export const factorOf = ({ kind, label, parent }, factors) =>
  factors[label] ?? factors[`${kind} ${parent}`] ?? 1;

const rounded = (value) => Number(value.toPrecision(6));
/** c3 (1 + cos 3φ) is c3 (1 - 3 cos φ + 4 cos³ φ). */
const THREEFOLD = [1, -3, 0, 4];

/** @param {Record<string, number>} factors By label. A parameter that has none stays as it is. */
export function withFactors(text, parameters, factors) {
  const file = parseDocument(text);
  for (const parameter of parameters) {
    const { kind, sites, dihedral } = parameter;
    const factor = factorOf(parameter, factors);
    if (kind === 'barrier') {
      const values = file.getIn(['dihedrals', 'rows', dihedral - 1, 'values']);
      const rise = (values.get(3) / THREEFOLD[3]) * (factor - 1);
      THREEFOLD.forEach((share, n) => values.set(n, rounded(values.get(n) + share * rise)));
    } else
      for (const row of file.getIn(['types', 'rows']).items)
        if (sites.includes(row.get('name'))) row.set(kind, rounded(row.get(kind) * factor));
  }
  return file.toString({ lineWidth: 0, flowCollectionPadding: false });
}
