import {
  ACT,
  type Command,
  type CommandListener,
  PRE,
  RD,
  RDA,
  WR,
  WRA,
} from '../standards/commands'
import { STANDARDS } from '../standards/standards'
import { type BankCounts, buildBankCounts, type ChannelStats, sumRowOutcomes } from '../stats'
import type { DramSystem } from '../system'
import { Banks } from './banks'
import type { Channel } from './channel'
import type { PagePolicy } from './page-policy'
import { PAGE_POLICIES, SCHEDULERS } from './policies'
import { Progress } from './progress'
import { Queues, type Slot } from './queues'
import { coversBank, RefreshQueue } from './refresh-queue'
import type { Request } from './request'
import type { Scheduler, SchedulerView } from './scheduler'

/** A command bus. HBM has one for column commands and one for row commands. */
type Bus = 'shared' | 'column' | 'row'

/** If no request finishes in this time, the policies are deadlocked. It is 16 of the longest tREFI. */
const DEADLOCK_CYCLES = 2 ** 28

/**
 * A controller that looks at its queues one cycle at a time, and skips the cycles in which no command
 * can be legal. It runs any policies, and is the kernel's plain twin. docs/dram.md states its rules.
 */
export class ReferenceStepper implements Channel, SchedulerView {
  metWrite = false
  private readonly scheduler: Scheduler
  private readonly pagePolicy: PagePolicy
  private readonly refreshes: RefreshQueue
  private readonly queues: Queues
  private readonly banks: Banks
  private readonly buses: readonly Bus[]
  private readonly progress = new Progress()
  private readonly counts = { reads: 0, writes: 0, readLatencyCycles: 0 }
  private readonly outcomes: BankCounts

  private cycle = 0
  private nextAccept = 0
  /** After a cycle without a command: the next one in which anything can change. */
  private wakeAt = 0
  private dataEnd = 0
  /** The bus that the scheduler is picking for, and whether among the activated requests. */
  private bus: Bus = 'shared'
  private pickingActivated = false
  /** The request last found ready during this pick, which need not be checked again. */
  private lastReady: Request | undefined = undefined

  constructor(
    private readonly system: DramSystem,
    listener?: CommandListener,
  ) {
    this.scheduler = SCHEDULERS.get(system.scheduler)
    this.pagePolicy = PAGE_POLICIES.get(system.pagePolicy)
    this.refreshes = new RefreshQueue(system)
    this.queues = new Queues(system)
    this.banks = new Banks(system, listener)
    this.buses = STANDARDS[system.device.standard].twoBuses ? ['column', 'row'] : ['shared']
    this.outcomes = buildBankCounts(() => Array.from(this.banks.openRows, () => 0))
  }

  offer(bank: number, row: number, column: number, write: boolean, notBefore: number): number {
    this.advanceTo(Math.max(notBefore, this.nextAccept))
    this.metWrite = this.queues.hasWriteTo(bank, row, column)
    this.counts[write ? 'writes' : 'reads']++
    if (this.metWrite) {
      // A queued write answers a read in one cycle, and absorbs another write.
      if (!write) this.counts.readLatencyCycles++
      this.progress.finishRequest(this.cycle)
    } else {
      while (this.queues.isFull(write)) this.stepWhileBusy()
      this.queues.add(bank, row, column, write, this.cycle)
    }
    this.nextAccept = this.cycle + 1
    return this.cycle
  }

  advanceTo(cycle: number): void {
    while (this.cycle < cycle) this.step(cycle)
  }

  finish(): number {
    while (!this.queues.isEmpty) this.stepWhileBusy()
    return Math.max(this.cycle, this.dataEnd)
  }

  stats(): ChannelStats {
    const { cycle, counts, outcomes } = this
    const activity = this.banks.activity.until(cycle)
    return { cycles: cycle, ...counts, ...sumRowOutcomes(outcomes), activity }
  }

  bankCounts(): BankCounts {
    return this.outcomes
  }

  mark(): void {
    this.progress.mark(this.counts.reads + this.counts.writes)
  }

  get reachedMarks(): number[] {
    return this.progress.reachedMarks
  }

  isHit({ bank, row }: Request): boolean {
    return this.banks.openRows[bank] === row
  }

  isReady(request: Request): boolean {
    // Most requests fail on timing, which is the cheapest test. RDA and WRA are never legal sooner
    // than RD and WR.
    if (!this.isLegal(this.banks.findNeededCommand(request), request.bank)) return false
    if (!this.mayIssue(request)) return false
    this.lastReady = request
    return true
  }

