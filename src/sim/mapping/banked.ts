import { type BitMatrix, type FieldWidths, perField } from './matrix'

type Bits = readonly (readonly number[])[]

/** A rank as the papers see it. Bank groups count as its lowest bank bits. */
export interface RankWidths {
  readonly column: number
  readonly bank: number
  readonly row: number
}

export function rankWidths({ column, bank, bankgroup, row }: FieldWidths): RankWidths {
  return { column, bank: bank + bankgroup, row }
}

/** `count` neighbouring address bits, each on its own. */
export function bitsFrom(first: number, count: number): number[][] {
  return Array.from({ length: count }, (_, bit) => [first + bit])
}

/** Each bit XORed with its partner, where it has one. */
export function xored(bits: Bits, partners: Bits): number[][] {
  return bits.map((sources, bit) => [...sources, ...(partners[bit] ?? [])])
}

/** The bursts of one row in every channel, which are consecutive under `bankedMatrix`. */
export function countStripeBursts({ channel, column }: FieldWidths): number {
  return 2 ** (channel + column)
}

/**
 * The matrix with these bits in a rank, and the rank's own from `above` on. The channel takes the
 * lowest address bits, so that consecutive bursts go round the channels; all others count from above those.
 */
export function bankedMatrix(
  widths: FieldWidths,
  { column, bank, row }: Record<keyof RankWidths, Bits>,
  above = column.length + bank.length + row.length,
): BitMatrix {
  const fields = {
    column,
    row,
    bankgroup: bank.slice(0, widths.bankgroup),
    bank: bank.slice(widths.bankgroup),
    rank: bitsFrom(above, widths.rank),
  }
  return perField((field) =>
    field === 'channel'
      ? bitsFrom(0, widths.channel)
      : fields[field].map((sources) => sources.map((source) => source + widths.channel)),
  )
}
