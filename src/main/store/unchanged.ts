import { StaleWriteError } from '../../shared/api/stale-write'
import { isSame } from '../../sim/base/same'

/**
 * Refuses a stale write. `expected` has the fields as the writer last read them, and each must still be stored so, or
 * already be what `changes` makes it. Values are compared, and not revisions, so that writes to different fields both pass.
 */
export function requireUnchanged(
  kind: string,
  stored: { readonly name: string },
  changes: object,
  expected: object = {},
): void {
  const isStale = Object.entries(expected).some(([key, value]) => {
    const now: unknown = Reflect.get(stored, key)
    return value !== undefined && !isSame(now, value) && !isSame(now, Reflect.get(changes, key))
  })
  if (isStale) throw new StaleWriteError(`The ${kind} "${stored.name}"`)
}
