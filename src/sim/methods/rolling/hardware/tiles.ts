import { ceilDiv } from '../../../base/math'
import { windowReach } from '../../../workload/network'
import { type BankedChip, type BankedLayer, type BankPlan, countWords } from './layer'

/** Some output rows of one image, and the input rows that are loaded for them. */
export interface Block {
  readonly image: number
  readonly firstOutput: number
  readonly outputs: number
  readonly firstInput: number
  readonly inputs: number
}

/** A range of filters. */
export interface Slice {
  readonly first: number
  readonly filters: number
}

/** One transfer of a block or a slice into the banks, and the tiles that use it. */
export interface Load<T> {
  readonly part: T
  /** The index of its first word in the stream of activations or of weights. */
  readonly start: number
  readonly words: number
  readonly tiles: Tile[]
}

/**
 * The work of one block of rows with one slice of filters. It runs in steps, each of which reads
 * one activation word and one weight word.
 */
export interface Tile {
  readonly block: Load<Block>
  readonly slice: Load<Slice>
  readonly firstStep: number
  readonly kernelGroups: number
  readonly pixelGroups: number
  readonly stepsPerKernelGroup: number
  readonly endStep: number
}

export interface Tiles {
  readonly tiles: readonly Tile[]
  readonly blocks: readonly Load<Block>[]
  readonly slices: readonly Load<Slice>[]
  readonly steps: number
}

/**
 * Cuts each image into blocks of rows. As in Algorithm 1, the last block loads every remaining
 * input row, even one that no output needs. No block loads more than `mostInputs` rows.
 */
function listBlocks(layer: BankedLayer, plan: BankPlan, mostInputs: number): Block[] {
  const { vertical, height, outputHeight } = layer
  const inputAt = (output: number, tap: number): number =>
    Math.min(height, Math.max(0, output * vertical.stride - vertical.padBefore + tap))
  const blocks: Block[] = []
  for (let image = 0; image < layer.images; image++) {
    for (let start = 0, end = plan.firstRows; start < outputHeight; start = end, end += plan.rows) {
      const firstInput = inputAt(start, 0)
      const endInput = end >= outputHeight ? height : inputAt(end - 1, windowReach(vertical))
      const outputs = Math.min(end, outputHeight) - start
      blocks.push({
        image,
        firstOutput: start,
        outputs,
        firstInput,
        inputs: Math.min(mostInputs, endInput - firstInput),
      })
    }
  }
  return blocks
}

/**
 * Lists the tiles in execution order. The operand of the inner loop is reloaded for every tile,
 * even if it is still on chip, as the paper's traffic formulas assume.
 */
export function listTiles(
  layer: BankedLayer,
  chip: BankedChip,
  plan: BankPlan,
  mostInputRows: number,
): Tiles {
  const words = countWords(layer, chip)
  const allBlocks = listBlocks(layer, plan, mostInputRows)
  const allSlices = Array.from(
    { length: ceilDiv(layer.filters, plan.sliceFilters) },
    (_, index) => {
      const first = index * plan.sliceFilters
      return { first, filters: Math.min(plan.sliceFilters, layer.filters - first) }
    },
  )
  const tiles = [] as Tile[]
  const blocks = [] as Load<Block>[]
  const slices = [] as Load<Slice>[]
  const load = <T>(stream: Load<T>[], part: T, count: number): Load<T> => {
    const last = stream.at(-1)
    stream.push({ part, start: last ? last.start + last.words : 0, words: count, tiles: [] })
    return stream.at(-1)!
  }
  const loadBlock = (block: Block): Load<Block> => load(blocks, block, block.inputs * words.row)
  const loadSlice = (slice: Slice): Load<Slice> => load(slices, slice, slice.filters * words.kernel)
  let steps = 0
  const run = (block: Load<Block>, slice: Load<Slice>): void => {
    const kernelGroups = ceilDiv(slice.part.filters, chip.elements)
    const pixelGroups = ceilDiv(block.part.outputs * layer.outputWidth, chip.elements)
    const stepsPerKernelGroup = pixelGroups * words.kernel * chip.elements
    const firstStep = steps
    steps += kernelGroups * stepsPerKernelGroup
    const tile = {
      block,
      slice,
      firstStep,
      kernelGroups,
      pixelGroups,
      stepsPerKernelGroup,
      endStep: steps,
    }
    for (const list of [tiles, block.tiles, slice.tiles]) list.push(tile)
  }
  if (plan.reuse === 'weight') {
    for (const slice of allSlices.map(loadSlice))
      for (const block of allBlocks) run(loadBlock(block), slice)
  } else {
    for (const block of allBlocks.map(loadBlock))
      for (const slice of allSlices) run(block, loadSlice(slice))
  }
  return { tiles, blocks, slices, steps }
}

/**
 * For each output pixel of a group, finds the input pixel under one kernel tap, and writes the
 * offset of its first word in the block to `into`. The offset is -1 in the padding, and past the
 * block's last output pixel.
 */
export function locateTap(
  layer: BankedLayer,
  rowWords: number,
  block: Block,
  pixelGroup: number,
  tap: number,
  into: Int32Array,
): void {
  const { vertical, horizontal, outputWidth } = layer
  const down = Math.floor(tap / horizontal.kernel) * vertical.dilation - vertical.padBefore
  const across = (tap % horizontal.kernel) * horizontal.dilation - horizontal.padBefore
  for (let lane = 0; lane < into.length; lane++) {
    const pixel = pixelGroup * into.length + lane
    const row = Math.floor(pixel / outputWidth)
    const y = (block.firstOutput + row) * vertical.stride + down
    const x = (pixel - row * outputWidth) * horizontal.stride + across
    const real = row < block.outputs && y >= 0 && y < layer.height && x >= 0 && x < layer.width
    into[lane] = real ? (y - block.firstInput) * rowWords + x : -1
  }
}
