// Thermal conductivity from the fluctuations of the heat flux at rest: λ = 1/(V kB T²) ∫ ⟨J(0) J(t)⟩ dt.
import { rowCount } from '../../lammps/samples.js';
import { rowPs } from '../../lammps/stage.js';
import { judged } from '../checks.js';
import { classicalCautions, conductionWords, CONDUCTIVITY, CONDUCTIVITY_TOLERANCE } from '../conduction.js';
import { estimateConductivity } from '../estimators/conductivity.js';
import { molecularHeatFlux, speciesDrifts } from '../heat-flux.js';
import { withInternalHeat } from '../internal-heat.js';
import type { Measurement, Method } from '../method.js';
import { gasLikeness, maxwellTimeS } from '../relaxation.js';
import { heatStages, RESTING_KEYS } from '../resting.js';
import { slowDecaysPs } from '../slow-modes.js';
import { conditionsOf } from '../stress.js';
import { atMeasuredDensity } from '../transport.js';

/**
 * The slowest decay of the heat flux. In a gas it is 3/2 of the time between collisions (a Prandtl number of 2/3).
 * In a liquid the integral is flat after half a picosecond, however slowly the molecules turn.
 */
const DECAY = { collisions: 1.5, leastPs: 0.3 };
/** The relative variance is this time, plus so many collision times in a gas, over the time sampled. */
const VARIANCE = { liquidPs: 1.5, collisions: 5 };

export const conductivityByGreenKubo: Method<'conductivity'> = {
  id: 'green-kubo',
  property: CONDUCTIVITY,
  version: 3,
  needs: ['density'],
  dependsOn: RESTING_KEYS,
  stages: heatStages,

  async measure(output) {
    const { protocol, sampled } = output;
    const [stage] = sampled;
    const replicas = (await output.samples(stage)).filter((samples) => rowCount(samples) > 1);
    if (replicas.length === 0) return undefined;
    const collisionPs = slowDecaysPs(replicas)?.collisionPs ?? 0;
    const result = estimateConductivity({
      replicas: replicas.map((samples) => ({
        components: molecularHeatFlux(samples),
        speciesFluxes: speciesDrifts(stage.box, samples),
        ...conditionsOf(stage, samples),
      })),
      sampleIntervalS: rowPs(stage) * 1e-12,
      blockAveraged: true,
      expectedDecayS: 1e-12 * Math.max(DECAY.leastPs, DECAY.collisions * collisionPs),
    });
    const raw: Measurement = {
      ...judged({ protocol, property: CONDUCTIVITY, stage, replicas }, result),
      runLongerFactor: result.runLongerFactor,
      details: { slowestDecay_ps: result.slowestDecayS * 1e12 },
      plots: [{ name: 'heat flux', kind: 'integral', curves: result.curves }],
    };
    return atMeasuredDensity(
      await withInternalHeat(raw, output),
      output,
      ({ conductivityWMK }) => conductivityWMK,
    );
  },

  words: (stage) => ({
    ...conductionWords(stage),
    estimator: `Green-Kubo over three components of the heat flux, with each molecule's energy at its centre, as the centroid form of the atomic stress gives it less the flux within molecules,${stage.box.counts.length > 1 ? " with the species' fluxes projected out," : ''} by a low-frequency spectral fit`,
  }),

  tolerance: CONDUCTIVITY_TOLERANCE,

  forecastPs(setup, tolerance) {
    const collisionPs = 1e12 * maxwellTimeS(setup) * gasLikeness(setup.mixture, setup.startDensityKgM3) ** 2;
    return (VARIANCE.liquidPs + VARIANCE.collisions * collisionPs) / tolerance ** 2;
  },

  cautions: classicalCautions,
};
