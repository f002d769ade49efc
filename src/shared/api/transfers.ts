import type { Project } from '../records/records'

/** The kinds of job that move a project's file. */
export const PROJECT_IMPORT = 'project-import'
export const PROJECT_EXPORT = 'project-export'

/** The most that a page sends of a project's file in one message. */
export const PART_BYTES = 2 ** 20

/** The browser mode serves an export once, at this path followed by its job's id. */
export const DOWNLOAD_PATH = '/download/'

/** What a project's file would hold. */
export interface ProjectSize {
  readonly runs: number
  /** Of the runs and their results, before they are compressed. */
  readonly runBytes: number
  readonly traces: readonly {
    readonly name: string
    readonly sha256: string
    /** The size of its file, or `null` if that is missing. */
    readonly bytes: number | null
  }[]
}

export interface Imported {
  readonly project: Project
  readonly experiments: number
  readonly runs: number
  readonly warnings: readonly string[]
}

/** How a transfer ended, unless it failed. */
export type TransferEnd =
  | ({ readonly status: 'imported' } & Imported)
  | { readonly status: 'exported'; readonly fileName: string }
  | { readonly status: 'cancelled' }
