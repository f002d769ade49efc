import { CITATIONS } from '../citations'
import { bankedMatrix, bitsFrom, rankWidths, xored } from '../../mapping/banked'
import { fixedPart } from '../../mapping/mapping'
import type { BitMatrix, FieldWidths } from '../../mapping/matrix'

/** The bursts of a row that the minimalist mapping visits before it moves to the next bank. */
const VISIT_BITS = 2

/** The bank lies above `visitBits` of the column, by default all, with the lowest row bits XORed on. */
export function xorMatrix(widths: FieldWidths, visitBits = widths.column): BitMatrix {
  const { column, bank, row } = rankWidths(widths)
  const visit = Math.min(visitBits, column)
  const rowBits = bitsFrom(column + bank, row)
  return bankedMatrix(widths, {
    column: [...bitsFrom(0, visit), ...bitsFrom(visit + bank, column - visit)],
    bank: xored(bitsFrom(visit, bank), rowBits),
    row: rowBits,
  })
}

export const xor = fixedPart(
  'xor',
  'Row, bank, column, with the lowest row bits XORed onto the bank.',
  CITATIONS.xor,
  xorMatrix,
)

export const minimalist = fixedPart(
  'minimalist',
  'As xor, but moves to the next bank after four bursts.',
  CITATIONS.minimalist,
  (widths) => xorMatrix(widths, VISIT_BITS),
)

export const bitReversal = fixedPart(
  'bit-reversal',
  'Bank, row, column, after reversing as many top bits as a row has.',
  CITATIONS.bitReversal,
  (widths) => {
    const { column, bank, row } = rankWidths(widths)
    const above = [...bitsFrom(column, bank), ...bitsFrom(column + bank, row).reverse()]
    return bankedMatrix(widths, {
      column: bitsFrom(0, column),
      row: above.slice(0, row),
      bank: above.slice(row),
    })
  },
)
