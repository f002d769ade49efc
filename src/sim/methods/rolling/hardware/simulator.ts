import { InputError } from '../../../base/errors'
import { ceilDiv, grouped } from '../../../base/math'
import {
  type BankedChip,
  type BankedLayer,
  type BankPlan,
  type BufferKind,
  type WordCounts,
  countWords,
} from './layer'
import type { BankObserver } from './observer'
import { countLoadWords, type Streams, buildStreams, type WordStream } from './streams'
import { locateTap, type Tile, listTiles } from './tiles'

const BURST_WORDS = 16
const MOST_STEPS = 2e9
const MOST_WORDS = 2 ** 25

export interface BankOptions {
  readonly kind: BufferKind
  /** Cycles per word on the inbound and the outbound channel. Ideal external memory takes 1. */
  readonly cyclesPerWord?: number
  /**
   * Whether a word waits until the old word in its slot has been read for the last time. Turning
   * this off corrupts the buffer, which shows that the checker catches it.
   */
  readonly freeSlotRule?: boolean
  /** Roughly how many samples of the banks' occupancy to take. */
  readonly samples?: number
  readonly observer?: BankObserver | undefined
}

export interface BankSample {
  readonly cycle: number
  readonly steps: number
  /** For each bank, the words that are still to be read. */
  readonly words: readonly number[]
}

export interface BankRun {
  /** The cycles until the last step has run and the last word is loaded. */
  readonly cycles: number
  /** The further cycles that the output DMA needs to send the last results. */
  readonly drainCycles: number
  readonly steps: number
  /** The words loaded into the banks. */
  readonly fills: number
  /** The cycles in which a write gave way to a read of its bank. */
  readonly deferred: number
  readonly outputWords: number
  readonly activationBanks: number
  readonly banks: number
  readonly samples: readonly BankSample[]
}

/**
 * Simulates the banks, the array and the paper's five DMAs, cycle by cycle.
 *
 * In each step, the internal DMAs read one activation word (IADMA) and one weight word (IWDMA). The
 * external DMAs (XADMA and XWDMA) share the inbound channel to refill the banks. The output DMA
 * (ODMA) has the outbound channel to itself.
 */
class Simulator {
  private cycle = 0
  private steps = 0
  private deferred = 0
  private outputWords = 0
  private bursting: WordStream | undefined
  private burstLeft = 0
  private inboundFree = 0
  private outboundFree = 0
  private nextSample: number
  private readonly samples: BankSample[] = []
  private readonly activations: WordStream
  private readonly weights: WordStream
  private readonly words: WordCounts
  private readonly observer: BankObserver | undefined
  private readonly singlePort: boolean
  private readonly cyclesPerWord: number

  constructor(
    private readonly layer: BankedLayer,
    private readonly chip: BankedChip,
    private readonly streams: Streams,
    private readonly sampleEvery: number,
    { kind, observer, cyclesPerWord = 1 }: BankOptions,
  ) {
    this.activations = streams.activations
    this.weights = streams.weights
    this.words = countWords(layer, chip)
    this.observer = observer
    this.singlePort = kind !== 'dual-port'
    this.cyclesPerWord = cyclesPerWord
    this.nextSample = Number.isFinite(sampleEvery) ? 0 : -1
  }

  run(tiles: readonly Tile[]): BankRun {
    const { activations, weights } = this
    for (const tile of tiles) {
      for (let kernels = 0; kernels < tile.kernelGroups; kernels++) {
        for (let pixels = 0; pixels < tile.pixelGroups; pixels++)
          this.runGroups(tile, kernels, pixels)
      }
    }
    while (activations.next < activations.length || weights.next < weights.length) this.tick(-1, -1)
    if (this.nextSample >= 0) this.sample()
    const { cycle: cycles, steps, deferred, outputWords, samples } = this
    const { activationBanks, banks } = this.streams
    const drainCycles = Math.max(0, this.outboundFree - cycles)
    const fills = activations.next + weights.next
    return {
      cycles,
      drainCycles,
      steps,
      fills,
      deferred,
      outputWords,
      activationBanks,
      banks,
      samples,
    }
  }

  /**
   * Runs the steps of one group of kernels on one group of output pixels, and sends the results.
   */
  private runGroups({ block, slice }: Tile, kernelGroup: number, pixelGroup: number): void {
    const { layer, words, activations, weights, observer } = this
    const { elements } = this.chip
    const firstFilter = slice.part.first + kernelGroup * elements
    const kernels = Math.min(elements, slice.part.first + slice.part.filters - firstFilter)
    const firstInput = (block.part.image * layer.height + block.part.firstInput) * words.row
    const places = new Int32Array(elements)
    const lastStep = this.steps + words.kernel * elements - 1
    let weight = slice.start + kernelGroup * elements * words.kernel
    for (let tap = 0; tap < layer.taps; tap++) {
      locateTap(layer, words.row, block.part, pixelGroup, tap, places)
      for (let part = 0; part < words.pixel; part++, weight += kernels) {
        for (let lane = 0; lane < elements; lane++) {
          // The partial-sum handler (PSH) holds the finished sums of one group, so the next group
          // cannot finish until those have been sent.
          const earliest = this.steps === lastStep ? this.outboundFree - 1 : 0
          while (!this.hasOperands() || this.cycle < earliest) this.tick(-1, -1)
          let activationBank = -1
          let weightBank = -1
          if (places[lane]! >= 0) {
            const offset = places[lane]! + part * layer.width
            const at = block.start + offset
            activationBank = activations.bank[at]!
            observer?.read(
              this.cycle,
              activationBank,
              activations.address[at]!,
              firstInput + offset,
              lane,
            )
          }
          if (lane < kernels) {
            weightBank = weights.bank[weight + lane]!
            const wanted =
              words.inputs + (firstFilter + lane) * words.kernel + tap * words.pixel + part
            observer?.read(this.cycle, weightBank, weights.address[weight + lane]!, wanted, lane)
          }
          this.tick(activationBank, weightBank)
          this.steps++
        }
        observer?.multiply?.()
      }
    }
    const firstPixel = pixelGroup * elements
    const pixels = Math.min(elements, block.part.outputs * layer.outputWidth - firstPixel)
    const above =
      (block.part.image * layer.outputHeight + block.part.firstOutput) * layer.outputWidth
    this.send(above + firstPixel, pixels, firstFilter, kernels)
  }

