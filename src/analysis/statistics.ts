import jStat from 'jstat';
import { findRoot } from '../numerics/roots.js';
import { dot, sum } from '../numerics/vectors.js';

export { sum };

/** Half-width of a normal 95 % interval, in standard errors. */
export const Z95 = 1.959964;

export function mean(values: ArrayLike<number>): number {
  return sum(values) / values.length;
}

export function weightedMean(values: ArrayLike<number>, weights: ArrayLike<number>): number {
  return dot(values, weights) / sum(weights);
}

/** Sample variance; zero for a single value. */
export function variance(values: ArrayLike<number>): number {
  const centre = mean(values);
  let total = 0;
  for (let i = 0; i < values.length; i++) total += (values[i]! - centre) ** 2;
  return total / Math.max(1, values.length - 1);
}

/** Standard error of a weighted mean of independent values, from their scatter alone. */
export function scatterError(values: readonly number[], weights: readonly number[]): number {
  const centre = weightedMean(values, weights);
  const squares = values.map((value) => (value - centre) ** 2);
  return Math.sqrt(weightedMean(squares, weights) / Math.max(1, values.length - 1));
}

/** Widens an error that rests on few degrees of freedom, so that 1.96 of it is Student's 95 % interval. */
export function studentFactor(dof: number): number {
  return jStat.studentt.inv(0.975, dof) / Z95;
}

/** Chance of a chi-square at least this large. */
export function chiSquareTail(value: number, dof: number): number {
  // Far out, jstat's continued fraction is not needed and may not converge.
  return value > 50 * (dof + 20) ? 0 : 1 - jStat.chisquare.cdf(value, dof);
}

/** Means of consecutive blocks of `size` values. Values after the last whole block are left out. */
export function blockMeans(series: Float64Array, size: number): Float64Array {
  if (size === 1) return series;
  return Float64Array.from({ length: Math.floor(series.length / size) }, (_, block) =>
    mean(series.subarray(block * size, (block + 1) * size)),
  );
}

/** Numbers from `first` up to `last`, each `ratio` times the one before. */
export function geometricGrid(first: number, last: number, ratio: number): number[] {
  const count = Math.max(0, Math.floor(Math.log(last / first) / Math.log(ratio) + 1e-9) + 1);
  return Array.from({ length: count }, (_, i) => first * ratio ** i);
}

/** Probabilities from their logarithms, given up to a constant. */
export function normalizeLogWeights(logs: readonly number[]): number[] {
  const top = logs.reduce((a, b) => Math.max(a, b));
  const weights = logs.map((log) => Math.exp(log - top));
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}

/** The value below which `probability` of the weight lies. The weights add up to one. */
export function weightedQuantile(
  values: readonly number[],
  weights: readonly number[],
  probability: number,
): number {
  const order = values.map((_, i) => i).sort((a, b) => values[a]! - values[b]!);
  let below = 0;
  return values[order.find((i) => (below += weights[i]!) >= probability) ?? order.at(-1)!]!;
}

/**
 * The standard error, about zero, of a mixture of normal distributions: the half-width of the symmetric interval
 * that holds 95 % of it, over 1.96. Unlike the standard deviation, it is not ruled by a remote, improbable part.
 */
export function intervalError(
  parts: readonly { centre: number; width: number }[],
  weights: readonly number[],
): number {
  const likely = parts
    .map((part, i) => ({ ...part, weight: weights[i]! }))
    .filter(({ weight }) => weight > 1e-6);
  const reach = Math.max(...likely.map(({ centre, width }) => Math.abs(centre) + 3 * width));
  const within = (limit: number): number =>
    sum(
      likely.map(
        ({ centre, width, weight }) =>
          weight * (jStat.normal.cdf(limit, centre, width) - jStat.normal.cdf(-limit, centre, width)),
      ),
    );
  return findRoot((limit) => within(limit) - 0.95, 0, reach, 1e-6 * reach) / Z95;
}
