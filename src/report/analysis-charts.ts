/** Charts of how an estimate came about, for the `--plot` options and for a study's report. */
import type { IntegralCurves } from '../analysis/curves.js';
import type { Estimate } from '../analysis/estimate.js';
import { blockMeans, Z95 } from '../analysis/statistics.js';
import type { MsdCurve } from '../properties/estimators/diffusion.js';
import type { ShearPoint, ZeroRateEstimate } from '../properties/estimators/shear.js';
import { AXIS_TITLES, PALETTE } from './chart.js';
import type { ChartSpec } from './chart.js';

const MAX_TRACE_POINTS = 600;
const [BLUE, ORANGE] = PALETTE as [string, string];
const GREY = '#aaaaaa';

export interface Trace {
  /** Time or step of each value. */
  x: ArrayLike<number>;
  values: ArrayLike<number>;
  /** Index of the first value after equilibration. */
  start: number;
}

const axis = <F extends string>(
  field: F,
  title: string,
): { field: F; type: 'quantitative'; title: string } => ({
  field,
  type: 'quantitative',
  title,
});

/** One legend for layers that each set their colour with `datum`. */
function legendOf(
  colors: Record<string, string>,
): (label: string) => { datum: string; scale: object; title: null } {
  const scale = { domain: Object.keys(colors), range: Object.values(colors) };
  return (label) => ({ datum: label, scale, title: null });
}

const intervalOf = ({ value, stderr }: Pick<Estimate, 'value' | 'stderr'>): object[] => [
  { y: value, low: value - Z95 * stderr, high: value + Z95 * stderr },
];

/** Each replica's series, where its equilibration ends, and the mean with its 95 % interval. */
export function equilibrationChart(
  traces: readonly Trace[],
  estimate: Pick<Estimate, 'value' | 'stderr'>,
  titles: { x: string; y: string; title?: string },
): ChartSpec {
  const points = traces.flatMap(({ x, values, start }, replica) => {
    const size = Math.ceil(values.length / MAX_TRACE_POINTS);
    const part = (name: string, from: number, to?: number): object[] => {
      const [xs, ys] = [x, values].map((all) => blockMeans(Float64Array.from(all).subarray(from, to), size));
      return Array.from(ys!, (y, i) => ({ replica, part: name, x: xs![i], y }));
    };
    return [...part('equilibration', 0, start + size), ...part('used', start)];
  });
  const starts = traces.map(({ x, start }) => ({ x: x[start] }));
  const color = legendOf({
    equilibration: GREY,
    used: BLUE,
    'its end': 'black',
    'mean, 95 % interval': ORANGE,
  });
  const [x, y] = [axis('x', titles.x), axis('y', titles.y)];
  const mean = { values: intervalOf(estimate) };
  return {
    title: titles.title,
    layer: [
      ...['equilibration', 'used'].map((part) => ({
        data: { values: points },
        transform: [{ filter: { field: 'part', equal: part } }],
        mark: { type: 'line' as const, strokeWidth: 1, opacity: 0.8 },
        encoding: { x, y, detail: { field: 'replica' }, color: color(part) },
      })),
      {
        data: { values: starts },
        mark: { type: 'rule', strokeDash: [5, 4] },
        encoding: { x, color: color('its end') },
      },
      {
        data: mean,
        mark: { type: 'rect', opacity: 0.25, color: ORANGE },
        encoding: { y: axis('low', titles.y), y2: { field: 'high' } },
      },
      { data: mean, mark: 'rule', encoding: { y, color: color('mean, 95 % interval') } },
    ],
  };
}

/** What a Green-Kubo integral is of, and what it gives. */
interface IntegralNames {
  signal: string;
  result: string;
  axis: string;
}

const VISCOSITY: IntegralNames = { signal: 'Stress', result: 'Viscosity', axis: AXIS_TITLES.viscosity };
const CONDUCTIVITY: IntegralNames = {
  signal: 'Heat flux',
  result: 'Thermal conductivity',
  axis: AXIS_TITLES.conductivity,
};

const timeTitle = ({ timeUnit }: { timeUnit: string }): string =>
  timeUnit === 'tau' ? 'Time (τ)' : `Time (${timeUnit})`;
