// Which stages must run longer to meet the tolerances, and by how much.
import type { Stage } from '../lammps/stage.js';
import { sum } from '../numerics/vectors.js';
import type { Measurement } from '../properties/method.js';
import { type JobProtocol, useOf } from '../properties/protocol.js';
import type { Property } from '../properties/registry.js';
import type { Shortfall } from './extension.js';
import { finishedSegments } from './job-state.js';
import type { Outcome } from './measurements.js';
import type { Study } from './types.js';

/** The least growth of a run that has not converged, since its own error is no guide. */
const LEAST_GROWTH = 1.5;
/** However large the errors that sampling cannot remove, it is not asked for less than this part of the tolerance. */
const LEAST_SHARE = 0.5;

/** The relative standard error to reach, for a property that the simulation reports. */
export function toleranceOf(
  study: Study,
  protocol: JobProtocol,
  property: Property,
  value?: number,
): number | undefined {
  const given = protocol.properties.includes(property) ? study.tolerance[property] : undefined;
  if (given !== 'usual') return given;
  const densityKgM3 = (property === 'density' && value) || protocol.startDensityKgM3;
  return useOf(protocol, property).tolerance?.[
    densityKgM3 >= protocol.box.liquidDensityKgM3 ? 'liquid' : 'other'
  ];
}

/**
 * Each part of a variance falls as one over the length of its run. The factors that bring their sum to `target` for
 * the least CPU give each part a share in proportion to the root of its variance times its cost. No run shrinks.
 */
export function cheapestGrowth(
  parts: readonly { variance: number; cpuSeconds: number }[],
  target: number,
): number[] {
  const weights = parts.map(({ variance, cpuSeconds }) => Math.sqrt(variance * cpuSeconds));
  const factors = parts.map(({ variance }, i) => (variance * sum(weights)) / (target * (weights[i] ?? 0)));
  const enough = factors.findIndex((factor) => !(factor > 1));
  const kept = parts[enough];
  if (!kept) return factors;
  return cheapestGrowth(parts.toSpliced(enough, 1), target - kept.variance).toSpliced(enough, 0, 1);
}

/** By property: how many times longer its runs must be, for this one's sake. */
function growthNeeded(
  { simulation, replicas, measurements }: Outcome,
  property: string,
  tolerance: number,
): [string, number][] {
  const measurement = measurements[property];
  if (!measurement) return [[property, Infinity]];
  if (measurement.findings.some(({ code }) => code === 'frozen-box')) return [];
  const { estimate, stderrFrom = {}, stderrFixed = 0, runLongerFactor } = measurement;
  const allowed = (tolerance * estimate.value) ** 2;
  const inherited = Object.entries(stderrFrom).map(([name, stderr]) => ({ name, variance: stderr ** 2 }));
  const own = estimate.stderr ** 2 - stderrFixed ** 2 - sum(inherited.map(({ variance }) => variance));
  const parts = [{ name: property, variance: Math.max(0, own) }, ...inherited].map((part) => {
    const segments = useOf(simulation.protocol, part.name).sampled.flatMap(({ name }) =>
      replicas.flatMap(({ state }) => finishedSegments(state, name)),
    );
    return { ...part, cpuSeconds: sum(segments.map(({ cpuSeconds }) => cpuSeconds)) || 1 };
  });
  const factors = cheapestGrowth(parts, Math.max(allowed - stderrFixed ** 2, LEAST_SHARE ** 2 * allowed));
  // A run that has not converged meets no tolerance. The fault may lie with one that it rests on.
  const isAtFault = ({ name, variance }: (typeof parts)[number]): boolean =>
    name !== property && measurements[name]?.estimate.converged === false && variance > own / 4;
  const isOwnFault = runLongerFactor > 1 || !parts.some(isAtFault);
  return parts.flatMap((part, i): [string, number][] => {
    const mustGrow = !estimate.converged && (part.name === property ? isOwnFault : isAtFault(part));
    const least = mustGrow ? Math.max(LEAST_GROWTH, measurements[part.name]?.runLongerFactor ?? 1) : 1;
    const factor = Math.max(least, factors[i] ?? 1);
    return factor > 1 ? [[part.name, factor]] : [];
  });
}

function stagesToExtend(protocol: JobProtocol, property: string, measurement?: Measurement): Stage[] {
  // A stage in reserve runs only if a measurement names it.
  const names = useOf(protocol, property).sampled.flatMap(({ name, reserve }) => (reserve ? [] : [name]));
  return protocol.stages.filter(({ name }) => (measurement?.bestExtended ?? names).includes(name));
}

export function shortfallsOf(study: Study, outcome: Outcome): Shortfall[] {
  const { simulation, measurements } = outcome;
  const { protocol } = simulation;
  return study.properties.flatMap((property) => {
    const tolerance = toleranceOf(study, protocol, property, measurements[property]?.estimate.value);
    if (!tolerance) return [];
    return growthNeeded(outcome, property, tolerance).flatMap(([name, factor]) =>
      stagesToExtend(protocol, name, measurements[name]).map((stage) => ({
        simulation,
        property,
        stage,
        factor,
      })),
    );
  });
}
