// A property against temperature, at one pressure or imposed density, beside its deviations from every yardstick.
import { isRankable } from '../compare/ranking.js';
import { HARD_LIMITS, isInside } from '../ecs/limits.js';
import { createModel, hasEcsConstants } from '../ecs/model.js';
import { mixtureOfCounts, moleculeCounts } from '../fuel/counts.js';
import type { Fuel } from '../fuel/fuel.js';
import { isobarsOf } from '../fuel/points.js';
import { type Property, propertyInfo } from '../properties/registry.js';
import type { StateResult } from '../study/results-format.js';
import type { Study } from '../study/types.js';
import type { ChartSpec } from './chart.js';
import { forceFieldName } from './names.js';
import { ECS, type Mark, panel, type Point } from './panel.js';

export interface Isobar {
  readonly study: Study;
  readonly fuel: Fuel;
  /** Absent where the density is imposed. */
  readonly pressureMPa?: number;
  /** Such as `3 MPa`. */
  readonly condition: string;
  readonly property: Property;
  /** With names in place of the force fields' ids. */
  readonly results: readonly StateResult[];
}

const CURVE_POINTS = 150;
/** A property that spans more than this gets a logarithmic axis, if its kind may. */
const WIDE_RATIO = 8;

function temperatureRangeK({ study }: Isobar): [number, number] {
  const [lowK, highK] = [Math.min(...study.temperaturesK), Math.max(...study.temperaturesK)];
  const marginK = Math.max(10, 0.04 * (highK - lowK));
  return [lowK - marginK, highK + marginK];
}

/** Of the whole molecule counts, as the results are. A null value breaks the line. */
function ecsCurve(isobar: Isobar): {
  curve: { T: number; value: number | null }[];
  crossing?: { T: number; label: string };
} {
  const { study, fuel, property, pressureMPa } = isobar;
  const [lowK, highK] = temperatureRangeK(isobar);
  const { ecs, mixture } = propertyInfo(property);
  if (!pressureMPa) return { curve: [] };
  const mixtureAt = (T: number): ReturnType<typeof mixtureOfCounts> =>
    mixtureOfCounts(
      moleculeCounts(fuel.mixture(mixture, clampTo(study.temperaturesK, T), pressureMPa), study.molecules),
    );
  if (!ecs || !hasEcsConstants(mixtureAt(lowK))) return { curve: [] };
  const { temperatureK, kind } = createModel(mixtureAt(lowK)).crossing(pressureMPa);
  const temperaturesK = Array.from(
    { length: CURVE_POINTS + 1 },
    (_, i) => lowK + ((highK - lowK) * i) / CURVE_POINTS,
  );
  const curve = temperaturesK
    .filter((T) => isInside(HARD_LIMITS, T, pressureMPa))
    .map((T) => {
      const model = createModel(mixtureAt(T));
      return {
        T,
        value: model.isTwoPhase(T, pressureMPa) ? null : ecs(model.state(T, pressureMPa)),
      };
    });
  const label = `${kind === 'boiling' ? 'boiling' : 'pseudo-critical'}, ${temperatureK.toFixed(0)} K`;
  return {
    curve,
    crossing: temperatureK > lowK && temperatureK < highK ? { T: temperatureK, label } : undefined,
  };
}

/** A corrected surrogate's composition may be undefined beyond the study's temperatures. */
const clampTo = (values: readonly number[], value: number): number =>
  Math.min(Math.max(value, Math.min(...values)), Math.max(...values));

/** The tables' own rows at this pressure, to within the scatter of a rig. */
function referenceRows({ study, fuel, pressureMPa, property }: Isobar): Mark[] {
  return study.references
    .filter((reference) => reference.fuel === fuel)
    .flatMap(({ table }) =>
      isobarsOf(table.points.filter((point) => point.property === property))
        .filter((isobar) => pressureMPa && Math.abs(isobar.pressureMPa / pressureMPa - 1) < 0.02)
        .flatMap(({ points }) =>
          points.map(({ temperatureK, value }) => ({ series: table.name, T: temperatureK, value })),
        ),
    );
}

