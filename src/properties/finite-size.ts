// What a viscosity lacks because the box holds few molecules.
import type { Measurement, Output } from './method.js';
import { gasLikeness } from './relaxation.js';

export const FINITE_SIZE_WORDS =
  "a gas's viscosity raised by up to N/(N − 1), for the box's fixed total momentum";

/**
 * With no total momentum, N molecules carry the kinetic stress of N − 1. It still relaxes as among N, since the sum
 * over pairs of (ci − cj)(ci − cj) is N Σ c c. So a dilute gas reads (N − 1)/N of its viscosity, exactly so for
 * Maxwell's molecules. A liquid has next to no kinetic stress.
 */
export function inLargeBox(own: Measurement, { protocol, sampled: [{ box }] }: Output): Measurement {
  const share = gasLikeness(protocol.mixture, own.checks.reached.density_kg_m3);
  const factor = 1 + share / Math.max(1, box.system.molecules - 1);
  const { value, stderr } = own.estimate;
  return {
    ...own,
    estimate: { ...own.estimate, value: factor * value, stderr: factor * stderr },
    details: { ...own.details, boxCorrectionPercent: 100 * (factor - 1) },
  };
}
