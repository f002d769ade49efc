import { sum } from '../../base/math'
import { sramBytes } from '../../chip/accelerator'
import { type Network, windowReach } from '../../workload/network'
import { type Draft, type LayerPlanner, ownDraft } from '../../plan/planning/layer-planner'
import { MapFlow } from '../../plan/map-flow'
import type { Nest } from '../../plan/nest'
import {
  type Fusions,
  type Operation,
  listOperations,
  possibleFusions,
} from '../../plan/operations'
import type { Across, NetworkDraft } from '../../plan/planning/planner'
import { cheapestResidency, type Chosen } from '../../plan/residency'
import { chooseBestPlan } from './buffering'
import type { Task } from './estimate'
import type { Goal } from './goal'
import { findCheapestTiles, type Sizes, listCandidateSizes } from './layer-search'
import { SramSpace } from './space'

/** What the operations that share one loop nest have in common. */
interface NestCache {
  readonly sizes: Sizes
  /** The lowest estimated cost, for each state of the SRAM. */
  readonly costs: Map<string, number>
}

/** Searches the plans of one network: the tiles of each layer, what stays on chip, and what is fused. */
export class PlanSearch {
  private readonly caches = new Map<Nest, NestCache>()

  constructor(
    private readonly network: Network,
    private readonly layers: LayerPlanner,
    private readonly goal: Goal,
  ) {}

  /**
   * Plans the network for each fusion candidate, and returns the `most` plans with the lowest
   * estimated cost, cheapest first.
   */
  listCheapestPlans({ fusion = true, residency = true }: Across, most: number): NetworkDraft[] {
    const { network, layers } = this
    const mostBytes = residency && !network.isolated ? sramBytes(layers.accelerator) : 0
    const candidates = (fusion ? this.listFusionCandidates() : [new Map<number, number>()]).map(
      (fusions) => {
        const flow = new MapFlow(listOperations(network, fusions), layers.accelerator, layers.nests)
        const chain = cheapestResidency(flow, mostBytes, ({ index, nest }) => {
          const operation = flow.operations[index]!
          const cost = this.estimateCost(operation, nest)
          // If no tile fits, run the fallback planner, whose error says what is lacking.
          if (cost === Infinity && nest === flow.nests[index]) layers.alone(operation.layer)
          return cost < Infinity ? [{ cost, value: operation }] : []
        })!
        return { fusions, chain, cost: sum(chain.map(({ option }) => option.cost)) }
      },
    )
    return candidates
      .sort((a, b) => a.cost - b.cost)
      .slice(0, most)
      .map(({ fusions, chain }) => ({ fusions, chain: this.planLayers(chain) }))
  }

  /**
   * Up to two sets of fusions. The first has every fusion that lowers the cost when all feature
   * maps go through DRAM. The second leaves out poolings with overlapping windows: fusing those
   * recomputes outputs, and keeping the map on chip may save as much without that.
   */
  private listFusionCandidates(): Fusions[] {
    const { layers } = this.network
    const costViaDram = (operation: Operation): number =>
      this.estimateCost(operation, this.layers.nests.of(operation))
    const profitable = [...possibleFusions(this.network)].filter(([host, follower]) => {
      const layer = layers[host]!
      const fused = layers[follower]!
      return costViaDram({ layer, fused }) < costViaDram({ layer }) + costViaDram({ layer: fused })
    })
    const withoutOverlap = profitable.filter(([, follower]) => {
      const { vertical, horizontal } = layers[follower]!
      return [vertical, horizontal].every((window) => windowReach(window) <= window.stride)
    })
    return (
      withoutOverlap.length < profitable.length ? [profitable, withoutOverlap] : [profitable]
    ).map((pairs) => new Map(pairs))
  }

  private createTask(operation: Operation, nest: Nest): Task {
    const { accelerator, buffering } = this.layers
    const storedBits = this.layers.findStoredBits(operation, nest)
    return { nest, accelerator, storedBits, goal: this.goal, doubled: buffering === 'double' }
  }

  private getCache(operation: Operation): NestCache {
    const { nests, accelerator } = this.layers
    const nest = nests.of(operation)
    if (!this.caches.has(nest))
      this.caches.set(nest, {
        sizes: listCandidateSizes(nest, accelerator, this.goal.sizes),
        costs: new Map(),
      })
    return this.caches.get(nest)!
  }

  /**
   * The estimated cost of an operation's best tile. What is on chip matters only through the
   * transfers that it saves and the banks that it leaves free, so those are the key of the cache.
   */
  private estimateCost(operation: Operation, nest: Nest): number {
    const task = this.createTask(operation, nest)
    const { sizes, costs } = this.getCache(operation)
    const { banks, allowsFixedBuffers } = new SramSpace(task)
    const { operands, weight, addend, output } = nest.onChip
    const key = [
      banks,
      allowsFixedBuffers,
      weight,
      addend,
      output,
      ...Object.values(task.storedBits),
      ...nest.operands.map((_, at) => operands[at] ?? false),
    ].join()
    if (!costs.has(key)) costs.set(key, findCheapestTiles(task, sizes, 1)[0]?.cost ?? Infinity)
    return costs.get(key)!
  }

  /** Searches each layer's tile and buffers in full, once fusion and residency are chosen. */
  private planLayers(chain: readonly Chosen<Operation>[]): NetworkDraft['chain'] {
    const known = new Map<Sizes, Map<string, Draft>>()
    return chain.map(({ situation, option: { cost, value: operation } }) => {
      const task = this.createTask(operation, situation.nest)
      const { sizes } = this.getCache(operation)
      const drafts = known.get(sizes) ?? new Map<string, Draft>()
      const key = JSON.stringify([task.storedBits, situation.nest.onChip])
      known.set(sizes, drafts)
      if (!drafts.has(key))
        drafts.set(
          key,
          ownDraft(chooseBestPlan(task, findCheapestTiles(task, sizes, this.goal.shortlist))),
        )
      return { situation, option: { cost, value: drafts.get(key)! } }
    })
  }
}
