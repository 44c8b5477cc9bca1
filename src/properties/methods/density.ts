// Density, as the mean over a run in which the volume follows the molecular pressure.
import { rounded } from '../../analysis/curves.js';
import { estimateMean, type MeanEstimate } from '../../analysis/mean.js';
import { driftChance, type KnownDecay } from '../../analysis/noise.js';
import { blockMeans, mean } from '../../analysis/statistics.js';
import { densityKgM3, durationPs, fromRow, rowCount, type Samples } from '../../lammps/samples.js';
import { plannedPs, rowPs } from '../../lammps/stage.js';
import { sum } from '../../numerics/vectors.js';
import { PA_PER_ATM } from '../../units/constants.js';
import { judged } from '../checks.js';
import type { Finding } from '../findings.js';
import type { Method, Output, Plot, PropertyInfo, Setup } from '../method.js';
import { idealPressurePa, volumeRelaxationPs } from '../relaxation.js';
import { coldFactor, feedbackStage, lengthPs, prepareStage, redrawnWords } from '../stages.js';

export const DENSITY: PropertyInfo<'density'> = {
  name: 'density',
  title: 'Density',
  unit: { json: 'kg/m3', text: 'kg/m³', csv: 'kg_m3' },
  mixture: 'density',
  ecs: (state) => state.densityKgM3,
};

const TRACE_POINTS = 200;
/** Relaxation times of the volume that a density needs: five independent samples. */
const RELAXATIONS_IN_ALL = 10;
/**
 * The density's decay took 0.8 to 1.4 relaxation times in liquids and a gas, and 2 near the critical point. That time
 * rests on the ECS model's compressibility, which is the less sure the further the density strays from the model's.
 */
const DECAY = { factor: 1.1, width: 0.3, byDensity: 3 };
/** After this many, a twentieth is left of the gap between the first guess and the force field's own density. */
const RELAXATIONS_TO_FORGET = 3;
/** The chance of a slope that large in a stationary series. Far stricter than the usual test, since it overrules one. */
const NO_SIGN_OF_DRIFT = 0.25;
/** The error of the pressure on a mesh of 3.5 cells to the cut-off, over the ideal pressure: 0.3 of 94 atm in decane. */
const COARSE_MESH_BIAS = 0.0032;
const FINE_MESH_FACTOR = 5;
const NOTABLE_BIAS = 0.002;

/** The preset's length, which for a state that must relax is longer in the cold. */
export const equilibrationPs = (setup: Setup): number =>
  lengthPs(
    setup,
    'equilibration',
    { unitedAtom: 20, allAtom: 10 },
    setup.rules.waitsForRelaxation ? coldFactor(setup) : 1,
  );
export const densityPs = (setup: Setup): number =>
  lengthPs(setup, 'density', { unitedAtom: 20, allAtom: 20 });

/** Each replica's density from the start of equilibration. `used` are the ends of `whole` that the mean rests on. */
export async function densityTraces(
  { samples, leading }: Output,
  whole: readonly Samples[],
  used: readonly Samples[],
): Promise<Plot> {
  const before = await Promise.all(leading.slice(-1).map(samples));
  const traces = whole.map((replica, i) => {
    const earlier = before.flatMap((replicas) => replicas.slice(i, i + 1));
    const series = Float64Array.from([...earlier, replica].flatMap((part) => [...densityKgM3(part)]));
    const block = Math.ceil(series.length / TRACE_POINTS);
    return {
      intervalPs: block * replica.intervalPs,
      values: rounded([...blockMeans(series, block)]),
      startPs: series.length * replica.intervalPs - durationPs(used[i] ?? replica),
    };
  });
  return { name: 'equilibration', kind: 'traces', traces };
}

/**
 * In a third of short, stationary runs, one replica of three has a fluctuation that passes for a late transient.
 * If the replicas agree and do not drift when nothing is cut, it was none, and it counts in their error.
 */
export function settledMean(replicas: readonly Float64Array[], expectedDecay?: KnownDecay): MeanEstimate {
  const trimmed = estimateMean(replicas, { expectedDecay });
  if (trimmed.converged || replicas.length === 1 || driftChance(replicas) < NO_SIGN_OF_DRIFT) return trimmed;
  const whole = estimateMean(replicas, { detectEquilibration: false, expectedDecay });
  return whole.converged ? whole : trimmed;
}

