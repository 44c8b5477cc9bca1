// What is stored is found again, kept, and never run twice.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { planStudy, reportStudy, runStudy } from '../../src/index.js';
import { densityByFeedback } from '../../src/properties/methods/density.js';
import { readJobState, writeJobState } from '../../src/study/job-state.js';
import { analyseStudy } from '../../src/study/results.js';
import { root } from '../support/index.js';
import { copyStudy, planOf, watchedLammps, writeStudy } from '../support/studies.js';
import { storeSynthetic } from '../support/synthetic.js';

const released = join(root, 'test/fixtures/format-1');
const RELEASED_ID = '172628a19a9a';
const idOf = (folder) => planOf(folder).jobs[0].id;

function edited(...replacements) {
  const folder = copyStudy(released);
  const file = join(folder, 'study.yaml');
  writeFileSync(
    file,
    replacements.reduce((text, [from, to]) => text.replace(from, to), readFileSync(file, 'utf8')),
  );
  return folder;
}
const densityOnly = ['replicas: 1', 'replicas: 1\nproperties: [density]'];

describe("a job's id", () => {
  const id = (protocol, changes) =>
    idOf(writeStudy({ properties: ['density', 'viscosity'], protocol, ...changes }));

  it.each([
    { densityPs: 900 },
    { viscosityPs: 0.2 },
    { settlePs: 7 },
    { thermostat: 'none' },
    { viscosityMethod: 'shear' },
  ])('stays with %o', (change) => expect(id(change)).toBe(id({}, { properties: ['density'] })));

  it.each([
    { timestep: 2 },
    { respa: false },
    { cutoffA: 12 },
    { equilibrationPs: 7 },
    { startDensityFactor: 0.8 },
  ])('changes with %o', (change) => expect(id(change)).not.toBe(id({})));

  it('is another where a stage has already run with other settings, and the first again when they return', () => {
    const both = { properties: ['density', 'viscosity'] };
    const folder = writeStudy(both);
    const [job] = planOf(folder).jobs;
    storeSynthetic(job, 570, () => ({}));
    expect(idOf(writeStudy({ ...both, protocol: { thermostat: 'none' } }, folder))).not.toBe(job.id);
    expect(idOf(writeStudy({ ...both, protocol: { viscosityPs: 5 } }, folder))).toBe(job.id);
    expect(idOf(writeStudy({ ...both, protocol: { viscosityMethod: 'shear' } }, folder))).toBe(job.id);
  });
});

describe('a study of release 0.1', () => {
  it('keeps its edition, and runs nothing', async () => {
    const folder = copyStudy(released);
    const lammps = watchedLammps();
    const [result] = (await runStudy(folder, { lammps: lammps.path })).results;
    expect([lammps.started(), result.status, result.simulations.viscosity.method.edition]).toEqual([
      [],
      'done',
      1,
    ]);
    expect((await planStudy(folder, { calibrate: false })).advice[0]).toContain('edition: 3');
  });

  it('gets no default tolerance', () => {
    const standard = ['preset: quick', 'preset: standard'];
    const folder = edited(standard, [/densityPs.*viscosityPs: 4, /, '']);
    expect(planOf(folder).study.tolerance).toEqual({});
    rmSync(join(folder, 'jobs'), { recursive: true });
    rmSync(join(folder, 'results.json'));
    expect(planOf(folder).study.tolerance).toEqual({ density: 'usual', viscosity: 'usual' });
  });

  it.each([['settlePs: 3'], ['settlePs: 1, thermostat: none'], ['thermostat: none']])(
    'keeps its density with %s',
    (text) => expect(idOf(edited(densityOnly, ['settlePs: 1', text]))).toBe(RELEASED_ID),
  );

  it('does not pass its viscosity off as that of other settings', () => {
    expect(idOf(edited(['settlePs: 1', 'settlePs: 1, thermostat: none']))).not.toBe(RELEASED_ID);
    expect(idOf(edited(['settlePs: 1', 'settlePs: 1, edition: 2']))).not.toBe(RELEASED_ID);
  });

  it('chains a new method on to its job', async () => {
    const lammps = watchedLammps();
    const folder = edited([
      'settlePs: 1, viscosityPs: 4',
      'settlePs: 1, viscosityPs: 3, viscosityMethod: shear',
    ]);
    const [{ viscosity }] = (await runStudy(folder, { lammps: lammps.path, jobs: 1 })).results;
    expect(lammps.started()).toEqual([
      'repack-1',
      'small-settle-1',
      'shear-tune-1',
      'shear-low-1',
      'shear-middle-1',
      'shear-high-1',
    ]);
    expect([idOf(folder), viscosity.unit]).toEqual([RELEASED_ID, 'uPa*s']);
  });

  it('is warned where the coarse mesh may have moved its density', async () => {
    const study = { fuel: 'n-decane', forcefields: ['lopls-aa'], temperatures: [450, 650] };
    const warned = async (edition) => {
      const plan = planOf(writeStudy({ ...study, protocol: { edition } }));
      plan.jobs.forEach((job, i) => storeSynthetic(job, [560, 250][i], () => ({})));
      return (await analyseStudy(plan)).results.results.map(({ warnings }) =>
        /PPPM mesh/.test(warnings.join()),
      );
    };
    expect([await warned(1), await warned(2)]).toEqual([
      [false, true],
      [false, false],
    ]);
  });
});

