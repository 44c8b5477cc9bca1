// The force fields' errors, from the tracked runs of compounds that none was fitted to.
//
// ln(simulated / measured) is a sum of normal effects: of the force field, the region, the family, the compound and the
// state. Their common size is unknown, and is averaged over with the likelihood of the deviations.
import { readFileSync } from 'node:fs';
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { geometricGrid } from '../../dist/analysis/statistics.js';
import { realValue, sensitivityIn } from '../../dist/compare/real-value.js';
import { errorRegionOf } from '../../dist/compare/regions.js';
import { loadCatalog } from '../../dist/fuel/catalog.js';
import { resolveFuel } from '../../dist/fuel/resolve.js';
import { sum } from '../../dist/numerics/vectors.js';
import { COLUMNS, isSameState, readCsv } from './states.js';

const STUDIES = ['runs/decane', 'runs/decane-cold', 'runs/oxygenates', 'runs/ethanol'];
const FIT = 'fits/fuel-ua';
/** Each effect's size, by what two states must share to share it. */
const EFFECTS = { forcefield: 2, region: 1.5, family: 1, name: 0.7, id: 0.7 };
/** How much more a region errs than a cold liquid. For the density, that follows the thermal expansion. */
const REGION_FACTORS = {
  density: { 'cold liquid': 1, 'warm liquid': 1.4, 'near-critical': 8, 'near-critical gas': 8, gas: 4 },
  viscosity: {
    'cold liquid': 1,
    'warm liquid': 0.8,
    'near-critical': 0.8,
    'near-critical gas': 0.8,
    gas: 0.8,
  },
};
/** The sites at the junctions of rings rest on few compounds. Set with their deviations in view. */
const FAMILY_FACTORS = { dicycloalkane: 2, tricycloalkane: 8 };
/** The common size, in percent, is log-uniform between these. The least falls as the root of the number of compounds, since a few may agree by chance. */
const SIZES = { density: [0.9, 7.5], viscosity: [13, 150] };
/** The standard error of the reference itself, in percent, where few viscosities have been measured. */
const REFERENCE_ERROR = { viscosity: { 'near-critical': 12, 'near-critical gas': 12, gas: 5 } };

const catalog = loadCatalog();

function pointOf({ forcefield, name, T_K, P_MPa, property, value, stderr, measured }, id) {
  const fuel = resolveFuel({ [name]: 1 }, { catalog });
  const mixture = fuel.mixture(property, T_K, P_MPa);
  const region = errorRegionOf(mixture, T_K, P_MPa);
  return {
    ...{ id, forcefield, name, property, region, family: mixture[0].species.family, value, stderr, measured },
    ...{ mixture, temperatureK: T_K, pressureMPa: P_MPa },
    sensitivity: sensitivityIn(region, { property, mixture, temperatureK: T_K, pressureMPa: P_MPa }),
    deviation: 100 * Math.log(value / measured),
    error: Math.hypot((100 * stderr) / value, REFERENCE_ERROR[property]?.[region] ?? 0),
  };
}

const states = readCsv(`${FIT}/measurements.csv`);
const checks = readCsv(`${FIT}/checks.csv`).map((row) => ({
  ...row,
  measured: states.find((state) => isSameState(state, row))[COLUMNS[row.property]],
}));
const studied = STUDIES.flatMap(
  (folder) => JSON.parse(readFileSync(`${folder}/results.json`, 'utf8')).results,
).flatMap((result) =>
  Object.keys(COLUMNS)
    .filter((property) => result[property]?.converged && result.references[0]?.[property])
    .filter((property) => Object.keys(result.simulations[property].counts).length === 1)
    .map((property) => ({
      ...result,
      ...result[property],
      name: result.fuel,
      property,
      measured: result.references[0][property],
    })),
);
export const points = [...checks, ...studied].map(pointOf);

const covariance = (a, b) =>
  a.sensitivity *
  b.sensitivity *
  REGION_FACTORS[a.property][a.region] *
  REGION_FACTORS[b.property][b.region] *
  sum(
    Object.entries(EFFECTS).map(([key, size]) => {
      const factor = (key === 'name' && FAMILY_FACTORS[a.family]) || 1;
      return a[key] === b[key] ? (factor * size) ** 2 : 0;
    }),
  );

/** The rows for the points of one force field and property. */
function rowsOf(own) {
  const [{ forcefield, property }] = own;
  const deviations = Matrix.columnVector(own.map(({ deviation }) => deviation));
  const [least, most] = SIZES[property];
  const models = geometricGrid(least / Math.sqrt(new Set(own.map(({ name }) => name)).size), most, 1.1).map(
    (size) => {
      const variance = size ** 2;
      const factored = new CholeskyDecomposition(
        own.map((a) => own.map((b) => variance * covariance(a, b) + (a === b ? a.error ** 2 : 0))),
      );
      const weights = factored.solve(deviations);
      const lnLikelihood =
        -weights.dot(deviations) / 2 - sum(factored.lowerTriangularMatrix.diag().map(Math.log));
      return { variance, factored, weights, lnLikelihood };
    },
  );
  const best = Math.max(...models.map(({ lnLikelihood }) => lnLikelihood));
  const odds = models.map(({ lnLikelihood }) => Math.exp(lnLikelihood - best));
  const averaged = (values) => sum(values.map((value, i) => value * odds[i])) / sum(odds);
  const distinct = (key) => [...new Set(own.map((point) => point[key]))].sort();
  return distinct('region').flatMap((region) =>
    distinct('family').map((family) => {
      const next = { forcefield, property, region, family, name: '', id: -1, sensitivity: 1 };
      const forecasts = models.map(({ variance, factored, weights }) => {
        const shared = Matrix.columnVector(own.map((point) => variance * covariance(next, point)));
        return {
          mean: shared.dot(weights),
          variance: variance * covariance(next, next) - shared.dot(factored.solve(shared)),
        };
      });
      const bias = averaged(forecasts.map(({ mean }) => mean));
      const variance = averaged(forecasts.map(({ mean, variance }) => variance + (mean - bias) ** 2));
      return {
        ...{ forcefield, property, region, family },
        states: own.filter((point) => point.region === region && point.family === family).length,
        bias: Number(bias.toFixed(2)),
        scatter: Number(Math.sqrt(variance + (REFERENCE_ERROR[property]?.[region] ?? 0) ** 2).toFixed(2)),
        largest: Number(Math.max(...own.map(({ value }) => value)).toPrecision(3)),
      };
    }),
  );
}

/** A force field's oxygenates were made apart from its hydrocarbons, and err apart. */
const keyOf = ({ forcefield, property, mixture }) =>
  `${forcefield} ${property} of ${mixture[0].species.oxygens ? 'oxygenates' : 'hydrocarbons'}`;
export const groups = [...new Set(points.map(keyOf))]
  .sort()
  .map((key) => ({ key, points: points.filter((point) => keyOf(point) === key) }));

export const errorRows = () => groups.flatMap((group) => rowsOf(group.points));

/** A point's real value by the other compounds alone. Null where they say nothing of it. */
export function blindRealValue(point) {
  const others = points.filter((other) => keyOf(other) === keyOf(point) && other.name !== point.name);
  return others.length > 0 ? realValue(point, point, rowsOf(others)) : null;
}
