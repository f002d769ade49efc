import type { RequestRuns } from '../layout/requests'
import type { Activity } from './activity'

export interface DramStats {
  readonly cycles: number
  /** Requests accepted, those that were forwarded or merged too. */
  readonly reads: number
  readonly writes: number
  /** Decided when a request's first command issues. A miss finds its bank closed. */
  readonly rowHits: number
  readonly rowMisses: number
  readonly rowConflicts: number
  /** From acceptance to the end of the data, summed over all reads. */
  readonly readLatencyCycles: number
  readonly activity: Activity
}

/** A DRAM and its controller, taking requests back to back. */
export interface DramEngine {
  serve(runs: RequestRuns): void
  /** Asks for the cycle by which as many requests are done as have been given so far. */
  mark(): void
  /** The cycles of the marks that were reached since the last call, in order. */
  takeMarks(): number[]
  /** Finishes every request, and returns the totals since the start. More may follow. */
  drain(): DramStats
}

/** What happened between two sets of totals. */
export function statsBetween(before: DramStats | undefined, after: DramStats): DramStats {
  if (!before) return after
  const { activity, ...counts } = after
  return { ...minus(counts, before), activity: minus(activity, before.activity) }
}

function minus<T extends Record<keyof T, number>>(after: T, before: NoInfer<T>): T {
  const keys = Object.keys(after) as (keyof T)[]
  return Object.fromEntries(keys.map((key) => [key, after[key] - before[key]])) as T
}
