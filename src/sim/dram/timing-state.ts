import { type Command, COMMAND_NAMES } from './commands'
import { type Rule, STANDARDS } from './standards'
import { banksPerRank, type DramSystem } from './system'

/** Applies a standard's rule table: the earliest cycle at which each command is legal. */
export class TimingState {
  /** By command, and then by bank. */
  private readonly earliestCycles: Float64Array[]
  /** By earlier command. `history` holds, for each rank, the cycles in the rule's window. */
  private readonly triggered: { rule: Rule; history: number[][] }[][]
  private readonly banks: number
  private readonly rankSize: number
  private readonly groupSize: number

  constructor({ device, ranks }: DramSystem) {
    this.rankSize = banksPerRank(device)
    this.groupSize = device.organisation.banksPerGroup
    this.banks = ranks * this.rankSize
    this.earliestCycles = COMMAND_NAMES.map(() => new Float64Array(this.banks))
    const rules = STANDARDS[device.standard].rules(device.timingCycles)
    this.triggered = COMMAND_NAMES.map((_, command) =>
      rules
        .filter((rule) => rule.earlier.some((earlier) => earlier === command))
        .map((rule) => ({ rule, history: Array.from({ length: ranks }, () => []) })),
    )
  }

  earliest(command: Command, bank: number): number {
    return this.earliestCycles[command]![bank]!
  }

  issue(command: Command, bank: number, cycle: number): void {
    const rank = Math.floor(bank / this.rankSize)
    const rankStart = rank * this.rankSize
    const rankEnd = rankStart + this.rankSize
    const groupStart = bank - (bank % this.groupSize)
    for (const { rule, history } of this.triggered[command]!) {
      const legal = (rule.window ? slide(history[rank]!, cycle, rule.window) : cycle) + rule.cycles
      if (rule.scope === 'bank') this.delay(rule, legal, bank, bank + 1)
      else if (rule.scope === 'bankgroup')
        this.delay(rule, legal, groupStart, groupStart + this.groupSize)
      else if (rule.scope === 'rank') this.delay(rule, legal, rankStart, rankEnd)
      else {
        this.delay(rule, legal, 0, rankStart)
        this.delay(rule, legal, rankEnd, this.banks)
      }
    }
  }

  private delay(rule: Rule, legal: number, firstBank: number, endBank: number): void {
    for (const later of rule.later) {
      const earliest = this.earliestCycles[later]!
      for (let bank = firstBank; bank < endBank; bank++) {
        if (earliest[bank]! < legal) earliest[bank] = legal
      }
    }
  }
}

/** Adds a cycle to a window, and returns the oldest one in it once it is full. */
function slide(history: number[], cycle: number, window: number): number {
  history.push(cycle)
  return history.length === window ? history.shift()! : -Infinity
}
