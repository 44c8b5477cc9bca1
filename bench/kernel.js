// CPU time for a picosecond of n-decane at 3 MPa in the boxes of `standard`, with the kernel and without it.
//   make -C kernel && node bench/kernel.js liquid gas [--forcefield compass] [--dir runs/bench]
import { resolve } from 'node:path';
import { printCases, runNamed, values } from './studies.js';

const KERNEL = resolve('kernel/lmp-fuelmd');

async function sideBySide(temperature, viscosityMethod, sampled) {
  const { forcefield } = values;
  const name = `kernel-${forcefield}-${temperature}`;
  const study = (densityPs, viscosityPs) => ({
    fuel: 'n-decane',
    forcefields: [forcefield],
    temperatures: [temperature],
    pressures: [3],
    replicas: 1,
    protocol: { equilibrationPs: 1, settlePs: 1, densityPs, viscosityMethod, viscosityPs },
  });
  // The kernel runs longer, so that starting LAMMPS weighs about as much in each.
  const [plain] = await runNamed(`${name}-plain`, study(1.5, 9));
  const [fast] = await runNamed(name, study(10, 60), undefined, KERNEL);
  const row = (box, ...stage) => {
    const [without, within] = [plain, fast].map((run) => run.cpu(...stage) / run.ps(...stage));
    return [box, without.toPrecision(2), within.toPrecision(2), (without / within).toFixed(1)];
  };
  return [
    ['box', 'LAMMPS (CPU s/ps)', 'with the kernel', 'times cheaper'],
    row('main', 'density', 'density'),
    row('small', 'viscosity', sampled),
  ];
}

await printCases({
  liquid: () => sideBySide(450, 'shear', 'shear-middle'),
  gas: () => sideBySide(750, 'green-kubo', 'viscosity'),
});
