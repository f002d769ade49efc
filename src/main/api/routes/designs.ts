import { api } from '../context'
import { costLoopOrders, saveDesign, searchDesigns } from '../designs'

export const DESIGNS_ROUTES = {
  designs: {
    search: api.designs.search.handler(({ context, input }) => searchDesigns(context, input)),
    progress: api.designs.progress.handler(
      ({ context: { jobs, store }, input: { search } }) =>
        jobs.find(search)?.progress ?? store.jobs.readProgress(search) ?? 0,
    ),
    cancel: api.designs.cancel.handler(({ context, input }) => context.jobs.cancel(input.search)),
    orders: api.designs.orders.handler(({ context, input }) =>
      costLoopOrders(context.store, input),
    ),
    save: api.designs.save.handler(({ context, input }) => saveDesign(context.store, input)),
  },
}
