import { ceilDiv } from '../../../base/math'
import { type Axis, perAxis } from '../../../plan/boxes'
import type { AxisOrder } from '../../../layout/orders'

export type PerAxis = Readonly<Record<Axis, number>>

/**
 * DASC's block-sparse format, which has three streams. NZ has a flag for each block, set if the
 * block holds a non-zero. Index has a flag for each element of such a block. Data has the non-zero
 * values. A record is a tile, or a whole tensor, encoded in this way.
 */
export interface BlockFormat {
  /** The size of a block, within one channel. A block at an edge is padded with zeros. */
  readonly block: { readonly rows: number; readonly columns: number }
  readonly elementBits: number
  /**
   * If true, a flag takes one bit. Otherwise it is as wide as an element, and empty blocks have
   * Index flags too.
   */
  readonly packed: boolean
}

/** The counts that determine the encoded size of a sequence of blocks. */
export interface Contents {
  readonly blocks: number
  /** Blocks with a non-zero. */
  readonly filled: number
  readonly nonZeros: number
}

export const STREAMS = ['nz', 'index', 'data'] as const
export type Stream = (typeof STREAMS)[number]

export function countFlagBits({ packed, elementBits }: BlockFormat): number {
  return packed ? 1 : elementBits
}

/** The bits that these blocks take in a stream, which is also the offset of the next block. */
export function countStreamBits(stream: Stream, contents: Contents, format: BlockFormat): number {
  const { blocks, filled, nonZeros } = contents
  const { block, elementBits, packed } = format
  if (stream === 'data') return nonZeros * elementBits
  const flags = stream === 'nz' ? blocks : (packed ? filled : blocks) * block.rows * block.columns
  return flags * countFlagBits(format)
}

/** The bit offset of each stream in a record. They follow one another, each aligned to a byte. */
export function computeStreamOffsets(
  contents: Contents,
  format: BlockFormat,
): Record<Stream | 'end', number> {
  const bits = (stream: Stream): number => 8 * ceilDiv(countStreamBits(stream, contents, format), 8)
  const index = bits('nz')
  const data = index + bits('index')
  return { nz: 0, index, data, end: data + bits('data') }
}

export function getBlockSides({ block }: BlockFormat): PerAxis {
  return { images: 1, groups: 1, channels: 1, ...block }
}

/** The number of blocks along each axis of a record, and each axis's stride in block numbers. */
export interface Numbering {
  readonly counts: PerAxis
  readonly strides: PerAxis
  readonly blocks: number
}

export function numberBlocks(lengths: PerAxis, order: AxisOrder, format: BlockFormat): Numbering {
  const sides = getBlockSides(format)
  const counts = perAxis((axis) => ceilDiv(lengths[axis], sides[axis]))
  const strides = perAxis(() => 0)
  let blocks = 1
  for (const axis of order.toReversed()) {
    strides[axis] = blocks
    blocks *= counts[axis]
  }
  return { counts, strides, blocks }
}
