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
import { bestBuffered } from './buffering'
import type { Task } from './estimate'
import type { Goal } from './goal'
import { cheapestTiles, type Sizes, listCandidateSizes } from './layer-search'
import { Space } from './space'

/** Searches the plans of one network: the tiles of each layer, what stays on chip, and what is fused. */
export class PlanSearch {
  private readonly forms = new Map<Nest, { sizes: Sizes; prices: Map<string, number> }>()

  constructor(
    private readonly network: Network,
    private readonly layers: LayerPlanner,
    private readonly goal: Goal,
  ) {}

  /** One for each of the `most` ways to fuse that have the lowest estimates, the lowest first. */
  drafts({ fusion = true, residency = true }: Across, most: number): NetworkDraft[] {
    const { network, layers } = this
    const mostBytes = residency && !network.isolated ? sramBytes(layers.accelerator) : 0
    const ways = (fusion ? this.waysToFuse() : [new Map<number, number>()]).map((fusions) => {
      const flow = new MapFlow(listOperations(network, fusions), layers.accelerator, layers.nests)
      const chain = cheapestResidency(flow, mostBytes, ({ index, nest }) => {
        const operation = flow.operations[index]!
        const cost = this.priceOf(operation, nest)
        // Where nothing fits, the fallback says what is lacking.
        if (cost === Infinity && nest === flow.nests[index]) layers.alone(operation.layer)
        return cost < Infinity ? [{ cost, value: operation }] : []
      })!
      return { fusions, chain, price: sum(chain.map(({ option }) => option.cost)) }
    })
    return ways
      .sort((a, b) => a.price - b.price)
      .slice(0, most)
      .map(({ fusions, chain }) => ({ fusions, chain: this.finished(chain) }))
  }

  /**
   * Whatever pays between layers that go through the DRAM; and that less the poolings whose windows
   * overlap, as keeping the map on chip may save as much without computing anything again.
   */
  private waysToFuse(): Fusions[] {
    const { layers } = this.network
    const alone = (operation: Operation): number =>
      this.priceOf(operation, this.layers.nests.of(operation))
    const paying = [...possibleFusions(this.network)].filter(([host, follower]) => {
      const layer = layers[host]!
      const fused = layers[follower]!
      return alone({ layer, fused }) < alone({ layer }) + alone({ layer: fused })
    })
    const free = paying.filter(([, follower]) => {
      const { vertical, horizontal } = layers[follower]!
      return [vertical, horizontal].every((window) => windowReach(window) <= window.stride)
    })
    return (free.length < paying.length ? [paying, free] : [paying]).map((pairs) => new Map(pairs))
  }

  private taskOf(operation: Operation, nest: Nest): Task {
    const { accelerator, buffering, surroundings } = this.layers
    const storedBits = this.layers.findStoredBits(operation, nest)
    return { nest, accelerator, storedBits, goal: this.goal, doubled: buffering === 'double' }
  }

  private formOf(operation: Operation): { sizes: Sizes; prices: Map<string, number> } {
    const { nests, accelerator } = this.layers
    const nest = nests.of(operation)
    if (!this.forms.has(nest))
      this.forms.set(nest, {
        sizes: listCandidateSizes(nest, accelerator, this.goal.sizes),
        prices: new Map(),
      })
    return this.forms.get(nest)!
  }

  /** Of what is on chip, a search depends only on what it spares and on the banks that it leaves. */
  private priceOf(operation: Operation, nest: Nest): number {
    const task = this.taskOf(operation, nest)
    const { sizes, prices } = this.formOf(operation)
    const { banks, asGiven } = new Space(task)
    const { operands, weight, addend, output } = nest.onChip
    const key = [
      banks,
      asGiven,
      weight,
      addend,
      output,
      ...Object.values(task.storedBits),
      ...nest.operands.map((_, at) => operands[at] ?? false),
    ].join()
    if (!prices.has(key)) prices.set(key, cheapestTiles(task, sizes, 1)[0]?.price ?? Infinity)
    return prices.get(key)!
  }

  private finished(chain: readonly Chosen<Operation>[]): NetworkDraft['chain'] {
    const known = new Map<Sizes, Map<string, Draft>>()
    return chain.map(({ situation, option: { cost, value: operation } }) => {
      const task = this.taskOf(operation, situation.nest)
      const { sizes } = this.formOf(operation)
      const drafts = known.get(sizes) ?? new Map<string, Draft>()
      const key = JSON.stringify([task.storedBits, situation.nest.onChip])
      known.set(sizes, drafts)
      if (!drafts.has(key))
        drafts.set(
          key,
          ownDraft(bestBuffered(task, cheapestTiles(task, sizes, this.goal.shortlist))),
        )
      return { situation, option: { cost, value: drafts.get(key)! } }
    })
  }
}
