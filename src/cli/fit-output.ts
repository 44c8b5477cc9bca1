import { toFigures } from '../base/rounding.js';
import type { Deviations } from '../compare/deviations.js';
import { FAMILIES } from '../fuel/species.js';
import type { SurrogateFit } from '../operations/fit-result.js';
import type { Makeup } from '../surrogate/makeup.js';
import { formatTable } from './output.js';

const fraction = (value = 0): string => value.toFixed(3);
const short = (value: number): string => String(toFigures(value, 5));
const signed = (value: number): string => `${value < 0 ? '-' : '+'} ${short(Math.abs(value))}`;

function geneticLines({
  composition,
  alternatives = [],
  ranges = {},
  withinPercent,
  target,
}: SurrogateFit): string[] {
  const others = alternatives.slice(1);
  const costs = alternatives.map((one) => one.weightedDeviationPercent.toFixed(3));
  const table = formatTable([
    ['mole fraction', 'best', 'range', ...others.map((_, i) => `other ${i + 1}`)],
    ...Object.entries(composition).map(([name, best]) => [
      name,
      fraction(best),
      (ranges[name] ?? []).map((end) => fraction(end)).join('-'),
      ...others.map((other) => fraction(other.composition[name])),
    ]),
    [target ? 'misfit, with make-up %' : 'mean deviation %', ...costs.toSpliced(1, 0, '')],
  ]);
  return [
    table,
    `The range covers the mixtures that fit within ${withinPercent} percentage points of the best.`,
  ];
}

function networkLines({ composition, networks = [] }: SurrogateFit): string[] {
  const table = formatTable([
    [
      'mole fraction',
      'answer',
      'over isobars',
      ...networks.map(({ property }) => `held-out error (${property})`),
    ],
    ...Object.entries(composition).map(([name, answer]) => {
      const all = networks.flatMap(({ answers }) => answers.map((one) => one.composition[name] ?? 0));
      const errors = networks.map(({ heldOut }) => fraction(heldOut.fractionErrors[name]));
      return [
        name,
        fraction(answer),
        `${fraction(Math.min(...all))}-${fraction(Math.max(...all))}`,
        ...errors,
      ];
    }),
  ]);
  const notes = networks.map(
    ({ property, cached, heldOut }) =>
      `The ${property} network (${cached ? 'from the cache' : 'newly trained'}) reproduces ${heldOut.curves} held-out curves to ${heldOut.meanDeviationPercent.toFixed(2)} % on average.`,
  );
  return [table, ...notes, 'Its answer, put back through the ECS model:'];
}

function correctionLines({ added, factors = {}, pseudoCriticalK }: SurrogateFit): string[] {
  const lines = Object.entries(factors).map(
    ([property, { perK, constant }]) => `${property} is multiplied by ${short(perK)} T ${signed(constant)}`,
  );
  if (added)
    lines.push(
      `${added.species} is added at max(${short(added.perK)} T ${signed(added.perMPa)} P ${signed(added.constant)}, 0), with T in K and P in MPa`,
      ...added.onsets.map(({ P_MPa, T_K }) => `  onset at ${short(P_MPa)} MPa: ${T_K.toFixed(1)} K`),
    );
  if (pseudoCriticalK !== undefined)
    lines.push(`Pseudo-critical temperature at the pressure given: ${pseudoCriticalK.toFixed(1)} K`);
  return lines;
}

function makeupTable({ makeup, target }: SurrogateFit): string {
  const both: Makeup[] = target ? [makeup, target] : [makeup];
  const families = FAMILIES.filter((family) => both.some((one) => one.familiesMassPercent?.[family]));
  return formatTable([
    ['make-up', 'surrogate', target?.fuel ?? ''],
    ['molar mass, g/mol', ...both.map((one) => one.molarMassGMol.toFixed(1))],
    ['H/C', ...both.map((one) => one.hydrogenToCarbon?.toFixed(3) ?? '-')],
    ...families.map((family) => [
      `${family}s, mass %`,
      ...both.map((one) => (one.familiesMassPercent?.[family] ?? 0).toFixed(1)),
    ]),
  ]);
}

function deviationTable({ deviations }: SurrogateFit): string {
  const cells = (d: Deviations | null): string[] =>
    d ? [d.meanDeviationPercent.toFixed(2), d.maxDeviationPercent.toFixed(2)] : ['-', '-'];
  return formatTable([
    ['property', 'P (MPa)', 'points', 'mean %', 'largest %', 'C4 mean %', 'C4 largest %'],
    ...deviations.map((row) => [
      row.property,
      row.P_MPa === null ? 'all' : short(row.P_MPa),
      String(row.points),
      ...cells(row),
      ...cells(row.C4),
    ]),
  ]);
}

export const fitLines = (fit: SurrogateFit): string[] => [
  ...(fit.networks ? networkLines(fit) : geneticLines(fit)),
  ...correctionLines(fit),
  '',
  deviationTable(fit),
  '',
  makeupTable(fit),
];
