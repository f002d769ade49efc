import { definePart } from '../../base/part'
import { fields } from '../../base/schema'
import { costsOfLink, PLAIN_LINK } from '../../chip/link'
import type { NetworkPlanner } from '../../plan/planning/plan-network'
import { buildGoal } from './goal'
import { PlanSearch } from './plan-search'

/** On its own it knows no energies and has no engine, so it takes the lowest estimate of latency. A run does more. */
export const best = definePart({
  name: 'best',
  description: 'Searches tiles, orders, buffers, residency and fusion for an objective.',
  citation: null,
  options: fields({}),
  create(): NetworkPlanner {
    const acrossLayers: NetworkPlanner['acrossLayers'] = (network, layers, across) => {
      const costs = costsOfLink(layers.surroundings.link ?? PLAIN_LINK)
      const goal = buildGoal(network, layers.accelerator, costs, 'latency', 'normal')
      return new PlanSearch(network, layers, goal).drafts(across, 1)[0]!
    }
    return Object.assign(() => null, { acrossLayers })
  },
})
