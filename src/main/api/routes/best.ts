import { loadBounds, searchSharedMapping, exportRunFile } from '../best'
import { api } from '../context'

export const BEST_ROUTES = {
  best: {
    bounds: api.best.bounds.handler(({ context, input }) => loadBounds(context.store, input)),
    takeAway: api.best.takeAway.handler(({ context, input }) =>
      exportRunFile(context.store, input),
    ),
    mapping: api.best.mapping.handler(({ context, input }) => searchSharedMapping(context, input)),
  },
}
