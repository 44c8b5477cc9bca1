// A method is one way of measuring one property. Planning, extending, ranking and reporting know only this interface.
import type { z } from 'zod';
import type { IntegralCurves } from '../analysis/curves.js';
import type { Estimate } from '../analysis/estimate.js';
import type { State } from '../ecs/model.js';
import type { ForceField } from '../forcefield/schema.js';
import type { MoleculeCount } from '../fuel/counts.js';
import type { FuelProperty } from '../fuel/fuel.js';
import type { Mixture } from '../fuel/species.js';
import type { TimeSteps } from '../lammps/integrator.js';
import type { Samples } from '../lammps/samples.js';
import type { Box, Script, Stage } from '../lammps/stage.js';
import type { SystemDescription } from '../system/describe.js';
import type { RunChecks } from './checks.js';
import type { Preset } from './presets.js';
import type { ProtocolSettings } from './settings.js';

export interface PropertyInfo<Name extends string = string> {
  /** Its key in study.yaml and results.json. The protocol gains the keys `NAMEPs` and, with a choice, `NAMEMethod`. */
  readonly name: Name;
  /** For an axis. */
  readonly title: string;
  /** As JSON, a person and a CSV header write it. */
  readonly unit: { readonly json: string; readonly text: string; readonly csv: string };
  /** Which mixture to simulate, of a fuel that has one for each property. */
  readonly mixture: FuelProperty;
  /** Absent if the ECS model has no such value. */
  readonly ecs?: (state: State) => number;
  /** It may span a decade along an isobar. */
  readonly isLogarithmic?: boolean;
  /** A picosecond costs about the same by each of its methods, so their forecasts can choose among them. */
  readonly hasCheapest?: boolean;
}

/** One mixture of whole molecules under one force field at one state. */
export interface ProtocolRequest {
  readonly preset: Preset;
  readonly settings: ProtocolSettings;
  readonly forcefield: ForceField;
  readonly counts: readonly MoleculeCount[];
  /** The composition that the counts give. */
  readonly mixture: Mixture;
  readonly system: SystemDescription;
  readonly temperatureK: number;
  /** Only a guess, where the density is imposed. */
  readonly pressureMPa: number;
  readonly imposedDensityKgM3?: number;
  /** Those to report. Others that they need are measured too. */
  readonly properties: readonly string[];
  readonly isTrial?: boolean;
}

/** What a method plans its stages from. */
export interface Setup extends ProtocolRequest, Omit<Script, 'stages'> {
  readonly isTrial: boolean;
  /** Those for the force field's own masses. Each box has its own. */
  readonly steps: TimeSteps;
  /** The main box. */
  readonly box: Box;
}

export interface MethodStages {
  /** What runs between a stage of the density and the sampling. Stages of one name are one stage, whichever methods list them. */
  readonly leading: readonly Stage[];
  /** Those that it takes samples from, and that a tolerance extends. */
  readonly sampled: readonly [Stage, ...Stage[]];
}

export interface MethodUse extends MethodStages {
  readonly method: Method;
}

/** What one job runs. */
export interface JobProtocol extends Setup, Script {
  readonly isTrial: boolean;
  /** Each after those that it needs. */
  readonly uses: readonly MethodUse[];
  /** The stages that make a job what it is, whether they run or not. All others branch from them. */
  readonly trunk: readonly Stage[];
}

/** What a method makes its estimate from. At least one replica has samples of one of its stages. */
export interface Output extends MethodStages {
  readonly protocol: JobProtocol;
  /** The finished segments of a stage, for each replica that has any. */
  samples(stage: Stage): Promise<Samples[]>;
  /** Likewise, the paths of those segments' files, less the extension. */
  segmentPaths(stage: Stage): string[][];
  /** The properties before this one, where they have samples. */
  readonly measured: Readonly<Partial<Record<string, Measurement>>>;
}

/** The evidence for an estimate, as numbers. The report draws it. */
export type Plot = { readonly name: string } & (
  | {
      readonly kind: 'traces';
      /** One for each replica, from the start of equilibration. The samples used begin at `startPs`. */
      readonly traces: readonly { intervalPs: number; values: number[]; startPs: number }[];
    }
  | { readonly kind: 'integral'; readonly curves: IntegralCurves }
  | {
      readonly kind: 'points';
      readonly titles: { readonly title: string; readonly x: string; readonly y: string };
      readonly points: readonly { x: number; y: number; stderr?: number }[];
      readonly line?: readonly { x: number; y: number }[];
    }
);

export interface Measurement {
  estimate: Estimate;
  warnings: string[];
  checks: RunChecks;
  /** The time that the estimate rests on, over all replicas: what was sampled, less transients. */
  usedPs: number;
  /** The least factor by which an unconverged run must grow. */
  runLongerFactor: number;
  /** The sampled stages that are most worth extending. By default all. */
  bestExtended?: string[];
  /** The parts of the standard error that come from other properties, and that no longer run removes. */
  stderrFrom?: Record<string, number>;
  stderrFixed?: number;
  /** Why no longer run would help, and what would. By default that is the small box's composition. */
  limitedBy?: string;
  /** Further values for results.json, with units in their keys. */
  details?: Record<string, unknown>;
  plots: Plot[];
}

/** For results.json and the methods text. */
export interface MethodWords {
  readonly thermostat: string;
  readonly barostat: string;
  readonly estimator: string;
  /** Beyond those of the force field and the time step. */
  readonly corrections?: readonly string[];
}

export interface Method<Name extends string = string> {
  /** Unique among the methods of its property. */
  readonly id: string;
  readonly property: PropertyInfo<Name>;
  /** Raise it with any change to `measure` or to an estimator under it, so that cached analyses are redone. */
  readonly version: number;
  /** Only a preset or the kind of state selects it, not the study's `NAMEMethod`. */
  readonly isInternal?: boolean;
  /** Properties that must be measured first, in the same simulation. */
  readonly needs: readonly string[];
  /** Its own keys under `protocol:`. */
  readonly settings?: z.ZodRawShape;
  stages(setup: Setup): MethodStages;
  /** Undefined while the samples are too few for any value. */
  measure(output: Output): Promise<Measurement | undefined>;
  words(protocol: JobProtocol): MethodWords;
  /** The relative standard error to which `standard` runs, given the value so far. */
  tolerance?(protocol: JobProtocol, value: number | undefined): number;
  /** Roughly how long all replicas together must sample for a relative error. It steers only forecasts. */
  forecastPs?(setup: Setup, tolerance: number): number;
  /** What a reader of the result must know, whatever the samples show. */
  cautions?(protocol: JobProtocol, estimate: Estimate): string[];
}
