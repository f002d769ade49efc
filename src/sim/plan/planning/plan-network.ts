import { InputError } from '../../base/errors'
import { groupBy } from '../../base/group-by'
import { type Accelerator, sramBytes } from '../../chip/accelerator'
import type { Network } from '../../workload/network'
import { perTensor } from '../../workload/tensor'
import { absorbedPlan, bindPlans, type BoundLayer } from '../bind'
import { type Draft, LayerPlanner, noPlan, ownDraft, type Surroundings } from './layer-planner'
import { MapFlow } from '../map-flow'
import { buildNest, type Nest } from '../nest'
import { fingerprintLayer, type Operation, listOperations, possibleFusions } from '../operations'
import type { Buffering, Plan } from '../plan'
import type { Across, GivenPlan, NetworkDraft, Planner } from './planner'
import { Problem, UNIT_TILE } from './problem'
import { cheapestResidency } from '../residency'
import { roomNeeded } from '../room'
import { coverageFaults, validatePlan } from '../validator'

export interface PlannedLayer extends BoundLayer, Draft {}

/** Refuses, without a search, a network that has a layer for which no tile fits. */
export function requirePlannable(
  network: Network,
  accelerator: Accelerator,
  buffering: Buffering,
): void {
  for (const alike of groupBy(network.layers, fingerprintLayer).values()) {
    const layer = alike[0]!
    const problem = new Problem(buildNest(layer, accelerator), accelerator, buffering)
    if (!problem.grow(UNIT_TILE, 'channels')) throw noPlan(layer, problem)
  }
}

/** Fuses layers, and keeps maps on chip, wherever that moves fewer bits. */
function planForLeastTraffic(
  network: Network,
  layers: LayerPlanner,
  { fusion, residency }: Across,
): NetworkDraft {
  const { accelerator, nests } = layers
  const bitsOf = (operation: Operation): number => {
    const nest = nests.of(operation)
    const draft = layers.within(operation, nest)
    return draft ? layers.bitsMoved(operation, nest, draft) : Infinity
  }
  const fusions = new Map(
    [...(fusion ? possibleFusions(network) : [])].filter(([host, follower]) => {
      const layer = network.layers[host]!
      const fused = network.layers[follower]!
      return bitsOf({ layer, fused }) < bitsOf({ layer }) + bitsOf({ layer: fused })
    }),
  )
  const flow = new MapFlow(listOperations(network, fusions), accelerator, nests)
  const mostBytes = residency && !network.isolated ? sramBytes(accelerator) : 0
  const chain = cheapestResidency(flow, mostBytes, ({ index, nest }) => {
    const operation = flow.operations[index]!
    const value = layers.within(operation, nest)
    return value ? [{ value, cost: layers.bitsMoved(operation, nest, value) }] : []
  })
  return { fusions, chain: chain! }
}

/** A draft for every layer, which says what it fuses and keeps. */
function listLayerDrafts(
  network: Network,
  { fusions, chain }: NetworkDraft,
  layers: LayerPlanner,
): Draft[] {
  const drafts = new Array<Draft>(network.layers.length)
  for (const { situation, option } of chain) {
    const { index, until } = situation
    const fuses = fusions.get(index)
    const plan = {
      ...option.value.plan,
      ...(until !== undefined && { keepsOutputUntil: until }),
      ...(fuses !== undefined && { fuses }),
    }
    drafts[index] = { ...option.value, plan }
    if (fuses === undefined) continue
    const nest = layers.nests.of({ layer: network.layers[fuses]! })
    drafts[fuses] = ownDraft(absorbedPlan(nest, index, layers.accelerator))
  }
  return drafts
}

function fillInRooms(nest: Nest, given: GivenPlan, accelerator: Accelerator): Plan {
  const buffers = perTensor((tensor) => {
    const { buffering, roomBytes } = given.buffers[tensor]
    return {
      buffering,
      roomBytes: roomBytes ?? roomNeeded(nest, given, tensor, buffering, accelerator),
    }
  })
  return { ...given, buffers }
}

/** Plans from elsewhere pass the same validator, but a fault in one is an input error. */
function checkGivenPlans(
  network: Network,
  plans: readonly GivenPlan[],
  accelerator: Accelerator,
): PlannedLayer[] {
  return bindPlans(network, plans, accelerator).map(({ plan: given, ...bound }) => {
    const { nest, layer } = bound
    const refuse = (faults: readonly string[]): void => {
      if (faults.length > 0)
        throw new InputError(`The plan of layer "${layer.name}" cannot run. ${faults.join(' ')}`)
    }
    if (!bound.absorbed) refuse(coverageFaults(nest, given))
    const plan = bound.absorbed
      ? absorbedPlan(nest, given.fusedInto!, accelerator)
      : fillInRooms(nest, given, accelerator)
    refuse(validatePlan(nest, plan, accelerator))
    return { ...bound, ...ownDraft(plan) }
  })
}

/** A validated plan for each layer. */
export function planNetwork(
  network: Network,
  accelerator: Accelerator,
  planner: Planner,
  buffering: Buffering,
  { fusion, residency, ...surroundings }: Surroundings & Across = {},
): PlannedLayer[] {
  if (planner.listGivenPlans)
    return checkGivenPlans(network, planner.listGivenPlans(network), accelerator)
  const across = {
    fusion: fusion ?? planner.defaults.fusion,
    residency: residency ?? planner.defaults.residency,
  }
  const layers = new LayerPlanner(accelerator, planner, buffering, surroundings)
  return bindDraft(
    network,
    (planner.planAcrossLayers ?? planForLeastTraffic)(network, layers, across),
    layers,
  )
}

export function bindDraft(
  network: Network,
  draft: NetworkDraft,
  layers: LayerPlanner,
): PlannedLayer[] {
  const { accelerator } = layers
  const drafts = listLayerDrafts(network, draft, layers)
  const plans = drafts.map(({ plan }) => plan)
  return bindPlans(network, plans, accelerator, layers.nests).map((bound, index) => {
    const faults = validatePlan(bound.nest, bound.plan, accelerator)
    if (faults.length > 0)
      throw new Error(`Invalid plan for "${bound.layer.name}": ${faults.join(' ')}`)
    return { ...drafts[index]!, ...bound }
  })
}
