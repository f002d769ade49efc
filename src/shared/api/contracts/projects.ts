import { oc, type } from '@orpc/contract'
import { z } from 'zod'
import { text } from '../../../sim/base/schema'
import { EXPECTED_LABELS, LABEL_CHANGES } from '../../records/labels'
import type { ListedRun, Project, SourcedRun } from '../../records/records'
import { RUN_IDS } from '../saved'
import { PROJECT_ID } from './ids'

export const PROJECTS_CONTRACT = {
  projects: {
    /** The projects, ordered by name. */
    list: oc.input(z.object({ withDeleted: z.boolean() }).optional()).output(type<Project[]>()),
    recent: oc.output(type<Project[]>()),
    /** Makes a project the most recent. */
    visit: oc.input(PROJECT_ID).output(type<void>()),
    /** With `expected`, it fails as a stale write unless those fields are still stored so. */
    update: oc
      .input(PROJECT_ID.extend({ changes: LABEL_CHANGES, expected: EXPECTED_LABELS.optional() }))
      .output(type<void>()),
    duplicate: oc.input(PROJECT_ID).output(type<Project>()),
    /** Makes the example project and starts its runs. Answers with the view to open. */
    example: oc.output(type<string>()),
    /** Removes for good whatever was deleted, and counts the experiments that stay as a view or a figure shows them. */
    emptyTrash: oc.output(type<number>()),
    /** Makes a project. With `reuse`, one that already has the name is returned instead of refused. */
    create: oc
      .input(z.object({ name: text(), reuse: z.boolean().optional() }))
      .output(type<Project>()),
    /** A whole project as one file, traces included, in one message. `transfers` streams a file of any size. */
    export: oc.input(PROJECT_ID).output(type<Blob>()),
    import: oc
      .input(z.object({ fileName: z.string(), content: z.instanceof(Blob) }))
      .output(type<{ project: Project; warnings: readonly string[] }>()),
  },
  runs: {
    /** The runs of a project's active experiments, up to a limit. */
    list: oc.input(PROJECT_ID.extend({ limit: z.int().positive() })).output(type<ListedRun[]>()),
    get: oc
      .input(z.object({ runs: RUN_IDS, layers: z.boolean().optional() }))
      .output(type<SourcedRun[]>()),
  },
}
