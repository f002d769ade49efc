import { invertPermutation } from '../../../base/math'
import type { BitOrder } from './estimator'
import type { Rearrangement } from './migration'

/**
 * Where a bit order moves each row of a DRAM that uses the `xor` mapping. A row is numbered by its
 * address without the channel and column bits. The rank bits do not change.
 */
export function buildRearrangement(
  order: BitOrder,
  bankBits: number,
  withXor: boolean,
): Rearrangement {
  const inRank = 2 ** order.length
  const bankMask = (1 << bankBits) - 1
  const applyXor = (row: number): number => row ^ ((row >> bankBits) & bankMask)
  // The controller always applies its XOR. For a mapping without one, apply it here too, so that
  // the two cancel.
  const unlessXor = withXor ? (row: number): number => row : applyXor
  const gather = (sources: BitOrder, row: number): number =>
    sources.reduce((moved, source, bit) => moved | (((row >> source) & 1) << bit), 0)
  const back = invertPermutation(order)
  const within = (row: number, change: (low: number) => number): number =>
    row - (row % inRank) + change(row % inRank)
  return {
    findSlot: (row) => within(row, (low) => unlessXor(gather(order, low))),
    findRow: (slot) => within(slot, (low) => gather(back, unlessXor(low))),
    sameBank: (a, b) => (applyXor((a % inRank) ^ (b % inRank)) & bankMask) === 0,
  }
}
