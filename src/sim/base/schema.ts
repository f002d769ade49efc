import { z } from 'zod'
import { FieldError } from './errors'
import { grouped } from './math'
import { suggest } from './registry'

/** The value as `schema` reads it, or a `FieldError` for its first fault. */
export function validate<T>(schema: z.ZodType<T>, value: unknown): T {
  const result = schema.safeParse(value)
  if (result.success) return result.data
  // A misspelt key also leaves a field missing, and the misspelling is the cause.
  const { issues } = result.error
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0]!
  const path = issue.path.map((key) => (typeof key === 'number' ? key : String(key)))
  if (issue.code === 'unrecognized_keys') path.push(issue.keys[0]!)
  throw new FieldError(path, issue.message)
}

/** JSON has no words for infinity, or for the symbol that YAML makes of "<<". */
function shown(value: unknown): string {
  const plain = typeof value === 'number' || typeof value === 'symbol'
  return (plain ? String(value) : JSON.stringify(value)).slice(0, 60)
}

/** The error option of a schema whose values must be `wanted`. */
export function expecting(wanted: string): { error(issue: { input?: unknown }): string } {
  return {
    error: ({ input }) =>
      input === undefined || input === null
        ? `Missing. Give ${wanted}.`
        : `Expected ${wanted}, but found ${shown(input)}.`,
  }
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

/** Whether an object has a key `__proto__` of its own, which a copy by assignment would lose. */
export function hasProtoKey(value: unknown): boolean {
  return isRecord(value) && Object.hasOwn(value, '__proto__')
}

/** The value under a name that a user gave. Inherited members, such as `constructor`, do not count. */
export function readOwn<T>(
  record: Readonly<Record<string, T>> | undefined,
  name: string,
): T | undefined {
  return record && Object.hasOwn(record, name) ? record[name] : undefined
}

/** Values by names that users give. Unlike `z.record`, it takes `__proto__` for a name like any other. */
export function recordOf<T>(
  item: z.ZodType<T>,
  wanted = 'names, each with its value',
  name: z.ZodType<string> = z.string(),
): z.ZodType<Record<string, T>> {
  return z.preprocess(
    (value) => (isRecord(value) ? new Map(Object.entries(value)) : value),
    z.map(name, item, expecting(wanted)).transform((entries) => Object.fromEntries(entries)),
  )
}

/** A set of fields. An unknown one is an error, so that a typo never falls back to a default. */
export function fields<Shape extends z.ZodRawShape>(
  shape: Shape,
): z.ZodObject<z.core.util.Writeable<Shape>, z.core.$strict> {
  const known = Object.keys(shape)
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? `Unknown field.${suggest(issue.keys[0]!, known)}`
        : expecting(`fields (${known.join(', ')})`).error(issue),
  })
}

function unquoted(value: unknown): unknown {
  return typeof value === 'string' && /^\s*\d+(\.\d+)?\s*$/.test(value) ? Number(value) : value
}

export function wholeNumber(min: number, max: number): z.ZodType<number> {
  const error = expecting(`a whole number from ${grouped(min)} to ${grouped(max)}`)
  return z.preprocess(unquoted, z.number(error).int(error).min(min, error).max(max, error))
}

export function powerOfTwo(min: number, max: number): z.ZodType<number> {
  const error = expecting(`a power of two from ${grouped(min)} to ${grouped(max)}`)
  const number = z.number(error).min(min, error).max(max, error)
  return z.preprocess(
    unquoted,
    number.refine((value) => Number.isInteger(Math.log2(value)), error),
  )
}

export function positiveNumber(max: number): z.ZodType<number> {
  const error = expecting(`a number above 0, up to ${grouped(max)}`)
  return z.preprocess(unquoted, z.number(error).positive(error).max(max, error))
}

export function share(): z.ZodType<number> {
  const error = expecting('a share from 0 to 1')
  return z.preprocess(unquoted, z.number(error).min(0, error).max(1, error))
}

/** A byte address, in decimal or after 0x. */
export function address(): z.ZodType<number> {
  return z.preprocess(
    (value) =>
      typeof value === 'string' && /^\s*0x[\da-f]+\s*$/i.test(value) ? Number(value) : value,
    wholeNumber(0, 2 ** 48),
  )
}

/** A line of text. YAML reads a name such as 2024 as a number, so numbers count as text. */
export function text(maxLength = 200): z.ZodType<string> {
  const error = expecting(`text of 1 to ${grouped(maxLength)} characters`)
  return z.preprocess(
    (value) => (typeof value === 'number' ? String(value) : value),
    z.string(error).trim().min(1, error).max(maxLength, error),
  )
}

export function flag(): z.ZodType<boolean> {
  const words = new Map(Object.entries({ true: true, yes: true, false: false, no: false }))
  return z.preprocess(
    (value) => (typeof value === 'string' ? (words.get(value.toLowerCase()) ?? value) : value),
    z.boolean(expecting('true or false')),
  )
}

/** One of a few words, in any letter case. */
export function choice<const Word extends string>(words: readonly Word[]): z.ZodType<Word> {
  return z.preprocess(
    (value) => (typeof value === 'string' ? value.trim().toLowerCase() : value),
    z.enum(words, {
      error: ({ input }) =>
        typeof input === 'string'
          ? `Unknown value "${input}".${suggest(input, words)}`
          : expecting(`one of ${words.join(', ')}`).error({ input }),
    }),
  )
}

/** A list of one or more items; a lone item stands for a list of one. */
export function listOf<T>(item: z.ZodType<T>, max: number): z.ZodType<T[]> {
  const error = expecting(`a list of 1 to ${grouped(max)} items`)
  return z.preprocess(
    (value) => (value === undefined || value === null || Array.isArray(value) ? value : [value]),
    z.array(item, error).min(1, error).max(max, error),
  )
}

/** Lets a bare name stand for `{ [key]: name }`. */
export function named<T>(key: string, schema: z.ZodType<T>): z.ZodType<T> {
  return z.preprocess(
    (value) => (typeof value === 'string' || typeof value === 'number' ? { [key]: value } : value),
    schema,
  )
}

/** `base` with `overrides` laid over it, field by field at every depth. */
export function overlay(base: unknown, overrides: unknown): unknown {
  if (!isRecord(base) || !isRecord(overrides)) return overrides === undefined ? base : overrides
  const keys = new Set([...Object.keys(base), ...Object.keys(overrides)])
  return Object.fromEntries(
    [...keys].map((key) => [key, overlay(readOwn(base, key), readOwn(overrides, key))]),
  )
}

/** `node` with the field under these keys replaced. */
export function replaced(
  node: unknown,
  keys: readonly string[],
  value: unknown,
  depth = 0,
): unknown {
  const key = keys[depth]
  if (key === undefined) return value
  if (Array.isArray(node)) {
    if (!/^\d+$/.test(key) || Number(key) >= node.length) {
      throw new FieldError(
        keys.slice(0, depth + 1),
        `Expected an index from 0 to ${node.length - 1}.`,
      )
    }
    const items: unknown[] = node
    return items.with(Number(key), replaced(items[Number(key)], keys, value, depth + 1))
  }
  // Under `layers` the keys are the user's own names.
  if (key === '' || (key === '__proto__' && keys[depth - 1] !== 'layers'))
    throw new FieldError(keys, 'Not the path of a field.')
  const record = isRecord(node) ? node : {}
  return { ...record, [key]: replaced(readOwn(record, key), keys, value, depth + 1) }
}
