import type { Placement } from './layout'

/** One placement for each layer, all starting from address 0. */
export function sideBySide(placements: readonly Placement[]): Placement {
  return {
    get footprintBytes() {
      return placements.reduce((most, { footprintBytes }) => Math.max(most, footprintBytes), 0)
    },
    spreadOver: (capacity) => [
      ...new Set(placements.flatMap((placement) => placement.spreadOver?.(capacity) ?? [])),
    ],
    locate: (layer, ...transfer) => placements[layer]!.locate(0, ...transfer),
    burstsPerPass: (layer, ...tensor) => placements[layer]!.burstsPerPass(0, ...tensor),
    trafficOf: (layer) => placements[layer]!.trafficOf?.(0),
  }
}
