import { banksPerRank, type DramSystem, ranksPerChannel } from '../system'
import { REFRESH_POLICIES } from './policies'
import type { Refresh, RefreshedChannel, RefreshPolicy } from './refresh-policy'

export function coversBank({ firstBank, bankCount }: Refresh, bank: number): boolean {
  return bank >= firstBank && bank < firstBank + bankCount
}

/** The refreshes of one channel that are due and have not issued, oldest first. */
export class RefreshQueue {
  /** The cycle in which the next round falls due. Infinity without refresh. */
  nextRoundAt: number
  /** The refresh that issues next. */
  oldest: Refresh | undefined = undefined
  /** Whether every queued request of the channel must wait. */
  blocksChannel = false
  private readonly policy: RefreshPolicy
  private readonly channel: RefreshedChannel
  private readonly intervalCycles: number
  private readonly due: Refresh[] = []
  private round = 0

  constructor(system: DramSystem) {
    this.policy = REFRESH_POLICIES.get(system.refreshPolicy)
    this.channel = {
      timingCycles: system.device.timingCycles,
      ranks: ranksPerChannel(system),
      banksPerRank: banksPerRank(system.device),
    }
    this.intervalCycles = Math.max(1, Math.floor(this.policy.intervalCycles(this.channel)))
    this.nextRoundAt = system.refresh ? this.intervalCycles : Infinity
  }

  startRound(): void {
    this.due.push(...this.policy.listRefreshes(this.channel, this.round++))
    this.nextRoundAt += this.intervalCycles
    this.update()
  }

  finishOldest(): void {
    this.due.shift()
    this.update()
  }

  blocksBank(bank: number): boolean {
    return this.due.some((refresh) => coversBank(refresh, bank))
  }

  private update(): void {
    this.oldest = this.due[0]
    this.blocksChannel = this.due.some(({ blocks }) => blocks === 'channel')
  }
}
