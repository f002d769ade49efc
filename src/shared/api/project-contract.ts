import { oc, type } from '@orpc/contract'
import { z } from 'zod'
import { text } from '../../sim/base/schema'
import { FORMATS } from '../figure/options'
import { LABEL_CHANGES } from './labels'
import type { Library, ListedRun, Project, SourcedRun } from './records'
import { DEFINITION, RUN_IDS, type Saved, SHEET } from './saved'

const project = z.object({ projectId: z.string() })
const saved = z.object({ id: z.string() })
const shelf = z.object({ kind: z.enum(['accelerators', 'devices']) })

/** The part of the API that keeps things in order, and simulates nothing. */
export const PROJECT_CONTRACT = {
  projects: {
    /** By name. */
    list: oc.input(z.object({ withDeleted: z.boolean() }).optional()).output(type<Project[]>()),
    recent: oc.output(type<Project[]>()),
    /** Makes it the most recent. */
    visit: oc.input(project).output(type<void>()),
    update: oc.input(project.extend({ changes: LABEL_CHANGES })).output(type<void>()),
    duplicate: oc.input(project).output(type<Project>()),
    /** Makes the example project and starts its runs. Answers with the view to open. */
    example: oc.output(type<string>()),
    /** Removes for good whatever was deleted, and counts the experiments that stay as a view or a figure shows them. */
    emptyTrash: oc.output(type<number>()),
    /** With `reuse`, a project that already has the name is returned instead of refused. */
    create: oc
      .input(z.object({ name: text(), reuse: z.boolean().optional() }))
      .output(type<Project>()),
    /** All of it as one file, traces included. */
    export: oc.input(project).output(type<Blob>()),
    import: oc
      .input(z.object({ fileName: z.string(), content: z.instanceof(Blob) }))
      .output(type<{ project: Project; warnings: readonly string[] }>()),
  },
  runs: {
    /** Those of a project's experiments that are neither archived nor deleted, up to a limit. */
    list: oc.input(project.extend({ limit: z.int().positive() })).output(type<ListedRun[]>()),
    get: oc
      .input(z.object({ runs: RUN_IDS, layers: z.boolean().optional() }))
      .output(type<SourcedRun[]>()),
  },
  /** Views and figures. */
  saved: {
    list: oc.input(project.extend({ withDeleted: z.boolean().optional() })).output(type<Saved[]>()),
    get: oc.input(saved).output(type<Saved>()),
    create: oc
      .input(project.extend({ name: text(), definition: DEFINITION }))
      .output(type<Saved>()),
    update: oc
      .input(
        saved.extend({
          changes: z
            .object({ name: text(), definition: DEFINITION, deleted: z.boolean() })
            .partial(),
        }),
      )
      .output(type<void>()),
  },
  figures: {
    export: oc
      .input(
        z.object({
          sheet: SHEET,
          title: z.string(),
          format: z.enum(FORMATS),
          dpi: z.number().min(96).max(600).optional(),
        }),
      )
      .output(type<Blob>()),
    /** All of a project's, in every format, as a ZIP file. */
    exportAll: oc.input(project).output(type<Blob>()),
  },
  library: {
    list: oc.output(type<Library>()),
    add: oc.input(shelf.extend({ item: z.unknown() })).output(type<void>()),
    remove: oc.input(shelf.extend({ name: z.string() })).output(type<void>()),
    /** With `null`, the workload is no longer listed. */
    relabel: oc
      .input(z.object({ workload: z.string(), fileName: text(4096).nullable() }))
      .output(type<void>()),
  },
}
