import { InputError } from '../../../base/errors'
import { groupBy } from '../../../base/group-by'
import { sum } from '../../../base/math'
import { buildNest, ONE_IMAGE } from '../../../plan/nest'
import {
  findCheapestOrder,
  type Cost,
  costAllOrders,
  type Objective,
  scoreCost,
} from '../model/cost'
import type { Order } from '../model/schedules'
import { type Shape, buildShape } from '../model/shape'
import { doesMacs, type Network } from '../../../workload/network'
import { type Design, buildDesignHardware } from './grid'
import type { SearchSettings } from './settings'

export interface NamedShape {
  readonly name: string
  readonly shape: Shape
}

export interface LayerCosts {
  readonly name: string
  /** One for each order. */
  readonly costs: readonly Cost[]
}

/**
 * The shapes of the layers that do MACs, for one image. FC layers run in batches of `fcBatch`,
 * which share their weights.
 */
export function listShapes(
  network: Network,
  { fcBatch }: Pick<SearchSettings, 'fcBatch'>,
): NamedShape[] {
  const layers = network.layers.filter(doesMacs)
  if (layers.length === 0) throw new InputError(`${network.name} has no layer that does MACs.`)
  return layers.map((layer) => {
    const shape = buildShape(buildNest(layer, ONE_IMAGE))
    // A product of two feature maps has no weights for a batch to share.
    if (!shape.fullyConnected || layer.multiplier !== undefined) return { name: layer.name, shape }
    // If the network has a batch of its own, each of its images repeats the work.
    return {
      name: layer.name,
      shape: { ...shape, columns: fcBatch, repeats: shape.repeats * shape.columns },
    }
  })
}

/** Merges layers of equal shape, and counts them. */
export function listDistinctShapes(
  layers: readonly NamedShape[],
): (NamedShape & { count: number })[] {
  const alike = groupBy(layers, ({ shape }) => Object.values(shape).join())
  return [...alike.values()].map((members) => ({ ...members[0]!, count: members.length }))
}

export function costLayers(
  layers: readonly NamedShape[],
  design: Design,
  settings: SearchSettings,
): LayerCosts[] {
  const hardware = buildDesignHardware(design, settings)
  return layers.map(({ name, shape }) => ({
    name,
    costs: costAllOrders(shape, hardware, settings.fcEnergy),
  }))
}

/** As in the paper, a network's metric is the sum of its layers', each under its best order. */
export function scoreNetwork(layers: readonly LayerCosts[], objective: Objective): number {
  return sum(layers.map(({ costs }) => scoreCost(findCheapestOrder(costs, objective), objective)))
}

/** One layer's metric under each order, or `null` where that is infinite. */
export interface OrderValues {
  readonly name: string
  readonly values: Readonly<Record<Order, number | null>>
  readonly winner: Order | null
}

export function scoreOrders(layers: readonly LayerCosts[], objective: Objective): OrderValues[] {
  const finite = (cost: Cost): number | null => {
    const value = scoreCost(cost, objective)
    return value < Infinity ? value : null
  }
  return layers.map(({ name, costs }) => {
    const best = findCheapestOrder(costs, objective)
    const values = Object.fromEntries(costs.map((cost) => [cost.order, finite(cost)]))
    return {
      name,
      values: values as OrderValues['values'],
      winner: finite(best) === null ? null : best.order,
    }
  })
}
