import { type Entry, Registry } from '../../base/registry'
import type { Request } from './request'

/** What a scheduler can ask about a request in the current cycle. */
export interface SchedulerView {
  /** Whether the request's row is open. */
  isHit(request: Request): boolean
  /** Whether the request's next command (PRE, ACT, RD or WR) can issue now. */
  isReady(request: Request): boolean
}

/** A scheduler decides which request gets the next command. */
export interface Scheduler extends Entry {
  /**
   * Returns a ready request of the queue, or `undefined` to wait. The queue is oldest first, and
   * never empty. It is the read queue, the write queue, or the requests whose ACT has issued.
   *
   * The controller skips the cycles in which no answer of `view` changes, so the choice must depend
   * on the arguments alone.
   */
  pick(queue: readonly Request[], view: SchedulerView): Request | undefined
}

/** Import it from policies.ts, which also loads the bundled schedulers. */
export const SCHEDULERS = new Registry<Scheduler>('scheduler', [])
