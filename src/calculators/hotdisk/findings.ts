// What a user must be told about a reduction.
import { mean } from '../../analysis/statistics.js';
import { toFigures } from '../../base/rounding.js';
import { PROPERTIES, type Shares } from './fit.js';
import { SAFE_RAYLEIGH, type Conditions, type Reduction } from './reduce.js';
import { MISFIT } from './window.js';

export interface Finding {
  readonly text: string;
  /** The properties that are then not converged. */
  readonly spoils?: readonly (keyof Shares)[];
}

/** The customary range of κt/a². A window that was cut at 1 may end a little beyond it. */
const CHARACTERISTIC_TIMES = { least: 0.33, most: 1, slack: 1.1 };
/** Of the run's length, to one decimal. */
const LARGE_CORRECTION_PERCENT = 0.5;
/** Beyond these, the error is itself a guess. */
const GROSS_MISFIT = 2 * MISFIT;
const GROSS_RAYLEIGH = 4 * SAFE_RAYLEIGH;
const GREATEST_ERROR: Shares = { conductivity: 0.1, diffusivity: 0.2, heatCapacity: 0.2 };
/** Of the conductivity. A liquid's is about half of this. */
const NOTABLE_SENSOR_SHARE = 0.06;
/** From aerogel to diamond, and from a gas to water, with a margin. */
const KNOWN_MATERIALS = { conductivityWMK: [0.005, 2500], heatCapacityJM3K: [1e3, 6e6] } as const;

const NAMES = { conductivity: 'conductivity', diffusivity: 'diffusivity', heatCapacity: 'heat capacity' };
const short = (value = NaN, digits = 3): number => toFigures(value, digits);

function runLength({ fit, record }: Reduction, { heatCapacityJM3K }: Conditions): Finding[] {
  const { least, most, slack } = CHARACTERISTIC_TIMES;
  const [endS = NaN, lastS = NaN] = [record.timeS[fit.end - 1], record.timeS.at(-1)];
  const characteristicS = (endS - fit.timeCorrectionS) / fit.characteristicTimes;
  const ofRun = (lastS - fit.timeCorrectionS) / characteristicS;
  const usual = `the usual ${least} to ${most} (${short(least * characteristicS, 2)} to ${short(most * characteristicS, 2)} s)`;
  const ofWindow = `the total-to-characteristic time at the window's end is ${short(fit.characteristicTimes, 2)}`;
  if (fit.characteristicTimes > most * slack)
    return [
      {
        text: `The window is too long: ${ofWindow}, beyond ${usual}. End it sooner with --to, or use a larger sensor.`,
      },
    ];
  if (fit.characteristicTimes * slack < least && heatCapacityJM3K === undefined)
    return [
      {
        text:
          `The ${ofRun < least ? 'run' : 'usable part of the run'} is short: ${ofWindow}, below ${usual}, so conductivity and ` +
          'diffusivity are hard to tell apart. In a liquid this is usual. A smaller sensor helps, or --heat-capacity.',
      },
    ];
  if (ofRun <= most * slack) return [];
  return [
    {
      text: `The run is too long: its total-to-characteristic time is ${short(ofRun, 2)}, beyond ${usual}. The points after ${short(endS)} s were left out.`,
    },
  ];
}

function boundary({ fit, record, probingDepthM }: Reduction, { clearanceM }: Conditions): Finding[] {
  if (clearanceM === undefined) return [];
  const beyond = (index: number): string | false =>
    probingDepthM(index) > clearanceM * CHARACTERISTIC_TIMES.slack ** 0.25 &&
    `The probing depth, ${short(1e3 * probingDepthM(index))} mm, is beyond the sample's ${short(1e3 * clearanceM)} mm`;
  const [inWindow, inRun] = [beyond(fit.end - 1), beyond(record.timeS.length - 1)];
  if (inWindow)
    return [
      {
        text: `${inWindow} within the window. End it sooner with --to, or use a larger sample.`,
        spoils: PROPERTIES,
      },
    ];
  return inRun
    ? [
        {
          text: `${inRun} by the end of the run. The points after ${short(record.timeS[fit.end - 1])} s were left out.`,
        },
      ]
    : [];
}

