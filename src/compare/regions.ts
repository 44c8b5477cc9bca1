// The four kinds of state in which models err differently.
import type { Mixture, SpeciesConstants } from '../fuel/species.js';
import { sum } from '../numerics/vectors.js';

export const REGIONS = ['cold liquid', 'warm liquid', 'near-critical', 'gas'] as const;
export type Region = (typeof REGIONS)[number];

/** The T/Tc at which each of the first three ends. */
const ENDS = { cold: 0.5, warm: 0.9, nearCritical: 1.25 };
/** The P/Pc below which a fluid near its critical temperature is a gas. */
const DENSE_PRESSURE = 0.5;

const averaged = (mixture: Mixture, key: Exclude<keyof SpeciesConstants, 'idealCp'>): number =>
  sum(mixture.map(({ species, moleFraction }) => moleFraction * (species.constants?.[key] ?? NaN)));

/** From 0 at `from` times the critical temperature, to 1 where the warm liquid ends. */
export const towardsCritical = (mixture: Mixture, temperatureK: number, from: number): number =>
  Math.max(0, (temperatureK / averaged(mixture, 'criticalTemperatureK') - from) / (ENDS.warm - from));

/** Wilson's vapour pressure, which is the definition of the acentric factor drawn as a straight line in 1/T. It goes on past the critical point. */
function reducedBy(
  mixture: Mixture,
): (temperatureK: number, pressureMPa: number) => { T: number; P: number; isGasLike: boolean } {
  const criticalK = averaged(mixture, 'criticalTemperatureK');
  const criticalMPa = averaged(mixture, 'criticalPressureMPa');
  const acentric = averaged(mixture, 'acentricFactor');
  return (temperatureK, pressureMPa) => {
    const [T, P] = [temperatureK / criticalK, pressureMPa / criticalMPa];
    return { T, P, isGasLike: P < Math.exp(5.373 * (1 + acentric) * (1 - 1 / T)) };
  };
}

/** By the mole-averaged critical constants. Undefined for a species without them. */
export function regionsOf(
  mixture: Mixture,
): (temperatureK: number, pressureMPa: number) => Region | undefined {
  const reduced = reducedBy(mixture);
  return (temperatureK, pressureMPa) => {
    const { T, P, isGasLike } = reduced(temperatureK, pressureMPa);
    if (Number.isNaN(T + P)) return undefined;
    if (T >= ENDS.warm) return T < ENDS.nearCritical && P >= DENSE_PRESSURE ? 'near-critical' : 'gas';
    if (isGasLike) return 'gas';
    return T < ENDS.cold ? 'cold liquid' : 'warm liquid';
  };
}

/** A force field errs in opposite ways on the two sides of the pseudo-critical line, so its errors have one more. */
export type ErrorRegion = Region | 'near-critical gas';

export function errorRegionOf(
  mixture: Mixture,
  temperatureK: number,
  pressureMPa: number,
): ErrorRegion | undefined {
  const region = regionsOf(mixture)(temperatureK, pressureMPa);
  const isBeyond = region === 'near-critical' && reducedBy(mixture)(temperatureK, pressureMPa).isGasLike;
  return isBeyond ? 'near-critical gas' : region;
}