type Scale = (value: number, result: StateResult) => number | undefined;

/** `scaled` gives the plotted number for a value at one state, or undefined to leave the state out. */
function points({ results, property }: Isobar, scaled: Scale): Point[] {
  return results.flatMap((result) => {
    const estimate = result[property];
    const [value, low, high] = [0, -1, 1].map(
      (sign) => estimate && scaled(estimate.value + sign * estimate.stderr, result),
    );
    if (value === undefined || low === undefined || high === undefined) return [];
    return [
      { series: result.forcefield, T: result.T_K, value, low, high, ranked: isRankable(result, property) },
    ];
  });
}

const yardstickAt = (result: StateResult, property: Property, name: string): number | undefined =>
  (name === ECS
    ? result.ecs[property]
    : result.references.find((table) => table.name === name)?.[property]) ?? undefined;

/** A yardstick's values at the states simulated, once for each temperature. */
function marksOf({ results, property }: Isobar, series: string, scaled: Scale): Mark[] {
  const marks = results.flatMap((result) => {
    const own = yardstickAt(result, property, series);
    const value = own === undefined ? undefined : scaled(own, result);
    return value === undefined ? [] : [[result.T_K, { series, T: result.T_K, value }] as const];
  });
  return [...new Map(marks).values()];
}

/** The property itself; then, where there is a yardstick, everything as deviations from the one with most states. */
export function isobarCharts(isobar: Isobar): { name: string; spec: ChartSpec }[] {
  const { study, fuel, condition, property, results } = isobar;
  const { title, unit, isLogarithmic = false } = propertyInfo(property);
  const { curve, crossing } = ecsCurve(isobar);
  const rangeK = temperatureRangeK(isobar);
  const [lowK, highK] = rangeK;
  const shared = {
    rangeK,
    crossing,
    forcefields: study.forcefields.map(({ id }) => forceFieldName(study, id)),
    tables: [...new Set(study.references.map(({ table }) => table.name))],
    failed: results
      .filter((result) => result.simulations[property]?.stoppedBy === 'failure')
      .map((result) => ({ series: result.forcefield, T: result.T_K })),
  };
  const absolute = points(isobar, (value) => value);
  const shown = [
    ...absolute.flatMap(({ low, high }) => [low, high]),
    ...curve.flatMap(({ value }) => value ?? []),
  ];
  const main = panel({
    ...shared,
    title: `${fuel.name} at ${condition}`,
    axis: `${title} (${unit.text})`,
    points: absolute,
    spread: false,
    log: isLogarithmic && Math.min(...shown) > 0 && Math.max(...shown) > WIDE_RATIO * Math.min(...shown),
    lines: curve.map((point) => ({ ...point, series: ECS })),
    crosses: [
      ...(curve.length > 0 ? [] : marksOf(isobar, ECS, (value) => value)),
      ...referenceRows(isobar).filter(({ T }) => T >= lowK && T <= highK),
    ],
  });

  const covered = (name: string): number =>
    results.filter((result) => result[property] && yardstickAt(result, property, name)).length;
  const [base, ...others] = [...shared.tables, ECS].filter(covered).sort((a, b) => covered(b) - covered(a));
  if (!base) return [{ name: property, spec: main }];
  const deviation: Scale = (value, result) => {
    const reference = yardstickAt(result, property, base);
    return reference && 100 * (value / reference - 1);
  };
  const deviations = panel({
    ...shared,
    title: `Deviation from ${base}`,
    axis: 'Deviation (%)',
    points: points(isobar, deviation),
    spread: true,
    log: false,
    lines: rangeK.map((T) => ({ series: base, T, value: 0 })),
    crosses: others.flatMap((name) => marksOf(isobar, name, deviation)),
  });
  return [
    { name: property, spec: main },
    { name: `${property} deviation`, spec: deviations },
  ];
}