  /** Whether the bus, the page policy and the refreshes allow a request's next command now. */
  private mayIssue(request: Request): boolean {
    const { bank } = request
    const command = this.findNextCommand(request)
    if (this.bus === (command === ACT || command === PRE ? 'column' : 'row')) return false
    if (!this.pickingActivated) {
      if (command !== ACT && !this.pagePolicy.sharesRows) return false
      if (this.refreshes.oldest && this.refreshes.blocksBank(bank)) return false
      const closesRow = command === PRE || command === RDA || command === WRA
      if (closesRow && this.queues.isActivated(bank)) return false
    }
    return this.isLegal(command, bank)
  }

  private stepWhileBusy(): void {
    this.step(Infinity)
    if (this.cycle - Math.max(this.progress.lastFinishedAt, this.nextAccept) < DEADLOCK_CYCLES)
      return
    const { scheduler, pagePolicy, refreshPolicy } = this.system
    throw new Error(
      `The controller serves no more requests under ${scheduler}, ${pagePolicy} pages and ${refreshPolicy} refresh.`,
    )
  }

  /** Runs one cycle. If no command issues, skips the idle cycles after it, up to `limit`. */
  private step(limit: number): void {
    if (++this.cycle === this.refreshes.nextRoundAt) this.refreshes.startRound()
    this.wakeAt = this.refreshes.nextRoundAt
    let issued = false
    for (const bus of this.buses) issued = this.issueOn(bus) || issued
    if (!issued) this.cycle = Math.min(limit, this.wakeAt - 1)
  }

  private issueOn(bus: Bus): boolean {
    this.bus = bus
    if (bus !== 'row' && this.issueFrom(this.queues.activated)) return true
    if (bus !== 'column' && this.issueRefresh()) return true
    return !this.refreshes.blocksChannel && this.issueFrom(this.queues.chooseQueue())
  }

  /** Issues the next command of the request that the scheduler picks, if it picks one. */
  private issueFrom(queue: Slot[]): boolean {
    if (queue.length === 0) return false
    this.pickingActivated = queue === this.queues.activated
    this.lastReady = undefined
    const picked = this.scheduler.pick(queue, this)
    if (!picked) return false
    const index = (queue as readonly Request[]).indexOf(picked)
    if (index < 0 || (picked !== this.lastReady && !this.isReady(picked)))
      throw new Error(`The scheduler ${this.scheduler.name} picked a request that is not ready.`)
    this.issueNextCommand(queue, index)
    return true
  }

  /** The command that a request needs, as RDA or WRA if the page policy closes its row. */
  private findNextCommand(request: Request): Command {
    const command = this.banks.findNeededCommand(request)
    if (command === RD && this.closesRow(request, this.queues.reads)) return RDA
    if (command === WR && this.closesRow(request, this.queues.writes)) return WRA
    return command
  }

  /** A row that nobody else may use is always closed, or its bank would wait for a refresh. */
  private closesRow(request: Request, queue: readonly Request[]): boolean {
    const { pagePolicy } = this
    return !pagePolicy.sharesRows || pagePolicy.closesRow(request, queue)
  }

  /** Whether the timings allow a command now. If not, the controller wakes when they do. */
  private isLegal(command: Command, bank: number): boolean {
    const earliest = this.banks.timing.earliest(command, bank)
    if (earliest <= this.cycle) return true
    if (earliest < this.wakeAt) this.wakeAt = earliest
    return false
  }

  private issueNextCommand(queue: Slot[], index: number): void {
    const request = queue[index]!
    const command = this.findNextCommand(request)
    if (!request.classified) {
      const outcome = command === ACT ? 'misses' : command === PRE ? 'conflicts' : 'hits'
      this.outcomes[outcome][request.bank]!++
      request.classified = true
    }
    this.banks.issue(this.cycle, command, request.bank, request.row, request.column)
    if (command === PRE) return
    if (command === ACT) return this.queues.moveToActivated(queue, index)
    if (!request.write) {
      const { CL, BL } = this.system.device.timingCycles
      this.dataEnd = this.cycle + CL + BL
      this.counts.readLatencyCycles += this.dataEnd - request.acceptedAt
    }
    this.queues.remove(queue, index)
    this.progress.finishRequest(this.cycle)
  }

  /** Closes the banks of the oldest refresh that is due, or refreshes them once they are closed. */
  private issueRefresh(): boolean {
    const refresh = this.refreshes.oldest
    if (!refresh || this.queues.activated.some(({ bank }) => coversBank(refresh, bank)))
      return false
    const mustClose = this.banks.isAnyOpen(refresh.firstBank, refresh.bankCount)
    const command = mustClose ? refresh.precharge : refresh.command
    if (!this.isLegal(command, refresh.firstBank)) return false
    this.banks.issue(this.cycle, command, refresh.firstBank, 0, 0)
    if (!mustClose) this.refreshes.finishOldest()
    return true
  }
}
