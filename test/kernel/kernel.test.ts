// The kernel beside LAMMPS's own r-RESPA. From one checkpoint the two must follow one path, until rounding has grown.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { beforeAll, describe, expect, it } from 'vitest';
import { requireProgram } from '../../src/base/programs.js';
import { checkPrograms, reportStudy } from '../../src/index.js';
import { diagnose } from '../../src/lammps/failures.js';
import { installationOf } from '../../src/lammps/installation.js';
import { buildKernel, levelsOf } from '../../src/lammps/kernel-cache.js';
import { readSamples } from '../../src/lammps/samples.js';
import { variableArguments } from '../../src/lammps/segments.js';
import { molecularHeatFlux } from '../../src/properties/heat-flux.js';
import { fuelmd, scratchDir } from '../support/index.js';
import { defaultLammps as kernel, hasKernel } from '../support/kernel.js';
import { runHere, writeStudy } from '../support/studies.js';

// Every kind of term: rings, a branch, and a flat carbon. The first species fills more than one vector.
const MIXTURE = { 'n-butane': 0.7, toluene: 0.1, methylcyclohexane: 0.1, isooctane: 0.1 };
const SHORT = { densityPs: 0.5, settlePs: 0.5, viscosityPs: 1, checkpointPs: 1, viscosityMethod: 'shear' };
const COLUMNS = 'temp pe pxx pyy pzz pxy pxz pyz v_molecularPressure';
/** K, kcal/mol and atm. The pressures swing by hundreds of atmospheres from step to step. */
const BOUNDS = [0.05, 0.1, 2, 2, 2, 2, 2, 2, 0.5];

