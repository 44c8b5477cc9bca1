/**
 * Where further sampling tells most about the plateau. A new mean at one rate lowers the plateau's variance by
 * cov² / (variance + noise), taken over the posterior of the laws (Goldstein and Wooff, Bayes Linear Statistics, 2007).
 */
import { dot } from '../../numerics/vectors.js';
import { type FlowCurve, posteriorOf, type ShearOptions } from './flow-curves.js';

/** Rates that gain this share of the best one's for each picosecond run beside it, which saves rounds. */
const NEARLY_BEST = 0.5;

export interface FurtherRun {
  ratePerS: number;
  ps: number;
  /** That of its own mean. */
  stderr: number;
}

/** The fall in the variance of ln η₀ that each run is expected to bring. */
export function expectedGains(options: ShearOptions, runs: readonly FurtherRun[]): number[] {
  const { curves, weights } = posteriorOf(options);
  const average = (values: readonly number[]): number => dot(weights, values);
  const centred = (values: readonly number[]): number[] => {
    const centre = average(values);
    return values.map((value) => value - centre);
  };
  const logs = centred(curves.map(({ plateau }) => Math.log(plateau)));
  return runs.map(({ ratePerS, stderr }) => {
    const point = options.points.find((one) => one.ratePerS === ratePerS);
    // Under one law, the true value at this rate is the law's, drawn towards a point that shows the law to miss.
    const under = ({
      ratio,
      miss: missAt,
      plateau,
      variance,
    }: FlowCurve): Record<'mean' | 'variance' | 'covariance', number> => {
      const shape = ratio(ratePerS);
      const miss = (missAt(ratePerS) * (point?.value ?? plateau * shape)) ** 2;
      const pull = point ? miss / (miss + point.stderr ** 2) : 0;
      const slope = (1 - pull) * shape;
      return {
        mean: slope * plateau + pull * (point?.value ?? 0),
        variance: slope ** 2 * variance + (1 - pull) * miss,
        covariance: (slope * variance) / plateau,
      };
    };
    const each = curves.map(under);
    const means = centred(each.map(({ mean }) => mean));
    const covariance = average(each.map((one, i) => one.covariance + logs[i]! * means[i]!));
    const variance = average(each.map((one, i) => one.variance + means[i]! ** 2));
    return covariance ** 2 / (variance + stderr ** 2);
  });
}

/** Which runs are worth their time. While the stress does not oppose the shear, those at the rates already measured. */
export function worthRunning(options: ShearOptions, runs: readonly FurtherRun[]): boolean[] {
  const perPs = expectedGains(options, runs).map((gain, i) => gain / runs[i]!.ps);
  const best = Math.max(...perPs);
  return runs.map(({ ratePerS }, i) =>
    best > 0 ? perPs[i]! >= NEARLY_BEST * best : options.points.some((point) => point.ratePerS === ratePerS),
  );
}
