// node scripts/forcefield/fit.js FOLDER [--jobs N] [--rounds N]
//
// Fits a Mie force field to the densities and viscosities in FOLDER/measurements.csv, as FOLDER/fit.yaml says.
// It goes on from simulated.csv and factors.csv, which it keeps there. docs/fuel-ua.md has the method.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { Matrix, solve } from 'ml-matrix';
import { parse } from 'yaml';
import { factorOf, parametersOf, withFactors } from './parameters.js';
import { slopesOf } from './slopes.js';
import { COLUMNS, isLiquid, isSameState, readCsv, simulateMissing, writeCsv } from './states.js';

/** The misfit that a transferable model may be left with, as a fraction. Near the critical point it is one of `energy` too. */
const ALLOWED = { liquid: 0.003, nearCritical: 0.02, energy: 0.004, viscosity: 0.05 };
/** The error of a slope, as a fraction. A round counts the less, the further its parameters lie from the answer. */
const SLOPE_ERROR = 0.3;
const REWEIGHTINGS = 5;

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { jobs: { type: 'string', default: '1' }, rounds: { type: 'string' } },
});
const path = (name) => resolve(positionals[0] ?? '.', name);
const settings = parse(readFileSync(path('fit.yaml'), 'utf8'));
const start = readFileSync(path(settings.start), 'utf8');
const parameters = parametersOf(settings.parameters);
const states = readCsv(path('measurements.csv'))
  .filter(({ use }) => use === 'fit')
  .map((state) => ({ ...state, liquid: isLiquid(state), viscous: Boolean(state.viscosity_uPa_s) }));
const [factorsFile, simulatedFile] = [path('factors.csv'), path('simulated.csv')];

const logarithms = (factors) => parameters.map((parameter) => Math.log(factorOf(parameter, factors)));

/** What all rounds so far say of ln(simulated / measured) at the logarithms `at`, and its variance. */
function misfitAt(at, { runs, slopes }) {
  const parts = runs.map(({ misfit, error, from }) => {
    const shifts = slopes.map((slope, i) => slope * (at[i] - from[i]));
    const weight = 1 / (error ** 2 + (SLOPE_ERROR * Math.hypot(...shifts)) ** 2);
    return { weight, misfit: shifts.reduce((total, shift) => total + shift, misfit) };
  });
  const weight = parts.reduce((total, part) => total + part.weight, 0);
  return {
    misfit: parts.reduce((total, part) => total + part.weight * part.misfit, 0) / weight,
    variance: 1 / weight,
  };
}

/** Least squares on the local linear model, with each parameter held to its start by its spread. */
function bestFactors(rounds) {
  const [history, simulated] = [readCsv(factorsFile).slice(0, rounds), readCsv(simulatedFile)];
  if (history.length === 0) return Object.fromEntries(parameters.map(({ label }) => [label, 1]));
  const types = parse(withFactors(start, parameters, history.at(-1))).types.rows;
  const targets = states.flatMap((state) => {
    const slopes = slopesOf(state, parameters, { path: path(settings.start), types });
    return Object.entries(COLUMNS).flatMap(([property, column]) => {
      const runs = simulated
        .filter((row) => row.round <= rounds && row.property === property && isSameState(row, state))
        .map(({ round, value, stderr }) => ({
          ...slopes.linearised(property, Math.log(value / state[column]), stderr / value),
          from: logarithms(history[round - 1]),
        }));
      const nearCritical = Math.hypot(ALLOWED.nearCritical, ALLOWED.energy * slopes.densityByEnergy);
      const allowed =
        property === 'viscosity' ? ALLOWED.viscosity : state.liquid ? ALLOWED.liquid : nearCritical;
      return runs.length > 0 ? { state, property, runs, allowed, slopes: slopes[property] } : [];
    });
  });
  let at = logarithms(history.at(-1));
  for (let pass = 0; pass < REWEIGHTINGS; pass++) {
    const data = targets.map((target) => {
      const { misfit, variance } = misfitAt(at, target);
      const scale = Math.sqrt(variance + target.allowed ** 2);
      return [...target.slopes, -misfit].map((value) => value / scale);
    });
    const priors = parameters.map(({ spread }, i) => [
      ...at.map((_, j) => Number(i === j) / spread),
      -at[i] / spread,
    ]);
    const system = new Matrix([...data, ...priors]);
    const wanted = system.getColumnVector(at.length);
    const step = solve(system.removeColumn(at.length), wanted).to1DArray();
    at = at.map((value, i) => value + step[i]);
  }
  for (const target of targets) {
    const { state, property } = target;
    console.log(
      `${state.name}, ${state.T_K} K, ${state.P_MPa} MPa, ${property}: ${(100 * misfitAt(at, target).misfit).toFixed(1)} % expected`,
    );
  }
  return Object.fromEntries(parameters.map(({ label }, i) => [label, Number(Math.exp(at[i]).toFixed(5))]));
}

const rounds = settings.rounds.slice(0, Number(values.rounds ?? Infinity));
mkdirSync(path('jobs'), { recursive: true });
for (const [done, { properties, where = {}, effort = 1 }] of rounds.entries()) {
  const round = done + 1;
  if (readCsv(factorsFile).length < round)
    writeCsv(factorsFile, [...readCsv(factorsFile), { round, ...bestFactors(done) }]);
  const forcefield = path(`jobs/round-${round}.yaml`);
  writeFileSync(forcefield, withFactors(start, parameters, readCsv(factorsFile)[done]));
  const options = { forcefield, properties, seed: round, effort, jobs: Number(values.jobs) };
  const chosen = states.filter(
    (state) =>
      (state.since ?? 1) <= round &&
      Object.entries(where).every(([key, wanted]) => wanted.includes(state[key])),
  );
  await simulateMissing(simulatedFile, chosen, { ...options, label: { round } });
}
writeFileSync(path(settings.output), withFactors(start, parameters, bestFactors(rounds.length)));
