import { ACT, type Command, PRE, PREA, RD, WR } from './commands'
import type { Device } from './device'
import { banksPerRank } from './system'

/** What energy depends on. Cycles are summed over the ranks. */
export interface Activity {
  readonly activates: number
  /** Banks closed, so that a precharge-all counts once for each open bank. */
  readonly precharges: number
  readonly reads: number
  readonly writes: number
  readonly refreshes: number
  /** Cycles with a bank open, and the first tRFC - tRP of each refresh. */
  readonly activeCycles: number
  readonly prechargedCycles: number
}

/** Counts a stream of commands, by DRAMPower 4.1's conventions. */
export class ActivityCounter {
  private readonly counts = { activates: 0, precharges: 0, reads: 0, writes: 0, refreshes: 0 }
  private readonly ranks: { openBanks: number; openedAt: number; refreshEnd: number }[]
  private activeCycles = 0

  constructor(
    private readonly device: Device,
    ranks: number,
  ) {
    this.ranks = Array.from({ length: ranks }, () => ({ openBanks: 0, openedAt: 0, refreshEnd: 0 }))
  }

  record(cycle: number, command: Command, bank: number): void {
    const rank = this.ranks[Math.floor(bank / banksPerRank(this.device))]!
    if (command === RD) this.counts.reads++
    else if (command === WR) this.counts.writes++
    else if (command === ACT) {
      this.counts.activates++
      if (rank.openBanks++ === 0) rank.openedAt = cycle
    } else if (command === PRE || command === PREA) {
      const closed = command === PRE ? 1 : rank.openBanks
      this.counts.precharges += closed
      rank.openBanks -= closed
      if (closed > 0 && rank.openBanks === 0) this.activeCycles += cycle - rank.openedAt
    } else {
      const { RFC, RP } = this.device.timingCycles
      this.counts.refreshes++
      this.activeCycles += RFC - RP
      rank.refreshEnd = cycle + RFC - RP
    }
  }

  /** The totals from cycle 0 to `end`. */
  until(end: number): Activity {
    let { activeCycles } = this
    for (const { openBanks, openedAt, refreshEnd } of this.ranks) {
      if (openBanks > 0) activeCycles += end - openedAt
      activeCycles -= Math.max(0, refreshEnd - end)
    }
    const prechargedCycles = end * this.ranks.length - activeCycles
    return { ...this.counts, activeCycles, prechargedCycles }
  }
}
