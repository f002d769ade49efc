import { isRecord, readOwn } from './schema'

/** The keys of several objects, each once. */
export function listKeys(...records: (object | undefined)[]): string[] {
  return [...new Set(records.flatMap((record) => Object.keys(record ?? {})))]
}

/** Whether two plain values are equal. The order of keys does not count, nor does a field that is undefined. */
export function isSame(a: unknown, b: unknown): boolean {
  if (a === b || Object.is(a, b)) return true
  if (Array.isArray(a) && Array.isArray(b))
    return a.length === b.length && a.every((item, index) => isSame(item, b[index]))
  return (
    isRecord(a) &&
    isRecord(b) &&
    listKeys(a, b).every((key) => isSame(readOwn(a, key), readOwn(b, key)))
  )
}
