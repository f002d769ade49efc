// Everything that was stored as JSON, or imported, passes through `restore`, which upgrades and validates it.
//
// A value does not carry its version, as that would change its hash. Its container tells:
// - A project file's header has the file's format, and each upgrade says which format it came with.
// - The database holds current values only. The migration that comes with an upgrade runs it on every row.

import type { z } from 'zod'
import { FieldError } from '../../sim/base/errors'
import { findFault } from './shapes'

/** One step from a version of a stored type to the next. */
export interface Upgrade<Context = void> {
  /** The first format of project files whose values do not need this step. */
  readonly fileFormat: number
  /** It gets a value that is not validated yet, and returns one that it cannot read as it is. */
  apply(value: unknown, context: Context): unknown
}

/** A type that is stored as JSON. `Context` is what its upgrades need besides the value. */
export interface StoredType<T, Context = void> {
  /** What a message calls it. */
  readonly name: string
  /** The current version, to which `schema` applies. The first is 1. */
  readonly version: number
  readonly schema: z.ZodType<T>
  /** The oldest first, so that the one at index 0 leads from version 1 to 2. */
  readonly upgrades: readonly Upgrade<Context>[]
}

export function defineStoredType<T, Context = void>(
  name: string,
  schema: z.ZodType<T>,
  upgrades: readonly Upgrade<Context>[] = [],
): StoredType<T, Context> {
  return { name, version: upgrades.length + 1, schema, upgrades }
}

/** The version that a type's values have in a project file of this format. */
export function findVersionInFile<T, Context>(
  { upgrades }: StoredType<T, Context>,
  fileFormat: number,
): number {
  return 1 + upgrades.filter((upgrade) => upgrade.fileFormat <= fileFormat).length
}

/** Throws a `FieldError` for the first fault in the value. */
export function assertShape<T>(schema: z.ZodType<T>, value: unknown): asserts value is T {
  const result = schema.safeParse(value)
  if (result.success) return
  const { path, message } = findFault(result.error)
  throw new FieldError(path, message)
}

/**
 * Upgrades a value from its version, and validates it. A current value is returned itself, with no
 * field reordered, dropped or filled in, as hashes and the keys of results are computed from it.
 */
export function restore<T, Context>(
  type: StoredType<T, Context>,
  stored: unknown,
  version: number,
  context: Context,
): T {
  const steps = type.upgrades.slice(version - 1)
  const value = steps.reduce((older, step) => step.apply(older, context), stored)
  assertShape(type.schema, value)
  return value
}
