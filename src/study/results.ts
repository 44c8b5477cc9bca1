// The results: for each state of today's study file, the value that answers it, beside the ECS model and the references.
import type { Interval } from '../ecs/intervals.js';
import { existsSync } from 'node:fs';
import { join, relative } from 'node:path';
import type { Estimate } from '../analysis/estimate.js';
import { realValue } from '../compare/real-value.js';
import { tableValueAt } from '../compare/references.js';
import type { FittedQuantity } from '../ecs/default-recipe.js';
import { rangeWarnings } from '../ecs/limits.js';
import { hasEcsConstants } from '../ecs/model.js';
import { speciesWarnings } from '../ecs/species-warnings.js';
import { isShipped } from '../forcefield/load.js';
import type { Mixture } from '../fuel/species.js';
import { segmentFile } from '../lammps/segments.js';
import { sentenceOf } from '../properties/findings.js';
import type { Measurement } from '../properties/method.js';
import { type ByProperty, type Property, propertyInfo, USUAL_PROPERTIES } from '../properties/registry.js';
import { TRAJECTORY, TRAJECTORY_EXTENSION } from '../properties/trajectory.js';
import { type Answer, answersTo } from './answers.js';
import { ecsState, freezingWords, solidityAt } from './conditions.js';
import { haveSameMolecules, type Question } from './question.js';
import type { ReferenceValues, Results, StateResult } from './results-format.js';
import type { Entry } from './store.js';
import type { Plan, State, Study } from './types.js';
import { judged } from './verdicts.js';
import { planWarnings } from './warnings.js';

export type Evidence = Pick<Measurement, 'estimate' | 'plots'>;

export interface Analysis {
  readonly plan: Plan;
  readonly results: Results;
  /** The series behind each of the results, in their order. */
  readonly evidence: readonly ByProperty<Evidence>[];
  /** All that belongs in the store, whether the results show it or not. */
  readonly entries: readonly Entry[];
}

/** What the ECS model fits to each species' own data, and warns of where it has none. */
const FITTED_KEYS: Partial<Record<string, FittedQuantity[]>> = {
  density: ['densityKgM3'],
  viscosity: ['viscosityUPaS'],
  conductivity: ['conductivityWMK'],
};

const deviationPercent = (value: number, reference: number): number => 100 * (value / reference - 1);

function ecsValue(mixture: Mixture, state: State, property: Property): number | null {
  const { ecs } = propertyInfo(property);
  const model = ecs && ecsState(mixture, state);
  return model ? ecs(model) : null;
}

function statusOf(answers: readonly Answer[]): StateResult['status'] {
  if (answers.length === 0) return 'solid';
  if (answers.some(({ record }) => record.stoppedBy === 'failure')) return 'failed';
  if (answers.every(({ record }) => record.stoppedBy !== 'unfinished')) return 'done';
  return answers.some(({ estimate }) => estimate) ? 'partial' : 'pending';
}

/** Where a built-in name has come to mean something else since the value was measured. */
function driftWarnings(asked: Question, today: Question): string[] {
  const anew = "A copy of study.yaml in a new folder runs today's.";
  const molecules = asked.species.map(({ name, count }) => `${count} ${name}`).join(' + ');
  if (!haveSameMolecules(asked, today))
    return [`this is of ${molecules}, which is what ${today.fuel.name} meant when it ran. ${anew}`];
  return asked.forcefield.parameters === today.forcefield.parameters
    ? []
    : [`this ran with earlier parameters of ${today.forcefield.id}. ${anew}`];
}

function compareWithReferences(study: Study, state: State, result: StateResult): void {
  for (const { table } of study.references.filter(({ fuel }) => fuel === state.fuel)) {
    const entry: ReferenceValues = { name: table.name, deviationPercent: {} };
    for (const property of study.properties) {
      const column = table.properties.find((name) => name === property);
      if (!column || !(result.P_MPa > 0)) continue;
      const { value, simulatedError, warnings } = tableValueAt(
        table,
        column,
        result.T_K,
        result.P_MPa,
        state.simulations[property]?.mixture,
        result.density?.value,
      );
      result.warnings.push(...warnings.map((warning) => `${property}: ${warning}`));
      const estimate = result[property];
      entry[property] = value;
      if (simulatedError) entry.stderrPercent = { ...entry.stderrPercent, [property]: 100 * simulatedError };
      if (estimate && value !== undefined)
        entry.deviationPercent[property] = deviationPercent(estimate.value, value);
    }
    result.references.push(entry);
  }
}

/** What is known of a force field's error holds for the shipped parameters, at a given pressure. */
function realOf(estimate: Estimate, state: State, property: Property, answer: Answer): Interval | null {
  const { record, mixture, question } = answer;
  const { id, parameters } = question.forcefield;
  const isAsShipped = isShipped(state.forcefield) && record.asked.forcefield.parameters === parameters;
  if (!isAsShipped || state.imposedDensityKgM3) return null;
  const { temperatureK, pressureMPa } = state;
  return realValue(estimate, { forcefield: id, property, mixture, temperatureK, pressureMPa });
}

