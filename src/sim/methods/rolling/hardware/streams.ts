import {
  type BankedChip,
  type BankedLayer,
  type BankPlan,
  type BufferKind,
  countWords,
} from './layer'
import { type Load, locateTap, type Tiles } from './tiles'

const NEVER = 2 ** 31 - 1

/**
 * The activation words or the weight words of a layer, in the order in which their external DMA
 * loads them. Each array has an entry for each word.
 */
export class WordStream {
  /** The word's index in external memory. */
  readonly source: Int32Array
  readonly bank: Int32Array
  readonly address: Int32Array
  /** The first step that needs this word or a later one. An extra last entry holds `NEVER`. */
  readonly needed: Int32Array
  /** The last step that reads it, or -1. */
  readonly lastRead: Int32Array
  /** How many steps must have run before the word may be written. */
  readonly allowed: Int32Array
  /** The next word to be written. */
  next = 0

  constructor(readonly length: number) {
    this.source = new Int32Array(length)
    this.bank = new Int32Array(length)
    this.address = new Int32Array(length)
    this.needed = new Int32Array(length + 1).fill(NEVER)
    this.lastRead = new Int32Array(length).fill(-1)
    this.allowed = new Int32Array(length)
  }
}

/**
 * The banks of the activations or of the weights. A ping-pong buffer has two halves of this size.
 */
interface BankRange {
  readonly firstBank: number
  readonly banks: number
  readonly depth: number
}

export function countLoadWords(loads: readonly Load<unknown>[]): number {
  const { start, words } = loads.at(-1)!
  return start + words
}

/** The external activation DMA (XADMA) loads a block by row, then word of channels, then column. */
function buildActivationStream(
  layer: BankedLayer,
  chip: BankedChip,
  { blocks }: Tiles,
): WordStream {
  const stream = new WordStream(countLoadWords(blocks))
  const { needed, lastRead, source } = stream
  const words = countWords(layer, chip)
  const places = new Int32Array(chip.elements)
  for (const { part: block, start, words: count, tiles } of blocks) {
    const origin = (block.image * layer.height + block.firstInput) * words.row
    for (let word = 0; word < count; word++) source[start + word] = origin + word
    const first = tiles[0]!
    const last = tiles.at(-1)!
    const lastKernelGroup = last.endStep - last.stepsPerKernelGroup
    let step = 0
    for (let group = 0; group < first.pixelGroups; group++) {
      for (let tap = 0; tap < layer.taps; tap++) {
        locateTap(layer, words.row, block, group, tap, places)
        for (let part = 0; part < words.pixel; part++) {
          for (let lane = 0; lane < places.length; lane++, step++) {
            if (places[lane]! < 0) continue
            const word = start + places[lane]! + part * layer.width
            needed[word] = Math.min(needed[word]!, first.firstStep + step)
            lastRead[word] = lastKernelGroup + step
          }
        }
      }
    }
  }
  return stream
}

/** The external weight DMA (XWDMA) loads a slice by group of kernels, then word, then kernel. */
function buildWeightStream(layer: BankedLayer, chip: BankedChip, { slices }: Tiles): WordStream {
  const stream = new WordStream(countLoadWords(slices))
  const { kernel, inputs } = countWords(layer, chip)
  const { elements } = chip
  let word = 0
  for (const { part: slice, tiles } of slices) {
    const first = tiles[0]!
    const last = tiles.at(-1)!
    for (let group = 0; group < first.kernelGroups; group++) {
      const kernels = Math.min(elements, slice.filters - group * elements)
      const firstPass = first.firstStep + group * first.stepsPerKernelGroup
      const lastPass = last.firstStep + (group + 1) * last.stepsPerKernelGroup - kernel * elements
      for (let part = 0; part < kernel; part++) {
        for (let lane = 0; lane < kernels; lane++, word++) {
          stream.source[word] = inputs + (slice.first + group * elements + lane) * kernel + part
          stream.needed[word] = firstPass + part * elements + lane
          stream.lastRead[word] = lastPass + part * elements + lane
        }
      }
    }
  }
  return stream
}

/**
 * Gives each word its bank and address. Also sets when that slot is free (`allowed`), and from
 * which step the array stalls without the word (`needed`).
 */
function assignSlots(
  stream: WordStream,
  loads: readonly Load<unknown>[],
  range: BankRange,
  kind: BufferKind,
): void {
  const { banks, depth, firstBank } = range
  const slots = banks * depth
  loads.forEach(({ start, words, tiles }, index) => {
    const firstStep = tiles[0]!.firstStep
    const half = kind === 'ping-pong' ? (index % 2) * banks : 0
    for (let word = start; word < start + words; word++) {
      const slot = kind === 'ping-pong' ? word - start : word % slots
      const blocked = kind === 'blocked'
      stream.bank[word] = firstBank + half + (blocked ? Math.floor(slot / depth) : slot % banks)
      stream.address[word] = blocked ? slot % depth : Math.floor(slot / banks)
      if (kind === 'serial' || kind === 'ping-pong') {
        stream.needed[word] = firstStep
        stream.allowed[word] =
          kind === 'serial' ? firstStep : (loads[index - 2]?.tiles.at(-1)!.endStep ?? 0)
      } else if (word >= slots) stream.allowed[word] = stream.lastRead[word - slots]! + 1
    }
  })
  const { needed } = stream
  for (let word = stream.length - 1; word >= 0; word--)
    needed[word] = Math.min(needed[word]!, needed[word + 1]!)
}

export interface Streams {
  readonly activations: WordStream
  readonly weights: WordStream
  /** The activation banks are numbered first, and the weight banks after them. */
  readonly activationBanks: number
  readonly banks: number
}

export function buildStreams(
  layer: BankedLayer,
  chip: BankedChip,
  plan: BankPlan,
  tiles: Tiles,
  kind: BufferKind,
): Streams {
  const halves = kind === 'ping-pong' ? 2 : 1
  const activationBanks = halves * plan.activationBanks
  const activations = buildActivationStream(layer, chip, tiles)
  const weights = buildWeightStream(layer, chip, tiles)
  assignSlots(
    activations,
    tiles.blocks,
    { firstBank: 0, banks: plan.activationBanks, depth: chip.inputDepth },
    kind,
  )
  assignSlots(
    weights,
    tiles.slices,
    { firstBank: activationBanks, banks: plan.weightBanks, depth: chip.weightDepth },
    kind,
  )
  return {
    activations,
    weights,
    activationBanks,
    banks: activationBanks + halves * plan.weightBanks,
  }
}