  private hasOperands(): boolean {
    const { activations, weights, steps } = this
    return activations.needed[activations.next]! > steps && weights.needed[weights.next]! > steps
  }

  private mayWrite(stream: WordStream): boolean {
    return stream.next < stream.length && stream.allowed[stream.next]! <= this.steps
  }

  /**
   * Advances one cycle, in which the array reads these banks (-1 for none). The inbound channel
   * writes a word if it can. On a single-port bank, the read wins and the write waits.
   */
  private tick(activationBank: number, weightBank: number): void {
    if (this.cycle === this.nextSample) this.sample()
    const stream = this.cycle >= this.inboundFree ? this.arbitrate() : undefined
    if (stream) {
      const word = stream.next
      const bank = stream.bank[word]!
      if (this.singlePort && (bank === activationBank || bank === weightBank)) this.deferred++
      else {
        this.observer?.fill(this.cycle, bank, stream.address[word]!, stream.source[word]!)
        stream.next++
        this.burstLeft--
        this.inboundFree = this.cycle + this.cyclesPerWord
      }
    }
    this.cycle++
  }

  /**
   * Chooses the stream that gets the inbound channel. A burst continues until it is complete or
   * meets an occupied slot. The next goes to the stream whose word is needed first, among those
   * with a free slot. A tie goes to the weights.
   */
  private arbitrate(): WordStream | undefined {
    const { activations, weights, bursting } = this
    if (bursting && this.burstLeft > 0 && this.mayWrite(bursting)) return bursting
    const activationsFirst = activations.needed[activations.next]! < weights.needed[weights.next]!
    const free = this.mayWrite(weights) ? weights : undefined
    this.burstLeft = BURST_WORDS
    return (this.bursting =
      (activationsFirst || !free) && this.mayWrite(activations) ? activations : free)
  }

  private send(firstPixel: number, pixels: number, firstFilter: number, filters: number): void {
    const words = ceilDiv(filters * (this.layer.groups ?? 1), this.chip.lanes)
    this.outboundFree = this.cycle
    for (let lane = 0; lane < pixels; lane++) {
      this.observer?.send?.(this.outboundFree, lane, firstPixel + lane, firstFilter, filters)
      this.outboundFree += words * this.cyclesPerWord
    }
    this.outputWords += pixels * words
  }

  private sample(): void {
    const { cycle, steps, streams, chip } = this
    const words = new Array<number>(streams.banks).fill(0)
    const slots = streams.banks * Math.max(chip.inputDepth, chip.weightDepth)
    for (const { next, lastRead, bank } of [this.activations, this.weights]) {
      for (let word = Math.max(0, next - slots); word < next; word++)
        if (lastRead[word]! >= steps) words[bank[word]!]!++
    }
    this.samples.push({ cycle, steps, words })
    this.nextSample = cycle + this.sampleEvery
  }
}

/** Simulates one layer. For a ping-pong buffer, `plan` describes one half of the banks. */
export function simulateBanks(
  layer: BankedLayer,
  chip: BankedChip,
  plan: BankPlan,
  options: BankOptions,
): BankRun {
  const { kind, samples = 0, freeSlotRule = true, cyclesPerWord = 1 } = options
  const words = countWords(layer, chip)
  const refuse = (count: number, limit: number, what: string): void => {
    if (count > limit)
      throw new InputError(
        `The layer has ${grouped(count)} ${what}; the simulation of the banks takes ${grouped(limit)}.`,
      )
  }
  refuse(words.inputs + words.weights, MOST_WORDS, 'words')
  // These buffers load a whole block before they compute, so the unused rows at the bottom of the
  // last block must be cut off where they would overflow the banks.
  const whole = kind === 'serial' || kind === 'ping-pong'
  const mostRows = whole
    ? Math.floor((plan.activationBanks * chip.inputDepth) / words.row)
    : Infinity
  const tiles = listTiles(layer, chip, plan, mostRows)
  const fills = countLoadWords(tiles.blocks) + countLoadWords(tiles.slices)
  refuse(tiles.steps, MOST_STEPS, 'steps')
  refuse(fills, MOST_WORDS, 'words to load')
  const streams = buildStreams(layer, chip, plan, tiles, kind)
  if (!freeSlotRule)
    for (const { allowed } of [streams.activations, streams.weights]) allowed.fill(0)
  const sampleEvery = ceilDiv(Math.max(tiles.steps, fills * cyclesPerWord), samples)
  return new Simulator(layer, chip, streams, sampleEvery, options).run(tiles.tiles)
}
