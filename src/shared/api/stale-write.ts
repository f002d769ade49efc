import { InputError } from '../../sim/base/errors'
import { isRecord } from '../../sim/base/schema'

/** The code with which the API reports a `StaleWriteError`. */
export const STALE_WRITE = 'CONFLICT'

/** A write that was based on an older state than the stored one, as from a second tab. Nothing is written. */
export class StaleWriteError extends InputError {
  /** `what` is such as `The figure "Energy"`. */
  constructor(what: string) {
    super(`${what} was changed elsewhere in the meantime, so this change was not stored.`)
  }
}

/** Whether a call of the API failed for that reason. */
export function isStaleWrite(error: unknown): boolean {
  return isRecord(error) && error.code === STALE_WRITE
}
