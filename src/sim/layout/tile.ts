import { CITATIONS } from '../base/citations'
import { groupBy } from '../base/group-by'
import { definePart } from '../base/part'
import { choice, fields } from '../base/schema'
import type { Accelerator, Tensor } from '../chip/accelerator'
import { type Box, perAxis, tileGrid, type TileGrid } from '../plan/boxes'
import { countTraffic } from '../plan/counter'
import { perTensor } from '../plan/plan'
import type { PlannedLayer } from '../plan/plan-network'
import type { Transfer } from '../plan/walker'
import type { Layout, Placement } from './layout'
import { reindex } from './reindex'
import { RunCollector } from './requests'
import { type ElementOrder, TiledTensor } from './tiled-tensor'

/** The tiles of each layer on which the two element orders are compared. */
const SAMPLED_TILES = 16

/** One layer's reading or writing of a feature map. */
interface Access {
  readonly layer: number
  readonly tensor: Tensor
}

class TilePlacement implements Placement {
  private readonly grids: Record<Tensor, TileGrid>[]
  private readonly maps = new Map<number, TiledTensor>()
  private readonly weights: (TiledTensor | undefined)[] = []
  private readonly partialSums: (TiledTensor | undefined)[] = []
  private bursts = 0

  /** Tensors follow each other in order of first use, and none takes another's place. */
  constructor(
    private readonly layers: readonly PlannedLayer[],
    bits: Accelerator['bits'],
    private readonly burstBytes: number,
    elementOrder: ElementOrder | 'auto',
  ) {
    this.grids = layers.map(({ nest, plan }) => perTensor((tensor) => tileGrid(nest, plan, tensor)))
    const accesses = accessesByMap(layers)
    const placeMap = (map: number): void => {
      if (this.maps.has(map)) return
      const users = accesses.get(map)!
      const owner = users.find(({ tensor }) => tensor === 'input') ?? users[0]!
      const stored = this.store(owner, bits[owner.tensor])
      const others = users.filter((user) => user !== owner)
      stored.elementOrder =
        elementOrder === 'auto' ? this.cheaperOrder(stored, others) : elementOrder
      this.maps.set(map, stored)
    }
    layers.forEach(({ layer, nest, plan }, index) => {
      layer.sources.forEach(placeMap)
      if (nest.weighted)
        this.weights[index] = this.store({ layer: index, tensor: 'weight' }, bits.weight)
      if (countTraffic(nest, plan).partialSumSpills > 0) {
        this.partialSums[index] = this.store({ layer: index, tensor: 'output' }, bits.partialSum)
      }
      placeMap(layer.target)
    })
  }

  get footprintBytes(): number {
    return this.bursts * this.burstBytes
  }

  locate(layer: number, { data, operand, box }: Transfer, into: RunCollector): void {
    if (data === 'weight') return this.weights[layer]!.locate(box, into)
    if (data === 'partialSum') return this.partialSums[layer]!.locate(box, into)
    const { sources, target } = this.layers[layer]!.layer
    const stored = this.maps.get(data === 'input' ? sources[operand]! : target)!
    locateIn(stored, box, this.grids[layer]![data], into)
  }

  private store({ layer, tensor }: Access, elementBits: number): TiledTensor {
    const storage = { base: this.bursts, elementBits, burstBytes: this.burstBytes }
    const stored = new TiledTensor(
      this.grids[layer]![tensor],
      this.layers[layer]!.plan.order,
      storage,
    )
    this.bursts += stored.bursts
    return stored
  }

  /**
   * The owner moves whole tiles in any order, but the others touch parts of them. A fixed order
   * would charge one shape of tile for partial bursts that a compiler could avoid.
   */
  private cheaperOrder(stored: TiledTensor, others: readonly Access[]): ElementOrder {
    const runs = new RunCollector()
    const burstsUnder = (order: ElementOrder): number => {
      stored.elementOrder = order
      let bursts = 0
      for (const { layer, tensor } of others) {
        const grid = this.grids[layer]![tensor]
        const { boxes, tilesPerBox } = sampleOf(grid)
        for (const box of boxes) {
          runs.begin(tensor === 'output')
          locateIn(stored, box, grid, runs)
          bursts += runs.finish() * tilesPerBox
        }
      }
      return bursts
    }
    return burstsUnder('channels-first') < burstsUnder('channels-last')
      ? 'channels-first'
      : 'channels-last'
  }
}

function locateIn(stored: TiledTensor, box: Box, view: TileGrid, into: RunCollector): void {
  for (const part of reindex(box, view, stored.grid)) stored.locate(part, into)
}

function accessesByMap(layers: readonly PlannedLayer[]): Map<number, Access[]> {
  const accesses = layers.flatMap(({ layer: { sources, target } }, layer) => [
    ...sources.map((map) => ({ map, layer, tensor: 'input' as const })),
    { map: target, layer, tensor: 'output' as const },
  ])
  return groupBy(accesses, ({ map }) => map)
}

/** Evenly spaced tiles of a grid: all of them, if they are few. */
function sampleOf(grid: TileGrid): { boxes: Box[]; tilesPerBox: number } {
  const tiles = Object.values(grid).reduce((count, { trips }) => count * trips, 1)
  const length = Math.min(tiles, SAMPLED_TILES)
  const boxes = Array.from({ length }, (_, sample) => {
    let rest = Math.floor(((sample + 0.5) * tiles) / length)
    return perAxis((name) => {
      const axis = grid[name]
      const trip = rest % axis.trips
      rest = Math.floor(rest / axis.trips)
      return axis.span(trip)
    })
  })
  return { boxes, tilesPerBox: tiles / length }
}

export const tile = definePart({
  name: 'tile',
  description: 'Stores each tensor tile by tile, as its first reader fetches it.',
  citation: CITATIONS.romanet,
  options: fields({
    elementOrder: choice(['auto', 'channels-last', 'channels-first']).default('auto'),
  }),
  create({ elementOrder }): Layout {
    return (layers, bits, burstBytes) => new TilePlacement(layers, bits, burstBytes, elementOrder)
  },
})