function addAnswer(result: StateResult, state: State, property: Property, answer: Answer): void {
  const { record, mixture, question } = answer;
  const twoPhase = hasEcsConstants(mixture) && !ecsState(mixture, state);
  const estimate = answer.estimate && {
    ...answer.estimate,
    converged: answer.estimate.converged && !twoPhase,
    real: twoPhase ? null : realOf(answer.estimate, state, property, answer),
  };
  const warnings = [
    ...record.findings.map(sentenceOf),
    ...driftWarnings(record.asked, question),
    ...(twoPhase ? ['the ECS model finds two phases here, which a small box cannot show.'] : []),
    ...speciesWarnings(mixture, 'default', FITTED_KEYS[property] ?? []).map((text) => `ECS: ${text}`),
  ];
  result[property] = estimate;
  result.simulations[property] = record;
  result.warnings.push(...warnings.map((warning) => `${property}: ${warning}`));
  // An imposed value has no error, and is no finding to compare.
  const ecs = state.imposedDensityKgM3 && estimate?.stderr === 0 ? null : ecsValue(mixture, state, property);
  result.ecs[property] = ecs;
  if (estimate && ecs !== null) result.deviationPercent[property] = deviationPercent(estimate.value, ecs);
}

/** In mm²/s. The density's error is in both, and partly cancels where both are of one simulation. */
function kinematicViscosity(viscosity: Estimate, density: Estimate, { simulations }: StateResult): Estimate {
  const parts = simulations.viscosity?.details?.['stderrParts'] as { density?: number } | undefined;
  const isShared = simulations.viscosity?.replicas[0]?.folder === simulations.density?.replicas[0]?.folder;
  const [whole, inherited] = [viscosity.stderr, isShared ? (parts?.density ?? 0) : 0].map(
    (error) => error / viscosity.value,
  );
  const share = Math.sqrt(
    Math.max(0, whole! ** 2 - inherited! ** 2) + (inherited! - density.stderr / density.value) ** 2,
  );
  const value = viscosity.value / density.value;
  return {
    value,
    stderr: share * Math.abs(value),
    unit: 'mm2/s',
    converged: viscosity.converged && density.converged,
  };
}

function trajectoriesOf({ folder }: Study, { simulations }: State): string[] {
  return [...new Set(Object.values(simulations))].flatMap(({ jobs, protocol }) =>
    protocol.stages
      .filter(({ role }) => role === TRAJECTORY)
      .flatMap(({ name }) =>
        jobs.map((job) => join(job.folder, segmentFile({ stage: name, index: 1 }, TRAJECTORY_EXTENSION))),
      )
      .filter((path) => existsSync(path))
      .map((path) => relative(folder, path)),
  );
}

function stateResult(study: Study, state: State, answers: ReadonlyMap<Property, Answer>): StateResult {
  const { fuel, temperatureK, pressureMPa, imposedDensityKgM3 } = state;
  // That which the main box reached, with the force field's own cut-off.
  const [pressure] = [...answers.values()].flatMap(
    ({ record }) => record.details?.['pressure'] ?? [],
  ) as Estimate[];
  const result: StateResult = {
    fuel: fuel.name,
    forcefield: state.forcefield.id,
    T_K: temperatureK,
    P_MPa: pressureMPa,
    ...(imposedDensityKgM3 && {
      imposedDensity_kg_m3: imposedDensityKgM3,
      P_MPa: pressure?.value ?? NaN,
      pressure,
    }),
    status: statusOf([...answers.values()]),
    ...Object.fromEntries(study.properties.map((property) => [property, undefined])),
    ecs: { density: null, viscosity: null },
    deviationPercent: {},
    references: [],
    warnings: [
      ...freezingWords(fuel, state, answers.size > 0),
      ...rangeWarnings(fuel, temperatureK, pressureMPa),
    ],
    simulations: {},
  };
  for (const property of USUAL_PROPERTIES.filter((name) => answers.size > 0 && !answers.has(name)))
    result.ecs[property] = ecsValue(fuel.mixture(property, temperatureK, pressureMPa), state, property);
  for (const [property, answer] of answers) addAnswer(result, state, property, answer);
  compareWithReferences(study, state, result);
  const freezing = solidityAt(fuel, state);
  const trajectories = trajectoriesOf(study, state);
  return {
    ...result,
    ...(result.viscosity &&
      result.density && { kinematicViscosity: kinematicViscosity(result.viscosity, result.density, result) }),
    ...(freezing !== 'liquid' && { freezing }),
    ...(trajectories.length > 0 && { trajectories }),
    warnings: [...new Set(result.warnings)],
  };
}

/** Works at any point of a study, and changes no value on disk. `afresh` ignores earlier analyses. */
export async function analyseStudy(plan: Plan, { afresh = false } = {}): Promise<Analysis> {
  const { study } = plan;
  const { answerTo, entries } = await answersTo(plan, afresh);
  const evidence: ByProperty<Evidence>[] = [];
  const results = plan.states.map((state) => {
    const answers = new Map(
      study.properties.flatMap((property) => {
        const simulation = state.simulations[property];
        return simulation ? [[property, answerTo(simulation, property)] as const] : [];
      }),
    );
    const series = [...answers].flatMap(([property, { estimate, plots }]) =>
      estimate ? [[property, { estimate, plots }]] : [],
    );
    evidence.push(Object.fromEntries(series) as ByProperty<Evidence>);
    return stateResult(study, state, answers);
  });
  const warnings = [...planWarnings(plan), ...(study.preset.caution ? [study.preset.caution] : [])];
  return { plan, results: judged(study, { formatVersion: 1, results, warnings }), evidence, entries };
}
