import { type Accelerator, type Dataflow } from '../chip/accelerator'
import type { Tensor } from '../workload/tensor'
import { type Nest, outputsIn, overOperands, slidingAxis, weightsIn } from './nest'
import {
  type BufferUse,
  type Loop,
  type Operand,
  perLoop,
  type PerLoop,
  type Plan,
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

/** The bytes of each tensor's largest tile. */
export function tileBytes(
  nest: Nest,
  tile: PerLoop,
  dataflow: Dataflow,
  bits: Accelerator['bits'],
): Record<Tensor, number> {
  const window = {
    groups: tile.groups,
    rows: nest.rows.totals(tile.rows).largest,
    columns: nest.columns.totals(tile.columns).largest,
  }
  const inputs = tile.images * tile.channels * overOperands(nest, window, () => 1)
  const outputBits = finishesInArray(nest, tile, dataflow)
    ? bits.output
    : Math.max(bits.partialSum, bits.output)
  return {
    input: Math.ceil((inputs * bits.input) / 8),
    weight: Math.ceil((weightsIn(nest, tile) * bits.weight) / 8),
    output: Math.ceil((outputsIn(tile) * outputBits) / 8),
  }
}

/** The channels of a window: as many as the array's rows take at once. */
export function windowChannels(nest: Nest, { array }: Accelerator): number {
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
  if (operand === 'weight') return weightsIn(nest, { ...block, channels: held })
  const length = (axis: 'rows' | 'columns'): number => {
    const { sum, union, largest } = nest[axis].totals(tile[axis])
    if (!whole.includes(axis)) return largest
    return axis === slidingAxis(nest, tiling) ? union : sum
  }
  const plane = { groups: block.groups, rows: length('rows'), columns: length('columns') }
  return block.images * held * overOperands(nest, plane, () => 1)
}

/** The bytes of its buffer that a tensor needs. */
export function roomNeeded(
  nest: Nest,
  plan: Omit<Plan, 'buffers'>,
  tensor: Tensor,
  buffering: BufferUse['buffering'],
  accelerator: Accelerator,
): number {
  const { bits } = accelerator
  const copies = TILES_HELD[buffering]
  if (tensor === 'output')
    return buffering === 'stream'
      ? 0
      : copies * tileBytes(nest, plan.tile, plan.dataflow, bits).output
  const kept = keptChannels(nest, plan, tensor)
  const passing = Math.min(nest.extents.channels - kept, windowChannels(nest, accelerator))
  const elements =
    blockElements(nest, plan, tensor, kept, plan.kept?.[tensor]?.across) +
    blockElements(nest, plan, tensor, passing)
  return copies * Math.ceil((elements * bits[tensor]) / 8)
}
