// The main box, in which the density is found, and the small one, in which transport is sampled at that density.
import { freezingPoint } from '../ecs/freezing.js';
import { mixtureOfCounts, type MoleculeCount, moleculeCounts } from '../fuel/counts.js';
import { type Mixture, molarMassGMol } from '../fuel/species.js';
import type { TimeSteps } from '../lammps/integrator.js';
import type { Box } from '../lammps/stage.js';
import { describeSystem } from '../system/describe.js';
import { volumeA3 } from '../units/constants.js';
import { heavyAtomCount, liquidDensityKgM3, roughCriticalDensityKgM3 } from './guess.js';
import type { JobBasis } from './job.js';
import type { ProtocolRequest, Setup } from './method.js';
import { mainPace, smallPace } from './pace.js';
import type { ByModel } from './presets.js';

export const forModel = <T>({ forcefield }: Pick<JobBasis, 'forcefield'>, values: ByModel<T>): T =>
  forcefield.unitedAtom ? values.unitedAtom : values.allAtom;

const meanHeavyAtoms = (mixture: Mixture): number =>
  mixture.reduce((sum, { species, moleFraction }) => sum + moleFraction * heavyAtomCount(species), 0);

/** The main box with the force field's own masses. */
function plainBox(request: ProtocolRequest, steps: TimeSteps): Box {
  const { preset, settings, forcefield, counts, mixture, system } = request;
  return {
    dir: '',
    counts,
    system,
    cutoffA: settings.cutoffA ?? forcefield.pair.cutoffA,
    liquidCutoffA: settings.cutoffA ? undefined : forcefield.pair.liquidCutoffA,
    coulomb: preset.coulomb,
    meshFactor: preset.meshFactor,
    liquidDensityKgM3: liquidDensityKgM3(mixture),
    skinA: forModel(request, preset.skinA),
    steps,
  };
}

export const mainBox = (request: ProtocolRequest, steps: TimeSteps, startDensityKgM3: number): Box => ({
  ...plainBox(request, steps),
  ...mainPace(request, meanHeavyAtoms(request.mixture), startDensityKgM3),
});

// What follows is measured in docs/accuracy/protocols.md.

/** 2.3 diameters of a carbon. At a liquid's density the attraction from further off is nearly uniform. */
const LIQUID_CUTOFF_A: ByModel<number> = { unitedAtom: 9, allAtom: 8 };
const FEWEST_MOLECULES = 30;
const SHORTEST_EDGE_A = 21;
/** An all-trans chain, for each carbon. A stretched molecule must not reach its own image. */
export const CHAIN_A = 1.27;
const IMAGE_GAP_A = 8;
/** A liquid at room temperature has about three times the critical density. */
const DENSEST_REDUCED = 3;
/** The share of the molecules that may be of the wrong species before the box grows, up to twice its size. */
const COMPOSITION_SLACK = 0.015;
/**
 * A species with this share of the mass must be there. By the ECS model, tetracosane raises heptane's viscosity about
 * 2.5 times as fast as its molar mass, so this error in the mean mass costs about 1 %.
 */
const FAITHFUL = { massShare: 0.01, molarMass: 0.005 };

/** At the critical density, 30 molecules read a viscosity 10 % lower than these do. At 1.76 times that, no gap showed. */
export const NEAR_CRITICAL = { molecules: 120, from: 0.75, to: 1.5 };

export function isNearCritical(mixture: Mixture, densityKgM3: number): boolean {
  const reduced = densityKgM3 / roughCriticalDensityKgM3(mixture);
  return reduced > NEAR_CRITICAL.from && reduced < NEAR_CRITICAL.to;
}

/** Thirty molecules of decane crystallised under shear at 1.04 times its melting point, and never at 1.23. A blend hardly can. */
const NEAR_FREEZING = { molecules: 90, upTo: 1.2, purity: 0.75 };

const mayCrystallise = ({ mixture, temperatureK, pressureMPa }: Setup): boolean =>
  mixture.some(({ moleFraction }) => moleFraction >= NEAR_FREEZING.purity) &&
  temperatureK < NEAR_FREEZING.upTo * (freezingPoint(mixture, pressureMPa)?.temperatureK ?? 0);

