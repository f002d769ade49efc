import { type Accelerator, type Dataflow } from '../chip/accelerator'
import type { Tensor } from '../workload/tensor'
import { type Nest, outputsIn, overOperands, weightsIn } from './nest'
import type { PerLoop } from './plan'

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
