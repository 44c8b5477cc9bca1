// What a schema has against a value, in words for the person who typed it.
import { z } from 'zod';
import { remembered } from './maps.js';
import { didYouMean } from './suggest.js';

export type Path = readonly PropertyKey[];

const MOST_COMPLAINTS = 10;

/** Of a union's complaints, those of the branch that has the value's own kind. */
function explain(issue: z.core.$ZodIssue): z.core.$ZodIssue[] {
  if (issue.code !== 'invalid_union') return [issue];
  const isWrongKind = (inner: z.core.$ZodIssue): boolean =>
    inner.path.length === 0 &&
    (inner.code === 'invalid_type' ||
      inner.code === 'invalid_union' ||
      (inner.code === 'invalid_value' && typeof issue.input !== 'string'));
  const branch = issue.errors
    .map((issues) => issues.flatMap(explain))
    .find((issues) => !issues.some(isWrongKind));
  return branch?.map((inner) => ({ ...inner, path: [...issue.path, ...inner.path] })) ?? [issue];
}

type JsonSchema = z.core.JSONSchema.JSONSchema;

/** The parts of a JSON Schema that describe the value at `path`. */
function schemasAt(schema: JsonSchema, path: Path): JsonSchema[] {
  const [step, ...rest] = path;
  const branches = (schema.anyOf ?? []).flatMap((branch) => schemasAt(branch, path));
  if (step === undefined) return [schema, ...branches];
  const child = typeof step === 'number' ? schema.items : schema.properties?.[String(step)];
  return typeof child === 'object' ? [...schemasAt(child as JsonSchema, rest), ...branches] : branches;
}

/** The keys that a mapping at `path` may have. */
export const keysAt = (root: JsonSchema, path: Path): string[] =>
  schemasAt(root, path).flatMap(({ properties = {}, propertyNames }) => [
    ...Object.keys(properties),
    ...(typeof propertyNames === 'object' ? (propertyNames.enum ?? []).map(String) : []),
  ]);

const jsonSchemas = new WeakMap<z.ZodType, JsonSchema>();

export function jsonSchemaOf(schema: z.ZodType): JsonSchema {
  return remembered(jsonSchemas, schema, () =>
    z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' }),
  );
}

function complaints(issue: z.core.$ZodIssue, root: JsonSchema): { path: Path; text: string }[] {
  const { path, input } = issue;
  if (issue.code === 'unrecognized_keys') {
    const known = keysAt(root, path);
    return issue.keys.map((key) => {
      const fix = key.includes(':') ? ' Put a space after the colon.' : didYouMean(key, known);
      return { path: [...path, key], text: `unknown key.${fix || ` The keys are ${known.join(', ')}.`}` };
    });
  }
  const example = path
    .map((_, up) => schemasAt(root, path.slice(0, path.length - up))[0]?.examples?.[0])
    .find((found) => found !== undefined);
  const hint = example === undefined ? '' : ` For example: ${JSON.stringify(example)}`;
  const shown = typeof input === 'number' ? input : JSON.stringify(input)?.slice(0, 60);
  // Zod's own messages begin with a capital, and the schemas' do not.
  const ownReason = /^[a-z]/.test(issue.message) ? issue.message : undefined;
  if (input === undefined || input === null)
    return [{ path, text: `${ownReason ?? 'needs a value'}.${hint}` }];
  if (issue.code === 'invalid_value') {
    const choices = issue.values.map(String);
    return [
      { path, text: `${shown} is not one of ${choices.join(', ')}.${didYouMean(String(input), choices)}` },
    ];
  }
  const reason =
    ownReason ??
    (issue.code === 'invalid_union' ? 'not understood' : issue.message.replace(/^[A-Z][a-z ]+: /, ''));
  return [{ path, text: `${shown}: ${reason}.${hint}` }];
}

/** The message of an InputError. The value must have been parsed with `reportInput`. */
export function describeIssues(error: z.ZodError, schema: z.ZodType, place: (path: Path) => string): string {
  const root = jsonSchemaOf(schema);
  const isUnknownKey = (issue: z.core.$ZodIssue): number => Number(issue.code === 'unrecognized_keys');
  return error.issues
    .flatMap(explain)
    .sort((a, b) => isUnknownKey(b) - isUnknownKey(a))
    .slice(0, MOST_COMPLAINTS)
    .flatMap((issue) => complaints(issue, root))
    .slice(0, MOST_COMPLAINTS)
    .map(({ path, text }) => `${place(path)}: ${text}`)
    .join('\n       ');
}