function fewestMolecules(setup: Setup): number {
  const { mixture, startDensityKgM3 } = setup;
  const isWide = isNearCritical(mixture, startDensityKgM3);
  const edgeA = Math.max(SHORTEST_EDGE_A, CHAIN_A * meanHeavyAtoms(mixture) + IMAGE_GAP_A);
  const eachA3 = volumeA3(molarMassGMol(mixture), DENSEST_REDUCED * roughCriticalDensityKgM3(mixture));
  const usual = mayCrystallise(setup) ? NEAR_FREEZING.molecules : FEWEST_MOLECULES;
  return Math.max(isWide ? NEAR_CRITICAL.molecules : usual, Math.ceil(edgeA ** 3 / eachA3));
}

function misplacedShare(mixture: Mixture, counts: readonly MoleculeCount[]): number {
  const own = new Map(mixtureOfCounts(counts).map(({ species, moleFraction }) => [species, moleFraction]));
  return (
    mixture.reduce(
      (sum, { species, moleFraction }) => sum + Math.abs(moleFraction - (own.get(species) ?? 0)),
      0,
    ) / 2
  );
}

/** Whether no species that matters is left out, and the mean molecule is as heavy as it should be. */
function isFaithful(mixture: Mixture, counts: readonly MoleculeCount[]): boolean {
  const meanGMol = molarMassGMol(mixture);
  const isMissed = ({ species, moleFraction }: Mixture[number]): boolean =>
    moleFraction * species.molarMassGMol > FAITHFUL.massShare * meanGMol &&
    !counts.some((entry) => entry.species === species);
  const offBy = molarMassGMol(mixtureOfCounts(counts)) / meanGMol - 1;
  return !mixture.some(isMissed) && Math.abs(offBy) <= FAITHFUL.molarMass;
}

/** The smallest box that is large enough and keeps the composition. It grows past twice that size only to be faithful. */
function smallCounts(setup: Setup): readonly MoleculeCount[] {
  const { mixture, counts, system } = setup;
  const fewest = fewestMolecules(setup);
  let best = { counts, share: Infinity };
  for (let molecules = fewest; molecules <= system.molecules; molecules++) {
    if (best.share <= COMPOSITION_SLACK || (best.share < Infinity && molecules > 2 * fewest)) break;
    const tried = moleculeCounts(mixture, molecules);
    const share = isFaithful(mixture, tried) ? misplacedShare(mixture, tried) : Infinity;
    if (share < best.share) best = { counts: tried, share };
  }
  return best.counts;
}

export const liquidCutoffA = (request: ProtocolRequest): number =>
  request.settings.cutoffA ?? Math.min(request.forcefield.pair.cutoffA, forModel(request, LIQUID_CUTOFF_A));

/** The error of a transport coefficient does not fall with the size of the box, so a small one is that much cheaper. */
export function smallBox(request: Setup): Box {
  const { settings, forcefield, mixture } = request;
  const { transportMolecules, transportCutoffA = settings.cutoffA } = settings;
  const counts = transportMolecules ? moleculeCounts(mixture, transportMolecules) : smallCounts(request);
  const system = describeSystem(forcefield, counts);
  const cutoffA = transportCutoffA ?? forcefield.pair.cutoffA;
  return {
    ...plainBox(request, request.steps),
    ...smallPace(request),
    dir: `box-${system.molecules}/`,
    counts,
    system,
    cutoffA,
    liquidCutoffA: transportCutoffA ?? liquidCutoffA(request),
    coulomb: forcefield.pair.polar ? request.preset.coulomb : 'real-space',
  };
}

/** What a box's density is of the main one's. Another composition is held at the same reduced density. */
export const densityRatio = ({ mixture }: JobBasis, { counts }: Box): number =>
  roughCriticalDensityKgM3(mixtureOfCounts(counts)) / roughCriticalDensityKgM3(mixture);