const resultTitle = ({ timeUnit }: IntegralCurves, names: IntegralNames): string =>
  timeUnit === 'tau' ? `${names.result} (lj)` : names.axis;

export function correlationChart(curves: IntegralCurves, names = VISCOSITY): ChartSpec {
  return {
    title: `${names.signal} correlation function`,
    data: { values: curves.time.map((x, i) => ({ x, y: curves.correlation[i] })).slice(1) },
    mark: 'line',
    encoding: {
      x: { ...axis('x', timeTitle(curves)), scale: { type: 'log', nice: false } },
      y: { ...axis('y', 'C(t) / C(0)'), scale: { zero: true } },
    },
  };
}

/** The running integral of each replica, their mean with its 95 % band, the fit, and the estimate. */
export function runningIntegralChart(
  curves: IntegralCurves,
  estimate: Pick<Estimate, 'value' | 'stderr'>,
  names = VISCOSITY,
): ChartSpec {
  const { time, meanIntegral, integralStderr, fitIntegral, replicaIntegrals, cutoff } = curves;
  const points = (values: readonly number[]): object[] => values.map((y, i) => ({ x: time[i], y }));
  const band = meanIntegral.map((value, i) => ({
    x: time[i],
    ...intervalOf({ value, stderr: integralStderr[i]! })[0],
  }));
  const replicas = replicaIntegrals.flatMap((values, replica) =>
    points(values).map((point) => ({ ...point, replica })),
  );
  const color = legendOf({
    replicas: GREY,
    'mean, 95 % band': BLUE,
    ...(fitIntegral.length > 0 && { fit: 'black' }),
    'estimate, 95 % interval': ORANGE,
  });
  const [x, y] = [axis('x', timeTitle(curves)), axis('y', resultTitle(curves, names))];
  const range = { y: axis('low', y.title), y2: { field: 'high' } };
  const result = { values: intervalOf(estimate) };
  return {
    title: 'Running integral',
    layer: [
      { data: result, mark: { type: 'rect', opacity: 0.12, color: ORANGE }, encoding: range },
      {
        data: { values: band },
        mark: { type: 'area', opacity: 0.2, color: BLUE },
        encoding: { x, ...range },
      },
      {
        data: { values: replicas },
        mark: { type: 'line', strokeWidth: 1 },
        encoding: { x, y, detail: { field: 'replica' }, color: color('replicas') },
      },
      {
        data: { values: points(meanIntegral) },
        mark: 'line',
        encoding: { x, y, color: color('mean, 95 % band') },
      },
      {
        data: { values: points(fitIntegral) },
        mark: { type: 'line', strokeDash: [6, 4] },
        encoding: { x, y, color: color('fit') },
      },
      { data: result, mark: 'rule', encoding: { y, color: color('estimate, 95 % interval') } },
      {
        data: { values: cutoff === undefined ? [] : [{ x: cutoff }] },
        mark: { type: 'rule', color: 'black', strokeDash: [2, 3] },
        encoding: { x },
      },
    ],
  };
}

/** The binned spectrum, whose limit at zero frequency is the result, with the fit over its band. */
export function spectrumChart(curves: IntegralCurves, names = VISCOSITY): ChartSpec {
  const { frequency, power, fit } = curves.spectrum;
  const points = (values: readonly number[]): object[] =>
    values.map((y, i) => ({ x: frequency[i], y })).filter(({ y }) => y > 0);
  const color = legendOf({ spectrum: BLUE, fit: 'black' });
  const log = { scale: { type: 'log' as const, nice: false, padding: 8 } };
  const x = { ...axis('x', curves.timeUnit === 'tau' ? 'Frequency (1/τ)' : 'Frequency (THz)'), ...log };
  const y = { ...axis('y', resultTitle(curves, names)), ...log };
  return {
    title: `${names.signal} spectrum`,
    layer: [
      { data: { values: points(power) }, mark: 'point', encoding: { x, y, color: color('spectrum') } },
      { data: { values: points(fit) }, mark: 'line', encoding: { x, y, color: color('fit') } },
    ],
  };
}

