import { buffer } from 'node:stream/consumers'
import { FORMATS } from '../../shared/figure/options'
import { importProject } from '../project/read'
import { projectFile } from '../project/write'
import { api } from './context'
import { createExample } from './example'
import type * as Figures from './figures'
import { addToLibrary, listLibrary } from './library'
import { duplicateProject, emptyTrash, requireOwnRuns, updateProject } from './manage'
import { sourcedRuns } from './runs'
import { IMPORTED } from './workloads'

export const RECENT_PROJECTS = 8

const figures = (): Promise<typeof Figures> => import('./figures')

export const PROJECT_ROUTES = {
  projects: {
    list: api.projects.list.handler(({ context, input }) =>
      context.store.projects.list(input?.withDeleted),
    ),
    recent: api.projects.recent.handler(({ context }) =>
      context.store.projects.recent(RECENT_PROJECTS),
    ),
    visit: api.projects.visit.handler(({ context, input }) =>
      context.store.projects.visit(input.projectId),
    ),
    update: api.projects.update.handler(({ context: { store, runner }, input }) =>
      updateProject(store, runner, input.projectId, input.changes),
    ),
    duplicate: api.projects.duplicate.handler(({ context, input }) =>
      duplicateProject(context.store, input.projectId),
    ),
    example: api.projects.example.handler(({ context: { store, runner } }) =>
      createExample(store, runner),
    ),
    emptyTrash: api.projects.emptyTrash.handler(({ context }) => emptyTrash(context.store)),
    create: api.projects.create.handler(({ context, input }) =>
      context.store.projects.create(input.name, input.reuse ?? false),
    ),
    export: api.projects.export.handler(async ({ context: { store }, input }) => {
      const file = await buffer(projectFile(store, store.projects.get(input.projectId)))
      return new Blob([new Uint8Array(file)])
    }),
    import: api.projects.import.handler(({ context, input }) =>
      importProject(context.store, input.content.stream(), input.fileName),
    ),
  },
  runs: {
    list: api.runs.list.handler(({ context, input }) =>
      context.store.runs.ofProject(input.projectId, input.limit),
    ),
    get: api.runs.get.handler(({ context, input }) =>
      sourcedRuns(context.store, input.runs, input.layers),
    ),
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
    update: api.saved.update.handler(({ context: { store }, input: { id, changes } }) =>
      store.atomically(() => {
        const definition = changes.definition && store.saved.upgrade(changes.definition)
        if (definition) requireOwnRuns(store, store.saved.get(id).projectId, definition)
        store.saved.update(id, { ...changes, definition })
      }),
    ),
  },
  figures: {
    export: api.figures.export.handler(async ({ context, input: { sheet, title, format, dpi } }) =>
      (await figures()).exportSheet(
        context.store,
        context.store.saved.upgrade(sheet),
        title,
        format,
        dpi,
      ),
    ),
    exportAll: api.figures.exportAll.handler(async ({ context, input }) => {
      const { exportFigures, zipFiles: zipOf } = await figures()
      const { files } = await exportFigures(context.store, input.projectId, FORMATS)
      return zipOf(files)
    }),
  },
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
