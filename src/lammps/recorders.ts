// What a stage writes beside the state: the data that a job keeps of each recorder, and the LAMMPS lines that follow.
import { z } from 'zod';
import type { MoleculeCount } from '../fuel/counts.js';
import { sum } from '../numerics/vectors.js';

/** These two reach a LAMMPS input, so they can hold no command. */
export const word = z.string().regex(/^[\w-]+$/);
export const formula = z.string().regex(/^[\w+\-*/^().,[\]]+$/);

export const recorderSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.enum(['molecular-stress', 'atomic-stress', 'slow-modes']) }),
  /** A frame of the molecules' centres every `frameRows` rows, in a file of its own. */
  z.object({ kind: z.literal('centres'), frameRows: z.int() }),
  /** A row is the mean of `heatSamples` values. */
  z.object({ kind: z.literal('heat-flux'), heatSamples: z.number() }),
  z.object({ kind: z.literal('imposed-flux'), layers: z.int(), slabLayers: z.int() }),
  /** Any other column that is one LAMMPS formula. */
  z.object({ kind: z.literal('formula'), name: word, formula, unit: z.string() }),
]);

export type Recorder = z.output<typeof recorderSchema>;

export interface Column {
  readonly name: string;
  readonly formula: string;
  readonly unit: string;
}

export const AXES = ['x', 'y', 'z'] as const;
/** In the order of LAMMPS's pressure vector. */
export const STRESS_COMPONENTS = ['xx', 'yy', 'zz', 'xy', 'xz', 'yz'] as const;
export const SHEAR_PAIRS = ['xy', 'xz', 'yz'] as const;
/** The molecules' alignment, which decays as they turn, and their centres' momentum flux, which decays as they collide. */
const SLOW_MODE_UNITS = { alignment: 'g/mol A^2', momentumFlux: 'g/mol (A/fs)^2' };

/** The last species is left out, since the momenta add up to zero. */
export const driftColumns = (counts: readonly MoleculeCount[]): string[][] =>
  counts.slice(0, -1).map((_, i) => AXES.map((axis) => `drift${i + 1}${axis}`));

interface Recording {
  readonly columns: readonly Column[];
  /** For the template in templates/lammps that is named after its kind. Absent if it has none. */
  readonly values?: object;
}

function heatFlux(heatSamples: number, counts: readonly MoleculeCount[]): Recording {
  const species = driftColumns(counts).flatMap((names, i) =>
    names.map((name, axis) => ({ name, formula: `c_speciesDrift[${i + 1}][${axis + 1}]` })),
  );
  const lastMolecules = counts
    .slice(0, -1)
    .map((_, i) => sum(counts.slice(0, i + 1).map((one) => one.count)));
  const means = [
    ...AXES.map((axis) => ({ name: `heat${axis}`, unit: 'kcal/mol A/fs' })),
    ...species.map(({ name }) => ({ name, unit: 'A/fs' })),
  ];
  return {
    values: { axes: AXES, heatSamples, species, lastMolecules },
    columns: [
      ...means.map((column, i) => ({ ...column, formula: `f_heat[${i + 1}]` })),
      ...AXES.map((axis) => ({ name: `moment${axis}`, formula: `v_moment${axis}`, unit: 'kcal/mol A' })),
    ],
  };
}

function imposedFlux(layers: number, slabLayers: number): Recording {
  const profile = (stem: string, index: number, unit: string): Column[] =>
    Array.from({ length: layers }, (_, i) => ({
      name: `${stem}${i}`,
      formula: `f_profile[${i + 1}][${index}]`,
      unit,
    }));
  const axes = ['X', 'Y', 'Z'].map((name, i) => ({ name, index: i + 1, own: i + 4 }));
  return {
    values: { layers, slabLayers, slabs: ['hot', 'cold'], axes },
    columns: [
      { name: 'power', formula: 'v_power', unit: 'kcal/mol/fs' },
      ...profile('layerMolecules', 2, '1'),
      ...profile('layerHeat', 3, 'K'),
    ],
  };
}

/** `counts` are those of the stage's box. */
export function recordingOf(recorder: Recorder, counts: readonly MoleculeCount[]): Recording {
  switch (recorder.kind) {
    case 'molecular-stress':
    case 'atomic-stress': {
      const components = STRESS_COMPONENTS.map((name, i) => {
        const [a, b] = [name.charAt(0), name.charAt(1)];
        return { name, index: i + 1, a, b, velocity: 4 + 'xyz'.indexOf(a) };
      });
      return {
        values: { components },
        columns: components.map(({ name, index }) => ({
          name: `p${name}`,
          formula: `f_stress[${index}]`,
          unit: 'atm',
        })),
      };
    }
    case 'slow-modes':
      return {
        values: {},
        columns: Object.entries(SLOW_MODE_UNITS).flatMap(([mode, unit]) =>
          SHEAR_PAIRS.map((pair) => ({ name: `${mode}_${pair}`, formula: `v_${mode}_${pair}`, unit })),
        ),
      };
    case 'centres':
      return { values: recorder, columns: [] };
    case 'heat-flux':
      return heatFlux(recorder.heatSamples, counts);
    case 'imposed-flux':
      return imposedFlux(recorder.layers, recorder.slabLayers);
    case 'formula':
      return { columns: [recorder] };
  }
}
