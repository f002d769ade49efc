import { catalog } from '../catalog'
import { api } from '../context'
import { listLibrary, addToLibrary } from '../library'
import { IMPORTED } from '../workloads'

export const LIBRARY_ROUTES = {
  catalog: api.catalog.handler(({ context }) =>
    catalog(context.store.accelerators.all(), listLibrary(context.store).devices),
  ),
  library: {
    list: api.library.list.handler(({ context }) => listLibrary(context.store)),
    add: api.library.add.handler(({ context, input }) =>
      addToLibrary(context.store, input.kind, input.item),
    ),
    remove: api.library.remove.handler(({ context, input }) =>
      context.store[input.kind].remove(input.name),
    ),
    relabel: api.library.relabel.handler(({ context, input }) =>
      context.store.workloads.relabel(input.workload.slice(IMPORTED.length), input.fileName),
    ),
  },
}
