import { ActivityCounter } from '../energy/activity'
import {
  ACT,
  type Command,
  type CommandListener,
  PRE,
  PREA,
  RD,
  RDA,
  WR,
  WRA,
} from '../standards/commands'
import { buildAutoPrechargeRules, buildTimingRules } from '../standards/rules'
import { banksPerChannel, banksPerRank, type DramSystem, ranksPerChannel } from '../system'
import type { Request } from './request'
import { TimingState } from './timing-state'

/** In place of a row's number: the bank has no row open. */
const CLOSED = -1

/** The banks of one channel: which rows are open, when commands are legal, and what they have done. */
export class Banks {
  readonly openRows: Int32Array
  readonly timing: TimingState
  readonly activity: ActivityCounter
  private readonly rankSize: number

  constructor(
    system: DramSystem,
    private readonly listener?: CommandListener,
  ) {
    const { device } = system
    const ranks = ranksPerChannel(system)
    const rules = [...buildTimingRules(device), ...buildAutoPrechargeRules(device)]
    this.openRows = new Int32Array(banksPerChannel(system)).fill(CLOSED)
    this.timing = new TimingState(device, ranks, rules)
    this.activity = new ActivityCounter(device, ranks)
    this.rankSize = banksPerRank(device)
  }

  /** PRE if another row is open in the request's bank, ACT if none is, and otherwise RD or WR. */
  findNeededCommand({ bank, row, write }: Request): Command {
    const openRow = this.openRows[bank]
    if (openRow === row) return write ? WR : RD
    return openRow === CLOSED ? ACT : PRE
  }

  isAnyOpen(firstBank: number, count: number): boolean {
    return this.openRows.subarray(firstBank, firstBank + count).some((row) => row !== CLOSED)
  }

  issue(cycle: number, command: Command, bank: number, row: number, column: number): void {
    if (command === ACT) this.openRows[bank] = row
    else if (command === PREA) this.openRows.fill(CLOSED, bank, bank + this.rankSize)
    else if (command === PRE || command === RDA || command === WRA) this.openRows[bank] = CLOSED
    this.timing.issue(command, bank, cycle)
    this.activity.record(cycle, command, bank)
    this.listener?.(cycle, command, bank, row, column)
  }
}
