import { definePlannerPart } from '../planner-part'
import { fields } from '../../base/schema'
import { costsOfLink, PLAIN_LINK } from '../../chip/link'
import { SWITCHES } from '../../plan/planning/planner'
import { buildGoal } from './goal'
import { PlanSearch } from './plan-search'

/** In the place of a part, this name asks for a search. */
export const BEST = 'best'

/**
 * Called as a planner, it knows no energies and has no engine, and takes the plans with the lowest
 * estimate of latency. A run of the scheme goes further: see `search/best`.
 */
export const best = definePlannerPart({
  name: BEST,
  description: 'Searches tiles, orders, buffers, residency and fusion for an objective.',
  citation: null,
  options: fields({}),
  traits: () => ({
    defaults: { fusion: true, residency: true },
    chooses: SWITCHES,
    tunable: false,
  }),
  create: () => ({
    planAcrossLayers(network, layers, across) {
      const costs = costsOfLink(layers.surroundings.link ?? PLAIN_LINK)
      const goal = buildGoal(network, layers.accelerator, costs, 'latency', 'normal')
      return new PlanSearch(network, layers, goal).listCheapestPlans(across, 1)[0]!
    },
  }),
})
