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
  leastPrice,
  sumWeightedCost,
  type Task,
  weighCosts,
} from './estimate'
import { listCuts, listSizes, chooseSizeUnit } from './sizes'
import { Space } from './space'

export interface Priced extends Candidate {
  readonly price: number
}

/** A cut of the pixels, with the least that the array can then do. */
interface PixelTile {
  readonly tile: Tile
  readonly least: ReturnType<typeof leastCompute>
}

/** The sizes that are tried for an operation, whatever is on chip. */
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
 * Groups change every tensor, and so go outermost. Splitting up the loops over pixels saves nothing,
 * which leaves ROMANet's six nests, each with either axis inside.
 */
function ordersWith(inner: 'rows' | 'columns'): Loop[][] {
  const pixels: Loop[] = ['images', inner === 'rows' ? 'columns' : 'rows', inner]
  return REUSE_ORDERS.map((order) => [
    'groups',
    ...order.flatMap((loop) =>
      loop === 'rows' ? pixels : loop === 'channels' || loop === 'filters' ? loop : [],
    ),
  ])
}
const ORDERS = { rows: ordersWith('rows'), columns: ordersWith('columns') }

/** By which loops have several trips: the orders that differ in those. */
const DISTINCT = new Map<string, Loop[][]>()

function distinctOrders(nest: Nest, tile: Tile): Loop[][] {
  const saved = (axis: 'rows' | 'columns'): number => {
    const { sum, union } = sumWindows(nest, tile, axis)
    return sum === 0 ? 0 : 1 - union / sum
  }
  const inner = saved('rows') > saved('columns') ? 'rows' : 'columns'
  const cut = ORDERS[inner][0]!.filter((loop) => countTrips(nest, tile, loop) > 1)
  const key = inner + cut.join()
  if (!DISTINCT.has(key)) {
    const kept = (order: Loop[]): string => order.filter((loop) => cut.includes(loop)).join()
    DISTINCT.set(key, [...new Map(ORDERS[inner].map((order) => [kept(order), order])).values()])
  }
  return DISTINCT.get(key)!
}

/** A narrower tile of channels may leave room for double sums, or fill the array better. */
const CHANNEL_TRIES = 3

/** Branch and bound over the tiles, dataflows and orders of one operation. It keeps the cheapest few. */
class LayerSearch {
  readonly found: Priced[] = []
  private threshold = Infinity
  private readonly space: Space

  constructor(
    private readonly task: Task,
    private readonly sizes: Sizes,
    private readonly keep: number,
  ) {
    this.space = new Space(task)
  }

  run(): void {
    const { task, sizes } = this
    const { nest, accelerator } = task
    if (this.space.banks < 0 && !this.space.asGiven) return
    const dataflows = nest.weighted
      ? accelerator.array.dataflows
      : accelerator.array.dataflows.slice(0, 1)
    const whole = leastCompute(nest, accelerator)
    const fill = nest.weighted ? fillCycles(accelerator.array) : 0
    const folds = (size: number): number => {
      const { filters } = nest.extents
      const { columns } = accelerator.array
      return (
        (Math.floor(filters / size) * ceilDiv(size, columns) + ceilDiv(filters % size, columns)) /
        ceilDiv(filters, columns)
      )
    }
    for (const pixels of sizes.pixels) {
      const order = distinctOrders(nest, pixels.tile)[0]!
      const traffic = countTraffic(nest, { tile: pixels.tile, order, halo: 'slide' })
      if (leastPrice(task, traffic, whole) >= this.threshold) continue
      const { cycles, energyPj } = pixels.least
      for (const filters of sizes.filters) {
        const least = { cycles: (cycles - fill) * folds(filters) + fill, energyPj }
        if (leastPrice(task, traffic, least) >= this.threshold) continue
        for (const dataflow of dataflows)
          this.tryChannels({ ...pixels.tile, groups: 1, filters }, dataflow, least)
      }
    }
  }

  /** More channels never move more, so only the deepest tiles that fit are tried. */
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

  /** Whether any order's bound was under the threshold. */
  private tryOrders(tile: Tile, dataflow: Dataflow, least: PixelTile['least']): boolean {
    const { task, space } = this
    const { nest, accelerator } = task
    let shared: Pick<Candidate, 'compute' | 'output'> | undefined
    for (const order of distinctOrders(nest, tile)) {
      const tiling = { tile, order, halo: 'slide' } as const
      const traffic = countTraffic(nest, tiling)
      if (leastPrice(task, traffic, least) >= this.threshold) continue
      if (!shared) {
        const lean = space.leanest(tile, dataflow)
        const doubles =
          lean.output === 'single' && space.fits(tile, dataflow, { ...lean, output: 'double' })
        shared = {
          compute: countCompute(nest, tile, dataflow, accelerator),
          output: doubles ? 'double' : lean.output,
        }
      }
      const candidate = { tiling, dataflow, traffic, ...shared }
      const weights = weighCosts(task, tiling, traffic)
      this.offer({
        ...candidate,
        price: sumWeightedCost(task, candidate, weights, estimateCycles(task, candidate, weights)),
      })
    }
    return shared !== undefined
  }

  private offer(priced: Priced): void {
    const { found, keep } = this
    const place = found.findIndex(({ price }) => price > priced.price)
    found.splice(place < 0 ? found.length : place, 0, priced)
    if (found.length < keep) return
    found.length = keep
    this.threshold = found.at(-1)!.price * (1 - this.task.goal.slack)
  }
}

/** The `keep` candidates of the lowest estimate, cheapest first. */
export function cheapestTiles(task: Task, sizes: Sizes, keep: number): Priced[] {
  const search = new LayerSearch(task, sizes, keep)
  search.run()
  return search.found
}
