import { ACT, type Command, PRE, PREA, RD, RDA, REF } from '../standards/commands'
import type { Device } from '../standards/device'
import { banksPerRank } from '../system'

/** The counts that energy is computed from. Cycles are summed over the ranks. */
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

/** The cycles from a RDA and from a WRA to the closing of its bank, tRAS allowing. */
export function autoPrechargeDelays({ timingCycles: t }: Device): { read: number; write: number } {
  return { read: t.RTP, write: t.CWL + t.BL + t.WR }
}

/** Counts the commands of one channel, by DRAMPower 4.1's conventions. */
export class ActivityCounter {
  /** The cycle in which the last bank closed, or will. */
  lastClosing = 0
  private readonly counts = { activates: 0, precharges: 0, reads: 0, writes: 0, refreshes: 0 }
  /** A rank's latest active stretch runs from `since` to `until`, or on while a bank is open. */
  private readonly ranks: { openBanks: number; since: number; until: number }[]
  private readonly openedAt: Float64Array
  private readonly isOpen: Uint8Array
  private readonly rankSize: number
  private earlierStretches = 0

  constructor(
    private readonly device: Device,
    ranks: number,
  ) {
    this.rankSize = banksPerRank(device)
    this.ranks = Array.from({ length: ranks }, () => ({ openBanks: 0, since: 0, until: 0 }))
    this.openedAt = new Float64Array(ranks * this.rankSize)
    this.isOpen = new Uint8Array(ranks * this.rankSize)
  }

  record(cycle: number, command: Command, bank: number): void {
    const { RAS, RFC, RP } = this.device.timingCycles
    const rank = this.ranks[Math.floor(bank / this.rankSize)]!
    if (command === ACT || command === REF) {
      if (rank.openBanks === 0 && cycle >= rank.until) {
        this.earlierStretches += rank.until - rank.since
        rank.since = rank.until = cycle
      }
      this.counts[command === ACT ? 'activates' : 'refreshes']++
      if (command === REF) rank.until = Math.max(rank.until, cycle + RFC - RP)
      else {
        rank.openBanks += 1 - this.isOpen[bank]!
        this.isOpen[bank] = 1
        this.openedAt[bank] = cycle
      }
    } else if (command === PRE) this.close(bank, cycle)
    else if (command === PREA) {
      for (let index = 0; index < this.rankSize; index++) this.close(bank + index, cycle)
    } else {
      const reading = command === RD || command === RDA
      this.counts[reading ? 'reads' : 'writes']++
      if (command < RDA) return
      const delay = autoPrechargeDelays(this.device)[reading ? 'read' : 'write']
      this.close(bank, Math.max(cycle + delay, this.openedAt[bank]! + RAS))
    }
  }

  /** The totals from cycle 0 to `end`. */
  until(end: number): Activity {
    let activeCycles = this.earlierStretches
    for (const { openBanks, since, until } of this.ranks) {
      activeCycles += (openBanks > 0 ? end : Math.min(end, until)) - since
    }
    const prechargedCycles = end * this.ranks.length - activeCycles
    return { ...this.counts, activeCycles, prechargedCycles }
  }

  private close(bank: number, cycle: number): void {
    if (!this.isOpen[bank]) return
    const rank = this.ranks[Math.floor(bank / this.rankSize)]!
    this.isOpen[bank] = 0
    this.counts.precharges++
    rank.openBanks--
    rank.until = Math.max(rank.until, cycle)
    this.lastClosing = Math.max(this.lastClosing, cycle)
  }
}
