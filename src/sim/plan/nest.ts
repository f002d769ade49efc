import { ceilDiv } from '../base/math'
import type { Accelerator, Widths } from '../chip/accelerator'
import {
  doesMacs,
  type Layer,
  countMacs,
  windowReach,
  type ShapeAxis,
  type Window,
} from '../workload/network'
import type { Tensor } from '../workload/tensor'
import { type Span, SpatialAxis, tileSpan, type WindowTotals } from './axis'
import {
  firstSize,
  type Loop,
  LOOPS_OF,
  type Operand,
  type PerLoop,
  type Tile,
  type Tiling,
} from './plan'

/** A feature map that an earlier layer left on chip. */
export interface HeldMap {
  readonly bytes: number
  /** Absent if it is an addend, or only waits for a later layer. */
  readonly readAs?: Operand | undefined
}

/** What a layer need not move, as the plans of the whole network have it. */
export interface OnChip {
  /** For each of its sources. */
  readonly operands: readonly boolean[]
  readonly weight: boolean
  readonly addend: boolean
  /** A map that is `kept` has only readers that find it on chip. One that is `copied` has others too. */
  readonly output: 'stored' | 'copied' | 'kept'
  readonly held: readonly HeldMap[]
}

export const NOTHING_ON_CHIP: OnChip = {
  operands: [],
  weight: false,
  addend: false,
  output: 'stored',
  held: [],
}

/** A layer at a batch size, as a nest of six loops around its kernel. */
export interface Nest {
  readonly extents: PerLoop
  readonly rows: SpatialAxis
  readonly columns: SpatialAxis
  readonly taps: number
  /** For each feature map that it reads side by side, the loops along which that is repeated. */
  readonly operands: readonly (readonly Loop[])[]
  /** Whether it uses the array, and so has weights or a feature map in their place. */
  readonly weighted: boolean
  readonly macs: number
  readonly bits: Widths
  /** The layer that it also does. With a pooling, its outputs are the pooled ones. */
  readonly fused?: 'pool' | 'add'
  readonly onChip: OnChip
}

/** An element-wise layer has a group for each channel. */
const LOOP_ALONG: Record<ShapeAxis, Loop> = {
  batch: 'images',
  height: 'rows',
  width: 'columns',
  channels: 'groups',
}

/** What of the accelerator decides a layer's nest. */
export type NestSettings = Pick<Accelerator, 'batch' | 'bits'>

/** For work on shapes alone, which the widths do not change. */
export const ONE_IMAGE: NestSettings = {
  batch: 1,
  bits: { input: 8, weight: 8, output: 8, partialSum: 8 },
}

/** The one place where a layer gets its widths. All later stages read them from its nest. */
export function buildNest(layer: Layer, { batch, bits }: NestSettings): Nest {
  const { input, output, groups } = layer
  // Images do not share a feature map that stands in for weights, so each is a set of groups.
  const apart = layer.multiplier !== undefined
  const sampling = layer.transposed ? 'transposed' : layer.kind === 'resize' ? 'scaled' : 'window'
  return {
    extents: {
      images: apart ? 1 : input.batch * batch,
      groups: apart ? groups * batch : groups,
      rows: output.height,
      columns: output.width,
      channels: input.channels / groups,
      filters: output.channels / groups,
    },
    rows: new SpatialAxis(input.height, output.height, layer.vertical, sampling),
    columns: new SpatialAxis(input.width, output.width, layer.horizontal, sampling),
    taps: layer.vertical.kernel * layer.horizontal.kernel,
    operands: layer.sources.map((_, source) =>
      (layer.broadcast?.[source] ?? []).map((axis) => LOOP_ALONG[axis]),
    ),
    weighted: doesMacs(layer),
    macs: countMacs(layer) * batch,
    bits,
    onChip: NOTHING_ON_CHIP,
  }
}

/** A convolution and a pooling as one window. What pooling windows share is computed for each. */
function pooledAxis({ inputs, window }: SpatialAxis, pool: Window, outputs: number): SpatialAxis {
  const both = {
    kernel: windowReach(window) + (windowReach(pool) - 1) * window.stride,
    stride: window.stride * pool.stride,
    dilation: 1,
    padBefore: window.padBefore + pool.padBefore * window.stride,
    padAfter: window.padAfter + pool.padAfter * window.stride,
  }
  return new SpatialAxis(inputs, outputs, both, 'window', window.kernel * pool.kernel)
}

