import type { SpatialAxis } from '../../../plan/axis'
import type { Nest } from '../../../plan/nest'
import type { Loop } from '../../../plan/plan'

/**
 * The dimensions of one group of a layer, with its input padded. The paper's symbols are in
 * brackets.
 */
export interface Shape {
  /** The kernel's height (R) and width (S). */
  readonly kernelRows: number
  readonly kernelColumns: number
  /** The strides. The paper has one (U) for both axes. */
  readonly rowStride: number
  readonly columnStride: number
  /** The input channels (C) and the filters (F). */
  readonly channels: number
  readonly filters: number
  /** The output's height (E) and width (G). */
  readonly rows: number
  readonly columns: number
  /** How often the shape runs: once for each group and, in a convolution, for each image. */
  readonly repeats: number
  /** Set for an FC layer, whose columns are the images of its batch. */
  readonly fullyConnected: boolean
}

/**
 * Maps the paper's directions X and Y to loops of the nest. For a convolution they are the columns
 * and the rows. For a matrix product X is the matrix's rows, and for an FC layer it is the batch.
 */
export function pickDirections({ extents, taps }: Nest): { x: Loop; y: Loop } {
  if (taps > 1 || extents.columns > 1) return { x: 'columns', y: 'rows' }
  return { x: extents.rows > 1 ? 'rows' : 'images', y: 'columns' }
}

/**
 * Converts a nest to the paper's terms. A dilated kernel is treated as undilated, and a transposed
 * convolution as a plain one with the taps of one output phase.
 */
export function buildShape(nest: Nest): Shape {
  const { extents, rows, columns } = nest
  const { x, y } = pickDirections(nest)
  const stride = (axis: SpatialAxis): number =>
    axis.sampling === 'window' && axis.outputs > 1 ? axis.window.stride : 1
  return {
    kernelRows: rows.tapsPerOutput,
    kernelColumns: columns.tapsPerOutput,
    rowStride: y === 'rows' ? stride(rows) : 1,
    columnStride: stride(x === 'rows' ? rows : columns),
    channels: extents.channels,
    filters: extents.filters,
    rows: extents[y],
    columns: extents[x],
    repeats: extents.groups * (x === 'images' ? 1 : extents.images),
    fullyConnected: x === 'images',
  }
}

/** Whether `buildShape` only approximates the layer. */
export function isApproximated({ rows, columns }: Nest): boolean {
  return [rows, columns].some(
    ({ sampling, window }) => sampling !== 'window' || (window.dilation > 1 && window.kernel > 1),
  )
}
