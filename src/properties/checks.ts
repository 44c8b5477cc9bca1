// Whether a run really sampled the state that was asked for.
import type { Estimate } from '../analysis/estimate.js';
import { estimateMean } from '../analysis/mean.js';
import { linearChange } from '../analysis/noise.js';
import { mean } from '../analysis/statistics.js';
import { toFigures } from '../base/rounding.js';
import { HARD_LIMITS } from '../ecs/limits.js';
import { defaultSteps } from '../lammps/integrator.js';
import {
  column,
  densityKgM3,
  durationPs,
  energiesKcalMol,
  pressureMPa,
  type Samples,
  volumeM3,
} from '../lammps/samples.js';
import type { Stage } from '../lammps/stage.js';
import { sum } from '../numerics/vectors.js';
import { BOLTZMANN_J_K, REAL, volumeA3 } from '../units/constants.js';
import { roughModel } from './guess.js';
import type { JobProtocol, Measurement, PropertyInfo } from './method.js';

export interface Measured {
  value: number;
  stderr: number;
}

/** The state over the time that was sampled. */
export interface Reached {
  T_K: Measured;
  /** From the motion of whole molecules: noisier than `T_K`, and independent of it. */
  centreOfMassT_K: Measured;
  /** The molecular pressure. */
  P_MPa: Measured;
  density_kg_m3: number;
}

/** How far LAMMPS's own temperature and pressure read low at this time step, and what that does if left in. */
export interface StepBias {
  T_K: number;
  P_MPa: number;
  /** The change in this property, by the ECS model's slopes. */
  percent: number;
  /** True when the protocol does not use those readings, so that the result is free of this bias. */
  corrected: boolean;
}

export interface RunChecks {
  reached: Reached;
  stepBias: StepBias;
  /** Of the conserved energy, over 3 kB for each site. Only where the dynamics conserve one. */
  energyDrift_K_ps?: number;
}

// The true temperature is 1/3 of the on-step and 2/3 of the half-step one, to second order in the step
// (Jung, Kobayashi and Sugita, J. Chem. Theory Comput. 15, 84, 2019).
const TRUE_PART_OF_LAG = 2 / 3;

/** A thermostat takes this much heat away without a measurable effect. */
const MAX_DRIFT_K_PS = 1;

export function trueTemperatureK({ redraws }: Stage, samples: Samples): Float64Array {
  const lagK = column(samples, 'stepLag');
  // Where velocities are redrawn, every slow mode is at the temperature of the draw, whatever the stiff ones do.
  const part = redraws ? 0 : TRUE_PART_OF_LAG;
  return column(samples, 'onStepTemperature').map((value, i) => value + part * lagK[i]!);
}

/** The samples that an estimate rests on. */
export interface Evidence {
  readonly protocol: JobProtocol;
  readonly property: PropertyInfo;
  readonly stage: Stage;
  readonly replicas: readonly Samples[];
  /** A flow heats the molecules' centres first. That is part of the response, and vanishes with the rate. */
  readonly isDriven?: boolean;
}

function measured(series: Float64Array[]): Measured {
  const { value, stderr } = estimateMean(series, { detectEquilibration: false });
  return { value, stderr };
}

function stepBias({ protocol, property, stage, replicas }: Evidence): StepBias {
  const { mixture, temperatureK, pressureMPa: askedMPa, preset } = protocol;
  const average = (pick: (samples: Samples) => Float64Array): number =>
    mean(replicas.map((samples) => mean(pick(samples))));
  const lagK = average((samples) => column(samples, 'stepLag'));
  const T_K = TRUE_PART_OF_LAG * lagK;
  // The virial theorem holds for the half-step velocities, so the pressure lacks the whole lag.
  const P_MPa = (stage.box.system.sites * BOLTZMANN_J_K * lagK) / average(volumeM3) / 1e6;
  const model = roughModel(mixture);
  const asked = model.state(temperatureK, askedMPa);
  const biased = model.state(
    Math.min(temperatureK + T_K, HARD_LIMITS.temperatureK[1]),
    Math.min(askedMPa + P_MPa, HARD_LIMITS.pressureMPa[1]),
  );
  const percent = property.ecs ? 100 * (property.ecs(biased) / property.ecs(asked) - 1) : 0;
  return { T_K, P_MPa, percent, corrected: preset.correctsStep };
}

