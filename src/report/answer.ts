// The sentences with which a report opens.
import { listed } from '../base/list.js';
import type { Ranking, Score } from '../compare/ranking.js';
import { type Property, propertyInfo } from '../properties/registry.js';
import type { StateResult } from '../study/results-format.js';
import type { Study } from '../study/types.js';
import { conditionText, stateText } from './names.js';
import { inSentence, withError } from './wording.js';

const offBy = ({ meanPercent, stderrPercent }: Score): string =>
  `${meanPercent.toFixed(1)} ± ${stderrPercent.toFixed(stderrPercent < 0.1 ? 2 : 1)} %`;

const nameOf = ({ forcefield }: Score): string => forcefield;

function clause({ property, yardstick, scores, isComparable, statesLeftOut }: Ranking<Property>): string {
  const name = inSentence(propertyInfo(property).title);
  const against = yardstick === 'ECS' ? 'the ECS model' : `the table "${yardstick}"`;
  const [best] = scores;
  if (!best) return `no ${name} has converged`;
  const { only } = best;
  const where = only
    ? `at ${only.T_K} K and ${conditionText(only)}`
    : `on average over ${best.states} states`;
  const states = statesLeftOut > 0 ? `${where} (not all have converged at the other states)` : where;
  if (scores.length === 1)
    return `the ${name} under ${nameOf(best)} differs from ${against} by ${offBy(best)} ${states}`;
  if (!isComparable)
    return `the force fields cannot be ranked in ${name}, since no state has converged under all of them`;
  const level = scores.filter(({ beaten }) => !beaten);
  return level.length === 1
    ? `${nameOf(best)} comes closest to ${against} in ${name}, differing by ${offBy(best)} ${states}`
    : `${listed(level.map(nameOf))} cannot be told apart in ${name}, differing from ${against} by ${listed(level.map(offBy))} ${states}`;
}

/** For a property that has nothing to be compared with. */
function plainClause(property: Property, results: readonly StateResult[]): string {
  const { title, unit } = propertyInfo(property);
  const converged = results.filter((result) => result[property]?.converged);
  const [only] = converged;
  const estimate = only?.[property];
  if (!estimate) return `no ${inSentence(title)} has converged`;
  return converged.length === 1
    ? `the ${inSentence(title)} at ${stateText(only)} is ${withError(estimate)} ${unit.text}`
    : `the ${inSentence(title)} has converged at ${converged.length} of ${results.length} states`;
}

/** One for each fuel. A property is held against the reference that covers most of its states, and a table before ECS. */
export function answers(
  study: Study,
  results: readonly StateResult[],
  rankings: readonly Ranking<Property>[],
): string[] {
  return study.fuels.map(({ name }) => {
    const own = results.filter(({ fuel }) => fuel === name);
    if (own.every((result) => study.properties.every((property) => !result[property]?.converged)))
      return `For ${name}, no result has converged yet, so none should be quoted.`;
    const clauses = study.properties.map((property) => {
      const usable = rankings.filter(
        (ranking) => ranking.fuel === name && ranking.property === property && ranking.scores.length > 0,
      );
      const states = ({ yardstick, scores }: Ranking): number =>
        yardstick === 'ECS' ? 0 : (scores[0]?.states ?? 0);
      const [ranking] = usable.toSorted((a, b) => states(b) - states(a));
      return ranking ? clause(ranking) : plainClause(property, own);
    });
    return `For ${name}, ${clauses.join('; ')}.`;
  });
}
