// What an analysis finds is stored as a code with its numbers, and becomes a sentence only when it is shown.
import { toFigures } from '../base/rounding.js';

const two = (value: number): number => toFigures(value, 2);

const SENTENCES = {
  /** In the words of an estimator of the library, which has no codes. */
  remark: ({ text }: { text: string }) => text,
  'wrong-temperature': (f: { reachedK: number; stderrK: number; askedK: number }) =>
    `the molecules ran at ${f.reachedK.toFixed(1)} ± ${two(f.stderrK)} K, not ${f.askedK} K. Use a shorter timestep, a thermostat or more replicas.`,
  'energy-drift': (f: { driftKPs: number }) =>
    `the energy drifts by ${two(f.driftKPs)} K/ps. Use a shorter timestep.`,
  'step-bias': (f: { stepFs: number; lowMPa: number; lowK: number; percent: number }) =>
    `at ${f.stepFs} fs LAMMPS reads ${two(f.lowMPa)} MPa and ${two(f.lowK)} K low, which biases this result by about ${two(f.percent)} %. protocol: standard is free of that.`,
  'long-step': (f: { stepFs: number; percent: number }) =>
    `a timestep of ${f.stepFs} fs is longer than those checked for this integrator. The readings' bias (${two(f.percent)} %) is removed, but errors in the motion are not: compare with the default step.`,
  'narrow-box': (f: { edgeA: number; neededMolecules: number }) =>
    `the box (${f.edgeA.toFixed(1)} Å) is under twice the cut-off, so molecules feel two images of each other. Use at least ${f.neededMolecules} molecules.`,
  'coarse-mesh': (f: { biasAtm: number; percent: number }) =>
    `this job's coarse PPPM mesh may misread the pressure by ${toFigures(f.biasAtm, 1)} atm, or the density by about ${toFigures(f.percent, 1)} % here. A copy of study.yaml in a new folder runs on a finer mesh.`,
  'short-density': (f: { usedPs: number; relaxationPs: number; neededPs: number }) =>
    `${toFigures(f.usedPs, 3)} ps is too short: the volume takes about ${two(f.relaxationPs)} ps to relax here. Sample at least ${Math.ceil(f.neededPs)} ps in all.`,
  'short-run': (f: { quantity: string; relaxationPs: number; shortBy: number }) =>
    `the run is too short: the ${f.quantity} takes about ${two(f.relaxationPs)} ps to relax here. Run at least ${Math.ceil(10 * f.shortBy) / 10} times longer.`,
  'unconverged-density': () => 'the density at which it was sampled has not converged. Raise densityPs.',
  'few-near-critical': (f: { molecules: number; neededMolecules: number }) =>
    `this is near the critical density, where ${f.molecules} molecules may be too few: 30 read a viscosity 10 % low, which is not in the error. Set transportMolecules: ${f.neededMolecules}.`,
  'classical-hydrogens': () =>
    'classical C-H vibrations hold and carry heat that real ones cannot, so all-atom values are biased high.',
  'uncorrected-heat': () =>
    "in a gas most heat travels inside the molecules, whose heat capacity the force field has wrong. Correcting that needs each species' ideal-gas cp, and the diffusion: add diffusion to the properties.",
  'stored-without-heat': () =>
    'this stored value lacks the correction for the heat inside the molecules, which may be over half of the conductivity of a gas. Its samples are gone: "fuelmd run" measures it again.',
  'uneven-box': (f: { structureFactor: number; limit: number }) =>
    `the box holds a droplet or a cavity, so this is no value of one phase: the structure factor of its longest wave is ${two(f.structureFactor)}, where one phase stays under ${two(f.limit)}. The report has a picture.`,
  'stretched-liquid': (f: { pressureMPa: number }) =>
    `the liquid is stretched, at ${two(f.pressureMPa)} MPa, and lasts only because the box is small. Impose a higher density.`,
  'free-flight': (f: { knudsen: number }) =>
    `a molecule flies ${two(100 * f.knudsen)} % of the way between the slabs without a collision, so Fourier's law fails. Use conductivityMethod: green-kubo.`,
  'frozen-box': (f: { fallMPa: number; molecules: number }) =>
    `the small box seems to have crystallised: its pressure fell by ${two(f.fallMPa)} MPa. A larger one freezes less readily, so try transportMolecules: ${3 * f.molecules}.`,
  'steep-gradient': (f: { densityRatio: number }) =>
    `the cold end is ${two(f.densityRatio)} times as dense as the hot one, so the gradient spans unlike fluids. Lower gradientFactor.`,
  'bent-profile': (f: { bendK: number }) =>
    `the temperature departs from a straight line by ${two(f.bendK)} K. Lower gradientFactor, or raise transportMolecules.`,
  'faint-gradient': () => 'the gradient is lost in the noise. Run longer, or raise gradientFactor.',
  'wide-step': (f: { densityRatio: number; temperaturesK: readonly number[] }) =>
    `the density falls ${two(f.densityRatio)}-fold from ${f.temperaturesK.map((T) => T.toFixed(0)).join(' to ')} K, so this is a mean over boiling or a sharp peak. Lower cpStepFactor.`,
  'estimated-ideal-cp': (f: { species: readonly string[] }) =>
    `the ideal-gas part for ${f.species.join(', ')} is estimated from structure. The error leaves that out.`,
  'unconverged-viscosity': () =>
    'the viscosity that corrects it for the box has not converged. Raise viscosityPs.',
  'no-viscosity': () => 'it is not corrected for the box, for want of a viscosity. Raise viscosityPs.',
  'absent-species': (f: { species: readonly string[] }) =>
    `the small box holds no ${f.species.join(' or ')}. Raise transportMolecules to follow every species.`,
  failed: (f: { folder: string; cause: string; during: string; message: string }) =>
    `${f.folder} failed: ${f.cause} during ${f.during}: ${f.message}`,
  retried: (f: { folder: string; cause: string; during: string; remedy: string }) =>
    `${f.folder} was retried after ${f.cause} during ${f.during}: ${f.remedy}`,
  unfinished: () => 'sampling has not finished.',
  'tolerance-missed': (f: { percent: number; limit: Limit }) =>
    `the tolerance of ${f.percent} % is not met${LIMITS[f.limit]}`,
};

