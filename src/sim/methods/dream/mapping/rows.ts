import { invertPermutation } from '../../../base/math'
import type { BitOrder } from './estimator'
import type { Rearrangement } from './migration'

/**
 * What a bit order does to the rows of a DRAM under the `xor` mapping. A row's number is its address
 * without the channel and the column; the bits of the rank stay as they are.
 */
export function buildRearrangement(
  order: BitOrder,
  bankBits: number,
  withXor: boolean,
): Rearrangement {
  const inRank = 2 ** order.length
  const bankMask = (1 << bankBits) - 1
  const folded = (row: number): number => row ^ ((row >> bankBits) & bankMask)
  // The controller still applies its XOR, so without one it is undone beforehand.
  const unlessXor = withXor ? (row: number): number => row : folded
  const gather = (sources: BitOrder, row: number): number =>
    sources.reduce((moved, source, bit) => moved | (((row >> source) & 1) << bit), 0)
  const back = invertPermutation(order)
  const within = (row: number, change: (low: number) => number): number =>
    row - (row % inRank) + change(row % inRank)
  return {
    slotOf: (row) => within(row, (low) => unlessXor(gather(order, low))),
    rowOf: (slot) => within(slot, (low) => gather(back, unlessXor(low))),
    sameBank: (a, b) => (folded((a % inRank) ^ (b % inRank)) & bankMask) === 0,
  }
}
