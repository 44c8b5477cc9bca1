// Compares sheared runs that each found their own rates.
import { solveLinear } from '../dist/numerics/linear.js';
import { sum } from '../dist/numerics/vectors.js';

/**
 * Each run's viscosity over the first's, at equal shear rates. All are fitted with one parabola in ln η against ln rate,
 * and differ only by a factor. That spares a ratio the errors of two extrapolations.
 */
export function changesPercent(results) {
  const curves = results.map(({ simulations }) => simulations.viscosity.details.rates);
  const middle = curves[0][1].rate_per_s;
  const points = curves.flatMap((rates, run) =>
    rates.map(({ rate_per_s, value, stderr }) => {
      const x = Math.log(rate_per_s / middle);
      const terms = [1, ...results.slice(1).map((_, i) => Number(i + 1 === run)), x, x ** 2];
      return { terms, y: Math.log(value), weight: (value / stderr) ** 2 };
    }),
  );
  const indices = points[0].terms.map((_, i) => i);
  const over = (pick) =>
    indices.map((i) => sum(points.map((point) => point.weight * point.terms[i] * pick(point))));
  const normal = indices.map((j) => over(({ terms }) => terms[j]));
  const logs = solveLinear(
    normal,
    over(({ y }) => y),
  );
  return results.map((_, run) => {
    if (run === 0) return undefined;
    const variance = solveLinear(
      normal,
      indices.map((i) => Number(i === run)),
    )[run];
    return { value: 100 * Math.expm1(logs[run]), stderr: 100 * Math.exp(logs[run]) * Math.sqrt(variance) };
  });
}