const NO_HELP = ', and a longer run would not help:';

/** What keeps a value from its tolerance. */
const LIMITS = {
  budget: ', and the budget is spent. Raise it and run again.',
  length: ' at the longest run allowed without a budget.',
  'small-box': `${NO_HELP} the small box differs from the large one. Raise transportMolecules.`,
  'imposed-flux': `${NO_HELP} an imposed flux does not suit this state.`,
  'temperature-step': `${NO_HELP} cp changes too much within the step in temperature. Lower cpStepFactor.`,
  'box-correction': `${NO_HELP} the correction for so small a box is itself uncertain. Raise transportMolecules.`,
};

export type Limit = keyof typeof LIMITS;

type Numbers<Say> = Say extends (numbers: infer Given) => string ? Given : never;
type Codes = typeof SENTENCES;

/** Stored studies hold these, so a code and its keys stay once they have been released. Its sentence may change. */
export type Finding = { [Code in keyof Codes]: { readonly code: Code } & Numbers<Codes[Code]> }[keyof Codes];

/** No longer run would mend these, and the value is not that of the state asked for. */
const DISQUALIFYING: readonly Finding['code'][] = [
  'uncorrected-heat',
  'stored-without-heat',
  'uneven-box',
  'frozen-box',
  'stretched-liquid',
];

export const disqualifies = ({ code }: Finding): boolean => DISQUALIFYING.includes(code);

export const remarks = (texts: readonly string[]): Finding[] =>
  texts.map((text) => ({ code: 'remark', text }));

export function sentenceOf(finding: Finding): string {
  const say = SENTENCES[finding.code] as ((finding: Finding) => string) | undefined;
  return say?.(finding) ?? `${finding.code}, which a newer fuelmd found.`;
}
