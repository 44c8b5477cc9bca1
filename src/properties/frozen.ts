// Whether a small box has crystallised. At a liquid's density a crystal is under tension, so its pressure falls.
import { estimateMean } from '../analysis/mean.js';
import { column, fromRow, rowCount, type Samples } from '../lammps/samples.js';
import { PA_PER_ATM } from '../units/constants.js';
import type { Finding } from './findings.js';
import type { Measured, Output } from './method.js';

/** Thirty molecules of decane lost 95 MPa as they froze at 253 K. A box that is 1 % too thin loses about 13. */
const LEAST_FALL_PA = 30e6;
const STANDARD_ERRORS = 3;
const FEWEST_ROWS = 30;

function latePressurePa(samples: Samples): Measured {
  const late = fromRow(samples, Math.floor((2 * rowCount(samples)) / 3));
  return estimateMean([column(late, 'molecularPressure', PA_PER_ATM)], { detectEquilibration: false });
}

export async function frozenIn({ protocol, leading, sampled, samples }: Output): Promise<Finding[]> {
  const settle = leading.find(({ role }) => role === 'settle');
  if (!settle || protocol.startDensityKgM3 < protocol.box.liquidDensityKgM3) return [];
  const pressuresIn = (replicas: readonly Samples[]): Measured[] =>
    replicas.filter((one) => rowCount(one) >= FEWEST_ROWS).map(latePressurePa);
  const settled = pressuresIn(await samples(settle));
  if (settled.length === 0) return [];
  // A box that was not settled loses pressure too, but stays above that of the state.
  const liquidPa = Math.min(1e6 * protocol.pressureMPa, ...settled.map(({ value }) => value));
  const falls = pressuresIn((await Promise.all(sampled.map(samples))).flat())
    .map(({ value, stderr }) => ({ fallPa: liquidPa - value, stderr }))
    .filter(({ fallPa, stderr }) => fallPa - STANDARD_ERRORS * stderr > LEAST_FALL_PA);
  if (falls.length === 0) return [];
  const fallMPa = Math.max(...falls.map(({ fallPa }) => fallPa)) / 1e6;
  return [{ code: 'frozen-box', fallMPa, molecules: settle.box.system.molecules }];
}
