import { createHash } from 'node:crypto'
import { isRecord } from '../../sim/base/schema'

/** A hash of plain data that does not depend on the order of its keys. */
export function hashValue(value: unknown): string {
  const canonical = JSON.stringify(value, (_, field: unknown) =>
    isRecord(field)
      ? Object.fromEntries(Object.entries(field).sort(([a], [b]) => (a < b ? -1 : 1)))
      : field,
  )
  return createHash('sha256').update(canonical).digest('hex')
}
