import { existsSync } from 'node:fs';
import { relative } from 'node:path';
import { z } from 'zod';
import { loadCatalog } from '../fuel/catalog.js';
import { exampleNamed, exampleFor, writeExample } from '../study/examples.js';
import { callback, checkedPath } from './execution.js';
import { resolveFuelFlag } from './fuel.js';
import { checkOptions } from './options.js';

export interface InitOptions {
  readonly example?: string;
  /** In place of the example's. The study then names force fields that have its molecules. */
  readonly fuel?: string;
  readonly onNote?: (text: string) => void;
}

const optionsSchema = z.strictObject({
  example: z.string().default('decane'),
  fuel: z.string().optional(),
  onNote: callback<(text: string) => void>(),
});

/** As `fuelmd init`: writes a commented study.yaml, never over an existing one, and returns its path. */
export function initStudy(folder: string, options?: InitOptions): string {
  const path = checkedPath(folder);
  const { example, fuel, onNote } = checkOptions(optionsSchema, options);
  const usual = exampleNamed(example);
  if (fuel === undefined) return writeExample(path, usual);
  const own = exampleFor(usual, resolveFuelFlag(fuel, { catalog: loadCatalog() }));
  const lacking = usual.forcefields.filter((id) => !own.forcefields.includes(id));
  if (lacking.length > 0)
    onNote?.(
      `${lacking.join(' and ')} cannot build this fuel, so the study uses ${own.forcefields.join(' and ')}.`,
    );
  return writeExample(path, { ...own, fuel: JSON.stringify(existsSync(fuel) ? relative(path, fuel) : fuel) });
}
