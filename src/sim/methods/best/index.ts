import { addMethod } from '../method'
import { BEST, best } from './planner'

addMethod({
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
})
