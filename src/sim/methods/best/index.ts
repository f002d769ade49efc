import type { Method } from '../method'
import { best } from './planner'

/** In the place of a part, this name asks for a search. */
export const BEST = best.name

export const OWN_SEARCH: Method = {
  planners: [best],
  schemes: [
    {
      name: BEST,
      description:
        "Searches plan, layout and mapping together, with the papers' schemes among its finalists.",
      citation: null,
      planner: BEST,
      layout: BEST,
      mapping: BEST,
    },
  ],
}
