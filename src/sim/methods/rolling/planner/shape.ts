import type { Accelerator, Widths } from '../../../chip/accelerator'
import type { BankedChip, BankedLayer } from '../hardware/layer'
import { isProduct, type Nest } from '../../../plan/nest'
import { countSplitUnits } from '../../../plan/split'

/** The banks that `totalBytes` make, with words as wide as the array has rows. */
export function bankedChip(
  accelerator: Accelerator,
  bits: Widths,
  totalBytes?: number,
): BankedChip {
  const { array } = accelerator
  const { count, bytes } = countSplitUnits(accelerator, 'bank', totalBytes)
  const depth = (elementBits: number): number =>
    Math.floor((8 * bytes) / (array.rows * elementBits))
  return {
    lanes: array.rows,
    elements: array.columns,
    banks: count,
    inputDepth: depth(bits.input),
    weightDepth: depth(bits.weight),
  }
}

/** The images of a fully connected layer lie side by side, as the tokens of a product do. */
export function imagesPerTile(nest: Nest): number {
  return isProduct(nest) && nest.extents.rows === 1 ? nest.extents.images : 1
}

/** Some groups of a layer, their channels packed together. A matrix product is one row of tokens. */
export function bankedLayer(nest: Nest, groups = nest.extents.groups): BankedLayer {
  const { extents, rows, columns, taps } = nest
  const together = imagesPerTile(nest)
  const tokens = together * extents.rows
  return {
    images: extents.images / together,
    ...(isProduct(nest)
      ? { height: 1, width: tokens, outputHeight: 1, outputWidth: tokens }
      : {
          height: rows.inputs,
          width: columns.inputs,
          outputHeight: rows.outputs,
          outputWidth: columns.outputs,
        }),
    channels: groups * extents.channels,
    filters: extents.filters,
    ...(groups > 1 && { groups }),
    vertical: rows.window,
    horizontal: columns.window,
    taps,
  }
}
