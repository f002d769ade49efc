import type { Fallback } from '../../plan/planning/layer-planner'
import { planForLeastTraffic } from './plan-layer'
import type { Plan, Tiling } from '../../plan/plan'
import type { Problem } from '../../plan/planning/problem'
import { REUSE_ORDERS } from '../../plan/planning/orders'
import { leastTraffic } from '../../plan/planning/selection'
import { searchTiles } from './tile-search'

/**
 * Plans a layer without MACs, whose groups are its channels, in whole words of a layout. A tile that
 * takes a few channels of a word moves the bursts of all, which a count of elements does not see.
 * `usual` stays if it cuts no word, or if no word fits.
 */
function planInWholeWords(problem: Problem, usual: Plan, wordChannels: number): Plan {
  const roundDown = (groups: number): number =>
    groups === problem.nest.extents.groups ? groups : groups - (groups % wordChannels)
  if (roundDown(usual.tile.groups) === usual.tile.groups) return usual
  function* listTilings(): Generator<Tiling> {
    for (const tiling of searchTiles(problem, REUSE_ORDERS, usual.halo)) {
      const groups = roundDown(tiling.tile.groups)
      if (groups > 0) yield { ...tiling, tile: { ...tiling.tile, groups } }
    }
  }
  return leastTraffic(problem, listTilings()) ?? usual
}

/** ROMANet's search fits any layer that has a tile at all, so it plans what other methods leave. */
export const FALLBACK: Fallback = {
  name: 'romanet',
  planLayer(problem, { wordChannels }) {
    const plan = planForLeastTraffic(problem, { halo: 'slide' })
    return plan && wordChannels && !problem.nest.weighted
      ? planInWholeWords(problem, plan, wordChannels)
      : plan
  },
}
