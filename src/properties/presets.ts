// A preset is data: no other code asks which one it has.
import type { Box } from '../lammps/stage.js';

export const PRESET_NAMES = ['quick', 'standard', 'thesis'] as const;
export type PresetName = (typeof PRESET_NAMES)[number];

/** Defaults change by editions, so that a study which holds jobs can keep those that they were made with. */
export const EDITIONS = [1, 2, 3] as const;
export type Edition = (typeof EDITIONS)[number];
export const LATEST_EDITION: Edition = 3;

export interface ByModel<T> {
  readonly unitedAtom: T;
  readonly allAtom: T;
}

export interface Preset {
  readonly name: PresetName;
  readonly edition: Edition;
  /** Part of every job's id. A change to what the stages up to the density simulate needs a new one. */
  readonly lineage: string;
  readonly molecules: number;
  readonly replicas: number;
  /** By property. The first in the registry serves the others. */
  readonly methods: Readonly<Record<string, string>>;
  /** By the stem of the protocol's key. A stage without one runs its method's usual length. */
  readonly lengthsPs: Readonly<Record<string, ByModel<number>>>;
  /** Whether equilibration takes longer in the cold, and the volume's first relaxations are left out of the density. */
  readonly waitsForRelaxation: boolean;
  /** Whether a liquid equilibrates at the small box's cut-off, which is cheaper and moves its density little. */
  readonly equilibratesCheaply: boolean;
  readonly longestCheckpointPs: number;
  /** Whether runs are extended to each method's own tolerance. */
  readonly converges: boolean;
  /** Without a budget, how many times its planned length a run may reach. */
  readonly longestFactor: number;
  /** Velocity Verlet at these steps, below and above the pseudo-critical temperature. Otherwise r-RESPA. */
  readonly verletFs?: { readonly below: number; readonly above: number };
  /** Whether the time step's bias is taken out of temperature and pressure. */
  readonly correctsStep: boolean;
  readonly thermostat: 'nose-hoover' | 'none';
  readonly thermostatPs: number;
  readonly coulomb: Box['coulomb'];
  readonly meshFactor: Box['meshFactor'];
  readonly skinA: ByModel<number>;
  /** Whether Green-Kubo viscosity has a small box of its own, or goes on in the density's. */
  readonly separatesBoxes: boolean;
  /** Whether the main box, from which no dynamics is taken, has heavier hydrogens, and both boxes longer steps. */
  readonly weighsHydrogens: boolean;
  /** Whether the small box is larger near the critical density. */
  readonly widensNearCritical: boolean;
  readonly caution?: string;
}

const ps = (unitedAtom: number, allAtom: number = unitedAtom): ByModel<number> => ({ unitedAtom, allAtom });

const standard1: Preset = {
  name: 'standard',
  edition: 1,
  lineage: 'isochores-1',
  molecules: 200,
  replicas: 3,
  methods: {},
  lengthsPs: {
    equilibration: ps(100, 50),
    density: ps(200, 100),
    settle: ps(10, 5),
    viscosity: ps(500, 200),
  },
  waitsForRelaxation: false,
  equilibratesCheaply: false,
  longestCheckpointPs: 50,
  converges: false,
  longestFactor: 20,
  correctsStep: true,
  thermostat: 'nose-hoover',
  thermostatPs: 0.5,
  coulomb: 'tuned-pppm',
  meshFactor: { liquid: 3.5, other: 3.5 },
  skinA: { unitedAtom: 2, allAtom: 2.5 },
  separatesBoxes: false,
  weighsHydrogens: false,
  widensNearCritical: false,
};

const quick1: Preset = {
  ...standard1,
  name: 'quick',
  molecules: 100,
  replicas: 1,
  lengthsPs: { equilibration: ps(20, 8), density: ps(60, 20), settle: ps(2, 1), viscosity: ps(100, 20) },
  longestCheckpointPs: 20,
  caution:
    'protocol: quick is a short run. Its error bars are wide and themselves rough; publish from protocol: standard.',
};

// Shen Yang, Tsinghua University, 2021.
const thesis: Preset = {
  ...standard1,
  name: 'thesis',
  lineage: 'thesis-1',
  molecules: 1000,
  replicas: 5,
  methods: { density: 'npt', viscosity: 'cut-off' },
  lengthsPs: { equilibration: ps(50), density: ps(50), settle: ps(50), viscosity: ps(120) },
  longestCheckpointPs: 10,
  verletFs: { below: 0.4, above: 0.1 },
  correctsStep: false,
  thermostat: 'none',
  thermostatPs: 0.1,
  coulomb: 'pppm',
  skinA: { unitedAtom: 2, allAtom: 2 },
};

// The coarser mesh misreads the pressure by up to 0.3 atm: 0.01 % of a liquid's density, but 3 % near the critical point.
const second = { edition: 2, separatesBoxes: true, meshFactor: { liquid: 3.5, other: 5 } } as const;

const quick2: Preset = { ...quick1, ...second, lengthsPs: { equilibration: ps(20, 8), density: ps(60, 20) } };

const standard2: Preset = {
  ...standard1,
  ...second,
  // Only a start: the tolerance decides the rest.
  lengthsPs: { equilibration: ps(30, 15), density: ps(30, 20) },
  waitsForRelaxation: true,
  equilibratesCheaply: true,
  longestCheckpointPs: 10,
  converges: true,
  longestFactor: 100,
};

const third = { edition: 3, weighsHydrogens: true, widensNearCritical: true } as const;

const PRESETS: Record<Edition, Record<PresetName, Preset>> = {
  1: { quick: quick1, standard: standard1, thesis },
  2: { quick: quick2, standard: standard2, thesis: { ...thesis, edition: 2 } },
  3: {
    quick: { ...quick2, ...third },
    standard: { ...standard2, ...third },
    thesis: { ...thesis, edition: 3 },
  },
};

export const presetOf = (name: PresetName, edition: Edition): Preset => PRESETS[edition][name];
