import { groupBy } from '../base/group-by'
import { sum } from '../base/math'
import type { Accelerator } from '../chip/accelerator'
import { AXES, type Box, boxVolume } from '../plan/boxes'
import { countTraffic } from '../plan/counter'
import type { PlannedLayer } from '../plan/planning/plan-network'
import { listSweeps } from '../plan/sweeps'
import type { Transfer } from '../plan/walker'
import { mapsIn } from '../workload/view'
import {
  type Access,
  listAccesses,
  regionToBoxes,
  type Cut,
  cutTensor,
  type LayerAccesses,
  boxToRegion,
} from './access'
import { type Home, assignHomes, listReads } from './homes'
import type { Placement } from './layout'
import type { AxisOrder } from './orders'
import type { RunCollector } from './requests'
import { burstsOver, type Route } from './route'
import { resolve } from './through-view'

/** The tiles of each layer on which orders are compared. */
const SAMPLED_TILES = 16

export interface StoredTensor {
  /** The first burst. */
  base: number
  readonly bursts: number
  elementOrder: AxisOrder
  /** Adds the bursts that hold a box: of every copy for a write, and of one for a read. */
  locate(box: Box, into: RunCollector): void
}

/** A tensor as a layout stores it, and how the layer whose cut it has gets at it. */
export interface Storage<T> {
  readonly tensor: T
  /** Of these, the first that costs the fewest bursts is taken. */
  readonly orders: readonly AxisOrder[]
  /** What the owner fetches for a tile, if it is not the tile. */
  readonly ownBox?: ((box: Box) => Box) | undefined
  /** The owner's bursts, if they are known without locating its tiles and no order changes them. */
  readonly burstsPerPass?: (() => number) | undefined
}

/** What a layout decides: how each kind of data is stored. */
export interface Storer<T> {
  featureMap(owner: Access, elementBits: number): Storage<T>
  weights(cut: Cut, elementBits: number): Storage<T>
  partialSums(cut: Cut, elementBits: number): Storage<T>
}

/** By operand. What stays on chip has none. */
type Routes = Record<Transfer['data'], (Route | undefined)[]>

/** Gives each tensor one home, and leads every layer's transfers there. */
export class RoutedPlacement<T extends StoredTensor> implements Placement {
  /** In the order of their addresses. */
  readonly tensors: T[] = []
  /** Those of them that are weights. */
  readonly weights = new Set<T>()
  protected readonly routes: Routes[] = []
  protected readonly accesses: LayerAccesses[]
  private readonly homes: Map<number, Home>
  private readonly stored = new Map<Access, Storage<T>>()
  private bursts = 0

  /** Tensors follow each other in order of first use, and none takes another's place. */
  constructor(
    layers: readonly PlannedLayer[],
    { batch }: Pick<Accelerator, 'batch'>,
    private readonly burstBytes: number,
    private readonly storer: Storer<T>,
  ) {
    const accesses = (this.accesses = layers.map((planned) => listAccesses(planned, batch)))
    this.homes = assignHomes(accesses)
    layers.forEach((planned, index) => this.routes.push(this.place(planned, accesses[index]!)))

    const visits = accesses
      .flatMap((layer) => [...listReads(layer), ...(layer.output ? [layer.output] : [])])
      .flatMap((access) => this.listOwners(access).map((owner) => ({ access, owner })))
    for (const [owner, ofOwner] of groupBy(visits, (visit) => visit.owner)) {
      this.chooseOrder(
        owner,
        ofOwner.map(({ access }) => access),
      )
    }
  }

  get footprintBytes(): number {
    return this.bursts * this.burstBytes
  }

  locate(layer: number, { data, operand, box }: Transfer, into: RunCollector): void {
    this.routes[layer]![data][operand]!.locate(box, into)
  }

  burstsPerPass(layer: number, data: Transfer['data'], operand: number): number {
    const route = this.routes[layer]![data][operand]!
    return route.burstsPerPass?.() ?? burstsOver(route, Infinity)
  }