function expectedDecay(
  series: readonly Float64Array[],
  modelKgM3: number,
  relaxationRows: number,
): KnownDecay {
  const strays = mean(series.map((own) => mean(own.map((density) => Math.log(density / modelKgM3) ** 2))));
  return {
    samples: DECAY.factor * relaxationRows,
    width: Math.hypot(DECAY.width, DECAY.byDensity * Math.sqrt(strays)),
  };
}

export const densityByFeedback: Method<'density'> = {
  id: 'feedback',
  property: DENSITY,
  version: 4,
  needs: [],

  stages: (setup) => ({
    leading: [
      prepareStage(setup, { name: 'prepare', totalPs: 1 }),
      feedbackStage(setup, {
        name: 'equilibrate',
        after: 'prepare',
        totalPs: equilibrationPs(setup),
        purpose: 'Lets the density settle at the target pressure.',
      }),
    ],
    sampled: [
      feedbackStage(setup, {
        name: 'density',
        after: 'equilibrate',
        totalPs: densityPs(setup),
        extendable: true,
        purpose: 'Samples the density.',
      }),
    ],
  }),

  async measure(output) {
    const { protocol, leading, sampled } = output;
    const [stage] = sampled;
    const whole = await output.samples(stage);
    const roughKgM3 = estimateMean(whole.map(densityKgM3), { detectEquilibration: false }).value;
    const relaxationPs = volumeRelaxationPs(protocol, roughKgM3);
    // A slow drift away from the first guess is hard to see, and would flatter the ECS model, which gave that guess.
    const waitPs = protocol.rules.waitsForRelaxation
      ? RELAXATIONS_TO_FORGET * relaxationPs - sum(leading.slice(-1).map(plannedPs))
      : 0;
    const settled = whole.map((samples) =>
      fromRow(samples, Math.floor(Math.min(Math.max(0, waitPs) / samples.intervalPs, rowCount(samples) / 2))),
    );
    const series = settled.map(densityKgM3);
    const result = settledMean(
      series,
      expectedDecay(series, protocol.guesses.state.densityKgM3, relaxationPs / rowPs(stage)),
    );
    const replicas = settled.map((samples, i) => fromRow(samples, result.startIndices[i] ?? 0));
    // A run that is short beside the volume's relaxation can look calm by chance, so its own noise is no guide.
    const usedPs = sum(replicas.map(durationPs));
    const neededPs = Math.max(RELAXATIONS_IN_ALL * relaxationPs, whole.length * waitPs);
    const findings: Finding[] =
      result.converged && usedPs < neededPs
        ? [{ code: 'short-density', usedPs, relaxationPs, neededPs }]
        : [];
    return {
      ...judged(
        { protocol, property: DENSITY, stage, replicas: whole },
        { ...result, converged: result.converged && usedPs >= neededPs },
        findings,
      ),
      usedPs,
      runLongerFactor: Math.max(result.converged ? 1 : 1.5, neededPs / usedPs),
      plots: [await densityTraces(output, whole, replicas)],
    };
  },

  words: (stage) => ({
    thermostat: redrawnWords(stage),
    barostat: `feedback on the molecular pressure every ${rowPs(stage)} ps`,
    estimator: 'mean after the detected end of equilibration, with autocorrelation in its error',
  }),

  tolerance: { liquid: 0.005, other: 0.02 },

  forecastPs(setup, tolerance) {
    const { startDensityKgM3, system } = setup;
    const relaxationPs = volumeRelaxationPs(setup, startDensityKgM3);
    // At constant pressure the variance of ln V is kB T κ / V, and that of its mean 2 τ / t times that.
    // Here it is about half, since the friction is twice the bulk viscosity, which makes the noise.
    const variance =
      (idealPressurePa(setup, startDensityKgM3) * setup.guesses.compressibilityPerPa) / system.molecules;
    return Math.max(1.5 * RELAXATIONS_IN_ALL, variance / tolerance ** 2) * relaxationPs;
  },

  cautions(protocol, { value }) {
    const { forcefield, box } = protocol;
    const biasPa = COARSE_MESH_BIAS * idealPressurePa(protocol, value);
    const bias = biasPa * protocol.guesses.compressibilityPerPa;
    if (!forcefield.pair.charged || box.meshFactor.other >= FINE_MESH_FACTOR || bias < NOTABLE_BIAS)
      return [];
    return [{ code: 'coarse-mesh', biasAtm: biasPa / PA_PER_ATM, percent: 100 * bias }];
  },
};
