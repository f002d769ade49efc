import { product } from '../../../base/math'
import { AXES, perAxis } from '../../../plan/boxes'
import type { AxisOrder } from '../../../layout/orders'
import {
  countStreamBits,
  type BlockFormat,
  getBlockSides,
  type Contents,
  countFlagBits,
  numberBlocks,
  type PerAxis,
  type Stream,
} from './format'

// A reference encoder and decoder for the format. A run needs only the sizes of records, which
// `SparseTensor` counts from a mask; this is the plain twin of that count.

export type Streams = Readonly<Record<Stream, Uint8Array>>

/**
 * The shape of a record, and the order of its blocks. Its values are unsigned integers, listed in
 * the order of `AXES`.
 */
export interface RecordShape {
  readonly lengths: PerAxis
  readonly order: AxisOrder
}

/** Bits go least significant first. */
class BitWriter {
  private readonly bytes: number[] = []
  private length = 0

  write(value: number, bits: number): void {
    for (let bit = 0; bit < bits; bit++, this.length++) {
      const at = Math.floor(this.length / 8)
      this.bytes[at] =
        (this.bytes[at] ?? 0) | ((Math.floor(value / 2 ** bit) % 2) << (this.length % 8))
    }
  }

  finish(): Uint8Array {
    return Uint8Array.from(this.bytes)
  }
}

function createBitReader(bytes: Uint8Array, start: number): (bits: number) => number {
  let at = start
  return (bits) => {
    let value = 0
    for (let bit = 0; bit < bits; bit++, at++) {
      const byte = bytes[Math.floor(at / 8)]
      if (byte === undefined) throw new Error('A stream ends before its blocks do.')
      value += ((byte >> (at % 8)) & 1) * 2 ** bit
    }
    return value
  }
}

/**
 * For each block, the indices of its elements among the record's values, row by row. An element
 * past the edge of the record has -1.
 */
export function listBlocks({ lengths, order }: RecordShape, format: BlockFormat): number[][] {
  const { counts, strides, blocks } = numberBlocks(lengths, order, format)
  const sides = getBlockSides(format)
  return Array.from({ length: blocks }, (_, block) =>
    Array.from({ length: sides.rows * sides.columns }, (_, within) => {
      const at = perAxis((axis) => (Math.floor(block / strides[axis]) % counts[axis]) * sides[axis])
      at.rows += Math.floor(within / sides.columns)
      at.columns += within % sides.columns
      if (AXES.some((axis) => at[axis] >= lengths[axis])) return -1
      return AXES.reduce((flat, axis) => flat * lengths[axis] + at[axis], 0)
    }),
  )
}

export function encode(
  values: ArrayLike<number>,
  shape: RecordShape,
  format: BlockFormat,
): Streams {
  const nz = new BitWriter()
  const index = new BitWriter()
  const data = new BitWriter()
  const flagBits = countFlagBits(format)
  for (const places of listBlocks(shape, format)) {
    const block = places.map((place) => values[place] ?? 0)
    const filled = block.some(Boolean)
    nz.write(Number(filled), flagBits)
    for (const value of filled || !format.packed ? block : []) {
      index.write(Number(value !== 0), flagBits)
      if (value !== 0) data.write(value, format.elementBits)
    }
  }
  return { nz: nz.finish(), index: index.finish(), data: data.finish() }
}

/** Decodes `count` blocks from the middle of a record. `before` counts what precedes them. */
export function decodeBlocks(
  streams: Streams,
  before: Contents,
  count: number,
  format: BlockFormat,
): number[][] {
  const reader = (stream: Stream): ((bits: number) => number) =>
    createBitReader(streams[stream], countStreamBits(stream, before, format))
  const nz = reader('nz')
  const index = reader('index')
  const data = reader('data')
  const flagBits = countFlagBits(format)
  return Array.from({ length: count }, () => {
    const indexed = nz(flagBits) !== 0 || !format.packed
    return Array.from({ length: format.block.rows * format.block.columns }, () =>
      indexed && index(flagBits) !== 0 ? data(format.elementBits) : 0,
    )
  })
}

export function decode(streams: Streams, shape: RecordShape, format: BlockFormat): number[] {
  const values = new Array<number>(product(Object.values(shape.lengths)))
  const places = listBlocks(shape, format)
  const start = { blocks: 0, filled: 0, nonZeros: 0 }
  decodeBlocks(streams, start, places.length, format).forEach((block, number) => {
    places[number]!.forEach((place, within) => {
      if (place >= 0) values[place] = block[within]!
    })
  })
  return values
}
