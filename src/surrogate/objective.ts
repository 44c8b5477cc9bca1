import { itemAt } from '../base/list.js';
import { groupBy } from '../base/maps.js';
import { sourceOf, valueIn } from '../compare/rows.js';
import { solubilityRoom } from '../ecs/freezing.js';
import { createModel, type Model, type State } from '../ecs/model.js';
import { solveLinear } from '../numerics/linear.js';
import { dot, sum } from '../numerics/vectors.js';
import { addedFraction, withAdded } from '../fuel/composition.js';
import type { Fuel } from '../fuel/fuel.js';
import type { AddedComponent } from '../fuel/surrogate-format.js';
import { isobarsOf } from '../fuel/points.js';
import type { Mixture } from '../fuel/species.js';
import { boundRows, makeupMisses, measureOf, slackOf } from './makeup.js';
import type { Landscape, Term } from './polish.js';
import {
  mixtureFrom,
  normalised,
  propertiesOf,
  stateOf,
  trustIn,
  weightOf,
  type FitProblem,
} from './problem.js';

/** A surrogate, as numbers. */
export interface Solution {
  readonly fractions: readonly number[];
  readonly added?: AddedComponent;
  readonly factors: Fuel['factors'];
}

// Each kelvin outside the constraint costs as much as 5 % of mean deviation, far more than it could gain.
const COST_PER_K = 0.05;
// Likewise, each percent outside a bound costs as much as 20 %.
const COST_PER_BOUND = 20;
// Rounding the fractions must not make a species crystallize.
const ROUNDING_ROOM = 1e-4;
// Aims just inside the tolerance, so that rounding the fractions does not cross it.
const USABLE_TOLERANCE = 0.98;
// What the genetic search covers; the polish may go beyond.
const STEEPEST_PER_K = 0.02;
const ONSET_SHIFT_K_PER_MPA = 60;

/** A point on the wrong side of boiling is off a hundredfold, and must not outweigh all the rest. */
const softened = (deviation: number): number => (deviation > 1 ? 1 + Math.log(deviation) : deviation);

/**
 * The weighted mean relative deviation of a mixture from the data. Its parameters are the mole fractions; then
 * for an added component its fraction at the hottest temperature and middle pressure, with its slopes per 100 K
 * and per MPa; then the room left to each bound and solubility; then how far the pseudo-critical temperature may stray.
 * Factors are solved for, not searched.
 */
export class Objective implements Landscape {
  readonly fractions: number;
  readonly lower: number[];
  readonly upper: number[];
  readonly terms: Term[];
  readonly genes: number;
  private readonly points: FitProblem['points'];
  /** The room left to each bound, which must not be negative. */
  private readonly slacks: (p: readonly number[]) => number[];
  private readonly middleMPa: number;
  private readonly hasPressures: boolean;

  constructor(readonly problem: FitProblem) {
    // The model is quicker while the temperature stays the same.
    this.points = problem.points.toSorted(
      (a, b) => a.temperatureK - b.temperatureK || a.pressureMPa - b.pressureMPa,
    );
    const isobars = isobarsOf(this.points);
    this.middleMPa = (itemAt(isobars, 0).pressureMPa + itemAt(isobars, -1).pressureMPa) / 2;
    this.hasPressures = isobars.length > 1;
    this.fractions = problem.components.length;
    this.genes = this.fractions + (problem.added ? 3 : 0);
    const limits = problem.added ? [Infinity, Infinity, this.hasPressures ? Infinity : 0] : [];
    const counts = groupBy(this.points, ({ property }) => property);
    const weights = new Map(
      [...counts].map(([property, own]) => [property, weightOf(problem, property) / sum(own.map(trustIn))]),
    );
    this.terms = [
      {
        residuals: (p) => this.deviations(p),
        weights: this.points.map((point) => weights.get(point.property)! * trustIn(point)),
        step: 1e-6,
        reach: this.genes,
      },
    ];
    if (problem.target) {
      const { weights, of } = makeupMisses(problem.target);
      this.terms.push({
        residuals: (p) => of(this.mixtureAt(p)),
        weights,
        step: 1e-6,
        reach: this.fractions,
      });
    }
    if (problem.aromaticsCost)
      this.terms.push({
        residuals: (p) => [measureOf('aromatics', this.mixtureAt(p)) / 100],
        weights: [problem.aromaticsCost],
        step: 1e-6,
        reach: this.fractions,
      });
    const rows = boundRows(problem.bounds ?? [], problem.components);
    const dissolves = solubilityRoom(problem.supercooled ? [] : problem.components, this.points);
    this.slacks = (p) => [
      ...rows.map((row) => slackOf(row, p)),
      ...dissolves(this.mixtureAt(p)).map((room) => room - ROUNDING_ROOM),
    ];
    const bounds = this.slacks(problem.components.map(() => 1));
    this.terms.push({
      residuals: (p) => this.slacks(p).map((slack, k) => slack - (p[this.genes + k] ?? 0)),
      weights: bounds.map(() => COST_PER_BOUND),
      step: 1e-6,
    });
    const spans = limits.map((limit) => [0 - limit, limit] as const).concat(bounds.map(() => [0, Infinity]));
    if (problem.pseudoCritical) {
      const limit = USABLE_TOLERANCE * problem.pseudoCritical.toleranceK;
      spans.push([-limit, limit]);
      this.terms.push({
        residuals: (p) => [this.missK(p) - itemAt(p, -1)],
        weights: [COST_PER_K],
        step: 3e-3,
      });
    }
    this.lower = [...problem.components.map(() => 0), ...spans.map(([low]) => low)];
    this.upper = [...problem.components.map(() => 1), ...spans.map(([, high]) => high)];
  }

