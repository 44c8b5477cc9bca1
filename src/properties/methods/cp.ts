// Heat capacity at constant pressure: the tabulated ideal-gas value, plus the slope of the simulated residual
// enthalpy between a colder and a warmer run. The residual is taken against the force field's own isolated molecules,
// so its classical vibrations cancel. No fluctuation is used.
import { z } from 'zod';
import { mean } from '../../analysis/statistics.js';
import { InputError } from '../../base/errors.js';
import { itemAt } from '../../base/list.js';
import { toFigures } from '../../base/rounding.js';
import { molarMassGMol } from '../../fuel/species.js';
import { column, densityKgM3, rowCount, type Samples, volumeM3 } from '../../lammps/samples.js';
import { type Stage, valuesOf } from '../../lammps/stage.js';
import { sum } from '../../numerics/vectors.js';
import { AVOGADRO_PER_MOL, GAS_CONSTANT_J_MOL_K as R, J_PER_KCAL } from '../../units/constants.js';
import { CHAIN_A } from '../boxes.js';
import { judged } from '../checks.js';
import { type Finding, remarks } from '../findings.js';
import { heavyAtomCount } from '../guess.js';
import type { JobBasis } from '../job.js';
import type { Measured, Measurement, Method, PropertyInfo, RunChecks, Setup } from '../method.js';
import { idealPressurePa, LONGEST_RELAXATION_PS, volumeRelaxationPs } from '../relaxation.js';
import { numberSetting } from '../settings.js';
import {
  afterTransient,
  RELAXATIONS,
  type Settled,
  settledMean,
  type SettledMean,
  tooShort,
} from '../settling.js';
import { coldFactor, feedbackValues, lengthPs, PIECE_FS, piecesStage, redrawnWords } from '../stages.js';
import { temperatureStepFormula, temperatureStepK } from '../temperature-step.js';

const CP: PropertyInfo<'cp'> = {
  name: 'cp',
  title: 'Isobaric heat capacity',
  unit: { json: 'J/(kg*K)', text: 'J/(kg K)', csv: 'J_kg_K' },
  mixture: 'cp',
  ecs: (state) => state.cpJKgK,
};

const USUAL_PS = { unitedAtom: 60, allAtom: 30 };
const RUNS = [
  { name: 'cp-cold', sign: -1, isolated: false },
  { name: 'cp-warm', sign: 1, isolated: false },
  { name: 'cp-isolated-cold', sign: -1, isolated: true },
  { name: 'cp-isolated-warm', sign: 1, isolated: true },
] as const;
/** A picosecond of isolated molecules costs about this much of one of the fluid. */
const ISOLATED_COST = 0.5;
/** A stage is extended if a second of CPU cuts the variance by at least this part of what the best one's does. */
const NEARLY_BEST = 0.3;
/** The time in which a warm chain changes its shape. */
const SHAPE_PS = 3;
/**
 * A difference rounds off the peak. On the ECS model's isobars the relative error is about this times the square of
 * ln(ρ cold / ρ warm), up to the ratio below. Beyond it the two runs may be liquid and vapour.
 */
const ROUNDING = 0.3;
const LARGEST_DENSITY_RATIO = 1.5;
/** Beyond the carbons of a stretched molecule, for its hydrogens. */
const ENDS_A = 4;

const stepFactor = ({ settings }: Setup): number => numberSetting(settings, 'cpStepFactor') ?? 1;

function stageOf(setup: Setup, { name, sign, isolated }: (typeof RUNS)[number]): Stage {
  const purpose = `Samples the ${isolated ? 'energy of isolated molecules' : 'enthalpy'} ${sign > 0 ? 'above' : 'below'} the temperature of the state.`;
  const totalPs = lengthPs(setup, 'cp', USUAL_PS, setup.preset.converges ? coldFactor(setup) : 1);
  const longestA = ENDS_A + CHAIN_A * Math.max(...setup.counts.map(({ species }) => heavyAtomCount(species)));
  const reachA = Math.ceil(Math.max(setup.box.cutoffA, longestA));
  const values = {
    ...feedbackValues(setup),
    stepK: `${sign * stepFactor(setup)}*${temperatureStepFormula(setup, 'v_foundDensity')}`,
    isolated,
    reachA,
    edgeA: Math.ceil(reachA * Math.max(3, 1.5 * Math.cbrt(setup.system.molecules))),
  };
  const outline = { name, after: 'density', totalPs, extendable: true, purpose };
  const stage = piecesStage(setup, outline, PIECE_FS.long, { template: 'in.enthalpy', values });
  return { ...stage, takesDensity: true };
}

