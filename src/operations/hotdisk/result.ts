import type { Estimate } from '../../analysis/estimate.js';
import { toFigures } from '../../base/rounding.js';
import type { Budget } from '../../calculators/hotdisk/budget.js';
import { findingsOf } from '../../calculators/hotdisk/findings.js';
import type { Shares } from '../../calculators/hotdisk/fit.js';
import type { Conditions, Reduction } from '../../calculators/hotdisk/reduce.js';
import { mapShares } from '../../calculators/hotdisk/window.js';
import type { CsvCell } from '../../base/csv.js';

export interface HotDiskResult {
  file?: string;
  T_K?: number;
  P_MPa?: number;
  /** In W/(m*K), mm2/s and MJ/(m3*K). The errors are totals. */
  conductivity: Estimate;
  diffusivity: Estimate;
  heatCapacity: Estimate;
  /** Standard errors by source. They add as squares. */
  errors_percent: Budget;
  window: { from_s: number; to_s: number; points: number };
  power_W: number;
  timeCorrection_s: number;
  offset_K: number;
  /** The standard deviation of the residuals, and that of the record's noise. */
  residual_K: number;
  noise_K: number;
  /** At the window's end: κt/a², 2√(κt) and, with a fuel, the Rayleigh number. */
  totalToCharacteristicTime: number;
  probingDepth_mm: number;
  rayleigh?: number;
  /** What the fuel's name stands for, if it is a surrogate or a table. */
  fuelSummary?: string;
  /** With a fuel: the ECS model's values, in the same units. */
  ecs?: { conductivity: number; diffusivity: number; heatCapacity: number };
  warnings: string[];
}

export function resultOf(reduction: Reduction, conditions: Conditions): HotDiskResult {
  const { fit, record, errors, budget } = reduction;
  const findings = findingsOf(reduction, conditions);
  const estimate = (key: keyof Shares, value: number, unit: string): Estimate => ({
    value,
    stderr: value * errors[key],
    unit,
    converged: !findings.some(({ spoils }) => spoils?.includes(key)),
  });
  const diffusivityMm2S = 1e6 * fit.diffusivityM2S;
  const inPercent = Object.entries(budget).map(([source, shares]) => [
    source,
    mapShares((key) => 100 * shares[key]),
  ]);
  return {
    conductivity: estimate('conductivity', fit.conductivityWMK, 'W/(m*K)'),
    diffusivity: estimate('diffusivity', diffusivityMm2S, 'mm2/s'),
    heatCapacity: estimate('heatCapacity', fit.conductivityWMK / diffusivityMm2S, 'MJ/(m3*K)'),
    errors_percent: Object.fromEntries(inPercent) as Budget,
    window: {
      from_s: record.timeS[fit.start] ?? NaN,
      to_s: record.timeS[fit.end - 1] ?? NaN,
      points: fit.end - fit.start,
    },
    power_W: conditions.powerW,
    timeCorrection_s: fit.timeCorrectionS,
    offset_K: fit.offsetK,
    residual_K: fit.scatterK,
    noise_K: record.noiseK,
    totalToCharacteristicTime: fit.characteristicTimes,
    probingDepth_mm: 1e3 * reduction.probingDepthM(fit.end - 1),
    ...(conditions.fluid && { rayleigh: reduction.rayleigh(fit.end - 1) }),
    warnings: findings.map(({ text }) => text),
  };
}

/** A value that has not converged is left empty, so that no fit or comparison takes it up. */
export function propertyTable(results: readonly HotDiskResult[]): { header: string[]; rows: CsvCell[][] } {
  const cells = ({ value, stderr, converged }: Estimate): CsvCell[] =>
    converged ? [toFigures(value, 5), toFigures(stderr, 2)] : [undefined, undefined];
  return {
    header: [
      'T_K',
      'P_MPa',
      'conductivity_W_m_K',
      'conductivity_stderr_W_m_K',
      'diffusivity_mm2_s',
      'diffusivity_stderr_mm2_s',
      'volumetric_c_MJ_m3_K',
      'volumetric_c_stderr_MJ_m3_K',
      'file',
    ],
    rows: results.map(({ T_K, P_MPa, conductivity, diffusivity, heatCapacity, file }) => [
      T_K,
      P_MPa,
      ...[conductivity, diffusivity, heatCapacity].flatMap(cells),
      file,
    ]),
  };
}
