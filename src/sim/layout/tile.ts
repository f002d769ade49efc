import { largestWhere } from '../base/math'
import { choice, fields } from '../base/schema'
import type { Accelerator } from '../chip/accelerator'
import type { PlannedLayer } from '../plan/planning/plan-network'
import type { Cut } from './access'
import { type AxisOrder, ELEMENT_ORDERS, type ElementOrder } from './orders'
import type { RequestRuns } from './requests'
import { sample } from './route'
import { RoutedPlacement, type Storage, type Storer } from './routed'
import { TiledTensor } from './tiled-tensor'

/** Stores everything dense, tile by tile. `orders` are those that a feature map may have. */
export function tiledStorer(burstBytes: number, orders: readonly AxisOrder[]): Storer<TiledTensor> {
  const store = ({ grid, order }: Cut, elementBits: number): Storage<TiledTensor> => {
    const tensor = new TiledTensor(grid, order, { elementBits, burstBytes })
    return { tensor, orders: [tensor.elementOrder], burstsPerPass: () => tensor.burstsPerPass() }
  }
  return {
    featureMap: (...map) => ({ ...store(...map), orders }),
    weights: store,
    partialSums: store,
  }
}

export class TilePlacement extends RoutedPlacement<TiledTensor> {
  constructor(
    layers: readonly PlannedLayer[],
    accelerator: Pick<Accelerator, 'batch'>,
    burstBytes: number,
    order: ElementOrder | 'auto',
  ) {
    const orders = order === 'auto' ? Object.values(ELEMENT_ORDERS) : [ELEMENT_ORDERS[order]]
    super(layers, accelerator, burstBytes, tiledStorer(burstBytes, orders))
  }

  /** The reads of at most `samples` tiles of each tensor of each layer. */
  sampleReads(samples: number, take: (runs: RequestRuns) => void): void {
    for (const { input, weight, partialSum, addend } of this.routes) {
      for (const route of [...input, ...weight, ...partialSum, ...addend])
        if (route) sample(route, samples, take)
    }
  }

  tensorAt(burst: number): TiledTensor {
    const { tensors } = this
    return tensors[largestWhere(tensors.length, (count) => tensors[count - 1]!.base <= burst) - 1]!
  }
}

export const TILE_OPTIONS = fields({
  elementOrder: choice(['auto', 'channels-last', 'channels-first'])
    .default('auto')
    .describe('Of the elements within a tile.'),
})
