// What a flag does when it is given more than once.
import { InputError } from '../base/errors.js';

export const repeatable = (value: string, earlier: string[] = []): string[] => [...earlier, value];

/** For a flag that has one value: a second would otherwise replace the first in silence. */
export const once =
  (flag: string) =>
  (value: string, earlier?: string): string => {
    if (earlier === undefined || earlier === value) return value;
    throw new InputError(
      `${flag} is given twice, as "${earlier}" and "${value}". It takes one value, for all the files.`,
    );
  };