export const integralCharts =
  (names: IntegralNames) =>
  (curves: IntegralCurves, estimate: Pick<Estimate, 'value' | 'stderr'>): ChartSpec[] => [
    correlationChart(curves, names),
    runningIntegralChart(curves, estimate, names),
    ...(curves.spectrum.fit.length > 0 ? [spectrumChart(curves, names)] : []),
  ];

export const viscosityCharts = integralCharts(VISCOSITY);
export const conductivityCharts = integralCharts(CONDUCTIVITY);

/** The viscosity at each shear rate with its 95 % interval. With a `curve`, also the fit and its limit at zero rate. */
export function shearRateChart(
  points: readonly ShearPoint[],
  curve: ZeroRateEstimate['curve'],
  estimate: Pick<Estimate, 'value' | 'stderr' | 'unit'>,
): ChartSpec {
  const reduced = estimate.unit === 'lj';
  const fitted = curve.ratePerS.length > 0;
  const [RUNS, LIMIT] = ['runs, 95 % interval', 'zero rate, 95 % interval'];
  const color = legendOf({ [RUNS]: BLUE, ...(fitted && { fit: 'black', [LIMIT]: ORANGE }) });
  const rates = [...curve.ratePerS, ...points.flatMap(({ ratePerS }) => [ratePerS / 1.3, ratePerS * 1.3])];
  const x = {
    ...axis('x', reduced ? 'Shear rate (1/τ)' : 'Shear rate (1/s)'),
    scale: { type: 'log' as const, nice: false, domain: [Math.min(...rates), Math.max(...rates)] },
    axis: { format: reduced ? '~g' : '~e' },
  };
  const y = axis('y', reduced ? 'Viscosity (lj)' : AXIS_TITLES.viscosity);
  const range = { y: axis('low', y.title), y2: { field: 'high' } };
  const runs = { values: points.map((point) => ({ x: point.ratePerS, ...intervalOf(point)[0] })) };
  const limit = { values: intervalOf(estimate) };
  const fit = { values: curve.ratePerS.map((rate, i) => ({ x: rate, y: curve.value[i] })) };
  const fitLayers = [
    { data: limit, mark: { type: 'rect' as const, opacity: 0.12, color: ORANGE }, encoding: range },
    { data: limit, mark: 'rule' as const, encoding: { y, color: color(LIMIT) } },
    {
      data: fit,
      mark: { type: 'line' as const, strokeDash: [6, 4] },
      encoding: { x, y, color: color('fit') },
    },
  ];
  return {
    title: 'Viscosity against shear rate',
    layer: [
      ...(fitted ? fitLayers : []),
      { data: runs, mark: { type: 'rule', color: BLUE }, encoding: { x, ...range } },
      { data: runs, mark: { type: 'point', filled: true }, encoding: { x, y, color: color(RUNS) } },
    ],
  };
}

/** The mean squared displacement on logarithmic axes, where diffusion has a slope of one, with the line that was taken. */
export function msdChart(curve: MsdCurve): ChartSpec {
  const reduced = curve.timeUnit === 'tau';
  const perM2 = reduced ? 1 : 1e18;
  const points = (values: readonly number[], from = 0): object[] =>
    values
      .map((value, i) => ({ x: curve.time[i] ?? 0, y: value * perM2 }))
      .filter(({ x, y }) => x > from && y > 0);
  const color = legendOf({ displacement: BLUE, line: 'black', 'range of the slope': ORANGE });
  const log = { scale: { type: 'log' as const, nice: false, padding: 8 } };
  const x = { ...axis('x', timeTitle(curve)), ...log };
  const y = { ...axis('y', `Mean squared displacement (${reduced ? 'σ²' : 'nm²'})`), ...log };
  return {
    title: 'Mean squared displacement',
    layer: [
      { data: { values: points(curve.msd) }, mark: 'line', encoding: { x, y, color: color('displacement') } },
      {
        data: { values: points(curve.fit, curve.fitRange[0] / 3) },
        mark: { type: 'line', strokeDash: [6, 4] },
        encoding: { x, y, color: color('line') },
      },
      {
        data: { values: curve.fitRange.filter((time) => time > 0).map((time) => ({ x: time })) },
        mark: { type: 'rule', strokeDash: [2, 3] },
        encoding: { x, color: color('range of the slope') },
      },
    ],
  };
}
