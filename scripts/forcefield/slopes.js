// How a state's ln(density) and ln(viscosity) follow the logarithm of each parameter, without simulating.
//
// Scaling every energy by λ is exact: it gives the fluid at T/λ and P/λ, with time scaled by 1/√λ. The ECS model gives
// the slopes in T and P that this needs, and nothing else. One site's part in it comes from van der Waals's picture:
// the fluid has a volume V and a temperature scale T* ∝ (Σ √ε σ³)² / V², and ln ρ = -ln V + f(T / T*).
// The slopes need only be roughly right, since each round simulates the parameters that the last one gave.
import { ecsModel, forceFieldSites } from 'fuelmd';
import { findRoot } from '../../dist/numerics/roots.js';
import { sum } from '../../dist/numerics/vectors.js';

const BOLTZMANN_KCAL_MOL_K = 0.0019872043;
/** d ln V / d ln σ for all sites together. It is under 3 since the bonds keep their lengths. */
const VOLUME_EXPONENT = 2.3;
/** d ln η / d ln c3 at 300 K, if each site had one such bond. Decane rises by about 15 % for 30 % on its seven. */
const BARRIER_SLOPE = 0.7;
/** Where d ln ρ / d ln ε is above this, it changes too fast to extrapolate. A misfit is then taken as the scaling that explains it. */
const STEEP = 3;
const GRID_A = 0.7;
const MARGIN_A = 5;

const shares = (values) => values.map((value) => value / sum(values));

/** Each site's share of the growth of the volume that the molecule bars to a site like its own, as all σ grow. */
function volumeShares(sites, temperatureK) {
  const probe = sites.reduce((most, site) => (site.epsilon > most.epsilon ? site : most));
  const axis = (n) => {
    const places = sites.map(({ positionA }) => positionA[n]);
    const [low, high] = [Math.min(...places) - MARGIN_A, Math.max(...places) + MARGIN_A];
    return Array.from({ length: Math.ceil((high - low) / GRID_A) }, (_, i) => low + i * GRID_A);
  };
  const growth = sites.map(() => 0);
  for (const x of axis(0))
    for (const y of axis(1))
      for (const z of axis(2)) {
        // Weeks, Chandler and Andersen's repulsive part, over kB T.
        const parts = sites.map(({ positionA: [a, b, c], epsilon, sigma, exponent: n }) => {
          const ratio =
            (((sigma + probe.sigma) / 2) * (n / 6) ** (1 / (n - 6))) / Math.hypot(x - a, y - b, z - c);
          if (ratio < 1) return { energy: 0, slope: 0 };
          const depth = Math.sqrt(epsilon * probe.epsilon) / (BOLTZMANN_KCAL_MOL_K * temperatureK);
          const [push, pull] = [Math.min(ratio, 3) ** n, Math.min(ratio, 3) ** 6];
          return {
            energy: depth * (1 + (6 * push - n * pull) / (n - 6)),
            slope: ((depth * 6 * n * (push - pull)) / (n - 6)) * (sigma / (sigma + probe.sigma)),
          };
        });
        const weight = Math.exp(-sum(parts.map(({ energy }) => energy)));
        parts.forEach(({ slope }, i) => (growth[i] += weight * slope));
      }
  return shares(growth);
}

/**
 * @param {import('./states.js').State} state
 * @param {import('./parameters.js').Parameter[]} parameters
 * @param {{path: string, types: {name: string, epsilon: number, sigma: number, exponent: number}[]}} forcefield
 * @returns {Record<import('./states.js').Property, number[]> & {densityByEnergy: number, linearised: Function}} One slope for each parameter.
 */
export function slopesOf({ name, T_K, P_MPa }, parameters, { path, types }) {
  const molecule = forceFieldSites(name, { forcefield: path });
  const sites = molecule.sites.map((site) => ({ ...types.find((type) => type.name === site.type), ...site }));
  const model = ecsModel(name, { supercooled: true });
  const STEP = 0.002;
  const scaledBy = (lnEnergy) => model.state(T_K / Math.exp(lnEnergy), P_MPa / Math.exp(lnEnergy));
  const [here, scaled] = [0, STEP].map(scaledBy);
  const densityByEnergy = Math.log(scaled.densityKgM3 / here.densityKgM3) / STEP;
  const viscosityByEnergy = Math.log(scaled.viscosityUPaS / here.viscosityUPaS) / STEP + 0.5;
  const attraction = shares(sites.map(({ epsilon, sigma }) => Math.sqrt(epsilon) * sigma ** 3));
  const volume = volumeShares(sites, T_K);

  const slopes = parameters.map(({ kind, sites: names, about }) => {
    if (kind === 'barrier') {
      const fits = (ends) => ends.every((site, n) => about[n].includes(sites[site].type));
      const bonds = molecule.bonds.filter((ends) => fits(ends) || fits(ends.toReversed())).length;
      return { density: 0, viscosity: ((BARRIER_SLOPE * bonds) / sites.length) * (300 / T_K) ** 3 };
    }
    const own = (values) => sum(values.filter((_, i) => names.includes(sites[i].type)));
    // A deeper well makes a site harder too, which for all sites together is in the exact scaling.
    const lnVolume =
      VOLUME_EXPONENT *
      (kind === 'sigma' ? own(volume) : (own(volume) - own(attraction)) / sites[0].exponent);
    const lnEnergy = (kind === 'sigma' ? 6 : 1) * own(attraction) - 2 * lnVolume;
    return {
      density: densityByEnergy * lnEnergy - lnVolume,
      viscosity: viscosityByEnergy * lnEnergy - (2 / 3) * lnVolume,
    };
  });
  return {
    density: slopes.map(({ density }) => density),
    viscosity: slopes.map(({ viscosity }) => viscosity),
    densityByEnergy,
    linearised(property, misfit, error) {
      if (property !== 'density' || densityByEnergy < STEEP) return { misfit, error };
      const along = (lnDensity) =>
        densityByEnergy *
        findRoot((x) => Math.log(scaledBy(x).densityKgM3 / here.densityKgM3) - lnDensity, -0.2, 0.2, 1e-5);
      return { misfit: along(misfit), error: (along(misfit + error) - along(misfit - error)) / 2 };
    },
  };
}
