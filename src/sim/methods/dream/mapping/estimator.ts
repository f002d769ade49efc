import { sum } from '../../../base/math'
import { bankedMatrix, bitsFrom, rankWidths, xored } from '../../../mapping/banked'
import type { BitMatrix, FieldWidths } from '../../../mapping/matrix'

export const ESTIMATORS = ['swap', 'sort'] as const
export type Estimator = (typeof ESTIMATORS)[number]

/**
 * A permutation of address bits: the source of each bank bit and then of each row bit, lowest
 * first. Bits are numbered from just above the channel and column bits, which never move.
 */
export type BitOrder = readonly number[]

/** The toggle counts of the bank and row bits, which are the candidates for the bank bits. */
export function selectCandidateToggles(toggles: readonly number[], widths: FieldWidths): number[] {
  const { column, bank, row } = rankWidths(widths)
  return toggles.slice(widths.channel + column).slice(0, bank + row)
}

/**
 * Chooses a bit order in which the bits that toggle most select the bank. `sort` orders all bits by
 * their toggles, and `swap` moves only those that enter or leave the bank field. A tie goes to the
 * lower bit, so it never displaces a bank bit.
 */
export function estimateBitOrder(
  counts: readonly number[],
  bankBits: number,
  how: Estimator,
): BitOrder {
  const ranked = [...counts.keys()].sort((a, b) => counts[b]! - counts[a]! || a - b)
  if (how === 'sort') return ranked
  const incoming = ranked.slice(0, bankBits).filter((bit) => bit >= bankBits)
  const outgoing = ranked.slice(bankBits).filter((bit) => bit < bankBits)
  const order = [...counts.keys()]
  // The busiest incoming bit changes places with the quietest outgoing one, and so on.
  outgoing.reverse().forEach((bit, pair) => {
    order[bit] = incoming[pair]!
    order[incoming[pair]!] = bit
  })
  return order
}

/** The gain of a bit order (G): the share of the row bits' toggles that it removes. */
export function computeToggleGain(
  order: BitOrder,
  counts: readonly number[],
  bankBits: number,
): number {
  const before = sum(counts.slice(bankBits))
  const after = sum(order.slice(bankBits).map((bit) => counts[bit]!))
  return before === 0 ? 0 : 1 - after / before
}

export function buildMatrix(order: BitOrder, widths: FieldWidths, withXor: boolean): BitMatrix {
  const { column, bank } = rankWidths(widths)
  const bits = order.map((bit) => [column + bit])
  const row = bits.slice(bank)
  return bankedMatrix(widths, {
    column: bitsFrom(0, column),
    bank: xored(bits.slice(0, bank), withXor ? row : []),
    row,
  })
}
