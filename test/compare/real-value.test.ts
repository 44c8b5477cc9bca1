import { describe, expect, it } from 'vitest';
import { realValue } from '../../src/compare/real-value.js';
import { loadCatalog } from '../../src/fuel/catalog.js';

const catalog = loadCatalog();
const row = { forcefield: 'mine', property: 'viscosity', region: 'warm liquid', largest: 1000 };
const errors = [
  { ...row, family: 'n-alkane', bias: -20, scatter: 4 },
  { ...row, family: 'alkylbenzene', bias: 10, scatter: 8 },
  { ...row, region: 'near-critical', family: 'n-alkane', bias: -30, scatter: 20 },
  { ...row, property: 'density', region: 'near-critical gas', family: 'n-alkane', bias: -10, scatter: 5 },
  { ...row, property: 'density', region: 'near-critical', family: 'n-alkane', bias: -50, scatter: 50 },
  { ...row, region: 'near-critical gas', family: 'n-alkane', bias: 10, scatter: 20 },
];
const realOf = (fractions, changes = {}, estimate = { value: 200, stderr: 6 }) => {
  const mixture = Object.entries(fractions).map(([name, moleFraction]) => ({
    species: catalog.get(name),
    moleFraction,
  }));
  const state = { forcefield: 'mine', property: 'viscosity', mixture, temperatureK: 400, pressureMPa: 3 };
  return realValue(estimate, { ...state, ...changes }, errors);
};

describe('the real value', () => {
  it('takes the bias away, and holds both errors', () => {
    // 200 e^0.2, within a factor exp(1.96 × 5 %).
    const { value, low, high } = realOf({ 'n-decane': 1 });
    expect([value, low, high].map(Math.round)).toEqual([244, 221, 269]);
  });

  it('weighs the families of a mixture by their moles', () => {
    const { value, high } = realOf({ 'n-decane': 0.75, toluene: 0.25 }, {}, { value: 200, stderr: 0 });
    expect(Math.log(value / 200)).toBeCloseTo(0.125, 9);
    expect(Math.log(high / value)).toBeCloseTo(1.96 * 0.05, 4);
  });

  it('widens beyond the most viscous liquid that was checked', () => {
    const { value, high } = realOf({ 'n-decane': 1 }, {}, { value: 1000 * Math.E, stderr: 0 });
    expect(Math.log(high / value)).toBeCloseTo(1.96 * 0.08, 4);
  });

  it('widens as the liquid nears its critical point', () => {
    // Half way from 0.8 to 0.9 of decane's 617.7 K.
    const { value, high } = realOf({ 'n-decane': 1 }, { temperatureK: 525.05 }, { value: 200, stderr: 0 });
    expect(Math.log(high / value)).toBeCloseTo(1.96 * 0.12, 3);
  });

  it('has a bias for each side of the pseudo-critical line, which for decane at 3 MPa is at 647 K', () => {
    const biasAt = (temperatureK) => -100 * Math.log(realOf({ 'n-decane': 1 }, { temperatureK }).value / 200);
    expect([640, 655].map(biasAt)).toEqual([expect.closeTo(-30, 9), expect.closeTo(10, 9)]);
  });

  it("scales a near-critical density's error with the slope of the isobar", () => {
    // Decane's reference equation has α T − κ P = 1.44 at 750 K and 3 MPa, and 9.97 at 660 K.
    const biasAt = (temperatureK) =>
      Math.log(realOf({ 'n-decane': 1 }, { property: 'density', temperatureK }).value / 200);
    expect(biasAt(750) / (0.1 * Math.hypot(0.4, 1.44 / 9))).toBeCloseTo(1, 1);
    expect(biasAt(660) / (0.1 * Math.hypot(0.4, 9.97 / 9))).toBeCloseTo(1, 1);
  });

  it.each([
    ['another force field', { 'n-decane': 1 }, { forcefield: 'other' }],
    ['another property', { 'n-decane': 1 }, { property: 'cp' }],
    ['another region', { 'n-decane': 1 }, { temperatureK: 280 }],
    [
      'a density that may be of the other phase',
      { 'n-decane': 1 },
      { property: 'density', temperatureK: 640 },
    ],
    ['a high pressure', { 'n-decane': 1 }, { pressureMPa: 100 }],
    ['a tenth of another family', { 'n-decane': 0.9, tetralin: 0.1 }, {}],
  ])('is null for %s', (_, fractions, changes) => expect(realOf(fractions, changes)).toBeNull());
});
