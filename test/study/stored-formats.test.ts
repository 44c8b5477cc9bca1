// What a released fuelmd stored must stay usable. These values change only together with a migration.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { reportStudy, runStudy } from '../../src/index.js';
import { parseStudy } from '../../src/study/load.js';
import { planStudy } from '../../src/study/plan.js';
import { root, scratchDir } from '../support/index.js';
import { copyStudy, planOf, samplesOf } from '../support/studies.js';

const stored = join(root, 'test/fixtures/format-1');
const keysOf = (value, path = '') =>
  value && typeof value === 'object' && !/warnings|notes|corrections/.test(path)
    ? Object.entries(value).flatMap(([key, inner]) => keysOf(inner, `${path}/${key}`))
    : [path];

it('opens a study of format 1, and gives every key that it had', async () => {
  const before = JSON.parse(readFileSync(join(stored, 'results.json'), 'utf8'));
  const after = await reportStudy(copyStudy(stored));
  expect(keysOf(after)).toEqual(expect.arrayContaining(keysOf(before)));
  const [[was], [is]] = [before.results, after.results];
  expect(is.status).toBe('done');
  for (const property of ['density', 'viscosity']) {
    expect(is.simulations[property].replicas).toEqual(was.simulations[property].replicas);
    expect(is.simulations[property].reached.density_kg_m3).toBeCloseTo(
      was.simulations[property].reached.density_kg_m3,
      6,
    );
  }
});

it('extends it from its own checkpoints', async () => {
  const folder = copyStudy(stored);
  const file = join(folder, 'study.yaml');
  writeFileSync(file, readFileSync(file, 'utf8').replace('viscosityPs: 4', 'viscosityPs: 8'));
  const [result] = (await runStudy(folder)).results;
  expect(result.simulations.viscosity.replicas[0].sampled_ps).toBe(8);
  expect(samplesOf(planOf(folder).jobs[0])).toMatchObject(samplesOf(planOf(stored).jobs[0]));
});

it.each([
  ['quick', 1, ['1e9d2f42dc09', 'dd6688c22a52', '6e09ab3592d7']],
  ['standard', 1, ['5cdc2978b827', '88d0f00d3c02', 'ada3dc36b182']],
  ['thesis', 1, ['01431ab76598', '9ded76eea26d', '56f182c7d2be']],
  ['quick', 2, ['1e9d2f42dc09', 'e7e5604c18de', '43cb7c67dd92']],
  ['standard', 2, ['c06293822a1d', '969adc40f4b7', '4ad87f264167']],
])(
  'finds the jobs of protocol %s, edition %i, under the ids that they were stored with',
  (protocol, edition, ids) => {
    const text = `{fuel: C4, forcefields: [trappe-ua, lopls-aa, compass], temperatures: [700], pressures: [3], replicas: 1, protocol: {preset: ${protocol}, edition: ${edition}}}`;
    const { jobs } = planStudy(parseStudy(text, join(scratchDir(), 'study.yaml')));
    expect(jobs.map(({ id }) => id)).toEqual(ids);
  },
);
