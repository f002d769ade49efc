import { product } from '../../../base/math'
import { AXES, perAxis } from '../../../plan/boxes'
import type { AxisOrder } from '../../../layout/orders'
import {
  bitsIn,
  type BlockFormat,
  blockSides,
  type Contents,
  countFlagBits,
  numberBlocks,
  type PerAxis,
  type Stream,
} from './format'

// A run needs only the sizes, which `SparseTensor` counts from a mask. This is its plain twin.

export type Streams = Readonly<Record<Stream, Uint8Array>>

/** A box of unsigned whole numbers that is encoded as one. They are listed in the order of `AXES`. */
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

function bitReader(bytes: Uint8Array, start: number): (bits: number) => number {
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

/** For each block in turn, where its elements are listed, row by row. -1 is past an edge. */
export function listBlocks({ lengths, order }: RecordShape, format: BlockFormat): number[][] {
  const { counts, strides, blocks } = numberBlocks(lengths, order, format)
  const sides = blockSides(format)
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

/** The elements of `count` blocks. `before` is what the blocks ahead of them hold. */
export function decodeBlocks(
  streams: Streams,
  before: Contents,
  count: number,
  format: BlockFormat,
): number[][] {
  const reader = (stream: Stream): ((bits: number) => number) =>
    bitReader(streams[stream], bitsIn(stream, before, format))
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
