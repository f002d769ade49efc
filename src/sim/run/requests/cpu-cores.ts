import { InputError } from '../../base/errors'
import { Core, type CpuSettings } from '../../chip/core'
import { type CommandListener, RD, RDA } from '../../dram/standards/commands'
import type { MappedDram } from '../../dram/mapped-dram'
import type { RequestBatch } from '../../workload/trace/batch'
import { LATEST_ARRIVAL } from '../../workload/trace/parser'

/** USIMM's CPU cycles for a read that a queued write answers. */
const FORWARDING_CYCLES = 10

export interface Program {
  readonly name: string
  /** Its requests, with DRAM addresses. A batch must not change until the next is asked for. */
  readonly batches: AsyncIterator<RequestBatch, void>
}

interface Thread extends Program {
  readonly core: Core
  batch: RequestBatch | undefined
  index: number
  /** The CPU cycle of its next access; Infinity while it waits for data, and after its last. */
  due: number
}

/**
 * Runs CPU cores and the DRAM on one clock: a core stalls on its reads, and the DRAM idles while
 * cores compute.
 */
export class ClosedLoop {
  /** The reads that wait for their command, oldest first. */
  private readonly reads: {
    thread: Thread
    handle: number
    bank: number
    row: number
    column: number
  }[] = []
  private threads: Thread[] = []
  private cpuPerDram = 1
  private readCycles = 0
  /** The DRAM cycle up to which all commands have issued. */
  private now = 0
  private nextEntry = 0

  constructor(private readonly cpu: CpuSettings) {}

  /**
   * Learns when each read is served. The DRAM that is given to `run` must call it for every
   * command.
   */
  readonly listener: CommandListener = (cycle, command, bank, row, column) => {
    if (command !== RD && command !== RDA) return
    const index = this.reads.findIndex(
      (read) => read.column === column && read.row === row && read.bank === bank,
    )
    const { thread, handle } = this.reads.splice(index, 1)[0]!
    thread.core.deliver(handle, this.cpuCycle(cycle + this.readCycles))
  }

  /** Returns the CPU cycle in which the last instruction retires. */
  async run(programs: readonly Program[], dram: MappedDram): Promise<number> {
    const { tCkNs, timingCycles } = dram.system.device
    this.cpuPerDram = (tCkNs * this.cpu.clockMHz) / 1000
    this.readCycles = timingCycles.CL + timingCycles.BL
    this.threads = programs.map((program) => {
      return { ...program, core: new Core(this.cpu), batch: undefined, index: 0, due: Infinity }
    })
    for (const thread of this.threads) await this.refill(thread)
    for (let thread = this.next(dram); thread; thread = this.next(dram)) {
      this.access(thread, dram)
      if (++thread.index < thread.batch!.count) this.load(thread)
      else await this.refill(thread)
    }
    dram.engine.drain()
    return Math.max(...this.threads.map(({ core }) => core.finish()))
  }

  /**
   * The thread whose next access comes first. The DRAM is advanced until no stalled thread could
   * wake before it.
   */
  private next({ engine }: MappedDram): Thread | undefined {
    for (;;) {
      let first: Thread | undefined
      let waiting = false
      for (const thread of this.threads) {
        if (!thread.batch) continue
        if (thread.due === Infinity) thread.due = thread.core.advance()
        waiting ||= thread.due === Infinity
        if (!first || thread.due < first.due) first = thread
      }
      // A read whose command has not issued yet cannot return data before this cycle.
      const safe = this.now + this.readCycles
      if (!waiting || first!.due / this.cpuPerDram <= safe) return first
      engine.catchUp((this.now = safe))
    }
  }

  private access(thread: Thread, dram: MappedDram): void {
    const { core, index, due } = thread
    const { addresses, writes, lines } = thread.batch!
    const write = writes[index] === 1
    const arrival = Math.floor(due / this.cpuPerDram)
    if (arrival > LATEST_ARRIVAL) {
      throw new InputError(
        `${thread.name}:${lines[index]}: The instructions so far last more than 2^38 DRAM cycles, the limit.`,
      )
    }
    const handle = core.access(due, write)
    this.now = dram.offer(addresses[index]!, write, arrival)
    // A core stalls on a full queue, but not on the channel's limit of one new request a cycle.
    if (this.now > Math.max(arrival, this.nextEntry)) core.stall(this.cpuCycle(this.now))
    this.nextEntry = this.now + 1
    const { bank, row, column } = dram.engine.decoder
    if (!write && dram.engine.metWrite) core.deliver(handle, due + FORWARDING_CYCLES)
    else if (!write) this.reads.push({ thread, handle, bank, row, column })

    const exchange = dram.exchange()
    if (!exchange) return
    this.now = exchange.until
    for (const other of this.threads) {
      // A core that is computing has been simulated ahead of this cycle, but must lose the time
      // too.
      const computes = other !== thread && other.due < Infinity
      if (computes) other.core.stall(other.due + this.cpuCycle(exchange.cycles))
      other.core.stall(this.cpuCycle(exchange.until))
      other.due = Infinity
    }
  }

  private load(thread: Thread): void {
    thread.core.plainAhead = thread.batch!.gaps[thread.index]!
    thread.due = Infinity
  }

  private async refill(thread: Thread): Promise<void> {
    const { done, value } = await thread.batches.next()
    thread.batch = done ? undefined : value
    thread.index = 0
    if (!done) this.load(thread)
  }

  private cpuCycle(dramCycle: number): number {
    return Math.ceil(dramCycle * this.cpuPerDram)
  }
}