function convection({ fit, record, rayleigh }: Reduction): Finding[] {
  const [inWindow = 0, inRun = 0] = [rayleigh(fit.end - 1), rayleigh(record.timeS.length - 1)];
  const likely = (value: number): string =>
    `Convection is likely: the Rayleigh number, which should stay below ${SAFE_RAYLEIGH}, reaches ${short(value, 2)}`;
  if (inWindow > SAFE_RAYLEIGH * CHARACTERISTIC_TIMES.slack)
    return [
      {
        text: `${likely(inWindow)} within the window. It makes the conductivity too high. Use less power or a shorter time.`,
        spoils: inWindow > GROSS_RAYLEIGH ? PROPERTIES : [],
      },
    ];
  if (inRun <= SAFE_RAYLEIGH * CHARACTERISTIC_TIMES.slack) return [];
  return [
    {
      text: `${likely(inRun)} by the end of the run. The points after ${short(record.timeS[fit.end - 1])} s were left out.`,
    },
  ];
}

function departure({ fit, record, isCutByMisfit, probingDepthM }: Reduction): Finding[] {
  if (!isCutByMisfit) return [];
  const curveK = fit.curveK();
  const isBelow = mean(record.riseK.map((riseK, i) => riseK - (curveK[i] ?? NaN)).slice(fit.end)) < 0;
  const cause = isBelow
    ? 'falls below the model, as with convection in a liquid, or a probing depth beyond the sample into a better conductor'
    : "rises above the model, as when the probing depth passes the sample's boundary";
  return [
    {
      text: `The late record ${cause}. The points after ${short(record.timeS[fit.end - 1])} s, at a depth of ${short(1e3 * probingDepthM(fit.end - 1))} mm, were left out.`,
    },
  ];
}

function quality({ fit, record, misfit, errors, budget }: Reduction, { sensorJK }: Conditions): Finding[] {
  const findings: Finding[] = [];
  const isWithin = (value: number, [low, high]: readonly [number, number]): boolean =>
    value >= low && value <= high;
  if (
    !isWithin(fit.conductivityWMK, KNOWN_MATERIALS.conductivityWMK) ||
    !isWithin(fit.conductivityWMK / fit.diffusivityM2S, KNOWN_MATERIALS.heatCapacityJM3K)
  )
    findings.push({
      text: 'No material has these properties. Check that --power is in W and --radius in mm, and the units of the columns.',
      spoils: PROPERTIES,
    });
  if (!fit.isInterior)
    findings.push({ text: 'The shape of the record does not determine a diffusivity.', spoils: PROPERTIES });
  if (misfit > MISFIT)
    findings.push({
      text: `The residuals are ${short(misfit, 2)} times the noise, so the model does not describe this window. Look at --plot, and check --rings.`,
      spoils: misfit > GROSS_MISFIT ? PROPERTIES : [],
    });
  const percent = Number((100 * Math.abs(fit.timeCorrectionS / (record.timeS.at(-1) ?? NaN))).toFixed(1));
  if (percent > LARGE_CORRECTION_PERCENT)
    findings.push({
      text: `The time correction, ${short(fit.timeCorrectionS, 2)} s, is ${percent} % of the run, above the usual ${LARGE_CORRECTION_PERCENT} %. Check that time counts from the start of the heating.`,
    });
  if (sensorJK === 0 && budget.sensor.conductivity > NOTABLE_SENSOR_SHARE)
    findings.push({
      text: "The sensor's own heat capacity matters here, and is counted in the errors. For a light solid, give --sensor-heat-capacity.",
    });
  if (sensorJK > 0 && record.isZeroGuessed)
    findings.push({
      text: 'The temperature before the heating, which --sensor-heat-capacity needs, was extrapolated. Give rises, or add a row at time 0.',
    });
  const vague = PROPERTIES.filter((key) => errors[key] > GREATEST_ERROR[key]);
  if (vague.length > 0)
    findings.push({
      text: `This record does not determine the ${new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(vague.map((key) => NAMES[key]))} well.`,
      spoils: vague,
    });
  return findings;
}

export const findingsOf = (reduction: Reduction, conditions: Conditions): Finding[] => [
  ...reduction.record.warnings.map((text) => ({ text })),
  ...[quality, boundary, convection, departure, runLength].flatMap((check) => check(reduction, conditions)),
];
