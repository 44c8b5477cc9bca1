// From the samples at each rate of shear to the points of a flow curve, and what is known of the fluid beforehand.
import { estimateMean } from '../analysis/mean.js';
import { mean, weightedMean } from '../analysis/statistics.js';
import { itemAt } from '../base/list.js';
import { bondDistances } from '../fuel/molecule.js';
import { readSkeleton } from '../fuel/skeleton.js';
import type { Mixture } from '../fuel/species.js';
import { column, type Samples, volumeM3 } from '../lammps/samples.js';
import { BOLTZMANN_J_K, PA_PER_ATM, REAL } from '../units/constants.js';
import { type ShearOptions, type ShearPoint, zeroRateViscosity } from './estimators/shear.js';
import { liquidDensityKgM3 } from './guess.js';
import type { JobBasis } from './job.js';
import { relaxationShare } from './relaxation.js';
import { afterTransient, type Settled } from './settling.js';

export interface ShearedRun {
  readonly name: string;
  /** Its rate, over that of the run from which it starts. */
  readonly rateFactor: number;
  readonly replicas: readonly Samples[];
}

export type MeasuredRate = Omit<ShearedRun, 'replicas'> & Settled & { readonly point: ShearPoint };

type Fluid = Pick<ShearOptions, 'fuel'> & { relaxationS: number };

/** The factor by which a long run may misjudge its own noise. One shorter than `blindRelaxations` hardly sees it. */
const BY_CHANCE = { factor: 1.5, blindRelaxations: 10 };

const ratePerS = (samples: Samples): number => mean(column(samples, 'rate', 1e15));
/** In µPa s. */
const rowViscosities = (samples: Samples): Float64Array =>
  column(samples, 'pxy', (-1e6 * PA_PER_ATM) / ratePerS(samples));

function pointOf(replicas: readonly Samples[]): ShearPoint {
  const { value, stderr } = estimateMean(replicas.map(rowViscosities), { detectEquilibration: false });
  // Each replica tunes its own rates. Thinning sets in as their square.
  const rate = Math.sqrt(mean(replicas.map((samples) => ratePerS(samples) ** 2)));
  return { ratePerS: rate, value, stderr: stderr || Math.abs(value) };
}

/**
 * The mean stress has the variance 2 η kB T / (V t), by the same theorem as Green-Kubo's. That is better known than
 * a short run's own noise, and no calm stretch lowers it. It gives way where the two differ by more than chance.
 */
function errorOf(run: MeasuredRate, viscosityUPaS: number, thermalPa: number): number {
  const { point, usedPs, relaxationPs, rateFactor, left } = run;
  const thermal = (1e6 * Math.sqrt((2e6 * viscosityUPaS * thermalPa) / usedPs)) / point.ratePerS;
  const factor = BY_CHANCE.factor * Math.exp((BY_CHANCE.blindRelaxations * relaxationPs) / usedPs);
  const noise = Math.min(Math.max(thermal, point.stderr / factor), point.stderr * factor);
  // The stress starts at that of the rate before.
  return Math.hypot(noise, (left || 0) * (1 / rateFactor - 1) * viscosityUPaS);
}

function meanSpanBonds(mixture: Mixture): number {
  const spans = mixture.map(({ species }) => {
    const neighbours = readSkeleton(species.smiles)?.atoms.map((atom) => atom.neighbours) ?? [];
    return Math.max(0, ...neighbours.flatMap((_, start) => bondDistances(neighbours, start)));
  });
  return weightedMean(
    spans,
    mixture.map(({ species, moleFraction }) => moleFraction * species.molarMassGMol),
  );
}

/** `runs` go from the lowest rate up. */
export function flowCurveOf(
  { mixture, temperatureK }: JobBasis,
  molecules: number,
  runs: readonly ShearedRun[],
): { rates: MeasuredRate[]; options: ShearOptions & Fluid } {
  const { replicas: fastest } = itemAt(runs, -1);
  const boxM3 = mean(volumeM3(itemAt(fastest, 0)));
  const densityKgM3 = mean(column(itemAt(fastest, 0), 'density', REAL.kgM3PerGCm3));
  const thermalPa = (BOLTZMANN_J_K * temperatureK) / boxM3;
  // The molecules' spacing over their thermal speed.
  const crossingS = Math.cbrt(boxM3 / molecules) / Math.sqrt((molecules * thermalPa) / densityKgM3);
  // The flow curves that are known beforehand are those of liquids. All of a gas's stress thins.
  const isLiquid = densityKgM3 >= liquidDensityKgM3(mixture);
  const fluidOf = (viscosityUPaS: number): Fluid => {
    const maxwellS = viscosityUPaS / 1e6 / (molecules * thermalPa);
    return {
      relaxationS: relaxationShare(mixture, densityKgM3) * maxwellS,
      fuel: isLiquid
        ? { reducedViscosity: maxwellS / crossingS, spanBonds: meanSpanBonds(mixture) }
        : undefined,
    };
  };

  // At first by the least noisy point, which is the fastest.
  const rough = fluidOf(Math.abs(pointOf(fastest).value));
  const sampled = runs.map(({ replicas, ...run }): MeasuredRate => {
    const settled = afterTransient(replicas, 1e12 * rough.relaxationS);
    return { ...run, ...settled, point: pointOf(settled.replicas) };
  });
  const firstUPaS = Math.abs(
    zeroRateViscosity({ ...rough, points: sampled.map(({ point }) => point) }).value,
  );
  const rates = sampled.map((run) => ({
    ...run,
    point: { ...run.point, stderr: errorOf(run, firstUPaS, thermalPa) },
  }));
  return { rates, options: { ...fluidOf(firstUPaS), points: rates.map(({ point }) => point) } };
}
