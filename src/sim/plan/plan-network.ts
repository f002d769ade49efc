import { InputError } from '../base/errors'
import { groupBy } from '../base/group-by'
import type { Accelerator } from '../chip/accelerator'
import type { DramLink } from '../chip/link'
import type { Layer, Network } from '../workload/network'
import { type Nest, nestOf } from './nest'
import type { Buffering, Plan } from './plan'
import { type Planner, Problem, UNIT_TILE } from './planners/problem'
import { romanet } from './planners/romanet'
import { validatePlan } from './validator'

export interface PlannedLayer {
  readonly layer: Layer
  readonly nest: Nest
  readonly plan: Plan
  /** Whether the scheme's own planner had no plan. */
  readonly fallback: boolean
  readonly notes: readonly string[]
}

/** Plans what the scheme's planner cannot, and the pooling and additions of every scheme alike. */
const commonPlanner = romanet.create({})

function noPlan(layer: Layer, problem: Problem): InputError {
  return new InputError(
    `No plan fits layer "${layer.name}": even for a tile of one output, ${problem.shortfall()}. Enlarge that buffer.`,
  )
}

/** Refuses, without a search, a network that has a layer for which no tile fits. */
export function requirePlannable(
  network: Network,
  accelerator: Accelerator,
  buffering: Buffering,
): void {
  for (const alike of groupBy(network.layers, formOf).values()) {
    const layer = alike[0]!
    const problem = new Problem(nestOf(layer, accelerator.batch), accelerator, buffering)
    if (!problem.grow(UNIT_TILE, 'channels')) throw noPlan(layer, problem)
  }
}

/** What a planner may know of the later stages. */
export interface Surroundings {
  /** For a layout that leaves zeros out. */
  readonly storedBitsOf?: (layer: Layer) => Accelerator['bits']
  readonly link?: DramLink
}

/** A validated plan for each layer. */
export function planNetwork(
  network: Network,
  accelerator: Accelerator,
  planner: Planner,
  buffering: Buffering,
  { storedBitsOf, link }: Surroundings = {},
): PlannedLayer[] {
  // Networks repeat their blocks, and equal layers get equal plans.
  const planned = new Map<string, Omit<PlannedLayer, 'layer'>>()
  return network.layers.map((layer) => {
    const storedBits = storedBitsOf?.(layer)
    const key = formOf(layer) + JSON.stringify(storedBits)
    const problem = (): Problem =>
      new Problem(nestOf(layer, accelerator.batch), accelerator, buffering, storedBits, link)
    const result = planned.get(key) ?? planLayer(layer, problem(), planner)
    planned.set(key, result)
    return { ...result, layer }
  })
}

/** A layer without its place in the graph. */
function formOf({ name, target, tiedTo, sources, multiplier, ...form }: Layer): string {
  return JSON.stringify([form, sources.length, multiplier !== undefined])
}

function planLayer(layer: Layer, problem: Problem, planner: Planner): Omit<PlannedLayer, 'layer'> {
  const { nest, accelerator } = problem
  const own = nest.weighted ? planner(problem) : null
  const plan = own ?? commonPlanner(problem)
  if (!plan) throw noPlan(layer, problem)
  const faults = validatePlan(nest, plan, accelerator)
  if (faults.length > 0) throw new Error(`Invalid plan for "${layer.name}": ${faults.join(' ')}`)
  const fallback = nest.weighted && !own
  const notes = fallback
    ? [
        `Planned by romanet, as the scheme's planner has no plan: ${problem.declined ?? problem.shortfall()}.`,
      ]
    : []
  return { nest, plan, fallback, notes }
}
