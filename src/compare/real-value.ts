// What the real fluid probably has, from a simulated value and what is known of its force field's error.
import type { Estimate } from '../analysis/estimate.js';
import { Z95 } from '../analysis/statistics.js';
import type { Interval } from '../ecs/intervals.js';
import { createModel } from '../ecs/model.js';
import { readBuiltIn } from '../fuel/built-in.js';
import type { Family, Mixture } from '../fuel/species.js';
import { sum } from '../numerics/vectors.js';
import { type ErrorRegion, errorRegionOf, towardsCritical } from './regions.js';

/** A row of data/forcefield-errors.csv. Bias and scatter are those of 100 ln(simulated / measured). */
export interface ForceFieldError {
  readonly forcefield: string;
  readonly property: string;
  readonly region: ErrorRegion;
  readonly family: Family;
  readonly bias: number;
  readonly scatter: number;
  /** The largest value that was simulated for this force field and property. */
  readonly largest: number;
}

export interface SimulatedState {
  /** The id of a shipped force field. */
  readonly forcefield: string;
  readonly property: string;
  readonly mixture: Mixture;
  readonly temperatureK: number;
  readonly pressureMPa: number;
}

/** No force field was checked above 10 MPa, and a liquid's error changes little up to twice that. */
const HIGHEST_MPA = 20;
/** A force field whose density scatters more than this may be in the other phase, and says nothing of the real one. */
const OTHER_PHASE = 20;
/** Of the critical temperature. */
const WARMEST_CHECKED = 0.8;
/** The mole fraction that may lie in families of which nothing was measured. */
const UNKNOWN_SHARE = 0.05;

let shipped: readonly ForceFieldError[] | undefined;
const shippedErrors = (): readonly ForceFieldError[] =>
  (shipped ??= readBuiltIn<ForceFieldError>('forcefield-errors.csv'));

type KnownError = Pick<ForceFieldError, 'bias' | 'scatter' | 'largest'>;

/** The least factor, and the slope that adds 1 to it in quadrature. The model's own slope diverges, and a box's does not. */
const SENSITIVITY = { least: 0.4, slope: 9, steepest: 20 };

/**
 * Near the critical point a density's error goes as d ln ρ / d ln ε = α T − κ P, which ranges from 1 to over 20 there.
 * The table's bias and scatter are those where this factor is 1.
 */
export function sensitivityIn(
  region: ErrorRegion | undefined,
  state: Omit<SimulatedState, 'forcefield'>,
): number {
  const { property, mixture, temperatureK, pressureMPa } = state;
  if (property !== 'density' || !region?.startsWith('near-critical')) return 1;
  const { expansivityPerK, bulkModulusMPa } = createModel(mixture).state(temperatureK, pressureMPa);
  const slope = Math.min(SENSITIVITY.steepest, expansivityPerK * temperatureK - pressureMPa / bulkModulusMPa);
  return Math.hypot(SENSITIVITY.least, slope / SENSITIVITY.slope);
}

/** Undefined where nothing was measured. A mixture's families are taken to err together, which gives the wider interval. */
function errorIn(
  region: ErrorRegion | undefined,
  state: SimulatedState,
  errors: readonly ForceFieldError[],
): KnownError | undefined {
  const { forcefield, property, mixture } = state;
  const rows = errors.filter(
    (row) => row.forcefield === forcefield && row.property === property && row.region === region,
  );
  const parts = mixture.flatMap(({ species, moleFraction }) =>
    rows.filter(({ family }) => family === species.family).map((row) => ({ ...row, moleFraction })),
  );
  const known = sum(parts.map(({ moleFraction }) => moleFraction));
  if (known < 1 - UNKNOWN_SHARE) return undefined;
  const averaged = (key: keyof KnownError): number =>
    sum(parts.map((part) => part.moleFraction * part[key])) / known;
  const factor = sensitivityIn(region, state);
  return {
    bias: factor * averaged('bias'),
    scatter: factor * averaged('scatter'),
    largest: averaged('largest'),
  };
}

/** Beyond the warmest liquids that were checked, the scatter grows to that of the near-critical fluid. */
export function knownError(
  state: SimulatedState,
  errors: readonly ForceFieldError[] = shippedErrors(),
): KnownError | undefined {
  const { mixture, temperatureK, pressureMPa } = state;
  if (!(pressureMPa <= HIGHEST_MPA)) return undefined;
  const region = errorRegionOf(mixture, temperatureK, pressureMPa);
  const own = errorIn(region, state, errors);
  if (!own || region !== 'warm liquid') return own;
  const rise = Math.max(0, (errorIn('near-critical', state, errors) ?? own).scatter - own.scatter);
  return { ...own, scatter: own.scatter + rise * towardsCritical(mixture, temperatureK, WARMEST_CHECKED) };
}

/** Its 95 % interval holds the sampling error too. */
export function realValue(
  { value, stderr }: Pick<Estimate, 'value' | 'stderr'>,
  state: SimulatedState,
  errors?: readonly ForceFieldError[],
): Interval | null {
  const known = knownError(state, errors);
  if (!known || !(value > 0) || (state.property === 'density' && known.scatter > OTHER_PHASE)) return null;
  // An error in the energy of activation grows with the logarithm of the viscosity.
  const reach = 1 + Math.max(0, Math.log(value / known.largest));
  const centre = value * Math.exp(-known.bias / 100);
  const factor = Math.exp(Z95 * Math.hypot((reach * known.scatter) / 100, stderr / value));
  return { value: centre, low: centre / factor, high: centre * factor };
}
