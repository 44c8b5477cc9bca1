import { toFigures } from '../base/rounding.js';
import { cutoffError, integralAt } from './time-domain.js';

const TIME_POINTS = 200;

/** Plain JSON for plots. Integrals and spectra are in the unit of the result. */
export interface IntegralCurves {
  timeUnit: string;
  time: number[];
  /** Divided by its value at time zero. */
  correlation: number[];
  /** The running integral of each replica; shorter than `time` where the replica is. */
  replicaIntegrals: number[][];
  meanIntegral: number[];
  /** One standard error of `meanIntegral`. */
  integralStderr: number[];
  /** The running integral of the fitted model; empty for a fixed cut-off. */
  fitIntegral: number[];
  /** Where the integral was cut off, or its fit ended. */
  cutoff?: number;
  /** Frequency is in cycles for each `timeUnit`. `fit` covers the fitted band, which starts at the first bin. */
  spectrum: { frequency: number[]; power: number[]; fit: number[] };
}

export type ViscosityCurves = IntegralCurves;

/** Six digits keep stored results small. */
export function rounded(values: readonly number[]): number[] {
  return values.map((value) => toFigures(value, 6));
}

/** Time curves up to lag `end`, dense at the start. `interval` is the time between samples in `timeUnit`. */
export function timeCurves(
  data: {
    correlation: Float64Array;
    integral: Float64Array;
    integrals: readonly Float64Array[];
    samples: number;
  },
  end: number,
  interval: number,
  fit?: (lag: number) => number,
): Omit<IntegralCurves, 'timeUnit' | 'spectrum'> {
  const last = Math.min(Math.ceil(end), data.correlation.length - 1);
  const lags = [
    ...new Set(
      Array.from({ length: TIME_POINTS + 1 }, (_, i) => Math.round(last * (i / TIME_POINTS) ** 2.5)),
    ),
  ];
  return {
    time: rounded(lags.map((lag) => lag * interval)),
    correlation: rounded(lags.map((lag) => data.correlation[lag]! / data.correlation[0]! || 0)),
    replicaIntegrals: data.integrals.map((integral) =>
      rounded(lags.filter((lag) => lag < integral.length).map((lag) => integralAt(integral, lag))),
    ),
    meanIntegral: rounded(lags.map((lag) => integralAt(data.integral, lag))),
    integralStderr: rounded(lags.map((lag) => cutoffError(data.integral, lag, data.samples))),
    fitIntegral: fit ? rounded(lags.map(fit)) : [],
  };
}
