import { toFigures } from '../base/rounding.js';
import type { ChartSpec } from './chart.js';

export interface SurfaceMap {
  readonly x_m: readonly number[];
  readonly y_m: readonly number[];
  /** `[iy][ix]`. */
  readonly rise_K: readonly (readonly number[])[];
}

const RISE = { field: 'rise', type: 'quantitative', title: 'Temperature rise (K)' } as const;
const WIDTH_PX = 560;
const MM_PER_M = 1000;

/** Each point's cell, in mm, reaches halfway to its neighbours. */
const cellsMm = (pointsM: readonly number[]): (readonly [number, number])[] =>
  pointsM.map((m, i) => [
    (MM_PER_M * (m + (pointsM[i - 1] ?? m))) / 2,
    (MM_PER_M * (m + (pointsM[i + 1] ?? m))) / 2,
  ]);

function mapChart({ x_m, y_m, rise_K }: SurfaceMap): ChartSpec {
  const columns = cellsMm(x_m);
  const values = cellsMm(y_m).flatMap(([y, y2], iy) =>
    columns.map(([x, x2], ix) => ({ x, x2, y, y2, rise: rise_K[iy]?.[ix] })),
  );
  const aspect = (y_m.at(-1) ?? 1) / (x_m.at(-1) ?? 1);
  const place = (field: string) =>
    ({
      field,
      type: 'quantitative',
      title: `${field} (mm)`,
      scale: { nice: false },
      axis: { grid: false },
    }) as const;
  return {
    title: 'Top face',
    // To scale, unless the plate is a sliver.
    width: WIDTH_PX * Math.min(1, Math.max(1 / aspect, 0.2)),
    height: WIDTH_PX * Math.min(1, Math.max(aspect, 0.2)),
    data: { values },
    // Under one name, the two colours would share one legend.
    transform: [{ calculate: 'datum.rise', as: 'outline' }],
    // An outline in the cell's own colour hides the seams, and shows a source narrower than a pixel.
    mark: { type: 'rect', strokeWidth: 0.8, aria: false },
    encoding: {
      x: place('x'),
      x2: { field: 'x2' },
      y: place('y'),
      y2: { field: 'y2' },
      fill: { ...RISE, title: 'Rise (K)', scale: { scheme: 'inferno' } },
      stroke: { ...RISE, field: 'outline', scale: { scheme: 'inferno' }, legend: null },
      order: RISE,
    },
  };
}

/** The map, if it has two dimensions, and the profile through its hottest point. */
export function surfaceCharts(map: SurfaceMap, isRound: boolean): ChartSpec[] {
  const peaks = map.rise_K.map((row) => Math.max(...row));
  const hottest = peaks.indexOf(Math.max(...peaks));
  const isFlat = map.y_m.length > 1;
  const yMm = toFigures(MM_PER_M * (map.y_m[hottest] ?? 0), 4);
  const profile: ChartSpec = {
    title: isFlat ? `Through the hottest point, at y = ${yMm} mm` : 'Top face',
    width: WIDTH_PX,
    height: 220,
    data: { values: map.x_m.map((m, ix) => ({ x: MM_PER_M * m, rise: map.rise_K[hottest]?.[ix] })) },
    mark: 'line',
    encoding: {
      x: {
        field: 'x',
        type: 'quantitative',
        title: isRound ? 'Radius (mm)' : 'x (mm)',
        scale: { nice: false },
      },
      y: { ...RISE, scale: { zero: true } },
    },
  };
  return isFlat ? [mapChart(map), profile] : [profile];
}
