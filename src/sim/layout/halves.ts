import { sum } from '../base/math'
import { flag } from '../base/schema'
import type { Placement } from './layout'
import type { RoutedPlacement, StoredTensor } from './routed'

/** A placement with some tensors moved to the upper half of the addresses. `isUpper` is first asked when that matters. */
export function inHalves<T extends StoredTensor>(
  whole: RoutedPlacement<T>,
  burstBytes: number,
  isUpper: (tensor: T, index: number) => boolean,
  notes: () => string[] = () => [],
): Placement {
  const halves = (): T[][] =>
    [false, true].map((upper) =>
      whole.tensors.filter((tensor, index) => isUpper(tensor, index) === upper),
    )
  return {
    get footprintBytes() {
      return (
        2 * burstBytes * Math.max(...halves().map((half) => sum(half.map(({ bursts }) => bursts))))
      )
    },
    spreadOver(capacity) {
      halves().forEach((half, upper) => {
        let next = (upper * capacity) / 2
        for (const tensor of half) next = (tensor.base = next) + tensor.bursts
      })
      return notes()
    },
    locate: (...transfer) => whole.locate(...transfer),
    burstsPerPass: (...tensor) => whole.burstsPerPass(...tensor),
  }
}

/** Under a mapping whose top address bit picks the bank, weights and feature maps then share no bank. */
export const WEIGHTS_APART = flag()
  .optional()
  .describe('Weights go to the upper half of the addresses.')

export function withWeightsApart<T extends StoredTensor>(
  whole: RoutedPlacement<T>,
  burstBytes: number,
  apart = false,
): Placement {
  return apart ? inHalves(whole, burstBytes, (tensor) => whole.weights.has(tensor)) : whole
}
