import { ceilDiv, largestWhere } from '../../base/math'
import type { Accelerator, Dataflow } from '../../chip/accelerator'
import { fillCycles } from '../../chip/array'
import { countCompute } from '../../plan/compute'
import { leastCompute } from '../../plan/cost-bounds'
import { countTraffic } from '../../plan/counter'
import { type Nest, countTrips, sumWindows } from '../../plan/nest'
import type { Loop, Tile } from '../../plan/plan'
import { REUSE_ORDERS } from '../../plan/planning/orders'
import {
  type Candidate,
  estimateCycles,
  computeCostBound,
  sumWeightedCost,
  type Task,
  estimateBusBytes,
} from './estimate'
import { listCuts, listSizes, chooseSizeUnit } from './sizes'
import { SramSpace } from './space'

export interface CostedCandidate extends Candidate {
  readonly cost: number
}

/** A tile of images, rows and columns, with a lower bound on the compute of any tile within it. */
interface PixelTile {
  readonly tile: Tile
  readonly least: ReturnType<typeof leastCompute>
}

/** The tile sizes to try for an operation. They do not depend on what is on chip. */
export interface Sizes {
  readonly pixels: readonly PixelTile[]
  readonly filters: readonly number[]
  readonly channels: readonly number[]
  readonly groups: readonly number[]
}

export function listCandidateSizes(nest: Nest, accelerator: Accelerator, most: number): Sizes {
  const { extents } = nest
  const { array } = accelerator
  const heights = listCuts(nest.rows, chooseSizeUnit(array.rows, extents.columns), most, true)
  const pixels = listSizes(extents.images, array.rows, most).flatMap((images) =>
    listCuts(nest.columns, array.rows, most, false).flatMap(({ size: columns }) =>
      heights.map(({ size: rows, first }) => {
        const tile = {
          ...extents,
          images,
          rows,
          columns,
          ...(first !== rows && { firstRows: first }),
        }
        let least: PixelTile['least'] | undefined
        return {
          tile,
          get least() {
            return (least ??= leastCompute(nest, accelerator, tile))
          },
        }
      }),
    ),
  )
  return {
    pixels,
    filters: listSizes(extents.filters, array.columns, most),
    channels: listSizes(extents.channels, chooseSizeUnit(array.rows, nest.taps), 4 * most),
    groups: listSizes(extents.groups, array.rows, most),
  }
}

/**
 * The loop orders to try, with `inner` as the innermost loop over pixels.
 *
 * Every tensor depends on the group, so groups go outermost. Separating the loops over images, rows
 * and columns saves no traffic, which leaves ROMANet's six orders.
 */
function listOrders(inner: 'rows' | 'columns'): Loop[][] {
  const pixels: Loop[] = ['images', inner === 'rows' ? 'columns' : 'rows', inner]
  return REUSE_ORDERS.map((order) => [
    'groups',
    ...order.flatMap((loop) =>
      loop === 'rows' ? pixels : loop === 'channels' || loop === 'filters' ? loop : [],
    ),
  ])
}
const ORDERS = { rows: listOrders('rows'), columns: listOrders('columns') }

/** Caches `listDistinctOrders`, by the inner axis and the loops that have several trips. */
const DISTINCT = new Map<string, Loop[][]>()

/**
 * The orders that differ for this tile: the position of a loop with one trip does not matter. The
 * axis whose tiles overlap more goes inside, where sliding reuses the halo.
 */
function listDistinctOrders(nest: Nest, tile: Tile): Loop[][] {
  const measureOverlap = (axis: 'rows' | 'columns'): number => {
    const { sum, union } = sumWindows(nest, tile, axis)
    return sum === 0 ? 0 : 1 - union / sum
  }
  const inner = measureOverlap('rows') > measureOverlap('columns') ? 'rows' : 'columns'
  const cut = ORDERS[inner][0]!.filter((loop) => countTrips(nest, tile, loop) > 1)
  const key = inner + cut.join()
  if (!DISTINCT.has(key)) {
    const kept = (order: Loop[]): string => order.filter((loop) => cut.includes(loop)).join()
    DISTINCT.set(key, [...new Map(ORDERS[inner].map((order) => [kept(order), order])).values()])
  }
  return DISTINCT.get(key)!
}

/**
 * How many channel counts to try, from the largest that fits. Fewer channels may leave room to
 * double-buffer the partial sums, or fill the array better.
 */
const CHANNEL_TRIES = 3

/**
 * Branch and bound over the tiles, dataflows and loop orders of one operation. It keeps the `keep`
 * cheapest candidates.
 */
