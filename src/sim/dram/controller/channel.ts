import type { RequestBatch } from '../../workload/trace/batch'
import type { BankCounts, ChannelStats } from '../stats'

/** One channel's controller and chips. Its clock moves only when it is given work, or told to. */
export interface Channel {
  /**
   * Waits until there is room, and until `notBefore`; then accepts the request, and returns that
   * cycle. A channel accepts one request a cycle at most.
   */
  offer(bank: number, row: number, column: number, write: boolean, notBefore: number): number
  /** Whether a queued write answered or absorbed the last request. */
  readonly metWrite: boolean
  advanceTo(cycle: number): void
  /** Serves all its requests, and returns the cycle in which the last data is complete. */
  finish(): number
  stats(): ChannelStats
  bankCounts(): BankCounts
  /** Asks for the cycle by which as many requests are done as it has accepted so far. */
  mark(): void
  /** The cycles of the marks that were reached and not yet taken, in order. */
  readonly reachedMarks: number[]
}

/** A channel that also takes requests in bulk and maps them itself. Only a system's sole channel may. */
export interface BulkChannel extends Channel {
  serveRun(start: number, end: number, write: boolean): void
  serveBatch(batch: RequestBatch): void
}
