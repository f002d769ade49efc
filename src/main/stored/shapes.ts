// The building blocks of the stored types' schemas. A schema only checks a value. `restore` discards
// what it outputs, so fields that a schema does not know are allowed, and stay.

import { z } from 'zod'
import { isRecord } from '../../sim/base/schema'

type DeepReadonly<T> = T extends object ? { readonly [Key in keyof T]: DeepReadonly<T[Key]> } : T

/** `never` unless the schema accepts every value of the type, such as each member of a union. */
type AcceptsAll<T, Schema> = [T] extends [DeepReadonly<z.output<Schema>>] ? unknown : never

/**
 * Ties an object's schema to its type, as in `object<Shape>()({ height: z.number(), … })`. It does
 * not compile if a field, even an optional one, is on one side only, or if the two sides allow
 * different values for it.
 */
export function object<T>() {
  return <Fields extends { [Key in keyof Required<T>]: z.ZodType<T[Key]> } & z.ZodRawShape>(
    fields: Fields & {
      [Key in keyof Fields]: Key extends keyof T ? AcceptsAll<T[Key], Fields[Key]> : never
    },
  ): z.ZodObject<z.core.util.Writeable<Fields>> => z.object<Fields>(fields)
}

/** Ties a union's schema to its type. It does not compile if the schema lacks a member. */
export function union<T>() {
  return <Schema extends z.ZodType<T>>(schema: Schema & AcceptsAll<T, Schema>): z.ZodType<T> =>
    schema
}

/** Zod reports a fault for each member of a union. The one that got furthest is the one that was meant. */
export function findFault({ issues }: Pick<z.ZodError, 'issues'>): {
  path: (string | number)[]
  message: string
} {
  const issue = issues[0]!
  const path = issue.path.map((key) => (typeof key === 'number' ? key : String(key)))
  const members = issue.code === 'invalid_union' ? issue.errors : []
  const [deepest] = members
    .map((member) => findFault({ issues: member }))
    .sort((a, b) => b.path.length - a.path.length)
  return deepest?.path.length
    ? { path: [...path, ...deepest.path], message: deepest.message }
    : { path, message: issue.message }
}

/** It stops at the first faulty item, where `z.array` would report each of millions. */
function parseEach<T>(
  item: z.ZodType<T>,
  entries: Iterable<[string | number, unknown]>,
  context: z.core.$RefinementCtx,
): T[] {
  const items: T[] = []
  for (const [key, value] of entries) {
    const result = item.safeParse(value)
    if (!result.success) {
      const { path, message } = findFault(result.error)
      context.addIssue({ code: 'custom', path: [key, ...path], message })
      break
    }
    items.push(result.data)
  }
  return items
}

export function list<T>(item: z.ZodType<T>): z.ZodType<T[]> {
  return z
    .custom<unknown[]>(Array.isArray, 'Expected a list.')
    .transform((items, context) => parseEach(item, items.entries(), context))
}

/** An object with any fields, such as a plugin's options. */
export const ANY_FIELDS = z.custom<Record<string, unknown>>(isRecord, 'Expected an object.')

/** An object with any keys, and values of one type. Unlike `z.record`, it takes `__proto__` for a key like any other. */
export function dictionary<T>(item: z.ZodType<T>): z.ZodType<Record<string, T>> {
  return ANY_FIELDS.transform((fields, context) => {
    const keys = Object.keys(fields)
    const items = parseEach(item, Object.entries(fields), context)
    return Object.fromEntries(items.map((value, index) => [keys[index]!, value]))
  })
}

/** A number that was computed, and so may have been NaN or infinite. JSON has `null` for those. */
export const COMPUTED_NUMBER = z.custom<number>(
  (value) => typeof value === 'number' || value === null,
  'Expected a number.',
)

export const SHA256 = z.string().regex(/^[\da-f]{64}$/, 'Expected a SHA-256 hash.')