  mixtureAt(p: readonly number[]): Mixture {
    return mixtureFrom(this.problem.components, p.slice(0, this.fractions));
  }

  baseModel(p: readonly number[]): Model {
    return createModel(this.mixtureAt(p), this.problem.model);
  }

  private missK(p: readonly number[]): number {
    const { temperatureK, pressureMPa } = this.problem.pseudoCritical!;
    return this.baseModel(p).pseudoCriticalTemperatureK(pressureMPa) - temperatureK;
  }

  private get hottestK(): number {
    return itemAt(this.points, -1).temperatureK;
  }

  /** The parameters that genes in 0..1 stand for. */
  decode(genes: readonly number[]): number[] {
    const p = normalised(genes.slice(0, this.fractions));
    if (this.problem.added) {
      const [onset, steepness, shift] = genes.slice(this.fractions) as [number, number, number];
      const perK = STEEPEST_PER_K * steepness ** 2;
      const perMPa = this.hasPressures ? perK * ONSET_SHIFT_K_PER_MPA * (2 * shift - 1) : 0;
      p.push(perK * onset * (this.hottestK - itemAt(this.points, 0).temperatureK), 100 * perK, perMPa);
    }
    p.push(...this.slacks(p).map((slack) => Math.max(slack, 0)));
    if (this.problem.pseudoCritical)
      p.push(Math.min(Math.max(this.missK(p), itemAt(this.lower, -1)), itemAt(this.upper, -1)));
    return p;
  }

  private addedAt(p: readonly number[]): AddedComponent | undefined {
    if (!this.problem.added) return undefined;
    const [atHottest, per100K, perMPa] = p.slice(this.fractions) as [number, number, number];
    const perK = per100K / 100;
    return {
      species: this.problem.added.name,
      perK,
      perMPa,
      constant: atHottest - perK * this.hottestK - perMPa * this.middleMPa,
    };
  }

  /** Model over data at each point, before any factor. */
  private ratios(p: readonly number[]): number[] {
    const base = this.baseModel(p);
    const added = this.addedAt(p);
    // The properties of one state follow each other.
    let last: { T: number; P: number; phase?: string; state: State } | undefined;
    return this.points.map(({ property, temperatureK: T, pressureMPa: P, value, phase }) => {
      if (last?.T === T && last.P === P && last.phase === phase) return valueIn(last.state, property) / value;
      const fraction = added ? addedFraction(added, T, P) : 0;
      const model =
        fraction > 0 && this.problem.added
          ? createModel(withAdded(base.mixture, this.problem.added, fraction), base.name)
          : base;
      if (property === 'density' && !phase) return model.densityKgM3(T, P) / value;
      last = { T, P, phase, state: stateOf(model, T, P, phase) };
      return valueIn(last.state, property) / value;
    });
  }

  /** Least squares of (a T + b) ratio − 1. */
  private factorsFor(ratios: readonly number[]): Fuel['factors'] {
    if (!this.problem.factor) return {};
    return Object.fromEntries(
      propertiesOf(this.problem).map((property) => {
        const level = ratios.map((ratio, i) => (this.points[i]!.property === property ? ratio : 0));
        const basis = [level.map((ratio, i) => ratio * this.points[i]!.temperatureK), level];
        const [perK, constant] = solveLinear(
          basis.map((a) => basis.map((b) => dot(a, b))),
          basis.map(sum),
        );
        return [property, { perK, constant }];
      }),
    );
  }

  private deviations(p: readonly number[]): number[] {
    const ratios = this.ratios(p);
    const factors = this.factorsFor(ratios);
    return this.points.map(({ property, temperatureK }, i) => {
      const factor = factors[sourceOf(property)];
      return softened(ratios[i]! * (factor ? factor.perK * temperatureK + factor.constant : 1) - 1);
    });
  }

  solution(p: readonly number[]): Solution {
    return {
      fractions: normalised(p.slice(0, this.fractions)),
      added: this.addedAt(p),
      factors: this.factorsFor(this.ratios(p)),
    };
  }
}
