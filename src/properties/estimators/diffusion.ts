/** Self-diffusion by Einstein's relation: the mean squared displacement grows as 2 d D t in d dimensions. */
import type { NdArray } from 'ndarray';
import { rounded } from '../../analysis/curves.js';
import { checkPositive, type Estimate } from '../../analysis/estimate.js';
import { singleOriginGrowth } from '../../analysis/walk-single-origin.js';
import { walkGrowth, type Growth } from '../../analysis/walk.js';
import { InputError } from '../../base/errors.js';
import { toFigures } from '../../base/rounding.js';
import { sum } from '../../numerics/vectors.js';
import { unitSystem } from './units.js';

/** Of a cubic periodic lattice (Yeh and Hummer, J. Phys. Chem. B 108, 15873, 2004). */
const CUBIC_LATTICE_CONSTANT = 2.837297;
const MIN_FRAMES = 3;
const MAX_RELATIVE_ERROR = 0.2;

export interface DiffusionOptions {
  /** Unwrapped positions in m, as frames × molecules × 3 (or 2). The box as a whole must be at rest. */
  replicas: readonly NdArray<Float64Array | Float32Array | number[]>[];
  frameIntervalS: number;
  /** Every number in and out is in Lennard-Jones units, whatever its name says. */
  reducedUnits?: boolean;
}

export interface MsdOptions {
  /** Mean squared displacements in m² from one time origin, summed over the dimensions, as `compute msd` gives. */
  replicas: readonly Float64Array[];
  sampleIntervalS: number;
  /** Time from the origin to the first sample. Default: 0. */
  firstTimeS?: number;
  /** In each replica. Without it the error rests on the roughness of the series alone. */
  particles?: number;
  /** Default: 3. */
  dimensions?: number;
  reducedUnits?: boolean;
}

/** Plain JSON for plots. Squared displacements are in m², or in σ² for Lennard-Jones units. */
export interface MsdCurve {
  timeUnit: string;
  time: number[];
  msd: number[];
  /** The straight line that gives the value, at each time. */
  fit: number[];
  /** The times between which the slope was taken. */
  fitRange: [number, number];
}

export interface DiffusionEstimate extends Estimate {
  warnings: string[];
  /** d ln MSD / d ln t where the slope was taken: 1 for diffusion, 2 for free flight, 0 in a cage. */
  exponent: number;
  /** How many times longer each replica should run, at least; 1 when the run is long enough. */
  runLongerFactor: number;
  curve: MsdCurve;
}

function diffusionOf(
  growth: Growth,
  dimensions: number,
  intervalS: number,
  reduced?: boolean,
): DiffusionEstimate {
  const { unit, timeUnit, perSecond } = unitSystem('m2/s', reduced);
  const { slope, exponent, range, lags } = growth;
  const time = (lag: number): number => lag * intervalS * perSecond;
  const when = `${toFigures(time(range[0]), 2)} ${timeUnit}`;
  const forError = (Math.min(1, growth.stderr / Math.abs(slope) || 1) / MAX_RELATIVE_ERROR) ** 2;
  const runLongerFactor = growth.linear ? (forError > 1 ? Math.ceil(1.5 * forError) : 1) : 4;
  const problems: string[] = [];
  if (growth.squares.every((square) => square === 0))
    problems.push('nothing moves. Check that these are of a fluid.');
  else if (!growth.linear)
    problems.push(
      `the motion is not yet diffusive, or the run is too short to show that it is: after ${when} the mean squared displacement grows as time to the power ${exponent.toFixed(2)}. Run at least ${runLongerFactor} times longer, and check that ${exponent > 1 ? 'the box as a whole does not drift' : 'the positions are unwrapped and the fluid has not frozen'}.`,
    );
  else if (forError > 1)
    problems.push(
      `there are too few displacements to know the diffusion within ${100 * MAX_RELATIVE_ERROR} %. Follow more molecules, or add replicas.`,
    );
  return {
    value: slope / (2 * dimensions * intervalS),
    stderr: growth.stderr / (2 * dimensions * intervalS),
    unit,
    converged: problems.length === 0,
    warnings: [...problems, ...growth.notes],
    exponent,
    runLongerFactor,
    curve: {
      timeUnit,
      time: rounded(lags.map(time)),
      msd: rounded(growth.squares),
      fit: rounded(lags.map((lag) => growth.intercept + slope * lag)),
      fitRange: [time(range[0]), time(range[1])],
    },
  };
}

function checkLengths(lengths: readonly number[]): void {
  if (lengths.length === 0) throw new InputError('there are no replicas to take a diffusion from.');
  const short = lengths.findIndex((length) => length < MIN_FRAMES);
  if (short >= 0)
    throw new InputError(
      `replica ${short + 1} has ${lengths[short]} frames, and a diffusion needs at least ${MIN_FRAMES}. Run longer, or write output more often.`,
    );
}

/** From trajectories, using every time origin. Molecules of several species give their mole-weighted mean. */
export function estimateDiffusion({
  replicas,
  frameIntervalS,
  reducedUnits,
}: DiffusionOptions): DiffusionEstimate {
  checkPositive('the frame interval', frameIntervalS);
  const dimensions = replicas[0]?.shape[2] ?? 3;
  replicas.forEach(({ shape }, r) => {
    if (shape.length !== 3 || !shape[1] || shape[2] !== dimensions || ![2, 3].includes(dimensions))
      throw new InputError(
        `the positions of replica ${r + 1} must be frames × molecules × 3 (or 2 in every replica), not ${shape.join(' × ')}.`,
      );
  });
  checkLengths(replicas.map(({ shape }) => shape[0] ?? 0));
  return diffusionOf(walkGrowth(replicas), dimensions, frameIntervalS, reducedUnits);
}

/** From series of the mean squared displacement. One time origin makes this far noisier than `estimateDiffusion`. */
export function diffusionFromMsd(options: MsdOptions): DiffusionEstimate {
  const { replicas, sampleIntervalS, firstTimeS = 0, particles, dimensions = 3 } = options;
  checkPositive('the sample interval', sampleIntervalS);
  checkPositive('the number of dimensions', dimensions);
  if (firstTimeS !== 0) checkPositive('the time of the first sample', firstTimeS);
  if (particles !== undefined) checkPositive('the number of particles', particles);
  checkLengths(replicas.map(({ length }) => length));
  replicas.forEach((series, r) => {
    if (!Number.isFinite(sum(series)) || series.some((square) => square < 0))
      throw new InputError(
        `the mean squared displacement of replica ${r + 1} holds a negative, infinite or NaN value.`,
      );
  });
  const growth = singleOriginGrowth(
    replicas,
    firstTimeS / sampleIntervalS,
    particles && particles * dimensions,
  );
  return diffusionOf(growth, dimensions, sampleIntervalS, options.reducedUnits);
}

/** What a cubic periodic box takes from the diffusion, in m²/s: add it. ξ kB T / (6 π η L), by Yeh and Hummer. */
export function yehHummerCorrection(box: {
  temperatureK: number;
  /** The simulated fluid's own. */
  viscosityPaS: number;
  boxLengthM: number;
  reducedUnits?: boolean;
}): number {
  checkPositive('the temperature', box.temperatureK);
  checkPositive('the viscosity', box.viscosityPaS);
  checkPositive('the length of the box', box.boxLengthM);
  const { boltzmann } = unitSystem('m2/s', box.reducedUnits);
  return (
    (CUBIC_LATTICE_CONSTANT * boltzmann * box.temperatureK) /
    (6 * Math.PI * box.viscosityPaS * box.boxLengthM)
  );
}
