// One-dimensional isentropic flow from a chamber at rest: NASA RP-1311, chapter 6, for a chamber of infinite area.
import { at, InputError } from '../../base/errors.js';
import { toFigures } from '../../base/rounding.js';
import { solveIncreasing, type Trial } from '../../numerics/newton.js';
import { COLDEST_K, R_J_MOL_K, type Thermo } from './products.js';
import { frozenGas, type Gas, type GasState, stateWith } from './state.js';

/** A place in the nozzle, by the value that one quantity has there. */
export interface Place {
  readonly by: 'areaRatio' | 'subsonicAreaRatio' | 'pressureMPa' | 'temperatureK' | 'mach';
  readonly value: number;
}

export type Freezing = 'chamber' | 'throat' | Place;

export interface Flow {
  readonly state: GasState;
  /** ln(pc/p). */
  readonly expansion: number;
  readonly densityKgM3: number;
  readonly velocityMS: number;
  readonly soundSpeedMS: number;
  readonly mach: number;
  readonly massFluxKgM2S: number;
  /** Which the mass flux meets within the tolerance, where the point was found by it. */
  readonly askedAreaRatio?: number;
}

/** The solver of one place, and the last point that it found there, from which it guesses the next. */
export interface Trail {
  readonly gas: Gas;
  last?: Pick<Flow, 'state' | 'expansion'>;
}

const THROAT: Place = { by: 'mach', value: 1 };

// Of ln(area ratio), ln T or Ma², relative.
const TOLERANCE = 3e-6;
/** Far above that tolerance, so only a jump or a flow with next to no gas misses by this much. */
export const LARGEST_MISS = 1e-4;
// Nearer to the chamber than this, the velocity is lost in the rounding of the enthalpy.
const LEAST_EXPANSION = 1e-5;
// A gas is colder than its data long before this.
const MOST_EXPANSION = 100;
const LONGEST_STEP = 3;

/** -∂ln T/∂ln(pc/p) along the flow. */
const cooling = ({ gasMolKg, dlnVdlnT, cpJKgK }: GasState): number =>
  Number.isFinite(cpJKgK) ? (gasMolKg * R_J_MOL_K * dlnVdlnT) / cpJKgK : 0;

export class Nozzle {
  readonly chamber: Flow;
  readonly throat: Flow;
  private frozen?: { readonly from: number; readonly gas: Gas };

  constructor(
    private readonly thermo: Thermo,
    private readonly trailOf: (place: Place) => Trail,
    private readonly start: GasState,
    freezing?: Freezing,
  ) {
    this.chamber = this.flowOf(start, 0);
    if (freezing === 'chamber') {
      const { temperatureK, pressurePa } = start;
      this.chamber = this.flowOf(this.freeze(this.chamber).at(temperatureK, pressurePa), 0);
    }
    this.throat = this.at(THROAT);
    if (freezing === undefined || freezing === 'chamber') return;
    const point = freezing === 'throat' ? this.throat : at('--freeze-at', () => this.at(freezing));
    this.freeze(point);
    if (point.expansion < this.throat.expansion) this.throat = this.at(THROAT);
  }

  private freeze({ state, expansion }: Flow): Gas {
    this.frozen = { from: expansion, gas: frozenGas(this.thermo, state) };
    return this.frozen.gas;
  }

  private flowOf(state: GasState, expansion: number): Flow {
    const { start } = this;
    const pressureVolume = state.gasMolKg * R_J_MOL_K * state.temperatureK;
    // dh = T ds takes out what the tolerance of the entropy leaves, which would swamp a slow flow.
    const enthalpyJKg = state.enthalpyJKg - state.temperatureK * (state.entropyJKgK - start.entropyJKgK);
    const velocityMS = Math.sqrt(2 * Math.max(start.enthalpyJKg - enthalpyJKg, 0));
    const soundSpeedMS = Math.sqrt(state.gammaS * pressureVolume);
    const densityKgM3 = state.pressurePa / pressureVolume;
    const [mach, massFluxKgM2S] = [velocityMS / soundSpeedMS, densityKgM3 * velocityMS];
    return { state, expansion, densityKgM3, velocityMS, soundSpeedMS, mach, massFluxKgM2S };
  }

  /** Undefined where the gas is too cold. */
  private expandedBy(trail: Trail, expansion: number): Flow | undefined {
    const { start, frozen } = this;
    const last = trail.last ?? this.chamber;
    const gas = frozen && expansion > frozen.from ? frozen.gas : trail.gas;
    const guessK = last.state.temperatureK * Math.exp(cooling(last.state) * (last.expansion - expansion));
    const pressurePa = start.pressurePa * Math.exp(-expansion);
    const state = stateWith(gas, 'entropyJKgK', start.entropyJKgK, pressurePa, guessK);
    return state && (trail.last = this.flowOf(state, expansion));
  }

