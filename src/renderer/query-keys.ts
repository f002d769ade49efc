// TanStack Query copies objects by assignment, which loses a key `__proto__`, such as a layer's name.

import { replaceEqualDeep } from '@tanstack/react-query'
import { hasProtoKey, isRecord } from '../sim/base/schema'

function holdsProtoKey(value: unknown): boolean {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return false
  return hasProtoKey(value) || Object.values(value).some(holdsProtoKey)
}

function sortKeys(_: string, value: unknown): unknown {
  if (!isRecord(value)) return value
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
}

/** The options of all queries that keep such a key, in their own keys and in their answers. */
export const KEEPING_ALL_KEYS = {
  queryKeyHashFn: (key: readonly unknown[]): string => JSON.stringify(key, sortKeys),
  structuralSharing(before: unknown, after: unknown): unknown {
    const shared = replaceEqualDeep(before, after)
    return shared !== before && shared !== after && holdsProtoKey(after) ? after : shared
  },
}
