import { join } from 'node:path';
import { execa } from 'execa';
import { root, scratchDir } from './index.js';
import { available } from './skipping.js';

const found = await execa('sh', ['-c', 'pkg-config liblammps && command -v mpicxx make'], { reject: false });
export const canBuildKernel = available(!found.failed, "LAMMPS's headers, with mpicxx and make,");

/** Builds it as docs/kernel.md says, and gives the program's path. */
export async function buildKernel(...variables) {
  const path = join(scratchDir(), 'lmp-fuelmd');
  await execa('make', ['-C', join(root, 'kernel'), `OUT=${path}`, ...variables]);
  return path;
}
