// What LAMMPS is asked to run, as data that a job's file keeps. Nothing here knows which property it is for.
import { z } from 'zod';
import type { ForceField } from '../forcefield/schema.js';
import type { MoleculeCount } from '../fuel/counts.js';
import type { SystemDescription } from '../system/describe.js';
import { volumeA3 } from '../units/constants.js';
import { formula, type Recorder, recorderSchema, word } from './recorders.js';

export const stepsSchema = z.object({ outerFs: z.number(), middleFs: z.number(), innerFs: z.number() });

/** A box, less its molecules. */
export const boxSchema = z.object({
  /** Where its files are within the job's folder: empty, or a name that ends in a slash. */
  dir: z.string().regex(/^([\w-]+\/)?$/),
  /** It is this many cubes in a row. By default one. */
  cubes: z.int().optional(),
  cutoffA: z.number(),
  /** Takes the place of `cutoffA` at a liquid's density. */
  liquidCutoffA: z.number().optional(),
  /** PPPM as LAMMPS sets it up, PPPM with fuelmd's split and mesh, or the real-space part of Ewald's sum alone. */
  coulomb: z.enum(['pppm', 'tuned-pppm', 'real-space']),
  /** Cells of the tuned mesh within the real-space cut-off. */
  meshFactor: z.object({ liquid: z.number(), other: z.number() }),
  /** From this density up, the fluid counts as a liquid. */
  liquidDensityKgM3: z.number(),
  skinA: z.number(),
  /** Neighbour lists are rebuilt this often. By default, whenever an atom has crossed half the skin. */
  listLifeFs: z.number().optional(),
  steps: stepsSchema,
  /** Every hydrogen has this mass, and the carbons share what is left of the total. Only for averages over positions. */
  hydrogenMassGMol: z.number().optional(),
});

/** Molecules in a periodic box, and how their forces are cut. A job has its main box, and may have smaller ones. */
export interface Box extends Readonly<z.output<typeof boxSchema>> {
  readonly counts: readonly MoleculeCount[];
  readonly system: SystemDescription;
}

/** Short runs at constant volume and energy, between which the velocities are renewed over `memoryPs`. */
const pieces = z.object({ memoryPs: z.number() });

/** d ln V / dt = (P − P0) / friction, which is the ideal pressure times a + b x² + c x⁸, x being the reduced density. */
const feedback = pieces.extend({
  friction: z.tuple([z.number(), z.number(), z.number()]).readonly(),
  criticalDensityGCm3: z.number(),
  idealAtmPerGCm3: z.number(),
});

const thermostatted = z.object({ temperatureDampFs: z.number() });

const action = <Name extends string, Values extends z.ZodType>(
  template: Name,
  values: Values,
): z.ZodObject<{ template: z.ZodLiteral<Name>; values: Values }> =>
  z.object({ template: z.literal(template), values });

/** What a stage does: its file in templates/lammps, and the numbers that this needs beyond the stage's and its box's. */
export const actionSchema = z.discriminatedUnion('template', [
  action('in.prepare', z.object({ densityRatio: z.number() })),
  action('in.hold', pieces),
  action('in.settle', pieces),
  action('in.feedback', feedback.extend({ cheapCutoffA: z.number().optional() })),
  action(
    'in.enthalpy',
    feedback.extend({ stepK: formula, isolated: z.boolean(), reachA: z.number(), edgeA: z.number() }),
  ),
  action('in.elongate', z.object({ powerPerAK: z.number(), stepK: formula })),
  action(
    'in.continuous',
    thermostatted.extend({
      ensemble: z.enum(['npt', 'nvt', 'nve']),
      correctedThermostat: z.boolean(),
      pressureDampFs: z.number(),
      /** Without any, a row holds the means of the state. With them, it holds its values at the row's end. */
      recorders: z.array(recorderSchema).readonly(),
      /** LAMMPS variables of the stage before, which each segment passes on to the next. */
      carries: z.array(word).readonly(),
    }),
  ),
  action(
    'in.shear-tune',
    thermostatted.extend({
      blocks: z.int(),
      guessedRatePerFs: z.number(),
      weissenberg: z.number(),
      gasReduction: z.number(),
      liquidShare: z.number(),
      criticalDensityGCm3: z.number(),
    }),
  ),
  action('in.shear', thermostatted.extend({ rateFactor: z.number() })),
  action('in.trajectory', thermostatted),
  action('in.probe', z.object({ shears: z.boolean(), probeSteps: z.int() })),
]);

export type Action = z.output<typeof actionSchema>;
export type Values<Template extends Action['template']> = Extract<Action, { template: Template }>['values'];

/** How long a stage runs, and the steps in which it can be extended. */
export const lengthSchema = z.object({
  segments: z.int(),
  segmentPs: z.number(),
  /** For a stage of no planned segments: those that it starts with, if its method comes to ask for it. */
  reserve: z.int().optional(),
});

export type Length = z.output<typeof lengthSchema>;

/** A stage, less its box and its action. */
export const stageSchema = z.object({
  /** Of its files. No other stage of the job has it. */
  name: word,
  /** What its method calls it. That is its name too, unless the job had another stage of that name already. */
  role: word,
  /** The first line of its input. */
  purpose: z.string().regex(/^[^\n\r&]*$/),
  /** The stage from whose last checkpoint this one starts. */
  after: word.optional(),
  /** It reads the box's data file, so that must be built first. */
  packs: z.boolean().optional(),
  /** It brings the box to the density that was measured, given as the LAMMPS variable `measuredDensity`. */
  takesDensity: z.boolean().optional(),
  /** It tilts the box, which not every accelerated style allows. */
  shears: z.boolean().optional(),
  /** Without the kernel it needs each atom's energy and stress, which not every accelerated style works out. */
  talliesAtoms: z.boolean().optional(),
  /** Velocities are drawn afresh between short runs, so no energy is conserved. */
  redraws: z.boolean(),
  ...lengthSchema.shape,
  /** More segments may be added, to meet a tolerance. */
  extendable: z.boolean(),
  /** So many segments may run as one process, where they are due anyway. By default one. */
  longestSpan: z.int().optional(),
  /** Its input divides every time step by this. Counts of steps, such as `rowSteps`, are of the box's own. */
  refinement: z.int().optional(),
  /** Outer steps between the rows of its samples file, and between the values of which a row is the mean. */
  rowSteps: z.int(),
  everySteps: z.int(),
  /** Extensions, such as `centres`, of the text files that each segment writes beside its samples. They are guarded as those are. */
  extraFiles: z.array(word).readonly().optional(),
});

export type BareStage = Readonly<z.output<typeof stageSchema>> & { readonly box: Box };
export type Stage = BareStage & Action;

export function valuesOf<Template extends Action['template']>(
  stage: Stage,
  template: Template,
): Values<Template> {
  if (stage.template !== template) throw new Error(`The stage ${stage.name} does not run ${template}.`);
  return stage.values as Values<Template>;
}

export const recordersOf = (stage: Stage): readonly Recorder[] =>
  stage.template === 'in.continuous' ? stage.values.recorders : [];

export const plannedPs = ({ segments, segmentPs }: Length): number => segments * segmentPs;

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