/** The nest that also does the pooling or addition that follows it. */
export function fusedNest(nest: Nest, { kind, vertical, horizontal, output }: Layer): Nest {
  if (kind === 'add') return { ...nest, fused: 'add' }
  return {
    ...nest,
    fused: 'pool',
    extents: { ...nest.extents, rows: output.height, columns: output.width },
    rows: pooledAxis(nest.rows, vertical, output.height),
    columns: pooledAxis(nest.columns, horizontal, output.width),
  }
}

/** Whether its rows are those of a matrix: each output takes just the input in its own place. */
export function isProduct({ rows, columns, taps }: Nest): boolean {
  const inPlace = ({ inputs, outputs, window, sampling }: SpatialAxis): boolean =>
    sampling === 'window' && inputs === outputs && window.kernel === 1 && window.stride === 1
  return taps === 1 && columns.outputs === 1 && inPlace(rows) && inPlace(columns)
}

/** Whether all of a tensor is on chip while the layer runs. */
export function isResident({ onChip, operands }: Nest, tensor: Tensor): boolean {
  if (tensor === 'output') return onChip.output !== 'stored'
  if (tensor === 'weight') return onChip.weight
  return onChip.operands.length === operands.length && !onChip.operands.includes(false)
}

export function loadsAddend({ fused, onChip }: Nest): boolean {
  return fused === 'add' && !onChip.addend
}

/** The elements of all operands together, each having `repeated` along a loop that it lacks. */
export function overOperands(
  nest: Nest,
  full: Pick<PerLoop, 'groups' | 'rows' | 'columns'>,
  repeated: (loop: Loop) => number,
  leftOut = NOTHING_ON_CHIP.operands,
): number {
  let elements = 0
  for (let operand = 0; operand < nest.operands.length; operand++) {
    if (operand < leftOut.length && leftOut[operand]) continue
    const loops = nest.operands[operand]!
    const along = (loop: keyof typeof full): number =>
      loops.includes(loop) ? repeated(loop) : full[loop]
    elements += along('groups') * along('rows') * along('columns')
  }
  return elements
}

export function countTrips(nest: Nest, tile: Tile, loop: Loop): number {
  const size = tile[loop]
  return loop === 'rows' && tile.firstRows !== undefined
    ? 1 + ceilDiv(nest.extents.rows - tile.firstRows, size)
    : ceilDiv(nest.extents[loop], size)
}

/** The indices that one trip of a loop goes over. */
export function findTripSpan(nest: Nest, tile: Tile, loop: Loop, trip: number): Span {
  return tileSpan(nest.extents[loop], tile[loop], trip, firstSize(tile, loop))
}

/** The input lengths of all the tiles along an axis. */
export function sumWindows(nest: Nest, tile: Tile, axis: 'rows' | 'columns'): WindowTotals {
  return axis === 'rows'
    ? nest.rows.totals(tile.rows, tile.firstRows)
    : nest.columns.totals(tile.columns)
}

/** The weights in a block of these sizes: the whole nest's extents, or one tile. */
export function countBlockWeights(nest: Nest, block: PerLoop): number {
  return nest.weighted ? block.groups * block.channels * block.filters * nest.taps : 0
}

export function countBlockOutputs(block: PerLoop): number {
  return block.images * block.groups * block.rows * block.columns * block.filters
}

/** The innermost loop that changes a tensor's tile. A loop of one trip changes nothing. */
export function innermostLoop(nest: Nest, tiling: Tiling, tensor: Tensor): Loop | undefined {
  return tiling.order.findLast(
    (loop) => LOOPS_OF[tensor].includes(loop) && countTrips(nest, tiling.tile, loop) > 1,
  )
}

/** The axis along which input tiles slide. No overlap survives a change of any other index. */
export function slidingAxis(nest: Nest, tiling: Tiling): 'rows' | 'columns' | undefined {
  if (tiling.halo === 'none') return undefined
  const loop = innermostLoop(nest, tiling, 'input')
  return loop === 'rows' || loop === 'columns' ? loop : undefined
}
