import { type BankedChip, type BankedLayer, type WordCounts, countWords } from './layer'
import type { BankObserver } from './observer'

/**
 * A functional model that moves real INT8 values through the banks, the array and the partial-sum
 * handler. A read returns whatever its slot holds, so a wrong schedule gives wrong results.
 */
export class Datapath implements BankObserver {
  /** The outputs at full width, indexed by image, row, column and filter. */
  readonly sums: Int32Array
  private readonly words: WordCounts
  private readonly depth: number
  private readonly memory: Int8Array
  /**
   * The array's operands: a word for each pixel, then a word for each kernel. Unread words are 0.
   */
  private readonly latches: Int8Array
  /**
   * The partial sums. The paper's 20 bits hold one dot product of 16 terms but not a whole sum, so
   * these have 32.
   */
  private readonly partial: Int32Array

  /**
   * `inputs` are indexed by image, row, column and channel; `weights` by filter, tap and channel.
   */
  constructor(
    private readonly layer: BankedLayer,
    private readonly chip: BankedChip,
    private readonly inputs: ArrayLike<number>,
    private readonly weights: ArrayLike<number>,
  ) {
    this.words = countWords(layer, chip)
    this.depth = Math.max(chip.inputDepth, chip.weightDepth)
    this.memory = new Int8Array(chip.banks * this.depth * chip.lanes)
    this.latches = new Int8Array(2 * chip.elements * chip.lanes)
    this.partial = new Int32Array(chip.elements ** 2)
    this.sums = new Int32Array(
      layer.images * layer.outputHeight * layer.outputWidth * layer.filters,
    )
  }

  fill(_cycle: number, bank: number, address: number, word: number): void {
    const { words, layer } = this
    const { lanes } = this.chip
    const isInput = word < words.inputs
    const row = Math.floor(word / words.row)
    const inRow = word % words.row
    const part = isInput ? Math.floor(inRow / layer.width) : (word - words.inputs) % words.pixel
    const item = isInput
      ? row * layer.width + (inRow % layer.width)
      : Math.floor((word - words.inputs) / words.pixel)
    const values = isInput ? this.inputs : this.weights
    for (let lane = 0, channel = part * lanes; lane < lanes; lane++, channel++) {
      this.memory[(bank * this.depth + address) * lanes + lane] =
        channel < layer.channels ? values[item * layer.channels + channel]! : 0
    }
  }

  read(_cycle: number, bank: number, address: number, word: number, lane: number): void {
    const { lanes, elements } = this.chip
    const start = (bank * this.depth + address) * lanes
    const latch = word < this.words.inputs ? lane : elements + lane
    this.latches.set(this.memory.subarray(start, start + lanes), latch * lanes)
  }

  /** The sums, shifted right and saturated to 8 bits. The paper does not give the shift. */
  outputs(shift: number): Int8Array {
    return Int8Array.from(this.sums, (sum) => Math.max(-128, Math.min(127, sum >> shift)))
  }

  multiply(): void {
    const { lanes, elements } = this.chip
    const { latches, partial } = this
    for (let pixel = 0; pixel < elements; pixel++) {
      for (let kernel = 0; kernel < elements; kernel++) {
        for (let lane = 0; lane < lanes; lane++)
          partial[pixel * elements + kernel]! +=
            latches[pixel * lanes + lane]! * latches[(elements + kernel) * lanes + lane]!
      }
    }
    latches.fill(0)
  }

  send(_cycle: number, lane: number, pixel: number, firstFilter: number, filters: number): void {
    const group = this.partial.subarray(lane * this.chip.elements, (lane + 1) * this.chip.elements)
    this.sums.set(group.subarray(0, filters), pixel * this.layer.filters + firstFilter)
    group.fill(0)
  }
}
