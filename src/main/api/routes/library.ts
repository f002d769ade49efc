import { api } from '../context'
import {
  addToLibrary,
  listCatalog,
  listLibrary,
  relabelWorkload,
  removeFromLibrary,
  replaceInLibrary,
} from '../library'

export const LIBRARY_ROUTES = {
  catalog: api.catalog.handler(({ context }) => listCatalog(context.store)),
  library: {
    list: api.library.list.handler(({ context }) => listLibrary(context.store)),
    add: api.library.add.handler(({ context, input }) =>
      addToLibrary(context.store, input.kind, input.item),
    ),
    replace: api.library.replace.handler(({ context, input }) =>
      replaceInLibrary(context.store, input),
    ),
    remove: api.library.remove.handler(({ context, input }) =>
      removeFromLibrary(context.store, input),
    ),
    relabel: api.library.relabel.handler(({ context, input }) =>
      relabelWorkload(context.store, input),
    ),
  },
}
