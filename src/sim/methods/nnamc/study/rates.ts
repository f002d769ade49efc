import { mean, product, sum } from '../../../base/math'
import { RowOrder } from '../../../dram/row-order'
import { classifyStreams } from '../allocator'
import { findMapping } from '../..'
import { AddressDecoder } from '../../../mapping/decoder'
import { type Image, type Scan, buildScan } from '../../../workload/trace/pixels'

/** The board's 27 address bits. An address is a column, and a burst has 8. */
const ADDRESS_BITS = 27
const BURST_BITS = 3
const BOARD = { channel: 0, rank: 0, bankgroup: 0, bank: 3, row: 14, column: 7 }

/** The paper's name for each mapping, and ours. */
export const MAPPED = {
  brc: 'brc',
  rbc: 'rbc',
  bitrev: 'bit-reversal',
  pbpi: 'xor',
  minop: 'minimalist',
  nnamc: 'nnamc',
} as const
export type Scheme = keyof typeof MAPPED
/** A mapping, or `brc8`: BRC with a column of 8 bits. The text says 10, but the printed cells fit this one. */
export type Layout = Scheme | 'brc8'

export const SCANNED = ['sequential', 'stride', 'window'] as const
export type Rate = 'pairRate' | 'openRowRate'

export interface Setting extends Image {
  readonly bits: number
}

/** `row << 3 | bank` for each stretch of 2^shift addresses that a mapping keeps in one row. */
interface Places {
  readonly shift: number
  readonly table: Int32Array
}

function tabulatePlaces(layout: Layout): Places {
  const widths = layout === 'brc8' ? { ...BOARD, column: 5, row: 16 } : BOARD
  const mapping = findMapping(MAPPED[layout === 'brc8' ? 'brc' : layout]).create({})
  const matrix = mapping.matrix(widths)
  const decoder = new AddressDecoder(matrix)
  const steering = mapping.steering?.({ widths, chipRowBits: 0 })
  const lowest = Math.min(...matrix.bank.flat(), ...matrix.row.flat())
  const table = new Int32Array(2 ** (ADDRESS_BITS - BURST_BITS - lowest)).map((_, stretch) => {
    steering?.steer(stretch << lowest, 1)
    decoder.decode(steering?.target ?? stretch << lowest)
    return (decoder.row << 3) | decoder.bank
  })
  return { shift: lowest + BURST_BITS, table }
}

/** Counts a scan's row hits. It visits each stretch that holds the start of a pixel once, as its other pixels are sure to hit. */
function replayScan(
  { counts, steps, length }: Scan,
  bits: number,
  base: number,
  { shift, table }: Places,
): RowOrder {
  const order = new RowOrder(2 ** BOARD.bank)
  const [outerStep, middleStep, innerStep] = steps
  const step = Math.max(1, bits >> shift)
  let previous = -1
  for (let outer = 0; outer < counts[0]; outer++) {
    for (let middle = 0; middle < counts[1]; middle++) {
      let first = base + (outer * outerStep + middle * middleStep) * bits
      for (let inner = counts[2]; inner > 0; inner--, first += innerStep * bits) {
        const last = (first + (length - 1) * bits) >> shift
        for (let stretch = first >> shift; stretch <= last; stretch += step) {
          const place = table[stretch]!
          if (place !== previous) order.see(place & 7, place >> 3, 0)
          previous = place
        }
      }
    }
  }
  order.requests = product(counts) * length
  return order
}

/** The paper's own measure: each stream alone, in order, from closed banks. Pixel widths are powers of two. */
export class Rates {
  private readonly places = new Map<Layout, Places>()
  private readonly known = new Map<string, RowOrder>()

  of(layout: Layout, setting: Setting, stream: (typeof SCANNED)[number]): RowOrder {
    const { height, width, bits, kernel } = setting
    const key = [layout, stream, height, width, bits, kernel].join()
    const order = this.known.get(key) ?? this.count(layout, setting, stream)
    this.known.set(key, order)
    return order
  }

  /** The hit rate of the three streams, in percent: their plain mean, or all their requests pooled. */
  mixed(layout: Layout, setting: Setting, mix: 'mean' | 'pooled', rate: Rate = 'pairRate'): number {
    const orders = SCANNED.map((stream) => this.of(layout, setting, stream))
    if (mix === 'mean') return 100 * mean(orders.map((order) => order[rate]))
    return (
      (100 * sum(orders.map((order) => order[rate] * order.requests))) /
      sum(orders.map(({ requests }) => requests))
    )
  }

  private count(layout: Layout, setting: Setting, stream: (typeof SCANNED)[number]): RowOrder {
    const half = 2 ** (ADDRESS_BITS - 1)
    if (setting.height * setting.width * setting.bits > half)
      throw new Error('The image does not fit a half of the board.')
    const places = this.places.get(layout) ?? tabulatePlaces(layout)
    this.places.set(layout, places)
    const upper =
      layout === 'nnamc' &&
      classifyStreams({ ...setting, streams: [stream], seed: 1 })[0] === 'stride'
    return replayScan(buildScan(stream, setting), setting.bits, upper ? half : 0, places)
  }
}

/** The pixels that share an address with another once bit 12 is forced, as the paper's retag does. */
export function lostToRetag({ height, width, bits }: Omit<Setting, 'kernel'>): number {
  const taken = new Set<number>()
  for (let pixel = 0; pixel < height * width; pixel++) taken.add((pixel * bits) & ~(1 << 12))
  return height * width - taken.size
}
