import { errorMessage, InputError } from '../../sim/base/errors'
import { assertShape, type StoredType } from './restore'

/** A column's value, or what is wrong with it. */
export type Reading<T> =
  | { readonly value: T; readonly problem?: undefined }
  | { readonly value?: undefined; readonly problem: string }

/** Reads the JSON of a column, for a caller that goes on if it is damaged. */
export function readColumn<T>(
  { schema }: Pick<StoredType<T>, 'schema'>,
  json: string,
  reviver?: (key: string, value: unknown) => unknown,
): Reading<T> {
  try {
    const value: unknown = JSON.parse(json, reviver)
    assertShape(schema, value)
    return { value }
  } catch (error) {
    return { problem: error instanceof SyntaxError ? 'It is not JSON.' : errorMessage(error) }
  }
}

/** A column's value in a list of one, or an empty list if it is damaged. With `flatMap`, a damaged row hides no other. */
export function keepIfWhole<T>(type: Pick<StoredType<T>, 'schema'>, json: string): T[] {
  const { value } = readColumn(type, json)
  return value === undefined ? [] : [value]
}

/** A column's value, for a caller that cannot go on without it. */
export function restoreColumn<T, Context>(type: StoredType<T, Context>, json: string): T {
  const reading = readColumn(type, json)
  if (reading.problem === undefined) return reading.value
  throw new InputError(
    `The data folder has a damaged ${type.name}: ${reading.problem.replace(/\.?$/, '.')} Run "bankwise doctor".`,
  )
}
