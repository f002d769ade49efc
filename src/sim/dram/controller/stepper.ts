import { ActivityCounter } from '../energy/activity'
import type { Channel } from './channel'
import {
  ACT,
  type Command,
  type CommandListener,
  PRE,
  PREA,
  RD,
  RDA,
  REF,
  WR,
  WRA,
} from '../standards/commands'
import { STANDARDS } from '../standards/standards'
import { type BankCounts, type ChannelStats, perOutcome, rowTotals } from '../stats'
import { banksPerRank, type DramSystem, ranksPerChannel, writeWatermarks } from '../system'
import { TimingState } from './timing-state'

const CLOSED = -1

/** The command bus that a choice is for. */
type Bus = 'shared' | 'column' | 'row'

/** A slot for a request. Slots are reused. */
class Request {
  write = false
  bank = 0
  row = 0
  column = 0
  acceptedAt = 0
  classified = false
}

/**
 * The plain twin of the fast engine: a controller that looks at its queues one cycle at a time, and
 * skips the cycles in which no command can be legal. docs/dram.md states its rules.
 */
export class ReferenceStepper implements Channel {
  readonly reachedMarks: number[] = []
  metWrite = false
  private readonly timing: TimingState
  private readonly activity: ActivityCounter
  private readonly openRows: Int32Array
  private readonly rankSize: number
  private readonly buses: readonly Bus[]
  private readonly watermarks: { high: number; low: number }

  // Each queue is oldest first. A request moves to `activated` when its ACT issues.
  private readonly reads: Request[] = []
  private readonly writes: Request[] = []
  private readonly activated: Request[] = []
  private readonly spare: Request[] = []
  private writing = false
  /** The ranks that wait for a refresh. */
  private readonly refreshes: number[] = []
  private nextRefresh: number

  private cycle = 0
  private nextAccept = 0
  /** After a cycle without a command: the next one in which anything can change. */
  private wakeAt = 0
  private dataEnd = 0
  private readonly counts = {
    reads: 0,
    writes: 0,
    readLatencyCycles: 0,
  }
  private readonly outcomes: BankCounts
  private done = 0
  private lastDone = 0
  private readonly waitingMarks: number[] = []

  constructor(
    private readonly system: DramSystem,
    private readonly listener?: CommandListener,
  ) {
    const { device } = system
    const ranks = ranksPerChannel(system)
    this.timing = new TimingState(device, ranks)
    this.activity = new ActivityCounter(device, ranks)
    this.rankSize = banksPerRank(device)
    this.openRows = new Int32Array(ranks * this.rankSize).fill(CLOSED)
    this.outcomes = perOutcome(() => Array.from(this.openRows, () => 0))
    this.buses = STANDARDS[device.standard].twoBuses ? ['column', 'row'] : ['shared']
    this.watermarks = writeWatermarks(system)
    this.nextRefresh = system.refresh ? device.timingCycles.REFI : Infinity
  }

  offer(bank: number, row: number, column: number, write: boolean, notBefore: number): number {
    this.advanceTo(Math.max(notBefore, this.nextAccept))
    const queue = write ? this.writes : this.reads
    const pending = this.writes.some(
      (other) => other.bank === bank && other.row === row && other.column === column,
    )
    while (!pending && queue.length === (write ? this.system.writeQueue : this.system.readQueue))
      this.step(Infinity)
    this.counts[write ? 'writes' : 'reads']++
    this.metWrite = pending
    if (pending) {
      // A queued write answers a read in one cycle, and absorbs another write.
      if (!write) this.counts.readLatencyCycles++
      this.finishOne()
    } else {
      const request = this.spare.pop() ?? new Request()
      request.write = write
      request.bank = bank
      request.row = row
      request.column = column
      request.acceptedAt = this.cycle
      request.classified = false
      queue.push(request)
    }
    this.nextAccept = this.cycle + 1
    return this.cycle
  }

  advanceTo(cycle: number): void {
    while (this.cycle < cycle) this.step(cycle)
  }

  finish(): number {
    while (this.reads.length + this.writes.length + this.activated.length > 0) this.step(Infinity)
    return Math.max(this.cycle, this.dataEnd)
  }

  stats(): ChannelStats {
    const { cycle, counts, outcomes } = this
    return {
      cycles: cycle,
      ...counts,
      ...rowTotals(outcomes),
      activity: this.activity.until(cycle),
    }
  }

  bankCounts(): BankCounts {
    return this.outcomes
  }

  mark(): void {
    this.waitingMarks.push(this.counts.reads + this.counts.writes)
    this.reachMarks()
  }

