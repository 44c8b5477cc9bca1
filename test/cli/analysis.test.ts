import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { execa } from 'execa';
import { beforeAll, describe, expect, it } from 'vitest';
import { requireProgram } from '../../src/base/programs.js';
import { readLammpsOutput } from '../../src/formats/lammps/read.js';
import { readSheets } from '../../src/base/sheets.js';
import { conductivityFromFiles, diffusionFromFiles, viscosityFromFiles } from '../../src/index.js';
import { fuelmd, root, scratchDir } from '../support/index.js';

const cwd = scratchDir();
const read = (name) => readFileSync(join(cwd, name), 'utf8');
const json = async (args, options = {}) =>
  JSON.parse((await fuelmd([...args, '--json'], { cwd, ...options })).stdout);

describe('the Lennard-Jones liquid, from real LAMMPS', () => {
  beforeAll(() => {
    const variables = ['-var', 'cells', '4', '-var', 'steps', '80000', '-var', 'seed', '1'];
    return execa(requireProgram('lammps'), ['-in', join(root, 'bench/lennard-jones.in'), ...variables], {
      cwd,
    });
  });

  it('has a viscosity near 3.2, and a plot of it', async () => {
    const { viscosity, replicas } = await json([
      'viscosity',
      'stress.dat',
      '--log',
      'log.lammps',
      '--plot',
      'v.svg',
    ]);
    expect(Math.abs(viscosity.value - 3.2)).toBeLessThan(3 * viscosity.stderr);
    expect(viscosity.stderr).toBeLessThan(0.45);
    expect(viscosity.unit).toBe('lj');
    expect(replicas[0]).toMatchObject({
      temperature: 0.722,
      volume: expect.closeTo(256 / 0.8442, 3),
      sampleInterval: 0.025,
    });
    for (const title of ['correlation function', 'Running integral', 'spectrum'])
      expect(read('v.svg')).toContain(title);
  });

  it("gives LAMMPS's own integral from its correlation file", async () => {
    const own = Number(/^Integral by LAMMPS: (\S+)/m.exec(read('log.lammps'))[1]);
    expect((await json(['viscosity', 'acf.dat', 'log.lammps'])).viscosity.value).toBeCloseTo(own, 3);
  });

  it('names every missing flag, with exit status 2', async () => {
    const { exitCode, stderr } = await fuelmd(['viscosity', 'stress.dat', '--units', 'lj'], { cwd });
    expect([exitCode, stderr]).toEqual([2, expect.stringContaining('--timestep, --temperature, --volume')]);
  });
});

describe('a short NPT run in two thermo styles, from real LAMMPS', () => {
  let screen;
  beforeAll(async () => {
    const script = `units lj
      lattice fcc 0.8
      region box block 0 3 0 3 0 3
      create_box 1 box
      create_atoms 1 box
      mass 1 1
      pair_style lj/cut 2.2
      pair_coeff 1 1 1 1
      minimize 0 0 3 9
      reset_timestep 0
      velocity all create 3 1
      fix 1 all npt temp 1.5 1.5 0.5 iso 3 3 2
      thermo 10
      thermo_style multi
      run 20
      thermo_style custom step temp density
      variable rho equal density
      fix rho all ave/time 1 10 10 v_rho file rho.dat
      fix p all ave/time 1 1 1000 c_thermo_press mode vector file p.dat
      run 3000
      run 3000 pre no post no
      `;
    writeFileSync(join(cwd, 'npt.in'), script);
    screen = (await execa(requireProgram('lammps'), ['-in', 'npt.in', '-log', 'npt.log'], { cwd })).stdout;
  });

  it('reads the same from the log and from the gzipped screen output on standard input', async () => {
    const { runs } = await json(['thermo', 'npt.log']);
    expect(runs.slice(1).map(({ rows, complete }) => [rows.length, complete])).toEqual([
      [3, true],
      [301, true],
      [301, true],
    ]);
    expect((await json(['thermo', '-'], { input: gzipSync(screen) })).runs).toEqual(runs);
    expect((await readLammpsOutput(join(cwd, 'p.dat'))).runs.at(-1)).toMatchObject({
      columns: ['Row', 'c_thermo_press'],
      complete: true,
    });
  });

  it('prints chosen columns as CSV', async () => {
    const { stdout } = await fuelmd(['thermo', 'npt.log', '--run', '4', '--columns', 'density,step'], {
      cwd,
    });
    const [step, , density] = read('npt.log')
      .match(/^ +\d+ +\S+ +\S+ *$/gm)
      .at(-1)
      .trim()
      .split(/\s+/);
    expect(stdout.split('\n').filter((_, i, all) => i === 0 || i === all.length - 1)).toEqual([
      'Density,Step',
      `${density},${step}`,
    ]);
  });

  it('writes a workbook or tabs, and refuses a format that it cannot write', async () => {
    const write = (name) => fuelmd(['thermo', 'npt.log', '--run', '3-4', '--output', name], { cwd });
    const [, , refused] = await Promise.all(['t.xlsx', 't.tsv', 't.ods'].map(write));
    const [{ rows }] = readSheets(join(cwd, 't.xlsx'));
    const tabbed = read('t.tsv').trim().split('\n');
    expect(rows.map(({ cells }) => cells.join('\t'))).toEqual(tabbed);
    expect([tabbed.length, tabbed[0]]).toEqual([603, 'run\tStep\tTemp\tDensity']);
    expect([refused.exitCode, refused.stderr]).toEqual([2, expect.stringContaining('cannot write .ods')]);
  });

  it('gets one density from the joined runs and from the fix file, and plots it', async () => {
    const fromLog = await json(['density', 'npt.log', '--run', '3-4', '--plot', 'rho.html']);
    const fromFix = await json(['density', 'rho.dat', '--log', 'npt.log']);
    expect(fromLog.replicas[0].lastStep).toBe(fromFix.replicas[0].lastStep);
    expect(Math.abs(fromLog.density.value - fromFix.density.value)).toBeLessThan(fromLog.density.stderr);
    expect(read('rho.html')).toContain('its end');
  });
});

