import type { RequestRuns } from '../layout/requests'
import { AddressDecoder } from '../mapping/decoder'
import type { BitMatrix } from '../mapping/mapping'
import { ActivityCounter } from './activity'
import { ACT, type Command, type CommandListener, PRE, PREA, RD, REF, WR } from './commands'
import type { DramEngine, DramStats } from './engine'
import { banksPerRank, type DramSystem } from './system'
import { TimingState } from './timing-state'

const QUEUE_SIZE = 32
/** Writing starts above the first number of queued writes, and gives way to reads below the second. */
const WRITES_HIGH = 25
const WRITES_LOW = 6
const CLOSED = -1

/** A slot for a request. Slots are reused. */
class Request {
  burst = 0
  write = false
  bank = 0
  row = 0
  column = 0
  acceptedAt = 0
  classified = false
}

/**
 * The plain DRAM engine: an open-page controller that looks at its queues one cycle at a time, and
 * skips the cycles in which no command can be legal. docs/dram.md states its rules.
 */
export class ReferenceStepper implements DramEngine {
  private readonly decoder: AddressDecoder
  private readonly timing: TimingState
  private readonly activity: ActivityCounter
  private readonly openRows: Int32Array
  private readonly rankSize: number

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
  /** After a cycle without a command: the next one in which anything can change. */
  private wakeAt = 0
  private dataEnd = 0
  private readonly counts = {
    reads: 0,
    writes: 0,
    rowHits: 0,
    rowMisses: 0,
    rowConflicts: 0,
    readLatencyCycles: 0,
  }
  private done = 0
  private readonly waitingMarks: number[] = []
  private reachedMarks: number[] = []

  constructor(
    private readonly system: DramSystem,
    matrix: BitMatrix,
    private readonly listener?: CommandListener,
  ) {
    this.decoder = new AddressDecoder(matrix)
    this.timing = new TimingState(system)
    this.activity = new ActivityCounter(system.device, system.ranks)
    this.rankSize = banksPerRank(system.device)
    this.openRows = new Int32Array(system.ranks * this.rankSize).fill(CLOSED)
    this.nextRefresh = system.device.timingCycles.REFI
  }

  serve({ count, starts, ends, write }: RequestRuns): void {
    for (let run = 0; run < count; run++) {
      for (let burst = starts[run]!; burst < ends[run]!; burst++) {
        while (!this.accept(burst, write)) this.tickOrSkip()
        this.tick()
      }
    }
  }

  mark(): void {
    this.waitingMarks.push(this.counts.reads + this.counts.writes)
    this.reachMarks()
  }

  takeMarks(): number[] {
    const marks = this.reachedMarks
    this.reachedMarks = []
    return marks
  }

  drain(): DramStats {
    while (this.reads.length + this.writes.length + this.activated.length > 0) this.tickOrSkip()
    while (this.cycle < this.dataEnd) this.tick()
    return { cycles: this.cycle, ...this.counts, activity: this.activity.until(this.cycle) }
  }

  private accept(burst: number, write: boolean): boolean {
    const queue = write ? this.writes : this.reads
    if (this.writes.some((queued) => queued.burst === burst)) {
      // A queued write answers a read in one cycle, and absorbs another write.
      if (!write) this.counts.readLatencyCycles++
      this.finishOne()
    } else if (queue.length < QUEUE_SIZE) {
      const request = this.spare.pop() ?? new Request()
      this.decoder.decode(burst)
      request.burst = burst
      request.write = write
      request.bank = this.decoder.bank
      request.row = this.decoder.row
      request.column = this.decoder.column
      request.acceptedAt = this.cycle
      request.classified = false
      queue.push(request)
    } else return false
    this.counts[write ? 'writes' : 'reads']++
    return true
  }

  private tickOrSkip(): void {
    if (!this.tick()) this.cycle = this.wakeAt - 1
  }

  /** Advances one cycle, and says whether a command issued. */
  private tick(): boolean {
    if (++this.cycle === this.nextRefresh) {
      for (let rank = 0; rank < this.system.ranks; rank++) this.refreshes.push(rank)
      this.nextRefresh += this.system.device.timingCycles.REFI
    }
    this.wakeAt = this.nextRefresh
    if (this.issueFrom(this.activated)) return true
    if (this.refreshes.length > 0) return this.refresh()
    const noReads = this.reads.length === 0
    this.writing = noReads || this.writes.length > (this.writing ? WRITES_LOW - 1 : WRITES_HIGH)
    return this.issueFrom(this.writing ? this.writes : this.reads)
  }

  private issueFrom(queue: Request[]): boolean {
    const { scheduler } = this.system
    const visible = scheduler === 'fcfs' ? Math.min(1, queue.length) : queue.length
    let chosen = -1
    for (let index = 0; index < visible; index++) {
      const request = queue[index]!
      const command = this.nextCommand(request)
      if (command === PRE && this.mustStayOpen(request.bank, queue)) continue
      if (!this.isLegal(command, request.bank)) continue
      if (scheduler !== 'fr-fcfs' || command === RD || command === WR) {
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
    if (open === row) return write ? WR : RD
    return open === CLOSED ? ACT : PRE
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
      this.counts[command === ACT ? 'rowMisses' : command === PRE ? 'rowConflicts' : 'rowHits']++
      request.classified = true
    }
    this.issue(command, request.bank, request.row, request.column)
    this.openRows[request.bank] = command === PRE ? CLOSED : request.row
    if (command === PRE) return
    queue.splice(index, 1)
    if (command === ACT) {
      const older = this.activated.findLastIndex(
        ({ acceptedAt }) => acceptedAt < request.acceptedAt,
      )
      this.activated.splice(older + 1, 0, request)
      return
    }
    if (command === RD) {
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
    this.reachMarks()
  }

  private reachMarks(): void {
    while (this.waitingMarks.length > 0 && this.waitingMarks[0]! <= this.done) {
      this.waitingMarks.shift()
      this.reachedMarks.push(this.cycle)
    }
  }
}
