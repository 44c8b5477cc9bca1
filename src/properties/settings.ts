// The `protocol:` key of a study.
import { z } from 'zod';
import type { Method } from './method.js';
import { EDITIONS, PRESET_NAMES } from './presets.js';

/** In place of a method: at each state, the one that is expected to need the least sampling. */
export const CHEAPEST = 'cheapest';

const picoseconds = (meaning: string): z.ZodOptional<z.ZodNumber> =>
  z.number().min(0.1).max(1e6).optional().describe(`${meaning}, in ps`);
const angstroms = (meaning: string): z.ZodOptional<z.ZodNumber> =>
  z.number().min(6).max(50).optional().describe(meaning);

const common = z.strictObject({
  preset: z.enum(PRESET_NAMES).default('standard'),
  edition: z
    .literal(EDITIONS)
    .optional()
    .describe("Which edition of the presets' defaults; by default that of the study's jobs, else the latest"),
  timestep: z.number().min(0.01).max(10).optional().describe('The longest time step, in fs'),
  respa: z.boolean().optional().describe('false moves every force at the same step (velocity Verlet)'),
  cutoffA: angstroms("Lennard-Jones cut-off, in place of the force field's own"),
  transportMolecules: z
    .int()
    .min(2)
    .optional()
    .describe('Molecules in the small box, in which viscosity and other transport properties are sampled'),
  transportCutoffA: angstroms('Lennard-Jones cut-off in the small box'),
  equilibrationPs: picoseconds('Time for the density to settle'),
  settlePs: picoseconds('Time at the final density before stress is sampled'),
  checkpointPs: picoseconds('Time between checkpoints'),
  thermostat: z.enum(['nose-hoover', 'none']).optional().describe('Thermostat while stress is sampled'),
  startDensityFactor: z
    .number()
    .min(0.1)
    .max(2)
    .optional()
    .describe('Multiplies the first guess of the density'),
});

/** The other keys are those of the methods. */
export type ProtocolSettings = z.output<typeof common> & Readonly<Record<string, unknown>>;

export function numberSetting(settings: ProtocolSettings, key: string): number | undefined {
  const value = settings[key];
  return typeof value === 'number' ? value : undefined;
}

/** A preset's name, or a preset with overrides. */
export function protocolSchema(methods: readonly Method[]): z.ZodType<ProtocolSettings> {
  const shape: Record<string, z.core.$ZodType> = {};
  for (const { property, settings } of methods) {
    const { name } = property;
    const choices = methods.filter((other) => other.property === property && !other.isInternal);
    shape[`${name}Ps`] = picoseconds(`Time over which each replica samples ${name}`);
    if (choices.length > 1)
      shape[`${name}Method`] = z
        .enum([...choices.map(({ id }) => id), ...(property.hasCheapest ? [CHEAPEST] : [])])
        .optional()
        .describe(`How ${name} is measured`);
    Object.assign(shape, settings);
  }
  return z.union([
    z.enum(PRESET_NAMES).transform((preset) => ({ preset })),
    common.extend(shape as Record<never, never>),
  ]);
}
