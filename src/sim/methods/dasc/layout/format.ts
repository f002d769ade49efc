import { ceilDiv } from '../../../base/math'
import { type Axis, perAxis } from '../../../plan/boxes'
import type { AxisOrder } from '../../../layout/orders'

export type PerAxis = Readonly<Record<Axis, number>>

/**
 * DASC's format. NZ has a flag for each block that holds a non-zero, Index has one for each element
 * of such a block, and Data has the non-zeros.
 */
export interface BlockFormat {
  /** A block lies in one plane. One at an edge is filled up with zeros. */
  readonly block: { readonly rows: number; readonly columns: number }
  readonly elementBits: number
  /** A flag is one bit. Otherwise it takes an element's word, and empty blocks keep their Index. */
  readonly packed: boolean
}

/** What a sequence of blocks holds. */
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

/** The bits that these blocks take in a stream, and so where the blocks after them start. */
export function bitsIn(stream: Stream, contents: Contents, format: BlockFormat): number {
  const { blocks, filled, nonZeros } = contents
  const { block, elementBits, packed } = format
  if (stream === 'data') return nonZeros * elementBits
  const flags = stream === 'nz' ? blocks : (packed ? filled : blocks) * block.rows * block.columns
  return flags * countFlagBits(format)
}

/** A record is its three streams in turn, each starting on a byte. */
export function streamStarts(
  contents: Contents,
  format: BlockFormat,
): Record<Stream | 'end', number> {
  const bits = (stream: Stream): number => 8 * ceilDiv(bitsIn(stream, contents, format), 8)
  const index = bits('nz')
  const data = index + bits('index')
  return { nz: 0, index, data, end: data + bits('data') }
}

export function blockSides({ block }: BlockFormat): PerAxis {
  return { images: 1, groups: 1, channels: 1, ...block }
}

/** The blocks of a record along each axis, and how far apart they lie in its sequence. */
export interface Numbering {
  readonly counts: PerAxis
  readonly strides: PerAxis
  readonly blocks: number
}

export function numberBlocks(lengths: PerAxis, order: AxisOrder, format: BlockFormat): Numbering {
  const sides = blockSides(format)
  const counts = perAxis((axis) => ceilDiv(lengths[axis], sides[axis]))
  const strides = perAxis(() => 0)
  let blocks = 1
  for (const axis of order.toReversed()) {
    strides[axis] = blocks
    blocks *= counts[axis]
  }
  return { counts, strides, blocks }
}
