import { AddressDecoder } from '../mapping/decoder'
import type { BitMatrix } from '../mapping/matrix'
import type { RequestBatch } from '../workload/trace/batch'
import type { BulkChannel, Channel } from './controller/channel'
import { ChannelUse } from './controller/channel-use'
import { ReferenceStepper } from './controller/stepper'
import { createFastChannels } from './kernel/fast-channel'
import { usesKernel } from './kernel/support'
import type { CommandListener } from './standards/commands'
import { type BankCounts, type DramStats, buildBankCounts, addChannelStats } from './stats'
import { banksPerChannel, type DramSystem } from './system'

/** The most that one channel runs ahead of another while commands are logged. */
const LOG_STRIDE_CYCLES = 1 << 20

/** A DRAM system. Requests enter in order, and one that must wait holds up those behind it. */
export class DramEngine {
  /** Maps addresses. It holds the bank, row and column of the last request that was offered. */
  readonly decoder: AddressDecoder
  /** How many channels work at the same time. Absent with one channel. */
  readonly channelUse: ChannelUse | undefined
  private readonly channels: Channel[]
  private readonly soleChannel: BulkChannel | undefined
  private readonly channelBanks: number
  /** The cycle in which the last request entered. */
  private cycle = 0
  private readonly exchanged = { exchanges: 0, exchangeCycles: 0 }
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
    const fast = usesKernel(system)
      ? createFastChannels(system, this.decoder, listeners)
      : undefined
    this.channels = fast ?? listeners.map((each) => new ReferenceStepper(system, each))
    this.channelUse =
      system.channels > 1 ? new ChannelUse(system.channels, system.readQueue) : undefined
    this.soleChannel = system.channels === 1 ? fast?.[0] : undefined
  }

  /** The addresses that the mapping reaches, in bursts. */
  get capacity(): number {
    return this.decoder.capacity
  }

  /** Serves consecutive bursts, which must lie below `capacity`. */
  serveRun(start: number, end: number, write: boolean): void {
    if (this.soleChannel) return this.soleChannel.serveRun(start, end, write)
    for (let burst = start; burst < end; burst++) this.offer(burst, write, 0)
  }

  /** Serves a batch, whose addresses must be bursts below `capacity`. */
  serveBatch(batch: RequestBatch): void {
    if (this.soleChannel) return this.soleChannel.serveBatch(batch)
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
      .reduce(addChannelStats)
    return { ...totals, ...this.exchanged }
  }

  /** Finishes every request, and then takes none for `cycles`. Returns the cycle in which that ends. */
  exchangeRows(count: number, cycles: number): number {
    this.exchanged.exchanges += count
    this.exchanged.exchangeCycles += cycles
    this.catchUp(this.finish() + cycles)
    return this.cycle
  }

  bankCounts(): BankCounts {
    const all = this.channels.map((channel) => channel.bankCounts())
    return buildBankCounts((outcome) => all.flatMap((counts) => counts[outcome]))
  }

  /** Whether a queued write answered or absorbed the last request that was offered. */
  get metWrite(): boolean {
    return this.channels[Math.floor(this.decoder.bank / this.channelBanks)]!.metWrite
  }

  /** Offers one request, and returns the cycle in which it entered. */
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
