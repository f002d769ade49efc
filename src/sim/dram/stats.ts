import { sum } from '../base/math'
import type { Activity } from './energy/activity'

export interface ChannelStats {
  readonly cycles: number
  /** Requests accepted, including those that a queued write answered or absorbed. */
  readonly reads: number
  readonly writes: number
  /** Requests by what their first command found. A miss finds its bank closed. */
  readonly rowHits: number
  readonly rowMisses: number
  readonly rowConflicts: number
  /** The cycles from acceptance to the end of the data, summed over all reads. */
  readonly readLatencyCycles: number
  readonly activity: Activity
}

export interface DramStats extends ChannelStats {
  /** Pairs of rows that changed places, and the cycles that this took. */
  readonly exchanges: number
  readonly exchangeCycles: number
}

/** The requests of each bank, by what they found. */
export type BankCounts = Readonly<Record<'hits' | 'misses' | 'conflicts', number[]>>

export function buildBankCounts(count: (outcome: keyof BankCounts) => number[]): BankCounts {
  return { hits: count('hits'), misses: count('misses'), conflicts: count('conflicts') }
}

export function sumRowOutcomes({
  hits,
  misses,
  conflicts,
}: BankCounts): Pick<DramStats, 'rowHits' | 'rowMisses' | 'rowConflicts'> {
  return { rowHits: sum(hits), rowMisses: sum(misses), rowConflicts: sum(conflicts) }
}

/** `a` plus `sign` times `b`, count by count. */
export function addCounts<T extends Record<keyof T, number>>(a: T, b: NoInfer<T>, sign = 1): T {
  const keys = Object.keys(a) as (keyof T)[]
  return Object.fromEntries(keys.map((key) => [key, a[key] + sign * b[key]])) as T
}

function combineStats({ activity, ...counts }: DramStats, b: DramStats, sign: number): DramStats {
  return { ...addCounts(counts, b, sign), activity: addCounts(activity, b.activity, sign) }
}

/** What happened between two sets of totals. */
export function subtractStats(before: DramStats | undefined, after: DramStats): DramStats {
  return before ? combineStats(after, before, -1) : after
}

/** The totals of two channels over the same cycles. */
export function addChannelStats(a: DramStats, b: DramStats): DramStats {
  return { ...addStats(a, b), cycles: a.cycles }
}

/** The totals of one stretch of time and the next. */
export function addStats(a: DramStats, b: DramStats): DramStats {
  return combineStats(a, b, 1)
}
