// The contents of results.json. Keys may be added; none may be renamed or removed.
import type { Interval } from '../ecs/intervals.js';
import type { Estimate } from '../analysis/estimate.js';
import type { Region } from '../compare/regions.js';
import type { Verdict } from '../compare/verdicts.js';
import type { Finding } from '../properties/findings.js';
import type { RunChecks } from '../properties/method.js';
import type { ByProperty, Property, USUAL_PROPERTIES } from '../properties/registry.js';
import type { Question } from './question.js';

export interface ReplicaRecord {
  /** Relative to the study's folder. */
  folder: string;
  seed: number;
  sampled_ps: number;
  cpu_s: number;
  remedies: string[];
  failure?: string;
}

export interface MethodRecord {
  preset: string;
  /** The method's, such as `green-kubo`. */
  id: string;
  integrator: 'r-RESPA' | 'velocity Verlet';
  /** r-RESPA with pairs split by distance, with all pairs on one level, or velocity Verlet: the cheapest that LAMMPS could run. */
  scheme?: 'split' | 'respa' | 'verlet';
  /** The longest step, as most of the sampling ran. */
  timestep_fs: number;
  middleTimestep_fs: number;
  innerTimestep_fs: number;
  /** Of the most distant pairs. */
  pairTimestep_fs?: number;
  /** Where the hydrogens were made heavier at the carbons' expense, to allow those steps. */
  hydrogenMass_g_mol?: number;
  /** What another LAMMPS sampled by another scheme. Summed over replicas. */
  otherSchemes?: { scheme: 'split' | 'respa' | 'verlet'; timestep_fs: number; ps: number }[];
  /** What ran at a shorter step than planned, after a failure. Summed over replicas. */
  shortenedSteps?: { stage: string; timestep_fs: number; ps: number }[];
  cutoff_A: number;
  /** The mean edge of the cubic box. */
  box_A?: number;
  /** In words: tail, long-range electrostatics, time-step corrections. */
  corrections: string[];
  thermostat: string;
  barostat: string;
  estimator: string;
  /** As planned for each replica. */
  stages_ps: Record<string, number>;
}

/** What was really simulated for one property. */
export interface SimulationRecord extends Partial<RunChecks> {
  /** Mole fractions of the whole molecule counts, in the box that was sampled. */
  composition: Record<string, number>;
  counts: Record<string, number>;
  sites: number;
  /** Of the box that found the density, where that is another. ECS values are for its composition. */
  densityBoxCounts?: Record<string, number>;
  /** The time that the estimate rests on, over all replicas: what was sampled, less transients. */
  used_ps?: number;
  /** What else the method found, with units in the keys. */
  details?: Record<string, unknown>;
  method: MethodRecord;
  /** The force field's conventions and fallbacks that these molecules use. */
  notes: string[];
  /** Of the parameters that they use. */
  sources: string[];
  /** What the analysis found, as codes with their numbers. The state's `warnings` say it in words. */
  findings: Finding[];
  /** What this answers, by which the store finds it again. */
  asked: Question;
  replicas: ReplicaRecord[];
  versions: Record<'fuelmd' | 'lammps' | 'packmol', string[]>;
  /** The standard error asked for, in percent of the value. */
  tolerancePercent?: number;
  /** Why sampling ended; `length` where there was no tolerance. */
  stoppedBy: 'length' | 'tolerance' | 'budget' | 'failure' | 'unfinished';
}

export interface ReferenceValues extends ByProperty<number> {
  name: string;
  deviationPercent: ByProperty<number>;
  /** Only where the reference is another study, whose real values have intervals. */
  stderrPercent?: ByProperty<number>;
}

/** A property is absent when it was not asked for, or has no samples yet. */
export interface StateResult extends ByProperty<Estimate & { real: Interval | null }> {
  fuel: string;
  forcefield: string;
  T_K: number;
  /** Where the density is imposed, the pressure reached: NaN, or null in JSON, until it has been sampled. */
  P_MPa: number;
  imposedDensity_kg_m3?: number;
  /** The pressure reached, where the density is imposed. */
  pressure?: Estimate;
  region?: Region;
  /** A state that is `solid` has no jobs and no values. */
  status: 'done' | 'partial' | 'pending' | 'failed' | 'solid';
  /** Absent where the fuel is surely a fluid. Any values are those of the liquid. */
  freezing?: 'near-freezing' | 'solid';
  /** In mm2/s, where the study has both the viscosity and the density. */
  kinematicViscosity?: Estimate;
  /** Relative to the study's folder. */
  trajectories?: string[];
  /** Of the composition simulated. Null for two phases, or for a species without critical constants. */
  ecs: Record<(typeof USUAL_PROPERTIES)[number], number | null> & ByProperty<number | null>;
  /** The model's 95 % interval. */
  ecsInterval?: ByProperty<{ low: number; high: number }>;
  /** Properties in which the model was given simulated values, so that simulations cannot test it. */
  ecsFromSimulations?: Property[];
  /** 100 (simulation / ECS − 1). */
  deviationPercent: ByProperty<number>;
  references: ReferenceValues[];
  warnings: string[];
  simulations: ByProperty<SimulationRecord>;
}

export interface Results {
  formatVersion: 1;
  results: StateResult[];
  verdicts: Verdict<Property>[];
  /** About the whole study. */
  warnings: string[];
}