function energyDriftKPs({ stage, replicas }: Evidence): number | undefined {
  const segments = replicas.flatMap((samples) =>
    energiesKcalMol(samples)
      .filter(({ length }) => length > 2)
      .map((energies) => ({ change: linearChange(energies), ps: energies.length * samples.intervalPs })),
  );
  if (segments.length === 0) return undefined;
  const perPs = sum(segments.map(({ change }) => change)) / sum(segments.map(({ ps }) => ps));
  return perPs / (3 * stage.box.system.sites * REAL.boltzmannKcalMolK);
}

function checkRun(evidence: Evidence): RunChecks {
  const { stage, replicas } = evidence;
  return {
    reached: {
      T_K: measured(replicas.map((samples) => trueTemperatureK(stage, samples))),
      centreOfMassT_K: measured(replicas.map((samples) => column(samples, 'centreTemperature'))),
      P_MPa: measured(replicas.map(pressureMPa)),
      density_kg_m3: measured(replicas.map(densityKgM3)).value,
    },
    stepBias: stepBias(evidence),
    energyDrift_K_ps: energyDriftKPs(evidence),
  };
}

/** `faults` make a result untrustworthy; `cautions` should only be known. */
function judgeRun(
  { protocol, stage: { box }, isDriven }: Evidence,
  { reached, stepBias, energyDrift_K_ps = 0 }: RunChecks,
  stderrPercent: number,
): { faults: string[]; cautions: string[] } {
  const { steps, temperatureK, forcefield } = protocol;
  const { system, cutoffA } = box;
  const faults: string[] = [];
  const cautions: string[] = [];
  const intendedK = temperatureK + (stepBias.corrected ? 0 : stepBias.T_K);
  const missed = [reached.T_K, ...(isDriven ? [] : [reached.centreOfMassT_K])].find(
    ({ value, stderr }) => Math.abs(value - intendedK) > Math.max(0.01 * intendedK, 4 * stderr),
  );
  if (missed)
    faults.push(
      `the molecules ran at ${missed.value.toFixed(1)} ± ${toFigures(missed.stderr, 2)} K, not ${temperatureK} K. Use a shorter timestep, a thermostat or more replicas.`,
    );
  if (Math.abs(energyDrift_K_ps) > MAX_DRIFT_K_PS)
    faults.push(`the energy drifts by ${toFigures(energyDrift_K_ps, 2)} K/ps. Use a shorter timestep.`);
  if (!stepBias.corrected && Math.abs(stepBias.percent) > Math.min(1, Math.max(0.1, stderrPercent / 2)))
    cautions.push(
      `at ${steps.innerFs} fs LAMMPS reads ${toFigures(stepBias.P_MPa, 2)} MPa and ${toFigures(stepBias.T_K, 2)} K low, which biases this result by about ${toFigures(stepBias.percent, 2)} %. protocol: standard is free of that.`,
    );
  const usual = defaultSteps(forcefield.unitedAtom);
  if (
    stepBias.corrected &&
    (steps.outerFs > usual.outerFs || steps.middleFs > usual.middleFs || steps.innerFs > usual.innerFs)
  )
    cautions.push(
      `a timestep of ${steps.outerFs} fs is longer than those checked for this integrator. The readings' bias (${toFigures(stepBias.percent, 2)} %) is removed, but errors in the motion are not: compare with the default step.`,
    );
  const edgeA = Math.cbrt(volumeA3(system.massGMol, reached.density_kg_m3));
  // The small box is small on purpose, and holds its density whatever its pressure is.
  if (box === protocol.box && edgeA < 2 * cutoffA)
    cautions.push(
      `the box (${edgeA.toFixed(1)} Å) is under twice the cut-off, so molecules feel two images of each other. Use at least ${Math.ceil(system.molecules * ((2 * cutoffA) / edgeA) ** 3)} molecules.`,
    );
  return { faults, cautions };
}

/** An estimate, with what the checks on its samples have to say. */
export function judged(
  evidence: Evidence,
  { value, stderr, converged, warnings }: Omit<Estimate, 'unit'> & { warnings: readonly string[] },
): Measurement {
  const checks = checkRun(evidence);
  const { faults, cautions } = judgeRun(evidence, checks, (100 * stderr) / Math.abs(value));
  return {
    estimate: {
      value,
      stderr,
      unit: evidence.property.unit.json,
      converged: converged && faults.length === 0,
    },
    warnings: [...warnings, ...faults, ...cautions],
    checks,
    usedPs: sum(evidence.replicas.map(durationPs)),
    runLongerFactor: converged ? 1 : 2,
    plots: [],
  };
}