  private place(planned: PlannedLayer, { inputs, weight, addend, output }: LayerAccesses): Routes {
    const { nest, plan, layer } = planned
    const { storer } = this
    const { bits } = nest
    const routeTo = (access: Access | undefined): Route | undefined =>
      access && this.routeTo(access)
    const weights = (): Route | undefined => {
      if (layer.multiplier !== undefined) return routeTo(weight)
      const cut = cutTensor(planned, 'weight')
      if (layer.tiedTo !== undefined) return borrowed(cut, this.routes[layer.tiedTo]!.weight[0]!)
      const storage = this.append(storer.weights(cut, bits.weight))
      this.weights.add(storage.tensor)
      return direct(cut, storage)
    }
    const sums = (cut = cutTensor(planned, 'output')): Route =>
      direct(cut, this.append(storer.partialSums(cut, bits.partialSum)))
    return {
      input: inputs.map(routeTo),
      weight: nest.weighted ? [weights()] : [],
      partialSum: countTraffic(nest, plan).partialSumSpills > 0 ? [sums()] : [],
      addend: [routeTo(addend)],
      output: [routeTo(output)],
    }
  }

  private listOwners({ view }: Access): Access[] {
    return [...new Set(mapsIn(view).map((map) => this.homes.get(map)!.owner))]
  }

  /** Stores any of its feature maps that is not stored yet. */
  private routeTo(access: Access): Route {
    for (const owner of this.listOwners(access)) {
      if (this.stored.has(owner)) continue
      this.stored.set(owner, this.append(this.storer.featureMap(owner, owner.bits[owner.tensor])))
    }
    const own = this.stored.get(access)
    return own ? direct(access, own) : this.throughView(access)
  }

  /** With `only`, the route leaves out what lies in any other owner's storage. */
  private throughView(access: Access, only?: Access): Route {
    const locate = (box: Box, into: RunCollector): void => {
      if (boxVolume(box) === 0) return
      resolve(access.view, boxToRegion(box, access.grid), (map, region) => {
        const { owner, embed } = this.homes.get(map)!
        if (only && owner !== only) return
        const { tensor } = this.stored.get(owner)!
        for (const placed of embed(region)) {
          for (const part of regionToBoxes(placed, owner.grid)) tensor.locate(part, into)
        }
      })
    }
    return { cut: access, locate }
  }

  private append(storage: Storage<T>): Storage<T> {
    const { tensor, orders } = storage
    tensor.base = this.bursts
    tensor.elementOrder = orders[0]!
    this.tensors.push(tensor)
    this.bursts += tensor.bursts
    return storage
  }

  /** A fixed order would charge one shape of tile for partial bursts that a compiler could avoid. */
  private chooseOrder(owner: Access, users: readonly Access[]): void {
    const storage = this.stored.get(owner)!
    const { tensor, orders } = storage
    if (orders.length === 1) return
    const routes = users
      .map((access) =>
        access === owner ? direct(owner, storage) : this.throughView(access, owner),
      )
      .filter((route) => !route.burstsPerPass)
    const costs = orders.map((order) => {
      tensor.elementOrder = order
      return sum(routes.map((route) => passesOver(route.cut) * burstsOver(route, SAMPLED_TILES)))
    })
    tensor.elementOrder = orders[costs.indexOf(Math.min(...costs))]!
  }
}

function passesOver({ planned, tensor }: Cut): number {
  return planned && tensor !== 'output'
    ? listSweeps(planned.nest, planned.plan, tensor).at(-1)!.passes
    : 1
}

function direct(cut: Cut, { tensor, ownBox, burstsPerPass }: Storage<StoredTensor>): Route {
  return { cut, burstsPerPass, locate: (box, into) => tensor.locate(ownBox?.(box) ?? box, into) }
}

/** Tied weights lie as their first user cuts them. */
function borrowed(cut: Cut, first: Route): Route {
  const alike = AXES.every(
    (axis) => cut.grid[axis].span(0).end === first.cut.grid[axis].span(0).end,
  )
  return { ...first, cut, burstsPerPass: alike ? first.burstsPerPass : undefined }
}