  /** Runs one cycle. If no command issues, skips the idle cycles after it, up to `limit`. */
  private step(limit: number): void {
    if (++this.cycle === this.nextRefresh) {
      for (let rank = 0; rank < ranksPerChannel(this.system); rank++) this.refreshes.push(rank)
      this.nextRefresh += this.system.device.timingCycles.REFI
    }
    this.wakeAt = this.nextRefresh
    let issued = false
    for (const bus of this.buses) issued = this.issueOn(bus) || issued
    if (!issued) this.cycle = Math.min(limit, this.wakeAt - 1)
  }

  private issueOn(bus: Bus): boolean {
    if (bus !== 'row' && this.issueFrom(this.activated, bus)) return true
    if (this.refreshes.length > 0) return bus !== 'column' && this.refresh()
    const { high, low } = this.watermarks
    this.writing = this.reads.length === 0 || this.writes.length > (this.writing ? low - 1 : high)
    return this.issueFrom(this.writing ? this.writes : this.reads, bus)
  }

  private issueFrom(queue: Request[], bus: Bus): boolean {
    const { scheduler, pagePolicy } = this.system
    const visible = scheduler === 'fcfs' ? Math.min(1, queue.length) : queue.length
    let chosen = -1
    for (let index = 0; index < visible; index++) {
      const request = queue[index]!
      const command = this.nextCommand(request)
      const isColumn = command !== ACT && command !== PRE
      if (bus === (isColumn ? 'row' : 'column')) continue
      // A closed page belongs to the request that opened it.
      if (pagePolicy === 'closed' && command !== ACT && queue !== this.activated) continue
      if (command === PRE && this.mustStayOpen(request.bank, queue)) continue
      if (!this.isLegal(command, request.bank)) continue
      if (scheduler !== 'fr-fcfs' || isColumn) {
        chosen = index
        break
      }
      if (chosen < 0) chosen = index
    }
    if (chosen >= 0) this.advance(queue, chosen)
    return chosen >= 0
  }

  private nextCommand({ bank, row, write }: Request): Command {
    const open = this.openRows[bank]
    if (open !== row) return open === CLOSED ? ACT : PRE
    if (this.system.pagePolicy === 'closed') return write ? WRA : RDA
    return write ? WR : RD
  }

  private mustStayOpen(bank: number, queue: readonly Request[]): boolean {
    const hits = (request: Request): boolean =>
      request.bank === bank && request.row === this.openRows[bank]
    return this.activated.some(hits) || (this.system.scheduler === 'fr-fcfs' && queue.some(hits))
  }

  private isLegal(command: Command, bank: number): boolean {
    const earliest = this.timing.earliest(command, bank)
    if (earliest <= this.cycle) return true
    this.wakeAt = Math.min(this.wakeAt, earliest)
    return false
  }

  /** Issues a request's next command. */
  private advance(queue: Request[], index: number): void {
    const request = queue[index]!
    const command = this.nextCommand(request)
    if (!request.classified) {
      const outcome = command === ACT ? 'misses' : command === PRE ? 'conflicts' : 'hits'
      this.outcomes[outcome][request.bank]!++
      request.classified = true
    }
    this.issue(command, request.bank, request.row, request.column)
    this.openRows[request.bank] = command === PRE || command >= RDA ? CLOSED : request.row
    if (command === PRE) return
    queue.splice(index, 1)
    if (command === ACT) {
      const older = this.activated.findLastIndex(
        ({ acceptedAt }) => acceptedAt < request.acceptedAt,
      )
      this.activated.splice(older + 1, 0, request)
      return
    }
    if (!request.write) {
      const { CL, BL } = this.system.device.timingCycles
      this.dataEnd = this.cycle + CL + BL
      this.counts.readLatencyCycles += this.dataEnd - request.acceptedAt
    }
    this.spare.push(request)
    this.finishOne()
  }

  private refresh(): boolean {
    const first = this.refreshes[0]! * this.rankSize
    const end = first + this.rankSize
    if (this.activated.some(({ bank }) => bank >= first && bank < end)) return false
    const rows = this.openRows.subarray(first, end)
    const command = rows.some((row) => row !== CLOSED) ? PREA : REF
    if (!this.isLegal(command, first)) return false
    this.issue(command, first, 0, 0)
    if (command === PREA) rows.fill(CLOSED)
    else this.refreshes.shift()
    return true
  }

  private issue(command: Command, bank: number, row: number, column: number): void {
    this.timing.issue(command, bank, this.cycle)
    this.activity.record(this.cycle, command, bank)
    this.listener?.(this.cycle, command, bank, row, column)
  }

  private finishOne(): void {
    this.done++
    this.lastDone = this.cycle
    this.reachMarks()
  }

  private reachMarks(): void {
    while (this.waitingMarks.length > 0 && this.waitingMarks[0]! <= this.done) {
      this.waitingMarks.shift()
      this.reachedMarks.push(this.lastDone)
    }
  }
}
