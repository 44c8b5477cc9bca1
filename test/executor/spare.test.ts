import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { Slots } from '../../src/executor/local.js';
import { Progress } from '../../src/executor/progress.js';
import { readJobState } from '../../src/study/job-state.js';
import { runHere, samplesOf, watchedLammps, writeStudy } from '../support/studies.js';

// Two segments at the lowest rate, three at the middle one and one at the highest.
const SHEARED = {
  properties: ['viscosity'],
  protocol: {
    viscosityMethod: 'shear',
    densityPs: 0.5,
    settlePs: 0.64,
    viscosityPs: 1.92,
    checkpointPs: 0.32,
  },
};
/** Writes down when each LAMMPS starts and ends. */
const TRACED = 'echo + >> "$here/trace"; "$lmp" "$@"; code=$?; echo - >> "$here/trace"; exit $code';
/** Holds one segment until another has started. */
const meeting = (held, other) =>
  `[ "$out" = ${held} ] && for i in $(seq 600); do grep -q ${other} "$here/started" && break; sleep 0.1; done`;

async function run(jobs, lines = '') {
  const lammps = watchedLammps(`${lines}\n${TRACED}`);
  const folder = writeStudy(SHEARED);
  const { failed, plan } = await runHere(folder, { settings: { jobs, lammps: lammps.path } });
  expect(failed).toEqual([]);
  let [running, most] = [0, 0];
  for (const sign of readFileSync(join(lammps.dir, 'trace'), 'utf8').trim().split('\n'))
    most = Math.max(most, (running += sign === '+' ? 1 : -1));
  const [job] = plan.jobs;
  return { job, most, started: lammps.started(), samples: samplesOf(job), state: readJobState(job) };
}

it("goes on with one state's next round while another's first is still running", async () => {
  // The cold state's density is held until the warm one has begun its small box, which takes a second round.
  const held = `case "$PWD $out" in *400K*density-1) for i in $(seq 300); do grep -q repack "$here/started" && touch "$here/met" && break; sleep 0.1; done;; esac`;
  const lammps = watchedLammps(`${held}\n${TRACED}`);
  const folder = writeStudy({ ...SHEARED, temperatures: [400, 450] });
  const { failed } = await runHere(folder, { settings: { jobs: 2, lammps: lammps.path } });
  expect([failed, existsSync(join(lammps.dir, 'met'))]).toEqual([[], true]);
});

it('gives a free slot to the most urgent, and lends none while any waits', async () => {
  const [slots, order] = [new Slots(1), []];
  const hold = (urgency, name) => slots.hold(urgency, async () => void order.push([name, slots.borrow(1)]));
  await Promise.all([hold(0, 'first'), hold(1, 'slight'), hold(5, 'urgent'), hold(1, 'later')]);
  expect(order).toEqual(['first', 'urgent', 'slight', 'later'].map((name) => [name, 0]));
  expect(slots.borrow(3)).toBe(1);
});

describe('a slot for which no job is left', () => {
  let alone;
  beforeAll(async () => {
    alone = await run(1);
  });

  it('runs another rate of shear, and changes no sample', async () => {
    const helped = await run(2, meeting('shear-low-1', 'shear-middle-1'));
    expect([alone.most, helped.most]).toEqual([1, 2]);
    expect(helped.started.toSorted()).toEqual(alone.started.toSorted());
    expect(helped.samples).toEqual(alone.samples);
    expect(Object.keys(helped.samples)).toContain('shear-middle-3.dat');
  });

  it('leaves a stage that fails there to its turn, and stops no other', async () => {
    const once = `[ "$out" = shear-middle-1 ] && mkdir "$here/once" && exit 1`;
    const { started, samples, state } = await run(2, `${meeting('shear-low-1', 'shear-middle-1')}\n${once}`);
    expect(started.toSorted()).toEqual([...alone.started, 'shear-middle-1'].toSorted());
    expect(started.lastIndexOf('shear-middle-1')).toBeGreaterThan(started.indexOf('shear-low-2'));
    expect([samples, state.remedies]).toEqual([alone.samples, []]);
  });

  it('counts in the time remaining', () => {
    const { job, state } = alone;
    const tuned = state.segments.filter(({ stage }) => !/low|middle|high/.test(stage));
    const remaining = (slots) => {
      const progress = new Progress(slots);
      progress.observe({ job }, { ...state, segments: tuned }, true, 0);
      return progress.report(0).remainingSeconds;
    };
    // Six segments in turn, in pairs, or as long as the middle rate's three. Slurm lends nothing.
    expect([2, 8, undefined].map((slots) => remaining(slots) / remaining(1))).toEqual(
      [0.5, 0.5, 1].map((share) => expect.closeTo(share, 9)),
    );
  });
});
