/**
 * How far the mean of a correlated series can be from the truth.
 *
 * Summing an estimated autocorrelation reads low when a run is only tens of correlation times long. So the
 * slowest cosine modes of the series, which are nearly independent, are modelled as an exponential decay plus
 * white noise, and the error is averaged over every decay time that they allow (after Müller and Watson,
 * "Low-frequency econometrics", 2017).
 */
import jStat from 'jstat';
import { findRoot } from '../numerics/roots.js';
import { sum } from '../numerics/vectors.js';
import {
  blockMeans,
  geometricGrid,
  mean,
  normalizeLogWeights,
  weightedMean,
  weightedQuantile,
  Z95,
} from './statistics.js';

const MODES = 48;
const MAX_BLOCKS = 1024;
const DECAY_TO_WHITE = geometricGrid(0.3, 3e4, 2.5);
const WHITE_PRIOR = 0.5;
/**
 * The prior of a decay time falls as this power of it. With none, decays as long as the run, which the modes can
 * hardly rule out, make the error of 25 to 50 correlation times half as wide again as it should be.
 */
const DECAY_TILT = 0.5;

/** The time in which a series' fluctuations are expected to decay, and the standard error of its logarithm. */
export interface KnownDecay {
  readonly samples: number;
  readonly width: number;
}

/** The square of one cosine mode of a series. Order 0 is a difference between the means of replicas. */
interface Mode {
  order: number;
  length: number;
  square: number;
}

interface Candidate {
  probability: number;
  /** Variance of a mode of unit length. */
  power(order: number, length: number): number;
}

interface NoiseModel {
  candidates: Candidate[];
  dof: number;
}

/** Cosine modes 1, 2, ..., scaled so that white noise gives each the variance of one sample. */
function cosineModes(series: Float64Array): number[] {
  const size = Math.ceil(series.length / MAX_BLOCKS);
  const blocks = blockMeans(series, size);
  const centre = mean(blocks);
  const n = blocks.length;
  return Array.from({ length: Math.min(MODES, n - 1) }, (_, k) => {
    // cos(θ (i + ½)) by Chebyshev's recurrence.
    const angle = (Math.PI * (k + 1)) / n;
    const twice = 2 * Math.cos(angle);
    let cosine = Math.cos(angle / 2);
    let before = cosine;
    let total = 0;
    for (let i = 0; i < n; i++) {
      total += (blocks[i]! - centre) * cosine;
      const next = twice * cosine - before;
      before = cosine;
      cosine = next;
    }
    return total * Math.sqrt((2 * size) / n);
  });
}

/** Variance of a cosine mode of an Ornstein-Uhlenbeck process whose spectrum is 1 at zero frequency. */
function decayPower(order: number, length: number, decay: number): number {
  const ratio = decay / length;
  const lorentzian = 1 / (1 + (2 * decay * Math.sin((Math.PI * order) / (2 * length))) ** 2);
  const ends = (order === 0 ? 1 : 2) * ratio * (1 - (order % 2 ? -1 : 1) * Math.exp(-1 / ratio));
  return lorentzian * (1 - ends * lorentzian);
}

/** The decay times that a run of `longest` samples can tell apart, and the prior of each. The rest is that of white noise. */
function decayPriors(longest: number, expected?: KnownDecay): { decay: number; prior: number }[] {
  const shortest = Math.max(0.3, longest / (5 * MODES));
  if (!expected) {
    const decays = geometricGrid(shortest, longest / 2, 1.4);
    const tilts = sum(decays.map((decay) => decay ** -DECAY_TILT));
    return decays.map((decay) => ({ decay, prior: ((1 - WHITE_PRIOR) * decay ** -DECAY_TILT) / tilts }));
  }
  // Student's t with four degrees of freedom, so that the modes can overrule it.
  const below = (decay: number): number =>
    jStat.studentt.cdf(Math.log(decay / expected.samples) / expected.width, 4);
  return geometricGrid(shortest, Math.max(longest / 2, 4 * expected.samples), 1.21).map((decay) => ({
    decay,
    prior: below(1.1 * decay) - below(decay / 1.1),
  }));
}

