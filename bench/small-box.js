// Where the small box's size, its cut-off and the flexible bonds begin to move a viscosity.
//   node bench/small-box.js CASE... [--jobs 1] [--dir runs/bench] [--report]
// Cases: cold, warm, expanded, critical, critical-500, gas, all-atom, alcohol, ester, bonds.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { assetPath } from '../dist/base/assets.js';
import { changesPercent } from './equal-rates.js';
import { printCases, runNamed, shown, values } from './studies.js';

/** The error falls with molecules times time, so `moleculePs` sets it. The usual box, which every ratio holds, gets that for each of them. */
const series =
  ([fuel, forcefield, T, density], moleculePs, changes) =>
  async () => {
    const run = async (name, { molecules, forcefield: own = forcefield, ...change }, length) => {
      const roundPs = forcefield === 'trappe-ua' ? 300 : 60;
      const protocol = {
        ...{ equilibrationPs: 0.5, densityPs: 0.5, viscosityMethod: 'shear', transportMolecules: molecules },
        ...{ viscosityPs: roundPs * Math.ceil(length / molecules / roundPs), ...change },
      };
      const study = { fuel, forcefields: [own], temperatures: [T], densities: [density], molecules: 60 };
      const folder = `small-box-${fuel}-${forcefield}-${T}-${name}`;
      return (await runNamed(folder, { ...study, replicas: 1, protocol }))[0];
    };
    const row = (result, change) => {
      const { counts, method } = result.simulations.viscosity;
      return [
        ...[`${counts[fuel]}`, `${method.box_A}`, `${method.cutoff_A}`, shown(result.viscosity)],
        ...[shown(change), `${Math.round(result.allCpu)}`],
      ];
    };
    const [[, first], ...others] = Object.entries(changes);
    const results = [await run('usual', first, others.length * moleculePs)];
    for (const [name, change] of others)
      results.push(await run(name, { molecules: first.molecules, ...change }, moleculePs));
    const found = changesPercent(results);
    return [
      ['molecules', 'edge', 'cut-off', 'at zero rate', 'change (%)', 'CPU s'],
      ...results.map((result, i) => row(result, found[i])),
    ];
  };

/** Bonds four times as stiff, at half the step, go three quarters of the way to rigid ones. */
function writeStiffBonds() {
  const usual = readFileSync(assetPath('forcefields', 'trappe-ua.yaml'), 'utf8');
  const stiff = usual.replace(/^bonds:[^]*?^angles:/m, (bonds) =>
    bonds.replaceAll(/values: \[([\d.]+)/g, (_, k) => `values: [${4 * k}`),
  );
  mkdirSync(values.dir, { recursive: true });
  writeFileSync(join(values.dir, 'stiff.yaml'), stiff);
}

const decane = (T, density) => ['n-decane', 'trappe-ua', T, density];
const usual = { molecules: 30 };
const warmUsual = { ...usual, viscosityPs: 1200 };
const sizes = { usual, small: { molecules: 12 }, large: { molecules: 120 } };
const cutoff = (transportCutoffA) => ({ transportCutoffA });

await printCases({
  cold: series(decane(300, 735), 36_000, { usual, large: { molecules: 90 }, long: cutoff(14) }),
  warm: series(decane(450, 613), 18_000, {
    ...sizes,
    usual: warmUsual,
    short: cutoff(6.5),
    long: cutoff(14),
  }),
  expanded: series(decane(610, 410), 9000, { ...sizes, short: cutoff(9) }),
  critical: series(decane(650, 235), 18_000, {
    ...sizes,
    usual: { ...usual, viscosityPs: 3000 },
    large: { ...sizes.large, viscosityPs: 900 },
    short: cutoff(9),
  }),
  'critical-500': series(decane(650, 235), 110_000, { usual: { molecules: 120 }, large: { molecules: 500 } }),
  /** Shear is too noisy here. Compare with the usual box in `viscosity.js cost --temperature 700`. */
  async gas() {
    const protocol = {
      equilibrationPs: 0.5,
      densityPs: 0.5,
      transportMolecules: 8,
      viscosityMethod: 'green-kubo',
    };
    const state = { fuel: 'n-decane', temperatures: [700], densities: [103.5] };
    const [result] = await runNamed('small-box-gas', { ...state, molecules: 60, replicas: 1, protocol });
    return [
      ['molecules', 'edge', 'Green-Kubo', 'CPU s'],
      [
        '8',
        `${result.simulations.viscosity.method.box_A}`,
        shown(result.viscosity),
        `${Math.round(result.allCpu)}`,
      ],
    ];
  },
  'all-atom': series(['n-pentane', 'lopls-aa', 420, 490], 12_000, {
    usual: { molecules: 50 },
    long: cutoff(13),
  }),
  alcohol: series(['ethanol', 'lopls-aa', 350, 730], 16_000, {
    usual: { molecules: 100 },
    whole: { molecules: 260, ...cutoff(13) },
  }),
  ester: series(['methyl butanoate', 'lopls-aa', 370, 810], 14_000, {
    usual: { molecules: 50 },
    whole: { molecules: 130, ...cutoff(13) },
  }),
  bonds() {
    writeStiffBonds();
    return series(decane(450, 613), 18_000, {
      usual: warmUsual,
      stiff: { forcefield: '../stiff.yaml', timestep: 2 },
    })();
  },
});
