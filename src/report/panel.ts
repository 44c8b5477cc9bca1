// One panel of a property, or of its deviations, against temperature. All have the same size and the same symbols.
import { AXIS_TITLES, type ChartSpec, PALETTE, REPORT_FIGURE } from './chart.js';

const SHAPES = ['circle', 'square', 'triangle-up', 'diamond', 'triangle-down', 'triangle-right'];
const PLUS = 'M-1,0H1M0,-1V1';
const CROSS = 'M-1,-1L1,1M-1,1L1,-1';
const TABLE_COLOURS = ['#555555', '#8c510a', '#7570b3'];
/** The legend's width, and that of a key's symbol with its gap, in letters. */
const LEGEND_LETTERS = 48;
const KEY_LETTERS = 5;
/** 1, 2 and 5 in each decade. An axis shows those within its range. */
const LOG_TICKS = Array.from({ length: 25 }, (_, i) =>
  [1, 2, 5].map((digit) => Number(`${digit}e${i - 15}`)),
).flat();
export const ECS = 'ECS';

export interface Mark {
  readonly series: string;
  readonly T: number;
  /** Null breaks a line. */
  readonly value: number | null;
}

export interface Point extends Mark {
  readonly low: number;
  readonly high: number;
  readonly ranked: boolean;
}

export interface Panel {
  readonly title: string;
  readonly axis: string;
  readonly rangeK: readonly [number, number];
  readonly forcefields: readonly string[];
  /** All of the study's, so that each keeps its colour from figure to figure. */
  readonly tables: readonly string[];
  readonly points: readonly Point[];
  readonly failed: readonly Omit<Mark, 'value'>[];
  /** Yardsticks, as lines and as crosses. */
  readonly lines: readonly Mark[];
  readonly crosses: readonly Mark[];
  readonly log: boolean;
  /** Sets force fields side by side, which would mislead beside a steep curve. */
  readonly spread: boolean;
  readonly crossing?: { T: number; label: string };
}

export function panel({
  title,
  axis,
  rangeK,
  forcefields,
  tables,
  points,
  failed,
  lines,
  crosses,
  log,
  spread,
  crossing,
}: Panel): ChartSpec {
  const others = [...new Set([...lines, ...crosses].map(({ series }) => series))];
  const domain = [...forcefields, ...others];
  const colours = [
    ...forcefields.map((_, i) => PALETTE[i % SHAPES.length]),
    ...others.map((name) =>
      name === ECS ? '#000000' : TABLE_COLOURS[tables.indexOf(name) % TABLE_COLOURS.length],
    ),
  ];
  const shapes = [
    ...forcefields.map((_, i) => SHAPES[i % SHAPES.length]),
    ...others.map((name) => (lines.some(({ series }) => series === name) ? 'stroke' : PLUS)),
  ];
  const legend = {
    symbolFillColor: { expr: `scale('color', datum.value)` },
    orient: 'bottom',
    columns: Math.max(
      1,
      Math.min(
        3,
        Math.floor(LEGEND_LETTERS / (KEY_LETTERS + Math.max(...domain.map(({ length }) => length)))),
      ),
    ),
    labelLimit: 400,
  };
  const color = { field: 'series', type: 'nominal', title: null, scale: { domain, range: colours }, legend };
  const shape = { field: 'series', type: 'nominal', title: null, scale: { domain, range: shapes } };
  const x = {
    field: 'T',
    type: 'quantitative',
    title: AXIS_TITLES.temperature,
    scale: { domain: rangeK, nice: false },
    axis: { tickCount: 6 },
  };
  const y = {
    field: 'value',
    type: 'quantitative',
    title: axis,
    scale: log ? { type: 'log', nice: false, padding: 12 } : { padding: 12 },
    axis: {
      format: '.6~g',
      minExtent: 36,
      ...(log && { values: LOG_TICKS, tickCount: LOG_TICKS.length, labelOverlap: true }),
    },
  };
  const xOffset = { expr: `(datum.slot - ${(forcefields.length - 1) / 2}) * ${spread ? 5 : 0}` };
  const slotted = <T extends { series: string }>(marks: readonly T[]): (T & { slot: number })[] =>
    marks.map((mark) => ({ ...mark, slot: forcefields.indexOf(mark.series) }));
  const values = slotted(points);
  const keys = [
    'bars: one standard error',
    ...(points.some(({ ranked }) => !ranked) ? ['hollow: not converged'] : []),
    ...(failed.length > 0 ? ['×: a job failed'] : []),
  ];
  const marker = (ranked: boolean): object => ({
    data: { values: values.filter((point) => point.ranked === ranked) },
    // A fill channel would be merged with the colour's legend, and hiding one hides both.
    mark: {
      type: 'point',
      size: 55,
      strokeWidth: 1.5,
      xOffset,
      fill: ranked ? { expr: `scale('color', datum.series)` } : 'white',
    },
    encoding: { x, y, color, shape },
  });
  const isLate = crossing && crossing.T > (rangeK[0] + rangeK[1]) / 2;
  const layer = [
    // The first layer styles the legend. Points there would make it hollow, the sign of no convergence.
    {
      data: { values: lines },
      mark: { type: 'line', strokeWidth: 1.3, invalid: 'break-paths-filter-domains' },
      encoding: { x, y, color },
    },
    {
      data: { values: crosses },
      mark: { type: 'point', size: 60, strokeWidth: 1 },
      encoding: { x, y, color, shape },
    },
    ...(crossing
      ? [
          {
            data: { values: [crossing] },
            mark: { type: 'rule', strokeDash: [4, 4], color: '#777777' },
            encoding: { x },
          },
          {
            data: { values: [crossing] },
            mark: {
              type: 'text',
              align: isLate ? 'right' : 'left',
              dx: isLate ? -4 : 4,
              y: 10,
              color: '#555555',
            },
            encoding: { x, text: { field: 'label' } },
          },
        ]
      : []),
    {
      data: { values },
      mark: { type: 'rule', strokeWidth: 1.5, xOffset },
      encoding: { x, y: { ...y, field: 'low' }, y2: { field: 'high' }, color },
    },
    marker(true),
    marker(false),
    {
      data: { values: slotted(failed) },
      mark: { type: 'point', shape: CROSS, size: 90, strokeWidth: 2, y: { expr: 'height - 10' }, xOffset },
      encoding: { x, color },
    },
  ];
  return {
    title: { text: title, subtitle: keys.join('; '), subtitleFontSize: 11 },
    ...REPORT_FIGURE,
    layer,
  } as ChartSpec;
}