describe.skipIf(!hasKernel())('the kernel', () => {
  async function jobOf(changes) {
    const study = { fuel: MIXTURE, molecules: 30, properties: ['density', 'viscosity'], ...changes };
    const folder = writeStudy({ ...study, protocol: { ...SHORT, ...changes.protocol } });
    const { failed, plan, notes } = await runHere(folder);
    expect([failed, notes]).toEqual([[], '']);
    return { ...plan.jobs[0], study: folder };
  }

  function lammps(program, { folder }, from, lines, variables = {}) {
    writeFileSync(join(folder, 'in.test'), `${lines.join('\n')}\n`);
    const given = variableArguments({ from, out: 'test', index: 1, seed: 1, refine: 1, ...variables });
    const options = { cwd: folder, reject: false, env: { TMPDIR: scratchDir() } };
    return execa(program, ['-in', 'in.test', ...given], options);
  }

  /** The largest gap in each column, over the last run's rows. */
  async function gaps(program, job, from, lines, variables) {
    // The reference lists its pairs on every step: those that it misses between listings move its own path by up to 3 atm.
    const exact = lines.toSpliced(-1, 0, 'neigh_modify every 1 delay 0 check no');
    const tables = [];
    for (const one of [program, requireProgram('lammps')]) {
      const { stdout } = await lammps(one, job, from, one === program ? lines : exact, variables);
      expect(stdout.includes("fuelmd's kernel agrees"), stdout).toBe(one === program);
      expect(stdout).not.toMatch(/WARNING.*(cutoff|sorting)/);
      const rows = [...stdout.matchAll(/^ *Temp .*\n([^]*?)\nLoop/gm)].at(-1)[1].split('\n');
      tables.push(rows.map((row) => row.trim().split(/\s+/).map(Number)));
    }
    const [found, wanted] = tables;
    expect(found.length).toBeGreaterThan(4);
    return wanted[0].map((_, column) =>
      Math.max(...wanted.map((row, i) => Math.abs(row[column] - found[i][column]))),
    );
  }

  const smallDir = ({ simulation }) => simulation.protocol.stages.at(-1).box.dir;
  const start = (dir) => [`include ${dir}resume.in`, `include ${dir}dynamics.in`];
  const printing = (steps, columns = COLUMNS) => [
    `thermo_style custom ${columns}`,
    `thermo ${steps / 5}`,
    `run ${steps}`,
  ];
  const atRest = (dir) => [...start(dir), 'fix move all nvt temp 450 450 100', ...printing(30)];
  const expectWithin = (found, bounds) =>
    bounds.forEach((bound, i) => expect(found[i], `column ${i}`).toBeLessThan(bound));

  it.each(['trappe-ua', 'lopls-aa', 'compass'])(
    'follows LAMMPS in both boxes of a liquid, under %s',
    async (id) => {
      // The force field's own cut-off reaches more than half way across the main box.
      const job = await jobOf({ forcefields: [id], pressures: [10], protocol: { cutoffA: undefined } });
      expectWithin(await gaps(kernel, job, 'density-1', atRest('')), BOUNDS);
      expectWithin(await gaps(kernel, job, 'settle-1', atRest(smallDir(job))), BOUNDS);
    },
  );

  it('follows LAMMPS for a cage, whose torsions are large and nearly cancel', async () => {
    const job = await jobOf({ fuel: 'JP-10', forcefields: ['trappe-ua'], properties: ['density'] });
    expectWithin(await gaps(kernel, job, 'density-1', atRest('')), BOUNDS);
  });

  describe('in a gas', () => {
    let job;
    beforeAll(async () => (job = await jobOf({ forcefields: ['compass'], temperatures: [750] })));

    // A tenth of an atmosphere moves a density near the critical point.
    const bounds = [...BOUNDS.slice(0, -1), 0.02];

    it('follows LAMMPS', async () => expectWithin(await gaps(kernel, job, 'density-1', atRest('')), bounds));

    it('follows it where no molecule feels another', async () => {
      const [resume, ...rest] = atRest('');
      const alone = ['kspace_modify compute no', 'neigh_modify exclude molecule/inter all'];
      expectWithin(await gaps(kernel, job, 'density-1', [resume, ...alone, ...rest]), bounds);
    });

    it.each(levelsOf().slice(1))('does so when built for %s', async (level) => {
      const older = await buildKernel(await installationOf(requireProgram('lammps')), level);
      expectWithin(await gaps(older, job, 'density-1', atRest('')), bounds);
    });

    it('follows it with the phases and couplings that COMPASS leaves at zero', async () => {
      const [resume, ...rest] = atRest('');
      const odd = [
        'dihedral_coeff * 0.5 20 0.4 50 0.3 110',
        'dihedral_coeff * bb13 5 1.4 1.2',
        'improper_coeff * 3 10',
      ];
      expectWithin(await gaps(kernel, job, 'density-1', [resume, ...odd, ...rest]), bounds);
    });

    it.each([
      ['forces', 'pair_coeff 1 1 0.5 4 4.5'],
      ['an energy', 'pair_modify tail no shift yes\npair_coeff * * 1 3.5'],
    ])('refuses to run with %s other than those of LAMMPS', async (_, change) => {
      const [resume, ...rest] = atRest('');
      const { stdout } = await lammps(kernel, job, 'density-1', [resume, change, ...rest]);
      expect(stdout).toMatch(/^ERROR: fuelmd's kernel stopped: it differs from LAMMPS/m);
    });

    it.each([
      ['fix move all npt temp 750 750 100 iso 30 30 1000', 'not change its size'],
      ['neigh_modify exclude molecule/intra all', 'neigh_modify exclude'],
      [
        'compute each all pe/atom\ncompute all all reduce sum c_each\nthermo_style custom step c_all',
        'single atoms',
      ],
    ])('refuses %s', async (line, reason) => {
      const { stdout } = await lammps(kernel, job, 'density-1', [...start(''), line, 'run 2']);
      expect(stdout).toMatch(new RegExp(`^ERROR: fuelmd's kernel stopped: .*${reason}`, 'm'));
    });

    it('ends a run that blows up with an error that a shorter step may mend', async () => {
      const ending = await lammps(kernel, job, 'density-1', atRest(''), { refine: 0.1 });
      expect(diagnose(ending.stdout, ending).kind).toBe('unstable');
    });
  });

  /** The stage's own input up to its samples, then the flow. The box is near its flip. */
  function sheared(job, ratePerFs, steps) {
    const input = readFileSync(join(job.folder, 'in.shear-low'), 'utf8');
    return [
      input
        .slice(0, input.indexOf('fix stress'))
        .replace(/^variable rate equal .*/m, `variable rate equal ${ratePerFs}`),
      // At such rates the flow would outrun the usual lists.
      'neigh_modify every 1',
      'fix flow all deform 1 xy erate ${rate} remap v',
      'velocity all set v_newVx NULL NULL units box',
      // Less the flow, since an atom's velocity jumps as it crosses the tilting face, a step sooner on one side.
      ...printing(steps, 'temp pe pxy xy').toSpliced(1, 0, 'thermo_modify temp peculiar'),
    ];
  }

  it.each(['green-kubo', 'shear'])(
    'records the sums over molecules that LAMMPS does, for %s',
    async (method) => {
      // Methane has an exponent of its own.
      const job = await jobOf({
        fuel: { 'n-hexane': 0.5, isooctane: 0.3, methane: 0.2 },
        forcefields: ['mippe'],
        pressures: [20],
        protocol: { viscosityMethod: method, timestep: 2, shearRateFactor: 0.1 },
      });
      const [stage, from] = method === 'shear' ? ['shear-low', 'shear-tune-1'] : ['viscosity', 'settle-1'];
      const input = readFileSync(join(job.folder, `in.${stage}`), 'utf8');
      const firstRow = async (program) => {
        await lammps(program, job, from, [input.replace('run ${steps}', 'neigh_modify every 1\n$&')]);
        return readFileSync(join(job.folder, 'test.dat'), 'utf8').split('\n')[1].split(' ').map(Number);
      };
      const [found, wanted] = [await firstRow(kernel), await firstRow(requireProgram('lammps'))];
      expect(wanted.length).toBeGreaterThan(8);
      wanted.forEach((value, i) => expect(found[i] / value, `column ${i}`).toBeCloseTo(1, 1));
    },
  );

  it('follows LAMMPS under shear, through a flip of the box', async () => {
    const job = await jobOf({ fuel: 'methane', molecules: 200, temperatures: [300], pressures: [100] });
    // A strain of 1.2 flips the box wherever its tilt began. Single sites have no inner forces, so Verlet is exact.
    const lines = sheared(job, 3e-3, 100).toSpliced(1, 0, 'run_style verlet');
    expectWithin(await gaps(kernel, job, 'shear-tune-1', lines), [0.05, 0.02, 1, 1e-6]);
  });

  it('is what LAMMPS gives for sheared molecules as the step shrinks', async () => {
    // LAMMPS strains a bond that crosses the tilting face by rate x step x edge. The kernel keeps molecules whole.
    // Over 120 fs, before the two paths part by chaos.
    const job = await jobOf({ pressures: [10], protocol: { timestep: 4 } });
    const at = (refine) => gaps(kernel, job, 'shear-tune-1', sheared(job, 5e-4, 30 * refine), { refine });
    const [usual, fine] = [await at(1), await at(16)];
    for (const column of [0, 1, 2]) expect(fine[column]).toBeLessThan(usual[column] / 6);
  });

  it.each([
    ['fuel-ua', 32],
    ['compass', 8],
  ])('has the heat flux of LAMMPS, less that within molecules, under %s', async (id, refine) => {
    const protocol = { viscosityMethod: undefined, conductivityPs: 1 };
    const job = await jobOf({ forcefields: [id], pressures: [10], properties: ['conductivity'], protocol });
    const input = readFileSync(join(job.folder, 'in.conductivity'), 'utf8');
    // The two are equal as integrals over time, so the samples must be close. A thermostat would add heat of its own.
    const fine = input
      .replace(/^fix move .*/m, 'fix move all nve\nvariable energy equal etotal')
      .replace('variable energy equal etotal+f_move', '')
      .replace(/(fix heat all ave.time) \S+ \S+/, '$1 1 $${row}')
      .replace('run ${steps}', 'neigh_modify every 1\nrun $(2*v_row)');
    const fluxUnder = async (program) => {
      const { stdout } = await lammps(program, job, 'conductivity-start-1', [fine], { refine });
      expect(stdout.includes('kernel agrees'), stdout).toBe(program === kernel);
      return molecularHeatFlux(await readSamples([join(job.folder, 'test.dat')], 0.08)).map(
        ([value]) => value,
      );
    };
    const [found, wanted] = [await fluxUnder(kernel), await fluxUnder(requireProgram('lammps'))];
    const gap = Math.hypot(...found.map((value, i) => value - wanted[i]));
    expect(gap / Math.hypot(...wanted)).toBeLessThan(0.05);

    const [{ simulations }] = (await reportStudy(job.study)).results;
    expect(simulations.conductivity.versions.lammps[0]).toMatch(/\d{4}.* with fuelmd's kernel$/);
    expect(readFileSync(join(job.study, 'report.html'), 'utf8')).toContain(
      'kernel worked out the short-range forces',
    );
  });

  it.each([
    ['a barostat of LAMMPS', { preset: 'thesis', respa: true, densityPs: 0.5 }, {}],
    [
      'two ranks',
      { densityPs: 0.5 },
      { ranks: 2, launcher: 'mpirun --allow-run-as-root --oversubscribe -np {ranks}' },
    ],
  ])('stands aside for %s', async (_, protocol, settings) => {
    const { failed, plan } = await runHere(writeStudy({ protocol }), {
      settings: { ...settings, lammps: kernel },
    });
    expect(failed).toEqual([]);
    expect(readFileSync(join(plan.jobs[0].folder, 'density-1.log'), 'utf8')).not.toContain('kernel agrees');
  });

  it('is found by doctor, and timed by plan', async () => {
    const { checks } = await checkPrograms();
    expect(checks.find(({ name }) => name === 'compass').detail).toContain("with fuelmd's kernel");
    const { stdout, stderr } = await fuelmd(['plan', writeStudy(), '--json']);
    expect(JSON.parse(stdout).engine).toContain(`with fuelmd's kernel, ${kernel}`);
    expect(JSON.parse(stdout).estimate?.remainingCpuSeconds, stderr).toBeGreaterThan(0);
  });
});
