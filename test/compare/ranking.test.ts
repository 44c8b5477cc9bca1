import { describe, expect, it } from 'vitest';
import { rankForceFields } from '../../src/compare/ranking.js';
import { answers } from '../../src/report/answer.js';
import { withError } from '../../src/report/wording.js';

/** A result beside an ECS density of 100 and a table's 200. */
const state = (forcefield, T_K, value, stderr, { converged = true, stoppedBy = 'length' } = {}) => ({
  fuel: 'f',
  forcefield,
  T_K,
  P_MPa: 3,
  density: { value, stderr, unit: 'kg/m3', converged },
  ecs: { density: 100, viscosity: null },
  references: [{ name: 'lab', density: 200 }],
  simulations: { density: { stoppedBy } },
});
const rank = (results, yardstick = 'ECS') =>
  rankForceFields(results, ['density']).find((ranking) => ranking.yardstick === yardstick);

describe('the ranking', () => {
  const two = (stderr) => [
    state('a', 1, 101, stderr),
    state('a', 2, 97, stderr),
    state('b', 1, 110, stderr),
    state('b', 2, 104, stderr),
  ];

  it('gives the mean absolute deviation, its error and the largest', () => {
    const [a, b] = rank(two(1)).scores;
    expect([a.forcefield, b.forcefield]).toEqual(['a', 'b']);
    expect([a.meanPercent, a.stderrPercent, a.largestPercent, b.meanPercent]).toEqual(
      [2, Math.SQRT1_2, -3, 7].map((value) => expect.closeTo(value, 9)),
    );
  });

  it('names a winner only beyond two standard errors of the difference', () => {
    expect(rank(two(2.4)).verdict).toBe('a is closest, by more than the error bars.');
    expect(rank(two(2.6)).verdict).toBe('a and b cannot be told apart within the error bars.');
  });

  it('ranks against each table apart', () => {
    expect(rank(two(1), 'lab').scores.map(({ forcefield }) => forcefield)).toEqual(['b', 'a']);
  });

  it.each([{ converged: false }, { stoppedBy: 'failure' }])(
    'lets no force field gain by a state that it lacks (%o)',
    (flaw) => {
      const ranking = rank([
        state('a', 1, 103, 0.1),
        state('a', 2, 100, 0.1, flaw),
        state('b', 1, 101, 0.1),
        state('b', 2, 150, 0.1),
      ]);
      expect(ranking.scores.map(({ forcefield, states }) => [forcefield, states])).toEqual([
        ['b', 1],
        ['a', 1],
      ]);
      expect(ranking.statesLeftOut).toBe(1);
    },
  );

  it('gives no verdict without a state in common', () => {
    expect(rank([state('a', 1, 101, 0.1), state('b', 2, 150, 0.1)]).verdict).toMatch(/cannot be ranked/);
    expect(rank([state('a', 1, 101, 0.1, { converged: false })]).verdict).toMatch(/No converged result/);
  });
});

describe("a report's first sentence", () => {
  const sentence = (results) =>
    answers(
      { fuels: [{ name: 'f' }], properties: ['density'] },
      results,
      rankForceFields(results, ['density']),
    )[0];

  it('names the closest, by a table before ECS', () => {
    const results = [
      state('a', 1, 190, 6),
      state('a', 2, 206, 8),
      state('b', 1, 100, 1),
      state('b', 2, 100, 1),
    ];
    expect(sentence(results)).toBe(
      'For f, a comes closest to the table "lab" in density, differing by 4.0 ± 2.5 % on average over 2 states.',
    );
  });

  it('names the state when the comparison rests on one', () => {
    expect(sentence([state('a', 450, 190, 4), state('a', 610, 100, 1), state('b', 450, 212, 2)])).toBe(
      'For f, a and b cannot be told apart in density, differing from the table "lab" by 5.0 ± 2.0 % and 6.0 ± 1.0 % at 450 K and 3 MPa (not all have converged at the other states).',
    );
  });
});

it('shows a value to the place of its error', () => {
  const shown = [
    [727.456, 2.34],
    [11.7912, 0.0871],
    [1054.3, 213],
  ].map(([value, stderr]) => withError({ value, stderr }));
  expect(shown).toEqual(['727.5 ± 2.3', '11.791 ± 0.087', '1054 ± 213']);
});
