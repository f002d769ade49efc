import { buffer } from 'node:stream/consumers'
import { runExport, runImport } from '../../transfer/jobs'
import { api } from '../context'
import { createExample } from '../example'
import { duplicateProject, emptyTrash, updateProject } from '../manage'
import { sourcedRuns } from '../runs'

export const RECENT_PROJECTS = 8

export const PROJECTS_ROUTES = {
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
    update: api.projects.update.handler(({ context: { store, queue }, input }) =>
      updateProject(store, queue, input.projectId, input.changes, input.expected),
    ),
    duplicate: api.projects.duplicate.handler(({ context, input }) =>
      duplicateProject(context.store, input.projectId),
    ),
    example: api.projects.example.handler(({ context: { store, queue } }) =>
      createExample(store, queue),
    ),
    emptyTrash: api.projects.emptyTrash.handler(({ context }) => emptyTrash(context.store)),
    create: api.projects.create.handler(({ context, input }) =>
      context.store.projects.create(input.name, input.reuse ?? false),
    ),
    export: api.projects.export.handler(async ({ context, input }) => {
      const project = context.store.projects.get(input.projectId)
      const file = await runExport(context, { project, withTraces: true }, buffer)
      return new Blob([new Uint8Array(file)])
    }),
    import: api.projects.import.handler(({ context, input: { fileName, content } }) =>
      runImport(context, { name: fileName, bytes: content.size, open: () => content.stream() }),
    ),
  },
  runs: {
    list: api.runs.list.handler(({ context, input }) =>
      context.store.runs.listInProject(input.projectId, input.limit),
    ),
    get: api.runs.get.handler(({ context, input }) =>
      sourcedRuns(context.store, input.runs, input.layers),
    ),
  },
}
