import { z } from 'zod'
import { CITATIONS } from '../citations'
import { sum } from '../../base/math'
import { definePart } from '../../base/part'
import { address, fields, listOf, wholeNumber } from '../../base/schema'
import { bankedMatrix, bitsFrom, countStripeBursts, rankWidths, xored } from '../../mapping/banked'
import type { Mapping } from '../../mapping/mapping'
import type { BitMatrix, FieldWidths } from '../../mapping/matrix'
import type { Steering } from '../../mapping/steering'
import { createStrideAllocator } from './allocator'

const MAX_REGIONS = 256

/**
 * For each bank bit but the top one, the row bits that the stride half XORs onto it. These are the
 * ones that `xor` uses; the last has lost its bank bit to the partition, and goes onto all.
 */
function listXorSources(widths: FieldWidths): number[][] {
  const { column, bank, row } = rankWidths(widths)
  const lowestRow = column + bank - 1
  return Array.from({ length: bank - 1 }, (_, bit) =>
    [1 + bit, bank].filter((rowBit) => rowBit < row).map((rowBit) => lowestRow + rowBit),
  )
}

/** The top address bit picks a half of the banks, and the bit that it displaces joins the row. */
function halfMatrix(widths: FieldWidths, fold: readonly (readonly number[])[]): BitMatrix {
  const { column, bank, row } = rankWidths(widths)
  const above = column + bank - 1 + row
  const top = above + widths.rank
  const bits = {
    column: bitsFrom(0, column),
    bank: [...xored(bitsFrom(column, bank - 1), fold), [top]],
    row: bitsFrom(column + bank - 1, row),
  }
  return bankedMatrix(widths, bits, above)
}

/** Applies the XOR to the upper half of the addresses alone, which no single matrix can do. */
class Partition implements Steering {
  target = 0
  count = 0
  readonly exchanges = []
  readonly stallCycles = 0
  private readonly rowBursts: number
  private readonly half: number
  private readonly masks: number[]

  constructor(private readonly widths: FieldWidths) {
    this.rowBursts = countStripeBursts(widths)
    this.half = 2 ** (sum(Object.values(widths)) - 1)
    this.masks = listXorSources(widths).map((sources) =>
      sources.reduce((mask, source) => mask | (1 << (source - widths.column)), 0),
    )
  }

  steer(burst: number, limit: number): void {
    const { rowBursts, masks } = this
    const row = Math.floor(burst / rowBursts)
    this.count = Math.min(limit, (row + 1) * rowBursts - burst)
    this.target = burst
    if (burst < this.half) return
    const low = row % 2 ** 16
    let folded = low
    for (let bit = 0; bit < masks.length; bit++) {
      // A mask has two bits at most.
      const hits = low & masks[bit]!
      if (hits !== 0 && (hits & (hits - 1)) === 0) folded ^= 1 << bit
    }
    this.target += (folded - low) * rowBursts
  }

  report(): ReturnType<Steering['report']> {
    return { upper: halfMatrix(this.widths, listXorSources(this.widths)) }
  }
}

const size = wholeNumber(1, 2 ** 24)
const REGION = fields({
  start: address(),
  height: size,
  width: size,
  pixelBytes: wholeNumber(1, 2 ** 20).default(1),
  kernel: wholeNumber(2, 64).default(3),
  padding: wholeNumber(0, 2 ** 24).default(0),
})

export const nnamc = definePart({
  name: 'nnamc',
  description: 'Keeps buffers that are read with a stride in one half of the banks, under an XOR.',
  citation: CITATIONS.nnamc,
  options: fields({
    regions: z
      .optional(listOf(REGION, MAX_REGIONS))
      .describe("A trace's images, as in [{start: 0x0, height: 600, width: 800}]."),
  }),
  create: ({ regions = [] }): Mapping => ({
    matrix: (widths) => halfMatrix(widths, []),
    steering: ({ widths }) => new Partition(widths),
    allocator: createStrideAllocator(regions),
    predatesGroups: true,
  }),
})