/**
 * Potential less kinetic energy, plus P V in the fluid, in J/mol. The kinetic part is the same with and without
 * neighbours, so it cancels in the residual. Taking it away removes the noise of the heat that comes and goes.
 */
function enthalpyJMol({ system, pressureMPa }: JobBasis, samples: Samples, isolated: boolean): Float64Array {
  const { molecules, sites } = system;
  const kinetic = column(samples, 'onStepTemperature', 1.5 * R * sites);
  const work = volumeM3(samples).map((m3) => (isolated ? 0 : m3 * pressureMPa * 1e6 * AVOGADRO_PER_MOL));
  return column(samples, 'potential', J_PER_KCAL).map(
    (energy, i) => (energy - kinetic[i]! + work[i]!) / molecules,
  );
}

const overAll = (replicas: readonly Samples[], pick: (samples: Samples) => Float64Array): number =>
  sum(replicas.map((samples) => sum(pick(samples)))) / sum(replicas.map(rowCount));
const targetK = (replicas: readonly Samples[]): number =>
  overAll(replicas, (samples) => column(samples, 'temperature'));

/** The volume relaxes slowest at the force field's own peak, where it expands faster than the ECS model says. */
function fluidRelaxationPs(protocol: JobBasis, cold: readonly Samples[], warm: readonly Samples[]): number {
  const [coldKgM3, warmKgM3] = [overAll(cold, densityKgM3), overAll(warm, densityKgM3)];
  const expansivityPerK = Math.log(coldKgM3 / warmKgM3) / (targetK(warm) - targetK(cold));
  const expected = protocol.guesses.state;
  const byModelPs = volumeRelaxationPs(protocol, Math.sqrt(coldKgM3 * warmKgM3));
  return Math.min(LONGEST_RELAXATION_PS, byModelPs * Math.max(1, expansivityPerK / expected.expansivityPerK));
}

interface Side extends Settled {
  readonly temperatureK: number;
  readonly enthalpyJMol: SettledMean;
}

/** The slope between a cold and a warm run, in J/(mol K). Each starts from the state between them. */
function slopeOf(
  runs: readonly (readonly Samples[])[],
  relaxationPs: number,
  pick: (samples: Samples) => Float64Array,
): Measured & { sides: Side[] } {
  const kept = runs.map((whole) => afterTransient(whole, relaxationPs));
  const [cold = [], warm = []] = kept.map(({ replicas }) => replicas);
  const spanK = targetK(warm) - targetK(cold);
  const value = (overAll(warm, pick) - overAll(cold, pick)) / spanK;
  const sides = kept.map((settled): Side => {
    const temperatureK = targetK(settled.replicas);
    // A replica that began later may have taken a slightly different step.
    const series = settled.replicas.map((samples) => {
      const offset = value * (targetK([samples]) - temperatureK);
      return pick(samples).map((enthalpy) => enthalpy - offset);
    });
    const own = settledMean(settled, series);
    // What is left of the two transients lowers the slope alike, so those parts add up.
    const stderr = Math.hypot(own.stderr, (settled.left * value * spanK) / Math.SQRT2);
    return { ...settled, temperatureK, enthalpyJMol: { ...own, stderr } };
  });
  return {
    value,
    stderr: Math.hypot(...sides.map(({ enthalpyJMol }) => enthalpyJMol.stderr)) / spanK,
    sides,
  };
}

