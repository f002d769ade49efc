import { AddressDecoder } from '../mapping/decoder'
import type { BitMatrix } from '../mapping/matrix'
import type { RequestBatch } from '../workload/trace/batch'
import type { BulkChannel, Channel } from './controller/channel'
import { ChannelUse } from './channel-use'
import type { CommandListener } from './standards/commands'
import { fastChannels } from './kernel/fast-channel'
import { type BankCounts, type DramStats, perOutcome, statsTogether } from './stats'
import { ReferenceStepper } from './controller/stepper'
import { banksPerChannel, type DramSystem } from './system'

/** While commands are logged, no channel gets further ahead of another than this. */
const LOG_STRIDE_CYCLES = 1 << 20

/** A DRAM system. Requests enter in order, and one that must wait holds up those behind it. */
export class DramEngine {
  /** It holds the place of the last request that was offered. */
  readonly decoder: AddressDecoder
  /** Only with several channels. */
  readonly channelUse: ChannelUse | undefined
  private readonly channels: Channel[]
  private readonly only: BulkChannel | undefined
  private readonly channelBanks: number
  /** The cycle in which the last request entered. */
  private cycle = 0
  private readonly moved = { exchanges: 0, exchangeCycles: 0 }
  private unsorted: Parameters<CommandListener>[] = []

  constructor(
    system: DramSystem,
    matrix: BitMatrix,
    /** Gets the commands in order of time, with banks numbered through the channels too. */
    private readonly listener?: CommandListener,
  ) {
    this.decoder = new AddressDecoder(matrix, system.device.organisation.pseudoChannels)
    this.channelBanks = banksPerChannel(system)
    const listeners = Array.from(
      { length: system.channels },
      (_, index): CommandListener | undefined =>
        listener && system.channels > 1
          ? (cycle, command, bank, ...place) =>
              this.unsorted.push([cycle, command, index * this.channelBanks + bank, ...place])
          : listener,
    )
    const fast =
      system.engine === 'fast' ? fastChannels(system, this.decoder, listeners) : undefined
    this.channels = fast ?? listeners.map((each) => new ReferenceStepper(system, each))
    this.channelUse =
      system.channels > 1 ? new ChannelUse(system.channels, system.readQueue) : undefined
    this.only = system.channels === 1 ? fast?.[0] : undefined
  }

  /** The addresses that the mapping reaches, in bursts. */
  get capacity(): number {
    return this.decoder.capacity
  }

  /** Consecutive bursts, which must lie below `capacity`. */
  serveRun(start: number, end: number, write: boolean): void {
    if (this.only) return this.only.serveRun(start, end, write)
    for (let burst = start; burst < end; burst++) this.offer(burst, write, 0)
  }

  /** The batch's addresses must be bursts below `capacity`. */
  serveBatch(batch: RequestBatch): void {
    if (this.only) return this.only.serveBatch(batch)
    const { count, addresses, writes, arrivals } = batch
    for (let i = 0; i < count; i++) this.offer(addresses[i]!, writes[i] === 1, arrivals[i]!)
  }

  /** Asks for the cycle by which each channel has done as many requests as it was given so far. */
  mark(): void {
    // A channel that gets no more requests would otherwise hold every later mark back.
    if (this.channels.length > 1) this.catchUp(this.cycle)
    for (const channel of this.channels) channel.mark()
  }

  /** The cycles of the marks that were reached since the last call, in order. */
  takeMarks(): number[] {
    const marks: number[] = []
    while (this.channels.every(({ reachedMarks }) => reachedMarks.length > 0)) {
      marks.push(Math.max(...this.channels.map(({ reachedMarks }) => reachedMarks.shift()!)))
    }
    return marks
  }

  /** Finishes every request, and returns the totals since the start. More may follow. */
  drain(): DramStats {
    this.catchUp(this.finish())
    const totals = this.channels
      .map((channel) => ({ ...channel.stats(), exchanges: 0, exchangeCycles: 0 }))
      .reduce(statsTogether)
    return { ...totals, ...this.moved }
  }

  /** Finishes every request, and then takes none for `cycles`. Returns the cycle in which that ends. */
  exchangeRows(count: number, cycles: number): number {
    this.moved.exchanges += count
    this.moved.exchangeCycles += cycles
    this.catchUp(this.finish() + cycles)
    return this.cycle
  }

  bankCounts(): BankCounts {
    const all = this.channels.map((channel) => channel.bankCounts())
    return perOutcome((outcome) => all.flatMap((counts) => counts[outcome]))
  }

  /** Whether a queued write answered or absorbed the last request that was offered. */
  get metWrite(): boolean {
    return this.channels[Math.floor(this.decoder.bank / this.channelBanks)]!.metWrite
  }

  /** Returns the cycle in which the request entered. */
  offer(burst: number, write: boolean, arrival: number): number {
    const { decoder, channelBanks } = this
    const inStep = this.listener !== undefined && this.channels.length > 1
    while (inStep && arrival - this.cycle > LOG_STRIDE_CYCLES)
      this.catchUp(this.cycle + LOG_STRIDE_CYCLES)
    decoder.decode(burst)
    const index = Math.floor(decoder.bank / channelBanks)
    const channel = this.channels[index]!
    this.channelUse?.see(index)
    const notBefore = Math.max(this.cycle, arrival)
    this.cycle = channel.offer(
      decoder.bank % channelBanks,
      decoder.row,
      decoder.column,
      write,
      notBefore,
    )
    if (inStep) this.catchUp(this.cycle)
    return this.cycle
  }

  /** Brings every channel to a cycle, after which their commands so far can be put in order. */
  catchUp(cycle: number): void {
    this.cycle = cycle
    for (const channel of this.channels) channel.advanceTo(cycle)
    if (this.unsorted.length === 0) return
    for (const command of this.unsorted.sort((a, b) => a[0] - b[0])) this.listener?.(...command)
    this.unsorted = []
  }

  private finish(): number {
    return Math.max(...this.channels.map((channel) => channel.finish()))
  }
}
