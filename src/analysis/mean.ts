import { InputError } from '../base/errors.js';
import { toFigures } from '../base/rounding.js';
import { sum } from '../numerics/vectors.js';
import { detectEquilibration } from './equilibration.js';
import type { Estimate } from './estimate.js';
import { driftChance, type KnownDecay, linearChange, meanNoise, type MeanNoise } from './noise.js';
import { chiSquareTail, mean, scatterError, studentFactor, variance, weightedMean } from './statistics.js';

const MIN_SAMPLES = 10;
/** Beyond one for each replica. With fewer, the runs that pass are mostly those that were calm by chance. */
const MIN_EFFECTIVE_SAMPLES = 7;
/** Relaxation times of the transient that must follow it. Fewer may be one calm fluctuation. */
const MIN_RELAXATIONS = 6;
const DRIFT_CHANCE = 0.02;
const DISAGREEMENT_CHANCE = 0.001;

export interface MeanOptions {
  /** Leave out each replica's initial transient. Default: true. */
  detectEquilibration?: boolean;
  /** With it, the error need not allow for every decay that a short run cannot rule out. */
  expectedDecay?: KnownDecay;
}

/** In the unit of the series. 1.96 `stderr` is a 95 % interval even when the error itself is poorly known. */
export interface MeanEstimate extends Omit<Estimate, 'unit'> {
  warnings: string[];
  /** Index of the first sample used, for each replica. */
  startIndices: number[];
  /** Samples for each independent one. */
  statisticalInefficiency: number;
  effectiveSamples: number;
  /** Whether the part that was used still has a significant slope. */
  drifting: boolean;
}

function checkSeries(replicas: readonly Float64Array[]): void {
  if (replicas.length === 0 || replicas.some((series) => series.length === 0))
    throw new InputError('there are no samples to average.');
  replicas.forEach((series, r) => {
    const bad = series.findIndex((value) => !Number.isFinite(value));
    if (bad >= 0) throw new InputError(`sample ${bad + 1} of replica ${r + 1} is ${series[bad]}.`);
  });
}

/** The error of the pooled mean, which is never below what the scatter between replicas shows. */
function pooledError(
  replicas: readonly Float64Array[],
  expectedDecay?: KnownDecay,
): MeanNoise & { disagree: boolean } {
  const within = meanNoise(replicas, false, expectedDecay);
  const dof = replicas.length - 1;
  if (dof === 0) return { ...within, disagree: false };
  const lengths = replicas.map((series) => series.length);
  const scatter = scatterError(replicas.map(mean), lengths);
  const chance = scatter > 0 ? chiSquareTail(dof * (scatter / within.stderr) ** 2, dof) : 1;
  const pooled = meanNoise(replicas, true, expectedDecay);
  return {
    ...pooled,
    stderr: Math.max(pooled.stderr, scatter * (chance < 0.02 ? studentFactor(dof) : 1)),
    disagree: chance < DISAGREEMENT_CHANCE,
  };
}

/** The mean of evenly sampled replicas of one quantity, weighted by the samples that each contributes. */
export function estimateMean(replicas: readonly Float64Array[], options: MeanOptions = {}): MeanEstimate {
  checkSeries(replicas);
  const { expectedDecay } = options;
  const cuts = replicas.map((series) =>
    options.detectEquilibration === false
      ? { start: 0, settled: true, relaxation: 0, residue: 0 }
      : detectEquilibration(series),
  );
  // Measured from the first sample, so that a constant series has exactly no noise.
  const origin = replicas[0]![cuts[0]!.start]!;
  const kept = replicas.map((series, r) => series.subarray(cuts[r]!.start).map((value) => value - origin));
  const lengths = kept.map((series) => series.length);
  const samples = sum(lengths);
  const { stderr, likelyVariance, disagree } = pooledError(kept, expectedDecay);
  const spread = weightedMean(kept.map(variance), lengths);
  // A short run sees less than the full variance: it misses that of its own mean.
  const independent = replicas.length + spread / likelyVariance;
  const effectiveSamples = likelyVariance > 0 ? Math.min(samples, independent) : samples;
  const longEnough = kept.filter((series) => series.length >= MIN_SAMPLES);
  const drifting =
    longEnough.length > 0 &&
    (driftChance(longEnough, expectedDecay) < DRIFT_CHANCE ||
      (kept.length > 1 &&
        longEnough.some((series) => driftChance([series], expectedDecay) < DRIFT_CHANCE / 20 / kept.length)));

  const relaxation = mean(cuts.map((cut) => cut.relaxation));

  const warnings: string[] = [];
  if (samples < MIN_SAMPLES * replicas.length)
    warnings.push(`too few samples (${samples}) to judge the error. Run longer, or write output more often.`);
  else if (drifting) {
    const change = weightedMean(
      longEnough.map(linearChange),
      longEnough.map((series) => series.length),
    );
    warnings.push(
      `the series is still drifting: it changes by ${toFigures(change, 2)} over the part used. Run longer.`,
    );
  } else if (cuts.some((cut) => !cut.settled))
    warnings.push('the series is still drifting after half of the run. Run at least twice as long.');
  else if (effectiveSamples < MIN_EFFECTIVE_SAMPLES + replicas.length)
    warnings.push(
      `the series is drifting or too short: it holds only about ${Math.round(effectiveSamples)} independent samples. Run longer.`,
    );
  else if (samples < MIN_RELAXATIONS * relaxation)
    warnings.push(
      `the series may still be drifting: its start took ${Math.round(relaxation)} samples to relax, and so do its fluctuations, however calm the ${samples} that follow look. Run at least twice as long.`,
    );
  if (disagree)
    warnings.push(
      'the replicas differ by more than their own noise allows, so the error comes from their scatter. Check that they are of one state, or run longer.',
    );
  // What follows a late cut may be one calm fluctuation, so the error must reach back to the whole second half.
  const shifts = replicas.map((series, r) => {
    const half = Math.floor(series.length / 2);
    const { start, settled } = cuts[r]!;
    return settled || start <= half ? 0 : mean(series.subarray(start)) - mean(series.subarray(half));
  });
  return {
    value: origin + weightedMean(kept.map(mean), lengths),
    stderr: Math.hypot(
      stderr,
      weightedMean(shifts, lengths),
      weightedMean(
        cuts.map((cut) => cut.residue),
        lengths,
      ),
    ),
    converged: warnings.length === 0,
    warnings,
    startIndices: cuts.map((cut) => cut.start),
    statisticalInefficiency: samples / effectiveSamples,
    effectiveSamples,
    drifting,
  };
}

/** The error of the pooled mean of series whose correlation is known to decay exponentially over `decay` samples. */
export function shortRunError(replicas: readonly Float64Array[], decay: number): number {
  const lengths = replicas.map(({ length }) => length);
  const variances = replicas.map((series) => {
    const u = series.length / decay;
    // The share of an Ornstein-Uhlenbeck process's variance that lies in its mean. The series shows the rest.
    const share = (2 / u) * (1 + Math.expm1(-u) / u);
    return series.length < 2 ? 0 : (series.length ** 2 * variance(series) * share) / (1 - share);
  });
  return Math.sqrt(sum(variances)) / sum(lengths);
}
