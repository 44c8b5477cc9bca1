// The model's liquid or vapour at a state where it would itself choose the other.
import { toFigures } from '../base/rounding.js';
import { HARD_LIMITS } from '../ecs/limits.js';
import type { Model, State } from '../ecs/model.js';
import type { Phase } from '../fuel/points.js';
import { molarMassGMol } from '../fuel/species.js';
import { GAS_CONSTANT_J_MOL_K } from '../units/constants.js';

export const phaseOf = ({ liquidLike }: State): Phase => (liquidLike ? 'liquid' : 'vapour');

// Short enough that no step leaps the unstable densities between the two phases.
const LONGEST_STEP: Record<Phase, number> = { liquid: 0.05, vapour: 0.2 };
const MAX_STEPS = 100;
// Any fuel below its critical temperature is a liquid here.
const COMPRESSED_MPA = 20;

/**
 * The state in that phase, superheated or supercooled if need be, or undefined past the limit of stability.
 * Newton's method on P(ρ), from the compressed liquid or from the ideal gas.
 */
export function stateIn(phase: Phase, model: Model, T: number, P: number): State | undefined {
  const stable = model.state(T, P);
  if (phaseOf(stable) === phase) return stable;
  let density =
    phase === 'liquid'
      ? model.densityKgM3(T, Math.max(P, COMPRESSED_MPA))
      : (1000 * P * molarMassGMol(model.mixture)) / (GAS_CONSTANT_J_MOL_K * T);
  for (let i = 0; i < MAX_STEPS; i++) {
    const state = model.stateAtDensity(T, density);
    if (!(state.bulkModulusMPa > 0 && state.viscosityUPaS > 0 && state.soundSpeedMS > 0)) return undefined;
    const step = (P - state.pressureMPa) / state.bulkModulusMPa;
    if (Math.abs(step) < 1e-11) return state;
    density *= 1 + Math.sign(step) * Math.min(Math.abs(step), LONGEST_STEP[phase]);
  }
  return undefined;
}

/** Where the model's one fluid turns from vapour to liquid. Undefined above its critical temperature. */
export function boilingMPa(model: Model, T: number): number | undefined {
  if (T < HARD_LIMITS.temperatureK[0] || T > HARD_LIMITS.temperatureK[1]) return undefined;
  let [low, high] = [HARD_LIMITS.pressureMPa[0], COMPRESSED_MPA];
  while (high / low > 1 + 1e-7) {
    const middle = Math.sqrt(low * high);
    if (model.state(T, middle).liquidLike) high = middle;
    else low = middle;
  }
  const jumps = model.densityKgM3(T, high) > 1.01 * model.densityKgM3(T, low);
  return jumps || low === HARD_LIMITS.pressureMPa[0] ? toFigures(high, 6) : undefined;
}
