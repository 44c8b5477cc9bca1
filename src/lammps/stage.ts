// What LAMMPS is asked to run. Nothing here knows which property it is for.
import type { ForceField } from '../forcefield/schema.js';
import type { MoleculeCount } from '../fuel/counts.js';
import type { SystemDescription } from '../system/describe.js';
import { volumeA3 } from '../units/constants.js';
import type { TimeSteps } from './integrator.js';

/** Molecules in a periodic box, and how their forces are cut. A job has its main box, and may have a smaller one. */
export interface Box {
  /** Where its files are within the job's folder: empty, or a name that ends in a slash. */
  readonly dir: string;
  readonly counts: readonly MoleculeCount[];
  readonly system: SystemDescription;
  /** It is this many cubes in a row. By default one. */
  readonly cubes?: number;
  readonly cutoffA: number;
  /** Takes the place of `cutoffA` at a liquid's density. */
  readonly liquidCutoffA?: number;
  /** PPPM as LAMMPS sets it up, PPPM with fuelmd's split and mesh, or the real-space part of Ewald's sum alone. */
  readonly coulomb: 'pppm' | 'tuned-pppm' | 'real-space';
  /** Cells of the tuned mesh within the real-space cut-off. */
  readonly meshFactor: { readonly liquid: number; readonly other: number };
  /** From this density up, the fluid counts as a liquid. */
  readonly liquidDensityKgM3: number;
  readonly skinA: number;
  /** Neighbour lists are rebuilt this often. By default, whenever an atom has crossed half the skin. */
  readonly listLifeFs?: number;
  readonly steps: TimeSteps;
  /** Every hydrogen has this mass, and the carbons share what is left of the total. Only for averages over positions. */
  readonly hydrogenMassGMol?: number;
}

/** A stage runs as segments. Each is one LAMMPS process, from one checkpoint to the next. */
export interface Stage {
  readonly name: string;
  /** The stage from whose last checkpoint this one starts. */
  readonly after?: string;
  readonly box: Box;
  /** It reads the box's data file, so that must be built first. */
  readonly packs?: boolean;
  /** It brings the box to the density that was measured, given as the LAMMPS variable `measuredDensity`. */
  readonly takesDensity?: boolean;
  /** It tilts the box, which not every accelerated style allows. */
  readonly shears?: boolean;
  /** It needs each atom's energy and stress, which not every accelerated style works out. */
  readonly talliesAtoms?: boolean;
  /** Velocities are drawn afresh between short runs, so no energy is conserved. */
  readonly redraws: boolean;
  readonly segments: number;
  readonly segmentPs: number;
  /** More segments may be added, to meet a tolerance. */
  readonly extendable: boolean;
  /** For a stage of no planned segments: those that it starts with, if its method comes to ask for it. */
  readonly reserve?: number;
  /** Its input divides every time step by this. Counts of steps, such as `rowSteps`, are of the box's own. */
  readonly refinement?: number;
  /** Outer steps between the rows of its samples file. */
  readonly rowSteps: number;
  /** Extensions, such as `centres`, of the text files that each segment writes beside its samples. They are guarded as those are. */
  readonly extraFiles?: readonly string[];
  /** In templates/lammps, with the values that it needs beyond those of the job and the box. */
  readonly template: string;
  readonly values: object;
  /** The settings, beyond its length, without which stored segments are not this stage's. None may come from the ECS model. */
  readonly settings?: Readonly<Record<string, string | number>>;
}

/** All that a job's LAMMPS inputs are made from. */
export interface Script {
  readonly forcefield: ForceField;
  readonly temperatureK: number;
  readonly pressureMPa: number;
  /** The density to pack at: a guess, on which no result depends. */
  readonly startDensityKgM3: number;
  /** In an order in which they can run. */
  readonly stages: readonly Stage[];
  /** A few steps of each stage, with full timings and no minimiser. */
  readonly isTrial: boolean;
}

export const rowPs = ({ box, rowSteps }: Pick<Stage, 'box' | 'rowSteps'>): number =>
  (rowSteps * box.steps.outerFs) / 1000;

export const cutoffAt = ({ cutoffA, liquidCutoffA, liquidDensityKgM3 }: Box, densityKgM3: number): number =>
  densityKgM3 >= liquidDensityKgM3 ? (liquidCutoffA ?? cutoffA) : cutoffA;

/** The shortest. */
export const edgeA = ({ system, cubes = 1 }: Box, densityKgM3: number): number =>
  Math.cbrt(volumeA3(system.massGMol / cubes, densityKgM3));
