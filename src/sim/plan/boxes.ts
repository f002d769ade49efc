import type { Tensor } from '../workload/tensor'
import { spanLength, type Span } from './axis'
import { type Nest, slidingAxis, findTripSpan, countTrips } from './nest'
import { firstSize, type Loop, type Tiling } from './plan'

/** The axes of a tensor. Weights use `rows` for input channels and `columns` for kernel taps. */
export const AXES = ['images', 'rows', 'columns', 'groups', 'channels'] as const
export type Axis = (typeof AXES)[number]

/** A block of a tensor, in the index space of the layer that moves it. */
export type Box = Readonly<Record<Axis, Span>>

/** One axis of a tensor, and the span of it that each trip of a loop moves. */
export interface TiledAxis {
  readonly extent: number
  /** Absent where the axis is never cut. */
  readonly loop?: Loop
  readonly trips: number
  span(trip: number): Span
}

/** How a layer cuts one of its tensors into transfers. */
export type TileGrid = Readonly<Record<Axis, TiledAxis>>

export function perAxis<T>(value: (axis: Axis) => T): Record<Axis, T> {
  return {
    images: value('images'),
    rows: value('rows'),
    columns: value('columns'),
    groups: value('groups'),
    channels: value('channels'),
  }
}

export function wholeAxis(extent: number): TiledAxis {
  return { extent, trips: 1, span: () => ({ start: 0, end: extent }) }
}

export function boxVolume(box: Box): number {
  return AXES.reduce((volume, axis) => volume * spanLength(box[axis]), 1)
}

/** `operand` tells the inputs of an element-wise layer apart. */
export function tileGrid(nest: Nest, tiling: Tiling, tensor: Tensor, operand = 0): TileGrid {
  const { tile } = tiling
  const cut = (loop: Loop): TiledAxis => {
    const extent = nest.extents[loop]
    return {
      extent,
      loop,
      trips: countTrips(nest, tile, loop),
      span: (trip) => findTripSpan(nest, tile, loop, trip),
    }
  }
  const sliding = slidingAxis(nest, tiling)
  const windows = (loop: 'rows' | 'columns'): TiledAxis => {
    const axis = nest[loop]
    const kind = loop === sliding ? 'freshSpan' : 'inputSpan'
    return {
      ...cut(loop),
      extent: axis.inputs,
      span: (trip) => axis[kind](tile[loop], trip, firstSize(tile, loop)),
    }
  }
  const unlessRepeated = (axis: TiledAxis): TiledAxis =>
    nest.operands[operand]!.includes(axis.loop!)
      ? { ...axis, ...wholeAxis(1), trips: axis.trips }
      : axis
  const images = cut('images')
  const groups = cut('groups')
  const filters = cut('filters')
  switch (tensor) {
    case 'input':
      return {
        images,
        rows: unlessRepeated(windows('rows')),
        columns: unlessRepeated(windows('columns')),
        groups: unlessRepeated(groups),
        channels: cut('channels'),
      }
    case 'weight':
      return {
        images: wholeAxis(1),
        rows: cut('channels'),
        columns: wholeAxis(nest.taps),
        groups,
        channels: filters,
      }
    case 'output':
      return { images, rows: cut('rows'), columns: cut('columns'), groups, channels: filters }
  }
}