  private tooCold(): never {
    const coldestK = this.frozen?.gas.coldestK ?? COLDEST_K;
    throw new InputError(
      coldestK > COLDEST_K
        ? `frozen flow would carry liquid water below ${coldestK} K. Expand less, or let the flow stay in equilibrium.`
        : `the gas would be colder than ${COLDEST_K} K, where its data end. Expand less, or burn nearer to the stoichiometric ratio.`,
    );
  }

  /** `miss` must rise with the expansion. Where it jumps past zero, as Ma does when a phase forms, the jump is given. */
  private search(
    trail: Trail,
    miss: (flow: Flow) => Trial,
    guess: number,
    upper = MOST_EXPANSION,
    lower = LEAST_EXPANSION / 100,
  ): Flow {
    const { root, above } = solveIncreasing(
      (expansion): Trial & { flow?: Flow } => {
        const flow = this.expandedBy(trail, expansion);
        if (!flow) return { residual: Infinity, slope: NaN };
        const { residual, slope } = miss(flow);
        return { residual, slope, flow };
      },
      {
        start: trail.last?.expansion ?? guess,
        lower,
        upper,
        longestStep: LONGEST_STEP,
        tolerance: TOLERANCE,
      },
    );
    const found = root ?? above;
    if (found) return found.flow ?? this.tooCold();
    throw new InputError('the flow never gets there, since nearly all of it is condensed. Expand less.');
  }

  /** `side` is 1 downstream of the throat and -1 upstream. The guess downstream is that of RP-1311. */
  private atAreaRatio(trail: Trail, ratio: number, side: 1 | -1): Flow {
    const { throat } = this;
    if (ratio === 1) return throat;
    const miss = ({ massFluxKgM2S, mach, state }: Flow): Trial => ({
      residual: side * Math.log(throat.massFluxKgM2S / massFluxKgM2S / ratio),
      slope: (side * (1 - 1 / mach ** 2)) / state.gammaS,
    });
    // A slow flow's drop in pressure goes as 1/ratio², and is 0.37 of the throat's at that rate.
    if (side < 0)
      return this.search(trail, miss, throat.expansion / (2.7 * ratio ** 2 - 1.7), throat.expansion);
    const ln = Math.log(ratio);
    const guess =
      ratio < 2 ? throat.expansion + Math.sqrt(ln * (1.535 + 3.294 * ln)) : throat.state.gammaS + 1.4 * ln;
    return this.search(trail, miss, guess, MOST_EXPANSION, throat.expansion);
  }

  at(place: Place): Flow {
    const { by, value } = place;
    const trail = this.trailOf(place);
    const { temperatureK, pressurePa, gammaS } = this.chamber.state;
    // First guesses are those of a perfect gas, which a wet one's γ of 1 or less would make infinite.
    const gamma = Math.max(gammaS, 1.1);
    switch (by) {
      case 'areaRatio':
      case 'subsonicAreaRatio': {
        const flow = this.atAreaRatio(trail, value, by === 'areaRatio' ? 1 : -1);
        if (Math.abs(this.throat.massFluxKgM2S / flow.massFluxKgM2S / value - 1) < LARGEST_MISS)
          return { ...flow, askedAreaRatio: value };
        throw new InputError(
          `no point has the area ratio ${value}, since nearly all the flow is condensed. Ask by pressure.`,
        );
      }
      case 'pressureMPa': {
        const expansion = Math.log(pressurePa / (value * 1e6));
        if (expansion >= LEAST_EXPANSION) return this.expandedBy(trail, expansion) ?? this.tooCold();
        throw new InputError(
          `${value} MPa is not below the chamber's ${toFigures(pressurePa / 1e6, 5)} MPa. Give a lower pressure, or raise --pc.`,
        );
      }
      case 'temperatureK':
        if (Math.log(temperatureK / value) < LEAST_EXPANSION)
          throw new InputError(
            `${value} K is not below the chamber's ${toFigures(temperatureK, 5)} K. Give a lower temperature.`,
          );
        return this.search(
          trail,
          ({ state }) => ({ residual: Math.log(value / state.temperatureK), slope: cooling(state) }),
          (gamma / (gamma - 1)) * Math.log(temperatureK / value),
        );
      case 'mach':
        return this.search(
          trail,
          ({ mach, state }) => ({
            residual: (mach / value) ** 2 - 1,
            slope: (2 + mach ** 2 * (state.gammaS - 1)) / state.gammaS / value ** 2,
          }),
          (gamma / (gamma - 1)) * Math.log1p(((gamma - 1) / 2) * value ** 2),
        );
    }
  }
}
