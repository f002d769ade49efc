import { FORMATS } from '../../../shared/figure/options'
import { requireUnchanged } from '../../store/unchanged'
import { api } from '../context'
import { loadExporter } from '../exporter'
import type * as Figures from '../figures'
import { requireOwnRuns } from '../manage'

/** It imports the exporter, and so is loaded only when it is needed. */
const loadFigures = (): Promise<typeof Figures> => import('../figures')

export const FIGURES_ROUTES = {
  exportFigure: api.exportFigure.handler(async ({ input: { figure, title, options } }) =>
    (await loadExporter()).exportFigure(figure, title, options),
  ),
  figures: {
    export: api.figures.export.handler(async ({ context, input: { sheet, title, format, dpi } }) =>
      (await loadFigures()).exportSheet(
        context.store,
        context.store.saved.upgrade(sheet),
        title,
        format,
        dpi,
      ),
    ),
    exportAll: api.figures.exportAll.handler(async ({ context, input }) => {
      const { exportFigures, zipFiles } = await loadFigures()
      const { files } = await exportFigures(context.store, input.projectId, FORMATS)
      return zipFiles(files)
    }),
  },
  saved: {
    list: api.saved.list.handler(({ context, input }) =>
      context.store.saved.of(input.projectId, input.withDeleted),
    ),
    get: api.saved.get.handler(({ context, input }) => context.store.saved.get(input.id)),
    create: api.saved.create.handler(
      ({ context: { store }, input: { projectId, name, definition } }) =>
        store.atomically(() => {
          requireOwnRuns(store, store.projects.get(projectId).id, definition)
          return store.saved.add(projectId, name, store.saved.upgrade(definition))
        }),
    ),
    update: api.saved.update.handler(({ context: { store }, input: { id, changes, expected } }) =>
      store.atomically(() => {
        const definition = changes.definition && store.saved.upgrade(changes.definition)
        const stored = store.saved.get(id)
        requireUnchanged(stored.definition.kind, stored, { ...changes, definition }, expected)
        if (definition) requireOwnRuns(store, stored.projectId, definition)
        store.saved.update(id, { ...changes, definition })
      }),
    ),
  },
}
