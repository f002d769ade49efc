import { isRecord } from '../../sim/base/schema'

/** A field of an object, and never one that it inherits, as keys may be users' names. */
export function readField(record: Record<string, unknown> | undefined, key: string): unknown {
  return record && Object.hasOwn(record, key) ? record[key] : undefined
}

/** The keys of several objects, each once. */
export function listKeys(...records: (object | undefined)[]): string[] {
  return [...new Set(records.flatMap((record) => Object.keys(record ?? {})))]
}

/** Whether two values are equal as JSON. The order of keys does not count, nor does a field that is undefined. */
export function isSame(a: unknown, b: unknown): boolean {
  if (a === b) return true
  if (Array.isArray(a) && Array.isArray(b))
    return a.length === b.length && a.every((item, index) => isSame(item, b[index]))
  return (
    isRecord(a) &&
    isRecord(b) &&
    listKeys(a, b).every((key) => isSame(readField(a, key), readField(b, key)))
  )
}
