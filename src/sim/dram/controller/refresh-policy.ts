import { type Entry, Registry } from '../../base/registry'
import type { Command } from '../standards/commands'
import type { Timings } from '../standards/timings'

/** The channel that a policy refreshes. A pseudo-channel counts as a rank. */
export interface RefreshedChannel {
  readonly timingCycles: Timings
  readonly ranks: number
  readonly banksPerRank: number
}

/** One refresh of consecutive banks. Its commands are addressed to the first of them. */
export interface Refresh {
  readonly firstBank: number
  readonly bankCount: number
  /** The command that closes the banks, if any is open. */
  readonly precharge: Command
  /** The command that then refreshes them. */
  readonly command: Command
  /** Whose queued requests wait from the cycle in which it falls due until its command issues. */
  readonly blocks: 'channel' | 'own-banks'
}

/** A refresh policy decides which banks are refreshed when, and which requests wait for that. */
export interface RefreshPolicy extends Entry {
  /** The cycles from the start to the first round of refreshes, and from each round to the next. */
  intervalCycles(channel: RefreshedChannel): number
  /** The refreshes of a round, in the order in which they issue. Rounds count from 0. */
  listRefreshes(channel: RefreshedChannel, round: number): Refresh[]
}

/** Import it from policies.ts, which also loads the bundled refresh policies. */
export const REFRESH_POLICIES = new Registry<RefreshPolicy>('refresh policy', [])
