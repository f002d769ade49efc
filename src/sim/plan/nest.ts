import { ceilDiv } from '../base/math'
import type { Tensor } from '../chip/accelerator'
import { hasWeights, type Layer } from '../workload/network'
import { SpatialAxis } from './axis'
import { type Loop, LOOPS_OF, type PerLoop, type Tiling } from './plan'

/** A layer at a batch size, as a nest of six loops around its kernel. */
export interface Nest {
  readonly extents: PerLoop
  readonly rows: SpatialAxis
  readonly columns: SpatialAxis
  readonly taps: number
  /** The feature maps that it reads side by side: more than one for an addition. */
  readonly operands: number
  /** Pooling and additions have no weights, and do not use the array. */
  readonly weighted: boolean
}

export function nestOf(layer: Layer, batch: number): Nest {
  const { input, output, groups } = layer
  return {
    extents: {
      images: input.batch * batch,
      groups,
      rows: output.height,
      columns: output.width,
      channels: input.channels / groups,
      filters: output.channels / groups,
    },
    rows: new SpatialAxis(input.height, output.height, layer.vertical),
    columns: new SpatialAxis(input.width, output.width, layer.horizontal),
    taps: layer.vertical.kernel * layer.horizontal.kernel,
    operands: layer.sources.length,
    weighted: hasWeights(layer),
  }
}

export function tripsOf(nest: Nest, tile: PerLoop, loop: Loop): number {
  return ceilDiv(nest.extents[loop], tile[loop])
}

/** The weights in a block of these sizes: the whole nest's extents, or one tile. */
export function weightsIn(nest: Nest, block: PerLoop): number {
  return nest.weighted ? block.groups * block.channels * block.filters * nest.taps : 0
}

export function outputsIn(block: PerLoop): number {
  return block.images * block.groups * block.rows * block.columns * block.filters
}

export function macsIn(nest: Nest, block: PerLoop): number {
  return weightsIn(nest, block) * block.images * block.rows * block.columns
}

/** The innermost loop that changes a tensor's tile. A loop of one trip changes nothing. */
export function innermostLoop(nest: Nest, tiling: Tiling, tensor: Tensor): Loop | undefined {
  return tiling.order.findLast(
    (loop) => LOOPS_OF[tensor].includes(loop) && tripsOf(nest, tiling.tile, loop) > 1,
  )
}

/** The axis along which input tiles slide. No overlap survives a change of any other index. */
export function slidingAxis(nest: Nest, tiling: Tiling): 'rows' | 'columns' | undefined {
  if (tiling.halo === 'none') return undefined
  const loop = innermostLoop(nest, tiling, 'input')
  return loop === 'rows' || loop === 'columns' ? loop : undefined
}
