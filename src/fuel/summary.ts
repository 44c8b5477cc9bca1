// Compositions in words.
import { toFigures } from '../base/rounding.js';
import { FUEL_PROPERTIES } from './fuel.js';
import { FAMILIES, molarMassGMol, type Mixture } from './species.js';
import type { PropertyDefinition, SurrogateDefinition } from './surrogate-format.js';

/** It reads back as the same mole fractions, to six figures. */
export function mixtureName(mixture: Mixture): string {
  const [only] = mixture;
  if (only && mixture.length === 1) return only.species.name;
  return mixture.map((part) => `${part.species.name}=${toFigures(part.moleFraction, 6)}`).join('+');
}

function describeParts({ composition, added, factor }: PropertyDefinition): string {
  const fractions = Object.entries(composition ?? {}).map(([name, x]) => `${name} ${toFigures(x, 4)}`);
  return [...fractions, added && `with ${added.species} added by state`, factor && 'times a factor']
    .filter(Boolean)
    .join(', ');
}

export function describeDefinition(definition: SurrogateDefinition): string {
  const own = FUEL_PROPERTIES.flatMap((property) => {
    const parts = describeParts(definition.properties?.[property] ?? {});
    return parts ? `for ${property}, ${parts}` : [];
  });
  const parts = [describeParts(definition), ...own].filter(Boolean).join('; ');
  return `${definition.name} is a surrogate. By ${definition.basis ?? 'mole'}: ${parts}.`;
}

export function describeTable(name: string, mixture: Mixture): string {
  const total = molarMassGMol(mixture);
  const shares = FAMILIES.flatMap((family) => {
    const mass = molarMassGMol(mixture.filter(({ species }) => species.family === family));
    return mass > 0 ? `${family}s ${((100 * mass) / total).toFixed(1)} %` : [];
  });
  return `${name} is a table of ${mixture.length} components, of ${total.toFixed(1)} g/mol. By mass: ${shares.join(', ')}.`;
}
