import kernelBase64 from '../../../../generated/kernel.base64?raw'
import type { AddressDecoder } from '../../mapping/decoder'
import type { RequestBatch } from '../../workload/trace/batch'
import type { BulkChannel } from '../controller/channel'
import type { CommandListener } from '../standards/commands'
import { type BankCounts, type ChannelStats, sumRowOutcomes } from '../stats'
import { banksPerChannel, type DramSystem, ranksPerChannel } from '../system'
import { BANK_COUNT_WORDS, COUNT_WORDS, FOR_WRITES } from './layout'
import { buildDelayTable, buildPlaceTable, buildSettingsTable } from './tables'

type Region =
  'SETTINGS' | 'DELAYS' | 'IMAGES' | 'COUNTS' | 'BANK_COUNTS' | 'ADDRESSES' | 'ARRIVALS' | 'WRITES'

/** The exports of assembly/index.ts. */
interface Kernel extends Record<Region, { value: number }> {
  memory: WebAssembly.Memory
  init(): void
  offer(bank: number, row: number, column: number, write: number, notBefore: number): number
  metWrite(): number
  serveRun(start: number, end: number, write: number): void
  serveBatch(count: number): void
  advanceTo(cycle: number): void
  finish(): number
  cycles(): number
  accepted(): number
  activeCycles(): number
  checkMarks(): void
}

let compiled: WebAssembly.Module | undefined

/** One channel in WebAssembly. It issues the same commands as `ReferenceStepper`. */
class FastChannel implements BulkChannel {
  readonly reachedMarks: number[] = []
  private readonly waitingMarks: number[] = []
  private readonly kernel: Kernel

  constructor(
    private readonly system: DramSystem,
    tables: Record<'DELAYS' | 'IMAGES', Int32Array>,
    listener: CommandListener | undefined,
  ) {
    compiled ??= new WebAssembly.Module(
      Uint8Array.from(atob(kernelBase64), (byte) => byte.charCodeAt(0)),
    )
    const reachMarks = (done: number, cycle: number): number => {
      while ((this.waitingMarks[0] ?? Infinity) <= done) {
        this.waitingMarks.shift()
        this.reachedMarks.push(cycle)
      }
      return this.waitingMarks[0] ?? Number.MAX_SAFE_INTEGER
    }
    const host = { logCommand: listener ?? (() => {}), reachMarks }
    this.kernel = new WebAssembly.Instance(compiled, { host }).exports as unknown as Kernel
    new Int32Array(...this.region('SETTINGS')).set(
      buildSettingsTable(system, listener !== undefined),
    )
    new Int32Array(...this.region('DELAYS')).set(tables.DELAYS)
    new Int32Array(...this.region('IMAGES')).set(tables.IMAGES)
    this.kernel.init()
  }

  offer(bank: number, row: number, column: number, write: boolean, notBefore: number): number {
    return this.kernel.offer(bank, row, column, Number(write), notBefore)
  }

  get metWrite(): boolean {
    return this.kernel.metWrite() !== 0
  }

  serveRun(start: number, end: number, write: boolean): void {
    this.kernel.serveRun(start, end, Number(write))
  }

  serveBatch({ count, addresses, arrivals, writes }: RequestBatch): void {
    new Float64Array(...this.region('ADDRESSES')).set(addresses.subarray(0, count))
    new Float64Array(...this.region('ARRIVALS')).set(arrivals.subarray(0, count))
    new Uint8Array(...this.region('WRITES')).set(writes.subarray(0, count))
    this.kernel.serveBatch(count)
  }

  advanceTo(cycle: number): void {
    this.kernel.advanceTo(cycle)
  }

  finish(): number {
    return this.kernel.finish()
  }

  mark(): void {
    if (this.waitingMarks.push(this.kernel.accepted()) === 1) this.kernel.checkMarks()
  }

  stats(): ChannelStats {
    const counts = new BigInt64Array(...this.region('COUNTS'))
    const read = (word: number): number => Number(counts[word])
    const cycles = this.kernel.cycles()
    const activeCycles = this.kernel.activeCycles()
    return {
      cycles,
      reads: read(COUNT_WORDS.ACCEPTED),
      writes: read(COUNT_WORDS.ACCEPTED + FOR_WRITES),
      ...sumRowOutcomes(this.bankCounts()),
      readLatencyCycles: read(COUNT_WORDS.READ_LATENCY_SUM),
      activity: {
        activates: read(COUNT_WORDS.ACTIVATES),
        precharges: read(COUNT_WORDS.PRECHARGES),
        reads: read(COUNT_WORDS.BURSTS),
        writes: read(COUNT_WORDS.BURSTS + FOR_WRITES),
        refreshes: read(COUNT_WORDS.REFRESHES),
        activeCycles,
        prechargedCycles: cycles * ranksPerChannel(this.system) - activeCycles,
      },
    }
  }

  bankCounts(): BankCounts {
    const counts = new BigInt64Array(...this.region('BANK_COUNTS'))
    const length = banksPerChannel(this.system)
    const { ROW_HITS, ROW_MISSES, ROW_CONFLICTS, BANK_COUNT_ENTRY } = BANK_COUNT_WORDS
    const read = (word: number): number[] =>
      Array.from({ length }, (_, bank) => Number(counts[bank * BANK_COUNT_ENTRY + word]))
    return { hits: read(ROW_HITS), misses: read(ROW_MISSES), conflicts: read(ROW_CONFLICTS) }
  }

  private region(name: Region): [buffer: ArrayBuffer, offset: number] {
    return [this.kernel.memory.buffer, this.kernel[name].value]
  }
}

/** Creates a channel in WebAssembly for each listener. The kernel must implement the system's policies. */
export function createFastChannels(
  system: DramSystem,
  decoder: AddressDecoder,
  listeners: readonly (CommandListener | undefined)[],
): BulkChannel[] {
  const tables = { DELAYS: buildDelayTable(system), IMAGES: buildPlaceTable(decoder) }
  return listeners.map((listener) => new FastChannel(system, tables, listener))
}
