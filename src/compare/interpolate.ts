import { itemAt } from '../base/list.js';
import { groupBy } from '../base/maps.js';
import { toFigures } from '../base/rounding.js';
import { isobarsOf, LOGARITHMIC, type DataPoint, type Isobar, type TableProperty } from '../fuel/points.js';

/** A model of the same fluid, which shows what lies between the rows. Undefined where it has no value. */
export type Guide = (temperatureK: number, pressureMPa: number) => number | undefined;

export interface Interpolated {
  /** Undefined outside the data's range, and at a jump. */
  readonly value: number | undefined;
  /** Where the rows are a study's real values: its standard error in ln(value). */
  readonly simulatedError?: number;
  readonly warnings: readonly string[];
}

interface Node {
  readonly temperatureK: number;
  readonly pressureMPa: number;
  /** Scaled values. Several are repeated measurements, or the two sides of boiling. */
  readonly values: readonly number[];
  readonly error: number;
}

interface Reading {
  readonly scaled: number;
  readonly weights: readonly (readonly [Node, number])[];
  /** The rows on both sides are too unlike for a straight line. */
  readonly isRough: boolean;
}

// Tables in psia or °F meet round values in MPa and K only to their printed figures.
const SAME_PRESSURE = 1e-3;
const SAME_TEMPERATURE_K = 0.01;
/** Relative difference between rows of one state beyond which they are two phases. */
const JUMP = 0.25;

const mean = (values: readonly number[]): number => values.reduce((a, b) => a + b) / values.length;

/** Interpolates one property of a table, never beyond its range: linearly, or in its logarithm. */
export class Interpolator {
  private readonly isobars: readonly (Isobar<Node> & { lowMPa: number; highMPa: number })[];
  private readonly isLog: boolean;
  /** The estimated relative error that earns a warning. */
  private readonly tolerance: number;

  constructor(
    points: readonly DataPoint[],
    private readonly property: TableProperty,
  ) {
    this.isLog = LOGARITHMIC.includes(property);
    this.tolerance = property === 'density' ? 0.01 : 0.03;
    this.isobars = isobarsOf(points.filter((point) => point.property === property)).map(
      ({ pressureMPa, points }) => ({
        pressureMPa,
        lowMPa: points.reduce((low, point) => Math.min(low, point.pressureMPa), Infinity),
        highMPa: points.reduce((high, point) => Math.max(high, point.pressureMPa), 0),
        points: [...groupBy(points, (point) => point.temperatureK)].map(([temperatureK, same]) => ({
          temperatureK,
          pressureMPa: itemAt(same, 0).pressureMPa,
          values: same.map(({ value }) => this.scale(value)),
          error: mean(same.map(({ simulatedError = 0 }) => simulatedError)),
        })),
      }),
    );
  }

  private scale(value: number): number {
    return this.isLog ? Math.log(value) : value;
  }

  private gap(a: number, b: number): number {
    return Math.abs(this.isLog ? a - b : Math.log(Math.max(a, 1e-300) / b));
  }

  /** The mean of a node's values that are in the same phase as `near`. */
  private side({ values }: Node, near: number): number {
    const nearest = values.reduce((a, b) => (this.gap(b, near) < this.gap(a, near) ? b : a));
    return mean(values.filter((value) => this.gap(value, nearest) < JUMP));
  }

  private along(nodes: readonly Node[], T: number): Reading | undefined {
    const i = nodes.findIndex(({ temperatureK }) => temperatureK >= T - SAME_TEMPERATURE_K);
    const [below, above] = [nodes[i - 1], nodes[i]];
    if (above && above.temperatureK <= T + SAME_TEMPERATURE_K) {
      const isJump = above.values.some((value) => this.gap(value, itemAt(above.values, 0)) >= JUMP);
      return isJump ? undefined : { scaled: mean(above.values), weights: [[above, 1]], isRough: false };
    }
    if (!below || !above) return undefined;
    const [T0, T1] = [below.temperatureK, above.temperatureK];
    const [y0, y1] = [this.side(below, mean(above.values)), this.side(above, mean(below.values))];
    const slope = (y1 - y0) / (T1 - T0);
    const scaled = y0 + slope * (T - T0);
    // The next term of Newton's interpolation formula, with the row on either side, estimates the error.
    const bends = (
      [
        [nodes[i - 2], below],
        [nodes[i + 1], above],
      ] as const
    ).flatMap(([node, beside]) => {
      if (!node || beside.values.length > 1) return [];
      const T2 = node.temperatureK;
      const curvature = ((this.side(node, itemAt(beside.values, 0)) - y0) / (T2 - T0) - slope) / (T2 - T1);
      return [this.gap(scaled + curvature * (T - T0) * (T - T1), scaled)];
    });
    const isSteep = this.gap(y0, y1) > (this.isLog ? 0.7 : 0.25);
    const share = (T - T0) / (T1 - T0);
    return {
      scaled,
      weights: [
        [below, 1 - share],
        [above, share],
      ],
      isRough: isSteep || bends.some((bend) => bend > this.tolerance),
    };
  }

