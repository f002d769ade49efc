import type { RequestRuns } from '../layout/requests'
import { AddressDecoder } from '../mapping/decoder'
import type { BitMatrix } from '../mapping/mapping'
import type { RequestBatch } from '../workload/trace/batch'
import type { BulkChannel, Channel } from './channel'
import type { CommandListener } from './commands'
import { fastChannels } from './fast-channel'
import { type DramStats, statsTogether } from './stats'
import { ReferenceStepper } from './stepper'
import { banksPerRank, type DramSystem, ranksPerChannel } from './system'

/** While commands are logged, no channel gets further ahead of another than this. */
const LOG_STRIDE_CYCLES = 1 << 20

/** Ways to watch a run. */
export interface Taps {
  /** Gets the commands in order of time, with banks numbered through the channels too. */
  readonly command?: CommandListener
  readonly request?: (burst: number, write: boolean, arrival: number) => void
}

/** A DRAM system. Requests enter in order, and one that must wait holds up those behind it. */
export class DramEngine {
  private readonly decoder: AddressDecoder
  private readonly channels: Channel[]
  private readonly only: BulkChannel | undefined
  private readonly channelBanks: number
  /** The cycle in which the last request entered. */
  private cycle = 0
  private unsorted: Parameters<CommandListener>[] = []

  constructor(
    system: DramSystem,
    matrix: BitMatrix,
    private readonly taps: Taps = {},
  ) {
    const listener = taps.command
    this.decoder = new AddressDecoder(matrix, system.device.organisation.pseudoChannels)
    this.channelBanks = ranksPerChannel(system) * banksPerRank(system.device)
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
    this.only = system.channels === 1 && !taps.request ? fast?.[0] : undefined
  }

  /** The addresses that the mapping reaches, in bursts. */
  get capacity(): number {
    return this.decoder.capacity
  }

  serve(runs: RequestRuns): void {
    const { count, starts, ends, write } = runs
    if (count > 0 && ends[count - 1]! > this.capacity)
      throw new Error('A request lies outside the DRAM.')
    if (this.only) return this.only.serve(runs)
    for (let run = 0; run < count; run++) {
      for (let burst = starts[run]!; burst < ends[run]!; burst++) this.offer(burst, write, 0)
    }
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
    this.catchUp(Math.max(...this.channels.map((channel) => channel.finish())))
    return this.channels.map((channel) => channel.stats()).reduce(statsTogether)
  }

  private offer(burst: number, write: boolean, arrival: number): void {
    const { decoder, channelBanks } = this
    const inStep = this.taps.command !== undefined && this.channels.length > 1
    while (inStep && arrival - this.cycle > LOG_STRIDE_CYCLES)
      this.catchUp(this.cycle + LOG_STRIDE_CYCLES)
    this.taps.request?.(burst, write, arrival)
    decoder.decode(burst)
    const channel = this.channels[Math.floor(decoder.bank / channelBanks)]!
    const notBefore = Math.max(this.cycle, arrival)
    this.cycle = channel.offer(
      decoder.bank % channelBanks,
      decoder.row,
      decoder.column,
      write,
      notBefore,
    )
    if (inStep) this.catchUp(this.cycle)
  }

  /** Brings every channel to a cycle, after which their commands so far can be put in order. */
  private catchUp(cycle: number): void {
    this.cycle = cycle
    for (const channel of this.channels) channel.advanceTo(cycle)
    if (this.unsorted.length === 0) return
    for (const command of this.unsorted.sort((a, b) => a[0] - b[0])) this.taps.command?.(...command)
    this.unsorted = []
  }
}