describe('a study of edition 2', () => {
  it.each([
    ['compass', true],
    ['trappe-ua', false],
  ])('keeps its jobs under %s, and hears of edition 3 if that would differ', async (id, differs) => {
    const study = { forcefields: [id] };
    const folder = writeStudy({ ...study, protocol: { edition: 2 } });
    const [job] = planOf(folder).jobs;
    storeSynthetic(job, 570, () => ({}));
    expect(idOf(writeStudy(study, folder))).toBe(job.id);
    expect(/edition: 3/.test((await planStudy(folder, { calibrate: false })).advice.join())).toBe(differs);
    expect(idOf(writeStudy({ ...study, protocol: { edition: 3 } }, folder)) !== job.id).toBe(differs);
  });
});

describe('stored results', () => {
  it('are kept for the jobs that are missing, also where only some replicas are', async () => {
    const folder = writeStudy({ temperatures: [440, 450, 460], replicas: 2 });
    const { jobs } = planOf(folder);
    jobs.forEach((job, i) => storeSynthetic(job, 570 + i, () => ({})));
    await reportStudy(folder);
    const before = readFileSync(join(folder, 'results.json'), 'utf8');
    for (const job of jobs.slice(0, 3)) rmSync(job.folder, { recursive: true });
    await reportStudy(folder);
    expect(JSON.parse(readFileSync(join(folder, 'results.json'), 'utf8'))).toEqual(JSON.parse(before));
  });

  it('give a report from study.yaml and results.json alone', async () => {
    const folder = copyStudy(released);
    rmSync(join(folder, 'jobs'), { recursive: true });
    const [was] = JSON.parse(readFileSync(join(released, 'results.json'), 'utf8')).results;
    const { density, viscosity, simulations, status } = was;
    const { results } = await reportStudy(folder);
    expect(results).toMatchObject([{ density, viscosity, simulations, status }]);
    expect([idOf(folder), results[0].warnings]).toEqual([RELEASED_ID, was.warnings]);
    expect(readFileSync(join(folder, 'report.html'), 'utf8')).toContain('n-octane');
  });

  it("are analysed again when a method's version changes, and not before", async () => {
    const plan = planOf(copyStudy(released));
    const density = async () => (await analyseStudy(plan)).results.results[0].density.value;
    const first = await density();
    const { measure, version } = densityByFeedback;
    densityByFeedback.measure = async (output) => ({
      ...(await measure(output)),
      estimate: { value: 600, stderr: 1 },
    });
    try {
      expect(await density()).toBe(first);
      densityByFeedback.version++;
      expect(await density()).toBe(600);
    } finally {
      Object.assign(densityByFeedback, { measure, version });
    }
  });

  it('state the time step that really ran', async () => {
    const folder = copyStudy(released);
    const [job] = planOf(folder).jobs;
    const state = readJobState(job);
    const segments = state.segments.map((segment) => ({
      ...segment,
      remedy: Number(segment.stage === 'density'),
    }));
    writeJobState(job.folder, { ...state, segments });
    const { density, viscosity } = (await reportStudy(folder)).results[0].simulations;
    expect(density.method).toMatchObject({
      timestep_fs: 2,
      innerTimestep_fs: 0.5,
      shortenedSteps: [{ stage: 'density', timestep_fs: 2, ps: 8 }],
    });
    expect(viscosity.method.timestep_fs).toBe(4);
    expect(readFileSync(join(folder, 'report.html'), 'utf8')).toMatch(
      /8 ps of the density stage ran at 2 fs/,
    );
  });
});