function fitNoise(modes: readonly Mode[], longest: number, expected?: KnownDecay): NoiseModel {
  const decays = decayPriors(longest, expected);
  // The overall scale is integrated out under a 1/scale prior, which leaves Student distributions.
  const fitsAt = (
    decay: number,
    ratios: readonly number[],
    prior: number,
  ): (Pick<Candidate, 'power'> & { log: number })[] => {
    const shapes = modes.map(({ order, length }) => decayPower(order, length, decay));
    return ratios.map((ratio) => {
      let [scale, logPowers] = [0, 0];
      modes.forEach(({ square }, i) => {
        scale += square / (1 + ratio * shapes[i]!) / modes.length;
        logPowers += Math.log(1 + ratio * shapes[i]!);
      });
      return {
        log: Math.log(prior / ratios.length) - (logPowers + modes.length * Math.log(scale)) / 2,
        power: (order, length) => scale * (1 + ratio * decayPower(order, length, decay)),
      };
    });
  };
  const fits = [
    ...decays.flatMap(({ decay, prior }) => fitsAt(decay, DECAY_TO_WHITE, prior)),
    ...fitsAt(1, [0], 1 - sum(decays.map(({ prior }) => prior))),
  ];
  const probabilities = normalizeLogWeights(fits.map((fit) => fit.log));
  const candidates = fits.map(({ power }, i) => ({ power, probability: probabilities[i]! }));
  return { candidates: candidates.filter(({ probability }) => probability > 1e-5), dof: modes.length };
}

/** Chance that a quantity with the given variance under each candidate lies within ±`limit`. */
function chanceWithin(model: NoiseModel, variances: readonly number[], limit: number): number {
  return weightedMean(
    variances.map((variance) => 2 * jStat.studentt.cdf(limit / Math.sqrt(variance), model.dof) - 1),
    model.candidates.map(({ probability }) => probability),
  );
}

function modesOf(series: Float64Array): Mode[] {
  return cosineModes(series).map((value, k) => ({ order: k + 1, length: series.length, square: value ** 2 }));
}

export interface MeanNoise {
  /** The half-width of the 95 % interval of the mean of all samples, over 1.96. */
  stderr: number;
  /** The median variance of that mean, which makes no allowance for its own uncertainty. */
  likelyVariance: number;
}

/** `poolMeans` also counts the differences between the replicas' means as evidence of the noise. */
export function meanNoise(
  replicas: readonly Float64Array[],
  poolMeans: boolean,
  expected?: KnownDecay,
): MeanNoise {
  const lengths = replicas.map((series) => series.length);
  const modes = replicas.flatMap(modesOf);
  if (poolMeans) {
    const means = replicas.map(mean);
    const centre = weightedMean(means, lengths);
    const square = sum(means.map((value, r) => lengths[r]! * (value - centre) ** 2)) / (means.length - 1);
    for (let r = 1; r < means.length; r++) modes.push({ order: 0, length: mean(lengths), square });
  }
  if (!modes.some((mode) => mode.square > 0)) return { stderr: 0, likelyVariance: 0 };
  const model = fitNoise(modes, Math.max(...lengths), expected);
  const variances = model.candidates.map(
    ({ power }) => sum(lengths.map((length) => length * power(0, length))) / sum(lengths) ** 2,
  );
  const probabilities = model.candidates.map(({ probability }) => probability);
  const likelyVariance = weightedQuantile(variances, probabilities, 0.5);
  const likely = Math.sqrt(likelyVariance);
  const logWidth = findRoot((x) => chanceWithin(model, variances, likely * Math.exp(x)) - 0.95, -1, 12, 1e-5);
  return { stderr: (likely * Math.exp(logWidth)) / Z95, likelyVariance };
}

/** Change from the first sample to the last along the least-squares line. */
export function linearChange(series: Float64Array): number {
  const n = series.length;
  const centre = mean(series);
  let moment = 0;
  for (let i = 0; i < n; i++) moment += (i - (n - 1) / 2) * (series[i]! - centre);
  return (12 * moment) / (n * (n + 1));
}

export function detrended(series: Float64Array): Float64Array {
  const step = linearChange(series) / (series.length - 1);
  return series.map((value, i) => value - step * i);
}

/** Chance that noise alone gives the replicas a common slope as steep as the one they have. */
export function driftChance(replicas: readonly Float64Array[], expected?: KnownDecay): number {
  const slopes = replicas.map((series) => cosineModes(series)[0] ?? 0);
  const modes = replicas.flatMap((series) => modesOf(detrended(series)).slice(1));
  if (sum(slopes) === 0) return 1;
  if (!modes.some((mode) => mode.square > 0)) return 0;
  const model = fitNoise(modes, Math.max(...replicas.map((series) => series.length)), expected);
  const variances = model.candidates.map(({ power }) => sum(replicas.map(({ length }) => power(1, length))));
  return 1 - chanceWithin(model, variances, Math.abs(sum(slopes)));
}