class LayerSearch {
  readonly found: CostedCandidate[] = []
  /** A branch is pruned if its lower bound reaches this cost. */
  private threshold = Infinity
  private readonly space: SramSpace

  constructor(
    private readonly task: Task,
    private readonly sizes: Sizes,
    private readonly keep: number,
  ) {
    this.space = new SramSpace(task)
  }

  run(): void {
    const { task, sizes } = this
    const { nest, accelerator } = task
    if (this.space.banks < 0 && !this.space.allowsFixedBuffers) return
    const dataflows = nest.weighted
      ? accelerator.array.dataflows
      : accelerator.array.dataflows.slice(0, 1)
    const whole = leastCompute(nest, accelerator)
    const fill = nest.weighted ? fillCycles(accelerator.array) : 0
    // The array's folds with `size` filters in a tile, relative to those with all filters in one.
    const computeFoldRatio = (size: number): number => {
      const { filters } = nest.extents
      const { columns } = accelerator.array
      return (
        (Math.floor(filters / size) * ceilDiv(size, columns) + ceilDiv(filters % size, columns)) /
        ceilDiv(filters, columns)
      )
    }
    for (const pixels of sizes.pixels) {
      const order = listDistinctOrders(nest, pixels.tile)[0]!
      const traffic = countTraffic(nest, { tile: pixels.tile, order, halo: 'slide' })
      if (computeCostBound(task, traffic, whole) >= this.threshold) continue
      const { cycles, energyPj } = pixels.least
      for (const filters of sizes.filters) {
        const least = { cycles: (cycles - fill) * computeFoldRatio(filters) + fill, energyPj }
        if (computeCostBound(task, traffic, least) >= this.threshold) continue
        for (const dataflow of dataflows)
          this.tryChannels({ ...pixels.tile, groups: 1, filters }, dataflow, least)
      }
    }
  }

  /**
   * More channels in a tile never add traffic, so only the largest counts that fit are tried, each
   * with as many groups as fit.
   */
  private tryChannels(tile: Tile, dataflow: Dataflow, least: PixelTile['least']): void {
    const { space } = this
    const { channels, groups } = this.sizes
    const deepest = space.fits(tile, dataflow)
      ? 0
      : channels.length -
        largestWhere(
          channels.length - 1,
          (count) => count > 0 && space.fits({ ...tile, channels: channels.at(-count)! }, dataflow),
        )
    for (const size of channels.slice(deepest, deepest === 0 ? 1 : deepest + CHANNEL_TRIES)) {
      const deep = { ...tile, channels: size }
      const most = largestWhere(
        groups.length,
        (count) => count === 1 || space.fits({ ...deep, groups: groups.at(-count)! }, dataflow),
      )
      if (!this.tryOrders({ ...deep, groups: groups.at(-most)! }, dataflow, least)) return
    }
  }

  /** Costs the tile under each loop order. Returns false if the bound pruned them all. */
  private tryOrders(tile: Tile, dataflow: Dataflow, least: PixelTile['least']): boolean {
    const { task, space } = this
    const { nest, accelerator } = task
    let shared: Pick<Candidate, 'compute' | 'output'> | undefined
    for (const order of listDistinctOrders(nest, tile)) {
      const tiling = { tile, order, halo: 'slide' } as const
      const traffic = countTraffic(nest, tiling)
      if (computeCostBound(task, traffic, least) >= this.threshold) continue
      if (!shared) {
        const smallest = space.chooseSmallestBufferings(tile, dataflow)
        const doubles =
          smallest.output === 'single' &&
          space.fits(tile, dataflow, { ...smallest, output: 'double' })
        shared = {
          compute: countCompute(nest, tile, dataflow, accelerator),
          output: doubles ? 'double' : smallest.output,
        }
      }
      const candidate = { tiling, dataflow, traffic, ...shared }
      const busBytes = estimateBusBytes(task, tiling, traffic)
      this.keepIfCheap({
        ...candidate,
        cost: sumWeightedCost(task, candidate, busBytes, estimateCycles(task, candidate, busBytes)),
      })
    }
    return shared !== undefined
  }

  private keepIfCheap(candidate: CostedCandidate): void {
    const { found, keep } = this
    const place = found.findIndex(({ cost }) => cost > candidate.cost)
    found.splice(place < 0 ? found.length : place, 0, candidate)
    if (found.length < keep) return
    found.length = keep
    this.threshold = found.at(-1)!.cost * (1 - this.task.goal.slack)
  }
}

/** The `keep` candidates with the lowest estimated cost, cheapest first. */
export function findCheapestTiles(task: Task, sizes: Sizes, keep: number): CostedCandidate[] {
  const search = new LayerSearch(task, sizes, keep)
  search.run()
  return search.found
}
