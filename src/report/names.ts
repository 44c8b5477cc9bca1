// What a report calls the force fields, and a set of states.
import { listed } from '../base/list.js';
import type { Place } from '../compare/ranking.js';
import type { StateResult } from '../study/results-format.js';
import type { Study } from '../study/types.js';

/** Its title. An edited copy of a force field may have kept the title, and then the id tells them apart. */
export function forceFieldName({ forcefields }: Study, id: string): string {
  const title = forcefields.find((forcefield) => forcefield.id === id)?.title ?? id;
  return forcefields.some((other) => other.id !== id && other.title === title) ? `${title} (${id})` : title;
}

/** The results with each force field's name in place of its id. */
export const withNames = (study: Study, results: readonly StateResult[]): StateResult[] =>
  results.map((result) => ({ ...result, forcefield: forceFieldName(study, result.forcefield) }));

export const conditionText = ({ P_MPa, imposedDensity_kg_m3: density }: Place): string =>
  density ? `${density} kg/m³` : `${P_MPa} MPa`;

export const stateText = (place: Place): string => `${place.T_K} K, ${conditionText(place)}`;

type Key = (result: StateResult) => string;

const temperature: Key = ({ T_K }) => String(T_K);
const KEYS: readonly Key[] = [({ forcefield }) => forcefield, ({ fuel }) => fuel, conditionText, temperature];
/** Every choice of keys, the shortest first. */
const CHOICES = KEYS.reduce<Key[][]>(
  (choices, key) => [...choices, ...choices.map((keys) => [...keys, key])],
  [[]],
).sort((a, b) => a.length - b.length);

/** The fewest words that tell some states from the others, as in "COMPASS, 450 and 610 K; TraPPE-UA, 450 K". */
export function scopeText(own: readonly StateResult[], others: readonly StateResult[]): string {
  const labelOf = (result: StateResult, keys: readonly Key[]): string =>
    keys.map((key) => key(result)).join(', ');
  const keys =
    CHOICES.find((choice) => {
      const labels = new Set(own.map((result) => labelOf(result, choice)));
      return others.every((result) => !labels.has(labelOf(result, choice)));
    }) ?? KEYS;
  const leading = keys.filter((key) => key !== temperature);
  const groups = [...new Set(own.map((result) => labelOf(result, leading)))];
  if (!keys.includes(temperature)) return groups.join('; ');
  return groups
    .map((group) => {
      const temperatures = own.filter((result) => labelOf(result, leading) === group).map(temperature);
      return `${group && `${group}, `}${listed([...new Set(temperatures)])} K`;
    })
    .join('; ');
}
