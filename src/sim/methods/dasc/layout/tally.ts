import { spanLength } from '../../../plan/axis'
import { AXES, type Box, perAxis, type TileGrid } from '../../../plan/boxes'
import { product, sum } from '../../../base/math'
import type { Mask } from '../../../workload/sparsity/mask'
import type { AxisOrder } from '../../../layout/orders'
import {
  type BlockFormat,
  getBlockSides,
  type Contents,
  numberBlocks,
  type PerAxis,
} from './format'

/** A mask of non-zeros, with the stride of each axis in it. */
export interface StridedMask {
  readonly mask: Mask
  readonly strides: PerAxis
}

/** The strides of a mask that covers a grid and is stored in the order of `AXES`. */
export function computeGridStrides(grid: TileGrid): PerAxis {
  return perAxis((axis) =>
    product(AXES.slice(AXES.indexOf(axis) + 1).map((inner) => grid[inner].extent)),
  )
}

/** Counts the non-zeros in each block of a box. Blocks are aligned to the box's own corner. */
export function countNonZerosPerBlock(
  { mask, strides }: StridedMask,
  box: Box,
  order: AxisOrder,
  format: BlockFormat,
): Uint8Array {
  const lengths = perAxis((axis) => spanLength(box[axis]))
  const numbering = numberBlocks(lengths, order, format)
  const sides = getBlockSides(format)
  const counts = new Uint8Array(numbering.blocks)
  // Visit the elements in the order in which the mask stores them.
  const axes = AXES.filter((axis) => lengths[axis] !== 1).sort((a, b) => strides[b] - strides[a])
  const visit = (depth: number, element: number, block: number): void => {
    const axis = axes[depth] ?? 'images'
    const length = lengths[axis]
    const side = sides[axis]
    const stride = strides[axis]
    const blockStride = numbering.strides[axis]
    const innermost = depth >= axes.length - 1
    for (let i = 0, within = 0; i < length; i++, element += stride) {
      if (innermost) counts[block]! += mask[element]!
      else visit(depth + 1, element, block)
      if (++within < side) continue
      within = 0
      block += blockStride
    }
  }
  visit(0, sum(AXES.map((axis) => box[axis].start * strides[axis])), 0)
  return counts
}

export function countContents(perBlock: Uint8Array): Contents {
  let filled = 0
  let nonZeros = 0
  for (let block = 0; block < perBlock.length; block++) {
    filled += Math.min(1, perBlock[block]!)
    nonZeros += perBlock[block]!
  }
  return { blocks: perBlock.length, filled, nonZeros }
}

/** Returns a look-up of what the first so many blocks of a record hold. */
export function buildPrefixSums(perBlock: Uint8Array): (block: number) => Contents {
  const filled = new Uint32Array(perBlock.length + 1)
  const nonZeros = new Uint32Array(perBlock.length + 1)
  for (let block = 0; block < perBlock.length; block++) {
    filled[block + 1] = filled[block]! + Math.min(1, perBlock[block]!)
    nonZeros[block + 1] = nonZeros[block]! + perBlock[block]!
  }
  return (blocks) => ({ blocks, filled: filled[blocks]!, nonZeros: nonZeros[blocks]! })
}

/** The non-zeros in all the tiles of a grid. An element counts for each tile that holds it. */
export function countNonZerosPerPass(mask: Mask | undefined, grid: TileGrid): number {
  const uses = AXES.map((name) => {
    const axis = grid[name]
    const times = new Array<number>(axis.extent).fill(0)
    for (let trip = 0; trip < axis.trips; trip++) {
      const { start, end } = axis.span(trip)
      for (let at = start; at < end; at++) times[at]!++
    }
    return times
  })
  if (!mask) return product(uses.map(sum))
  const axes = uses.filter(({ length }) => length > 1)
  let element = 0
  const count = (depth: number): number => {
    const innermost = depth >= axes.length - 1
    let total = 0
    for (const times of axes[depth] ?? [1])
      total += times * (innermost ? mask[element++]! : count(depth + 1))
    return total
  }
  return count(0) * product(uses.filter(({ length }) => length === 1).flat())
}
