import { sum } from '../base/math'
import type { Accelerator, Dataflow, Widths } from '../chip/accelerator'
import type { Tensor } from '../workload/tensor'
import {
  isResident,
  loadsAddend,
  type Nest,
  countBlockOutputs,
  overOperands,
  slidingAxis,
  countBlockWeights,
  sumWindows,
} from './nest'
import {
  type BufferUse,
  largestBlock,
  type Loop,
  type Operand,
  perLoop,
  type PerLoop,
  type Plan,
  type Tile,
  TILES_HELD,
  type Tiling,
} from './plan'
import { keptChannels } from './sweeps'

/** Such sums never reach a buffer at their full width. */
export function finishesInArray(nest: Nest, tile: PerLoop, dataflow: Dataflow): boolean {
  return (
    !nest.weighted || (dataflow === 'output-stationary' && tile.channels >= nest.extents.channels)
  )
}

/** A feature map that stays on chip has the width at which it is read. */
export function mapBytes(elements: number, bits: Widths): number {
  return Math.ceil((elements * bits.input) / 8)
}

/** The maps on chip that a layer reads as this operand. */
export function residentBytes({ onChip }: Nest, operand: Operand): number {
  return sum(onChip.held.filter(({ readAs }) => readAs === operand).map(({ bytes }) => bytes))
}

/**
 * The bytes of each tensor's largest tile. That of a resident tensor takes none, unless it holds
 * unfinished sums. An addend is loaded in the place of the outputs that it is added to.
 */
export function tileBytes(nest: Nest, tile: Tile, dataflow: Dataflow): Record<Tensor, number> {
  const { bits } = nest
  const window = {
    groups: tile.groups,
    rows: sumWindows(nest, tile, 'rows').largest,
    columns: sumWindows(nest, tile, 'columns').largest,
  }
  const inputs =
    tile.images * tile.channels * overOperands(nest, window, () => 1, nest.onChip.operands)
  const finishedBits = isResident(nest, 'output')
    ? 0
    : Math.max(bits.output, loadsAddend(nest) ? bits.input : 0)
  const outputBits = finishesInArray(nest, tile, dataflow)
    ? finishedBits
    : Math.max(bits.partialSum, finishedBits)
  return {
    input: Math.ceil((inputs * bits.input) / 8),
    weight: nest.onChip.weight ? 0 : Math.ceil((countBlockWeights(nest, tile) * bits.weight) / 8),
    output: Math.ceil((countBlockOutputs(largestBlock(tile)) * outputBits) / 8),
  }
}

/** The channels of a window: as many as the array's rows take at once. */
function windowChannels(nest: Nest, { array }: Accelerator): number {
  return Math.max(1, Math.floor(array.rows / nest.taps))
}

/** The elements of `channels` channels of a tile, or of all the tiles that `across` goes over. */
function blockElements(
  nest: Nest,
  tiling: Tiling,
  operand: Operand,
  channels: number,
  across?: Loop,
): number {
  const { order, tile } = tiling
  const whole = across ? order.slice(order.indexOf(across)) : []
  const block = perLoop((loop) => (whole.includes(loop) ? nest.extents : tile)[loop])
  const held = Math.min(channels, block.channels)
  if (operand === 'weight') return countBlockWeights(nest, { ...block, channels: held })
  const length = (axis: 'rows' | 'columns'): number => {
    const totals = sumWindows(nest, tile, axis)
    if (!whole.includes(axis)) return totals.largest
    return axis === slidingAxis(nest, tiling) ? totals.union : totals.sum
  }
  const plane = { groups: block.groups, rows: length('rows'), columns: length('columns') }
  return block.images * held * overOperands(nest, plane, () => 1, nest.onChip.operands)
}

/** The bytes of its buffer that a tensor needs. */
export function roomNeeded(
  nest: Nest,
  plan: Omit<Plan, 'buffers'>,
  tensor: Tensor,
  buffering: BufferUse['buffering'],
  accelerator: Accelerator,
): number {
  const { bits } = nest
  const copies = TILES_HELD[buffering]
  if (tensor === 'output') {
    if (buffering === 'stream') return 0
    const whole = buffering === 'resident' ? mapBytes(countBlockOutputs(nest.extents), bits) : 0
    return whole + copies * tileBytes(nest, plan.tile, plan.dataflow).output
  }
  if (buffering === 'resident') return residentBytes(nest, tensor)
  const kept = keptChannels(nest, plan, tensor)
  const passing = Math.min(nest.extents.channels - kept, windowChannels(nest, accelerator))
  const elements =
    blockElements(nest, plan, tensor, kept, plan.kept?.[tensor]?.across) +
    blockElements(nest, plan, tensor, passing)
  return copies * Math.ceil((elements * bits[tensor]) / 8)
}