  private read(T: number, P: number): Reading | undefined {
    const [same] = this.isobars
      .filter(
        ({ lowMPa, highMPa }) => P >= lowMPa * (1 - SAME_PRESSURE) && P <= highMPa * (1 + SAME_PRESSURE),
      )
      .sort((a, b) => Math.abs(a.pressureMPa - P) - Math.abs(b.pressureMPa - P));
    const own = same && this.along(same.points, T);
    if (own || same?.points.some(({ temperatureK }) => Math.abs(temperatureK - T) <= SAME_TEMPERATURE_K))
      return own;
    const covering = this.isobars.filter(({ points }) => this.along(points, T));
    const low = covering.findLast(({ pressureMPa }) => pressureMPa < P);
    const high = covering.find(({ pressureMPa }) => pressureMPa > P);
    if (!low || !high) return undefined;
    const [a, b] = [this.along(low.points, T)!, this.along(high.points, T)!];
    const share = (P - low.pressureMPa) / (high.pressureMPa - low.pressureMPa);
    const part = ({ weights }: Reading, factor: number): Reading['weights'] =>
      weights.map(([node, weight]) => [node, weight * factor]);
    return {
      scaled: a.scaled + share * (b.scaled - a.scaled),
      weights: [...part(a, 1 - share), ...part(b, share)],
      isRough: a.isRough || b.isRough || this.gap(a.scaled, b.scaled) > 0.15,
    };
  }

  /** Whether the same interpolation, done on the guide's values, misses the guide's own value. */
  private misleads({ weights }: Reading, guide: Guide, T: number, P: number): boolean {
    const exact = guide(T, P);
    if (exact === undefined || weights.length === 1) return false;
    const total = weights.reduce(
      (sum, [node, weight]) => sum + weight * this.scale(guide(node.temperatureK, node.pressureMPa) ?? NaN),
      0,
    );
    return this.gap(total, this.scale(exact)) > this.tolerance;
  }

  at(T: number, P: number, guide?: Guide): Interpolated {
    if (this.isobars.length === 0) return { value: undefined, warnings: [] };
    const reading = this.read(T, P);
    const state = `${this.property} at ${toFigures(T, 5)} K and ${toFigures(P, 5)} MPa`;
    if (!reading)
      return {
        value: undefined,
        warnings: [
          `no ${state}, which is outside the table's range or at a jump in it. Tables are not extrapolated.`,
        ],
      };
    const value = this.isLog ? toFigures(Math.exp(reading.scaled), 12) : reading.scaled;
    // A force field errs alike at neighbouring states, so its errors add up.
    const simulatedError = reading.weights.reduce((sum, [node, weight]) => sum + weight * node.error, 0);
    const found = { value, ...(simulatedError > 0 && { simulatedError }) };
    if (!reading.isRough && !(guide && this.misleads(reading, guide, T, P)))
      return { ...found, warnings: [] };
    const span = (values: number[]): string =>
      [...new Set([Math.min(...values), Math.max(...values)].map((one) => toFigures(one, 5)))].join('-');
    const nodes = reading.weights.map(([node]) => node);
    const rows = `${span(nodes.map((node) => node.temperatureK))} K and ${span(nodes.map((node) => node.pressureMPa))} MPa`;
    const warning =
      `the grid is too coarse for ${state}: between the rows at ${rows} the curve is steep or bent, as it is at the ` +
      `pseudo-critical drop, so the interpolated value may be off by more than ${100 * this.tolerance} %.`;
    return { ...found, warnings: [warning] };
  }
}
