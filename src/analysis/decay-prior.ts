/**
 * Prior odds of a slow decay that the spectrum does not show beyond doubt, on a grid of decay times and shares.
 * They were set on synthetic series. docs/accuracy/decay-prior.md gives the formulas, with the names used here.
 */
import jStat from 'jstat';

export const DECAY_RATIO = 1.45;
export const SHARE_RATIO = 1.4;
const CELL = Math.log(DECAY_RATIO) * Math.log(SHARE_RATIO);

/** About the time in which a small molecule turns, or meets another in a dense gas. */
const MOLECULAR_DECAY_S = 2e-12;
/** A significant decay this many times shorter than that is one of collisions. */
const COLLISION_RATIO = 14;
/** Decays up to about this many times slower than the slowest significant one are its neighbours. */
const NEIGHBOURHOOD = 2.8;
/**
 * Odds beyond the neighbourhood. A remote decay is mostly noise, so it hardly moves the value and widens the error
 * little. But a real one can hide a third of the integral, so a sign of it is enough to ask for a longer run.
 */
const REMOTE_ODDS = { value: 0.0005, error: 0.006, length: 0.1 };
export type Purpose = keyof typeof REMOTE_ODDS;
/** Odds of a further decay where only one shows, as in a gas, relative to where there are already several. */
const SINGLE_DECAY_ODDS = 0.04;
/** A decay longer than this part of the slowest cannot be told from it. */
const LAST_RUNG = 0.6;
/** The chance of a still slower decay, where no slower motion was measured. */
const NEXT_CHANCE = 1 / 3;

/** Log-normal priors: the median, and the width of the logarithm. The expected decay is its own median. */
const USUAL_SHARE = { median: 0.27, width: 0.9 };
const EXPECTED_SHARE = { median: 0.5, width: 1.1 };
const EXPECTED_DECAY_WIDTH = 0.7;
/** Odds of the expected decay, where the fluid is known to have one and where it is only known to be real. */
const EXPECTED_ODDS = { known: { value: 10, error: 50 }, unknown: { value: 0, error: 10 } };
/** For the error, a significant decay this many times shorter than the expected one may stand for it. */
const SEEN_RATIO = 6;
/** The share of the expected decay that a run must be long enough for. */
const LEAST_DECAY = { known: 0.7, unknown: 0.15 };
/** A decay time that is given is right within this factor. */
const GIVEN_WITHIN = 2;
/** The power of each soft limit 1 / (1 + xⁿ). */
const SHARPNESS = { neighbourhood: 3, ceiling: 4, lastRung: 4, seen: 12 };

const softLimit = (ratio: number, sharpness: number): number => 1 / (1 + ratio ** sharpness);

/**
 * A slow decay that physics leads one to expect, in samples. In a molecular fluid it is weak beside the collisions
 * yet carries a third to most of the integral, so a short run shows no sign of it and looks converged.
 */
export interface ExpectedDecay {
  decay: number;
  /** For the value and for the error: the odds of it, and how slow a significant decay must be to be taken for it. */
  value: { odds: number; seenFrom: number };
  error: { odds: number; seenFrom: number };
  /** A run must be long enough for this decay, whatever it shows. */
  leastDecay: number;
  /** Decays beyond this many times the expected one are improbable. */
  slowestFactor: number;
  /** Whether the run has measured it as the slowest motion that there is. */
  isMeasured: boolean;
}

/**
 * From what is known of the fluid: its own decay time, that it has molecules, or only that it is a real one.
 * None of these moves the value once the series show anything slower than collisions.
 */
export function expectedDecay(
  intervalS: number,
  {
    expectedDecayS,
    molecular,
    decayIsMeasured = false,
  }: { expectedDecayS?: number; molecular?: boolean; decayIsMeasured?: boolean },
): ExpectedDecay {
  const decay = (expectedDecayS ?? MOLECULAR_DECAY_S) / intervalS;
  const collisions = Math.min(decay, MOLECULAR_DECAY_S / intervalS) / COLLISION_RATIO;
  const fluid = (expectedDecayS ?? molecular) ? 'known' : 'unknown';
  return {
    decay,
    value: { odds: EXPECTED_ODDS[fluid].value, seenFrom: collisions },
    error: {
      odds: EXPECTED_ODDS[fluid].error,
      seenFrom: fluid === 'known' ? decay / SEEN_RATIO : collisions,
    },
    leastDecay: LEAST_DECAY[fluid] * decay,
    slowestFactor: expectedDecayS ? GIVEN_WITHIN : Infinity,
    isMeasured: decayIsMeasured && expectedDecayS !== undefined,
  };
}

/** The chance that a decay has a slower one of its own. The ladder ends at a slowest motion that was measured. */
export const chanceOfNext = (decay: number, expected?: ExpectedDecay): number =>
  expected?.isMeasured ? softLimit(decay / expected.decay / LAST_RUNG, SHARPNESS.lastRung) : NEXT_CHANCE;

const logNormal = (value: number, { median, width }: { median: number; width: number }): number =>
  jStat.normal.pdf(Math.log(value / median), 0, width);

/** What the odds depend on of the terms that are beyond doubt. */
export interface SignificantDecays {
  /** The slowest decay; 0 if there is none. */
  slowest: number;
  /** That, or the shortest that the band resolves. */
  resolved: number;
  /** Whether there is no more than one. */
  single: boolean;
}

/** Odds against the significant model of one cell: a further `decay` with `share` of the significant integral. */
export function furtherDecayOdds(
  purpose: Purpose,
  significant: SignificantDecays,
  { decay, share }: { decay: number; share: number },
  expected?: ExpectedDecay,
): number {
  // Knowing the fluid's slowest decay leaves no remote one to fear.
  if (purpose === 'length' && expected && expected.slowestFactor < Infinity)
    return furtherDecayOdds('error', significant, { decay, share }, expected);
  const nearness = softLimit(decay / significant.resolved / NEIGHBOURHOOD, SHARPNESS.neighbourhood);
  const usual =
    (significant.single ? SINGLE_DECAY_ODDS : 1) *
    (nearness + REMOTE_ODDS[purpose]) *
    logNormal(share, USUAL_SHARE);
  if (!expected) return CELL * usual;
  const ceiling =
    purpose === 'error' ? expected.slowestFactor * Math.max(expected.decay, significant.slowest) : Infinity;
  const { odds, seenFrom } = expected[purpose === 'value' ? 'value' : 'error'];
  const missing = softLimit(significant.slowest / seenFrom, SHARPNESS.seen);
  const gain =
    odds *
    missing *
    logNormal(decay, { median: expected.decay, width: EXPECTED_DECAY_WIDTH }) *
    logNormal(share, EXPECTED_SHARE);
  return CELL * (usual * softLimit(decay / ceiling, SHARPNESS.ceiling) + gain);
}
