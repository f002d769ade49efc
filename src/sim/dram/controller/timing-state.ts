import { type Command, COMMANDS } from '../standards/commands'
import type { Device } from '../standards/device'
import { type Rule, buildTimingRules } from '../standards/rules'
import { banksPerRank } from '../system'

/** Applies a device's rule table to one channel: the earliest cycle at which each command is legal. */
export class TimingState {
  /** By command, and then by bank. */
  private readonly earliestCycles: Float64Array
  /** By earlier command. `history` holds, for each rank, the cycles in the rule's window. */
  private readonly triggered: { rule: Rule; history: number[][] }[][]
  private readonly banks: number
  private readonly rankSize: number
  private readonly groupSize: number

  constructor(device: Device, ranks: number, rules = buildTimingRules(device)) {
    this.rankSize = banksPerRank(device)
    this.groupSize = device.organisation.banksPerGroup
    this.banks = ranks * this.rankSize
    this.earliestCycles = new Float64Array(COMMANDS.length * this.banks)
    this.triggered = COMMANDS.map((command) =>
      rules
        .filter(
          ({ earlier, scope }) => earlier === command && (ranks > 1 || scope !== 'other-ranks'),
        )
        .map((rule) => ({
          rule,
          history: Array.from({ length: rule.window > 1 ? ranks : 0 }, () => []),
        })),
    )
  }

  earliest(command: Command, bank: number): number {
    return this.earliestCycles[command * this.banks + bank]!
  }

  issue(command: Command, bank: number, cycle: number): void {
    const rank = Math.floor(bank / this.rankSize)
    const rankStart = rank * this.rankSize
    const rankEnd = rankStart + this.rankSize
    const groupStart = bank - (bank % this.groupSize)
    for (const { rule, history } of this.triggered[command]!) {
      const { scope, later, window } = rule
      const legal = (window > 1 ? slide(history[rank]!, cycle, window) : cycle) + rule.cycles
      if (scope === 'bank') this.delay(later, legal, bank, bank + 1)
      else if (scope === 'bankgroup')
        this.delay(later, legal, groupStart, groupStart + this.groupSize)
      else if (scope === 'rank') this.delay(later, legal, rankStart, rankEnd)
      else if (scope === 'channel') this.delay(later, legal, 0, this.banks)
      else {
        this.delay(later, legal, 0, rankStart)
        this.delay(later, legal, rankEnd, this.banks)
      }
    }
  }

  private delay(command: Command, legal: number, firstBank: number, endBank: number): void {
    const earliest = this.earliestCycles
    const start = command * this.banks
    for (let index = start + firstBank; index < start + endBank; index++) {
      if (earliest[index]! < legal) earliest[index] = legal
    }
  }
}

/** Adds a cycle to a window, and returns the oldest one in it once it is full. */
function slide(history: number[], cycle: number, window: number): number {
  history.push(cycle)
  return history.length === window ? history.shift()! : -Infinity
}
