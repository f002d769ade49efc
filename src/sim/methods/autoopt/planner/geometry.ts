import { ceilDiv } from '../../../base/math'
import type { Accelerator } from '../../../chip/accelerator'
import { POINT_WINDOW, windowReach } from '../../../workload/network'
import { SpatialAxis } from '../../../plan/axis'
import { countSumTerms } from '../../../plan/compute'
import { isProduct, type Nest } from '../../../plan/nest'

/** An operation as the row-wise buffers see it. Its windows include any fused pooling (Ke and u). */
export interface Geometry {
  readonly nest: Nest
  readonly rows: SpatialAxis
  readonly columns: SpatialAxis
  /**
   * Whether the rows of a matrix product are spread over the rows of the array, and so fill several
   * columns.
   */
  readonly folded: boolean
  /** The buffer rows that each image may take. */
  readonly pitch: number
  /** The filters in a tile (mc): each buffer row feeds one kernel to one column of the array. */
  readonly tileFilters: number
  /** The words that enter a row of the array for one output pixel of a group, less any addend (f). */
  readonly terms: number
}

/**
 * An operation's geometry. `null` if its windows are not plain ones, or if it has more images than
 * the array has rows.
 */
export function buildGeometry(nest: Nest, { array }: Accelerator): Geometry | null {
  const { extents, operands } = nest
  const pitch = Math.floor(array.rows / extents.images)
  if (nest.rows.sampling !== 'window' || operands.some((loops) => loops.length > 0) || pitch < 1)
    return null
  const folded = isProduct(nest)
  const line = (length: number): SpatialAxis => new SpatialAxis(length, length, POINT_WINDOW)
  const height = Math.min(extents.rows, pitch)
  return {
    nest,
    rows: folded ? line(height) : nest.rows,
    columns: folded ? line(ceilDiv(extents.rows, height)) : nest.columns,
    folded,
    pitch,
    tileFilters: Math.min(extents.filters, array.columns, array.rows),
    terms: countSumTerms(nest, extents) * operands.length,
  }
}

/** The input columns of a tile, padding included. */
export function inputColumns({ columns }: Geometry, outputs: number): number {
  return (outputs - 1) * columns.window.stride + windowReach(columns.window)
}

/**
 * The fewest output rows for each row of the array (q). The diagonal path reaches one slice down,
 * and the padded input must fit the buffer rows. `above` is the padding that the slices have on top.
 */
export function leastOutputRows({ rows, pitch }: Geometry, above = rows.window.padBefore): number {
  const { stride, padBefore, padAfter } = rows.window
  const reach = above - padBefore + windowReach(rows.window) - stride
  const height = above + rows.inputs + padAfter
  return Math.max(1, ceilDiv(reach, stride), ceilDiv(ceilDiv(height, pitch), stride))
}