/** The state midway between two runs. */
function midway(cold: RunChecks, warm: RunChecks): RunChecks {
  const between = (key: 'T_K' | 'centreOfMassT_K' | 'P_MPa'): Measured => ({
    value: (cold.reached[key].value + warm.reached[key].value) / 2,
    stderr: Math.hypot(cold.reached[key].stderr, warm.reached[key].stderr) / 2,
  });
  const density_kg_m3 = mean([cold, warm].map(({ reached }) => reached.density_kg_m3));
  const reached = {
    T_K: between('T_K'),
    centreOfMassT_K: between('centreOfMassT_K'),
    P_MPa: between('P_MPa'),
    density_kg_m3,
  };
  return { reached, stepBias: warm.stepBias };
}

export const cpByDifference: Method<'cp'> = {
  id: 'enthalpy-difference',
  property: CP,
  version: 1,
  needs: ['density'],
  settings: {
    cpStepFactor: z
      .number()
      .min(0.05)
      .max(3)
      .optional()
      .describe('Multiplies the step in temperature that fuelmd chooses for cp'),
  },

  stages(setup) {
    if (setup.imposedDensityKgM3)
      throw new InputError(
        'cp is measured along an isobar, so it needs "pressures" in place of "densities".',
      );
    if (!setup.guesses.idealGas)
      throw new InputError(
        'cp needs the ideal-gas cp of every species. Give cp0_a0 to cp0_a4 in the species file.',
      );
    const [first, ...others] = RUNS;
    return { leading: [], sampled: [stageOf(setup, first), ...others.map((run) => stageOf(setup, run))] };
  },

  async measure({ protocol, sampled, samples }) {
    const runs = await Promise.all(sampled.map(samples));
    if (runs.some(({ length }) => length === 0)) return undefined;
    const [cold = [], warm = [], ...alone] = runs;
    const shapePs = SHAPE_PS * coldFactor(protocol);
    const relaxationPs = Math.max(shapePs, fluidRelaxationPs(protocol, cold, warm));
    const fluid = slopeOf([cold, warm], relaxationPs, (one) => enthalpyJMol(protocol, one, false));
    const isolated = slopeOf(alone, shapePs, (one) => enthalpyJMol(protocol, one, true));

    const kgPerMol = molarMassGMol(protocol.mixture) / 1000;
    const ideal = (protocol.guesses.idealGas?.cpJMolK ?? NaN) / kgPerMol;
    // The ideal gas has P V = R T.
    const residual = (fluid.value - isolated.value - R) / kgPerMol;
    const value = ideal + residual;
    const densities = fluid.sides.map(({ replicas }) => overAll(replicas, densityKgM3));
    const ratio = Math.max(...densities) / Math.min(...densities);
    // Only the residual is a difference, so a thin gas has nothing to round off.
    const rounding = Math.min(Math.abs(residual), Math.abs(value) * ROUNDING * Math.log(ratio) ** 2);
    const stderrParts = { fluid: fluid.stderr / kgPerMol, isolated: isolated.stderr / kgPerMol, rounding };
    const stderr = Math.hypot(...Object.values(stderrParts));

    const sides = [...fluid.sides, ...isolated.sides];
    const shortest = sides.reduce((worst, side) => (side.shortBy > worst.shortBy ? side : worst));
    const [coldCheck, warmCheck] = fluid.sides.map(({ replicas, temperatureK }) =>
      judged(
        {
          protocol,
          temperatureK: toFigures(temperatureK, 5),
          property: CP,
          stage: sampled[0],
          replicas,
        },
        { value, stderr, converged: true, warnings: [] },
      ),
    ) as [Measurement, Measurement];
    const temperaturesK = fluid.sides.map(({ temperatureK }) => temperatureK);
    const faults: Finding[] = [];
    if (ratio > LARGEST_DENSITY_RATIO) faults.push({ code: 'wide-step', densityRatio: ratio, temperaturesK });
    if (shortest.shortBy > 1) faults.push(tooShort(shortest, 'enthalpy'));
    for (const [i, { enthalpyJMol }] of sides.entries())
      if (!enthalpyJMol.converged)
        faults.push(
          ...remarks(enthalpyJMol.warnings.map((text) => `in ${itemAt(sampled, i).name}, ${text}`)),
        );
    const gains = sides.map(
      ({ enthalpyJMol, usedPs }, i) =>
        enthalpyJMol.stderr ** 2 /
        usedPs /
        (valuesOf(itemAt(sampled, i), 'in.enthalpy').isolated ? ISOLATED_COST : 1),
    );
    const isWorthIt = (side: Side, i: number): boolean =>
      faults.length > 0 ? !side.enthalpyJMol.converged : (gains[i] ?? 0) >= NEARLY_BEST * Math.max(...gains);

    const points = fluid.sides.map(({ temperatureK, enthalpyJMol }, i) => {
      const { temperatureK: aloneK, enthalpyJMol: aloneJMol } = isolated.sides[i] as Side;
      const idealJMol = aloneJMol.value + isolated.value * (temperatureK - aloneK) + R * temperatureK;
      const perKJKg = 1000 * kgPerMol;
      return {
        x: temperatureK,
        y: (enthalpyJMol.value - idealJMol) / perKJKg,
        stderr: Math.hypot(enthalpyJMol.stderr, aloneJMol.stderr) / perKJKg,
      };
    });
    const converged = faults.length === 0 && coldCheck.estimate.converged && warmCheck.estimate.converged;
    return {
      estimate: { value, stderr, unit: CP.unit.json, converged },
      findings: [...faults, ...coldCheck.findings, ...warmCheck.findings],
      checks: midway(coldCheck.checks, warmCheck.checks),
      usedPs: sum(sides.map(({ usedPs }) => usedPs)),
      runLongerFactor: Math.max(1, shortest.shortBy),
      bestExtended: sides.flatMap((side, i) => (isWorthIt(side, i) ? itemAt(sampled, i).name : [])),
      stderrFixed: rounding,
      limitedBy: 'temperature-step',
      details: {
        ideal_J_kg_K: ideal,
        residual: { value: residual, stderr, unit: CP.unit.json, converged },
        temperatures_K: temperaturesK,
        densities_kg_m3: densities,
        residualEnthalpies_kJ_kg: points.map(({ y }) => y),
        stderrParts,
      },
      plots: [
        {
          name: 'residual enthalpy',
          kind: 'points',
          titles: { title: 'Residual enthalpy', x: 'Temperature (K)', y: 'Residual enthalpy (kJ/kg)' },
          points,
          line: points.map(({ x, y }) => ({ x, y })),
        },
      ],
    };
  },

  words: (stage) => ({
    thermostat: redrawnWords(stage),
    barostat: 'feedback on the molecular pressure',
    estimator:
      "the tabulated ideal-gas value plus the slope of the residual enthalpy, between two temperatures 1 to 8 % either side of the state's and nearest at the critical density, with the same force field's isolated molecules as the ideal gas",
  }),

  tolerance: { liquid: 0.03, other: 0.05 },

  forecastPs(setup, tolerance) {
    const { guesses, temperatureK, startDensityKgM3, system } = setup;
    const { expansivityPerK, cpJKgK } = guesses.state;
    const compressibility = guesses.compressibilityPerPa;
    const relaxationPs = Math.max(SHAPE_PS * coldFactor(setup), volumeRelaxationPs(setup, startDensityKgM3));
    // The enthalpy follows the volume, as ∂h/∂ln V = T α / (κ ρ), and the variance of ln V is kB T κ / V.
    const perVolumeJKg = (temperatureK * expansivityPerK) / (compressibility * startDensityKgM3);
    const variance =
      (perVolumeJKg ** 2 * idealPressurePa(setup, startDensityKgM3) * compressibility) / system.molecules;
    const allowedJKg = tolerance * cpJKgK * stepFactor(setup) * temperatureStepK(setup, startDensityKgM3);
    return (
      RUNS.length *
      relaxationPs *
      Math.max(RELAXATIONS.skipped + RELAXATIONS.used, variance / allowedJKg ** 2)
    );
  },

  cautions({ guesses }) {
    const species = guesses.idealGas?.estimated ?? [];
    return species.length > 0 ? [{ code: 'estimated-ideal-cp', species }] : [];
  },
};
