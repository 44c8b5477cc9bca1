// A preset is data: no other code asks which one it has. A job records what it took from it, so any of this may change.
import type { Box } from '../lammps/stage.js';

export const PRESET_NAMES = ['quick', 'standard', 'thesis'] as const;
export type PresetName = (typeof PRESET_NAMES)[number];

export interface ByModel<T> {
  readonly unitedAtom: T;
  readonly allAtom: T;
}

export interface Preset {
  readonly name: PresetName;
  readonly molecules: number;
  readonly replicas: number;
  /** By property. The first in the registry serves the others. */
  readonly methods: Readonly<Record<string, string>>;
  /** By the stem of the protocol's key. A stage without one runs its method's usual length. */
  readonly lengthsPs: Readonly<Record<string, ByModel<number>>>;
  /** These three become the job's `Rules`. */
  readonly waitsForRelaxation: boolean;
  readonly correctsStep: boolean;
  readonly longestFactor: number;
  /** Whether a liquid equilibrates at the small box's cut-off, which is cheaper and moves its density little. */
  readonly equilibratesCheaply: boolean;
  readonly longestCheckpointPs: number;
  /** Whether runs are extended to each method's own tolerance. */
  readonly converges: boolean;
  /** Velocity Verlet at these steps, below and above the pseudo-critical temperature. Otherwise r-RESPA. */
  readonly verletFs?: { readonly below: number; readonly above: number };
  readonly thermostat: 'nose-hoover' | 'none';
  readonly thermostatPs: number;
  readonly coulomb: Box['coulomb'];
  readonly meshFactor: Box['meshFactor'];
  readonly skinA: ByModel<number>;
  /** Whether each box takes the longest steps that its purpose allows (pace.ts). */
  readonly takesLongSteps: boolean;
  readonly caution?: string;
}

const ps = (unitedAtom: number, allAtom: number = unitedAtom): ByModel<number> => ({ unitedAtom, allAtom });

const standard: Preset = {
  name: 'standard',
  molecules: 200,
  replicas: 3,
  // An imposed flux cost more than Green-Kubo in every state tried (docs/accuracy/properties.md).
  methods: { viscosity: 'cheapest', conductivity: 'green-kubo' },
  // Only a start: the tolerance decides the rest.
  lengthsPs: { equilibration: ps(30, 15), density: ps(30, 20), conductivity: ps(200, 50), cp: ps(40, 30) },
  waitsForRelaxation: true,
  correctsStep: true,
  longestFactor: 100,
  equilibratesCheaply: true,
  longestCheckpointPs: 10,
  converges: true,
  thermostat: 'nose-hoover',
  thermostatPs: 0.5,
  coulomb: 'tuned-pppm',
  // The coarser mesh misreads the pressure by up to 0.3 atm: 0.01 % of a liquid's density, but 3 % near the critical point.
  meshFactor: { liquid: 3.5, other: 5 },
  skinA: { unitedAtom: 2, allAtom: 2.5 },
  takesLongSteps: true,
};

const fixedLengths = {
  waitsForRelaxation: false,
  longestFactor: 20,
  equilibratesCheaply: false,
  converges: false,
};

const quick: Preset = {
  ...standard,
  ...fixedLengths,
  name: 'quick',
  molecules: 100,
  replicas: 1,
  lengthsPs: { equilibration: ps(20, 8), density: ps(60, 20) },
  longestCheckpointPs: 20,
  caution:
    'protocol: quick is a short run. Its error bars are wide and themselves rough; publish from protocol: standard.',
};

// Shen Yang, Tsinghua University, 2021.
const thesis: Preset = {
  ...standard,
  ...fixedLengths,
  name: 'thesis',
  molecules: 1000,
  replicas: 5,
  methods: { ...standard.methods, density: 'npt', viscosity: 'cut-off' },
  lengthsPs: { equilibration: ps(50), density: ps(50), settle: ps(50), viscosity: ps(120) },
  verletFs: { below: 0.4, above: 0.1 },
  correctsStep: false,
  thermostat: 'none',
  thermostatPs: 0.1,
  coulomb: 'pppm',
  skinA: { unitedAtom: 2, allAtom: 2 },
  takesLongSteps: false,
};

export const PRESETS: Record<PresetName, Preset> = { quick, standard, thesis };
