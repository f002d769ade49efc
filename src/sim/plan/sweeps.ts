import type { Tensor } from '../workload/tensor'
import type { Span } from './axis'
import type { TileGrid } from './boxes'
import { type Nest, countTrips } from './nest'
import { type Loop, LOOPS_OF, type Operand, type Tiling } from './plan'

/** Channels of an operand that all move at the same steps. */
export interface Sweep {
  /** Absent if it has all of them. */
  readonly channels: Span | undefined
  /** The loops in whose later trips it is still on chip. */
  readonly heldThrough: readonly Loop[]
  /** How often it is fetched. */
  readonly passes: number
}

/** The axis of a grid that has the layer's input channels. */
const CHANNEL_AXIS = { input: 'channels', weight: 'rows' } as const

/** How many of the outermost loops change what a tensor's buffer keeps. */
export function changingLoops(nest: Nest, { order, tile, kept }: Tiling, tensor: Tensor): number {
  const across = tensor === 'output' ? undefined : kept?.[tensor]?.across
  let depth = across ? order.indexOf(across) : order.length
  for (; depth > 0; depth--) {
    const loop = order[depth - 1]!
    if (LOOPS_OF[tensor].includes(loop) && countTrips(nest, tile, loop) > 1) break
  }
  return depth
}

/** How often a tensor is swept: once per trip of each foreign loop among the `depth` outermost. */
export function passes(
  nest: Nest,
  tiling: Tiling,
  tensor: Tensor,
  depth = changingLoops(nest, tiling, tensor),
): number {
  let count = 1
  for (let outer = 0; outer < depth; outer++) {
    const loop = tiling.order[outer]!
    if (!LOOPS_OF[tensor].includes(loop)) count *= countTrips(nest, tiling.tile, loop)
  }
  return count
}

export function keptChannels(nest: Nest, { kept }: Tiling, operand: Operand): number {
  return kept?.[operand]?.channels ?? nest.extents.channels
}

/** The channels that are kept, and those that are not, unless there are none of one kind. */
export function listSweeps(nest: Nest, tiling: Tiling, operand: Operand): Sweep[] {
  const { order } = tiling
  const sweep = (depth: number, channels?: Span): Sweep => ({
    channels,
    heldThrough: order.slice(depth).filter((loop) => !LOOPS_OF[operand].includes(loop)),
    passes: passes(nest, tiling, operand, depth),
  })
  const kept = keptChannels(nest, tiling, operand)
  const all = nest.extents.channels
  const depth = changingLoops(nest, tiling, operand)
  if (kept === all) return [sweep(depth)]
  if (kept === 0) return [sweep(order.length)]
  return [sweep(depth, { start: 0, end: kept }), sweep(order.length, { start: kept, end: all })]
}

/** An operand's tiles, cut into the channels of these sweeps. */
export function sweptGrid(grid: TileGrid, operand: Operand, sweeps: readonly Sweep[]): TileGrid {
  if (!sweeps[0]!.channels) return grid
  const name = CHANNEL_AXIS[operand]
  const span = (trip: number): Span => sweeps[trip]!.channels!
  return { ...grid, [name]: { ...grid[name], trips: sweeps.length, span } }
}