describe('heat flux, displacement and shear of the Lennard-Jones liquid, from real LAMMPS', () => {
  const path = (name) => join(cwd, name);
  beforeAll(() =>
    execa(requireProgram('lammps'), ['-in', join(root, 'test/fixtures/transport.in'), '-log', 'rest.log'], {
      cwd,
    }),
  );

  it('has the published conductivity of 6.93, from every form of the flux', async () => {
    const { conductivity } = await json(['conductivity', 'flux.dat', '--log', 'rest.log', '--plot', 'k.svg']);
    expect(Math.abs(conductivity.value - 6.93)).toBeLessThan(3 * conductivity.stderr);
    expect(conductivity.stderr).toBeLessThan(0.7);
    expect(read('k.svg')).toContain('Heat flux correlation');
    // Thermo output divides the flux by the number of atoms, and the printed file by the volume.
    const own = Number(/^Integral by LAMMPS: (\S+)/m.exec(read('rest.log'))[1]);
    for (const files of [['flux.dat'], ['flux.txt'], ['flux-acf.dat'], []]) {
      const { value } = await conductivityFromFiles([...files, 'rest.log'].map(path), { cutoff: 0.98 });
      expect(value).toBeCloseTo(own, 3);
    }
  });

  it('gets one viscosity from the pressure and from the sum of stress/atom', async () => {
    const [plain, summed] = await Promise.all(
      ['pressure.dat', 'summed.dat'].map((name) =>
        viscosityFromFiles([name, 'rest.log'].map(path), { cutoff: 1 }),
      ),
    );
    expect(summed.value).toBeCloseTo(plain.value, 4);
  });

  it('has the published diffusion of 0.0325 for 1372 atoms, once both are corrected for their boxes', async () => {
    const published = 0.0325 + (2.837297 * 0.722) / (6 * Math.PI * 3.2 * Math.cbrt(1372 / 0.8442));
    const { diffusion } = await json([
      'diffusion',
      'atoms.dump',
      '--log',
      'rest.log',
      '--viscosity',
      '3.2',
      '--plot',
      'd.svg',
    ]);
    expect(Math.abs(diffusion.value - published)).toBeLessThan(3 * diffusion.stderr);
    expect(diffusion.stderr).toBeLessThan(0.04 * published);
    expect(read('d.svg')).toContain('Mean squared displacement');
    const single = await diffusionFromFiles([path('rest.log')], { viscosity: 3.2 });
    expect(Math.abs(single.diffusion.value - published)).toBeLessThan(3 * single.diffusion.stderr);
    expect(single.warnings).toEqual([]);
  });

  it('thins under shear, from a viscosity near 3.2', async () => {
    const files = ['0.4', '0.15', '0.05'].map((rate) => `shear-${rate}.dat`);
    const { viscosity, shear } = await json(['viscosity', ...files, '--log', 'shear.log', '--plot', 's.svg']);
    expect(Math.abs(viscosity.value - 3.2)).toBeLessThan(3 * viscosity.stderr);
    expect(shear.rates.map(({ rate }) => rate)).toEqual([0.05, 0.15, 0.4]);
    expect(shear.rates[2].value).toBeLessThan(3);
    expect(read('s.svg')).toContain('Shear rate');
    const flagged = await json([
      'viscosity',
      ...files,
      '--units',
      'lj',
      '--shear-rate',
      '0.4,0.15',
      '--shear-rate',
      '0.05',
    ]);
    expect(flagged.viscosity).toEqual(viscosity);
  });
});

it('says that a file is too large for memory', async () => {
  const blocks = Array.from({ length: 300_000 }, (_, step) => `${step} 1\n1 5\n`).join('');
  writeFileSync(
    join(cwd, 'large.dat'),
    `# Time-averaged data for fix 1\n# TimeStep Number-of-rows\n# Row c_a\n${blocks}`,
  );
  const env = { NODE_OPTIONS: '--max-old-space-size=64' };
  const { exitCode, stderr } = await fuelmd(['thermo', 'large.dat'], { cwd, env });
  expect([exitCode, stderr]).toEqual([
    2,
    expect.stringMatching(/^error: large.dat: too large for the .* of memory/),
  ]);
});
