import type { SpatialAxis } from '../../../plan/axis'
import type { Nest } from '../../../plan/nest'
import type { Loop } from '../../../plan/plan'

/** One group of a layer, with its input padded. */
export interface Shape {
  /** R and S */
  readonly kernelRows: number
  readonly kernelColumns: number
  /** U. The paper has one for both axes. */
  readonly rowStride: number
  readonly columnStride: number
  /** C and F */
  readonly channels: number
  readonly filters: number
  /** E and G, of the output. */
  readonly rows: number
  readonly columns: number
  /** How often all this is done: once for each group, and for each image of a convolution. */
  readonly repeats: number
  /** Set for an FC layer, whose columns are the images of its batch. */
  readonly fullyConnected: boolean
}

/** The loops that are the paper's X and Y. A matrix lies along X, and so does the batch of a vector. */
export function pickDirections({ extents, taps }: Nest): { x: Loop; y: Loop } {
  if (taps > 1 || extents.columns > 1) return { x: 'columns', y: 'rows' }
  return { x: extents.rows > 1 ? 'rows' : 'images', y: 'columns' }
}

/** A dilated kernel is taken as a compact one, and a transposed one as that of one phase. */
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

/** Whether `shapeOf` leaves something of the layer out. */
export function isApproximated({ rows, columns }: Nest): boolean {
  return [rows, columns].some(
    ({ sampling, window }) => sampling !== 'window' || (window.dilation > 1 && window.kernel > 1),
  )
}
