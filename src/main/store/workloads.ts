import { existsSync } from 'node:fs'
import { join } from 'node:path'
import type { Database } from 'better-sqlite3'
import { InputError } from '../../sim/base/errors'
import { listTraces, type Workload } from '../../sim/workload/workload'
import { withTracesAt } from '../project/paths'
import { restoreColumn } from '../stored/columns'
import { STORED_WORKLOAD } from '../stored/workload'
import { hashValue } from './hash'

export interface StoredWorkload {
  readonly hash: string
  readonly name: string
  readonly fileName: string
  readonly kind: Workload['kind']
}

/** The hash of a workload's content. It leaves out paths, so a trace that has moved keeps its hash. */
export function workloadHash(workload: Workload): string {
  const traces = workload.kind === 'mix' ? workload.traces.map(workloadHash) : undefined
  return hashValue({ ...workload, path: undefined, copies: undefined, traces })
}

/** Every workload that was imported or run, by content. A network outlives its file. */
export class WorkloadStore {
  /** A sweep reads the same workload for each of its runs, and only the first need validate it. */
  private lastRead: { readonly definition: string; readonly workload: Workload } | undefined

  constructor(
    private readonly db: Database,
    private readonly home: string,
  ) {}

  /**
   * Returns the workload's hash. Only one with a file name is listed as imported, and one that is listed
   * already keeps its name. A trace's path joins those that are known for its content.
   */
  add(workload: Workload, fileName: string | null = null): string {
    const hash = workloadHash(workload)
    const definition = JSON.stringify(withTracesAt(workload, ({ path }) => path))
    this.db
      .prepare(
        `INSERT INTO workloads VALUES (?, ?, ?, ?, ?) ON CONFLICT DO UPDATE
         SET definition = excluded.definition, file_name = coalesce(file_name, excluded.file_name),
           stored_at = iif(excluded.file_name IS NULL, stored_at, excluded.stored_at)`,
      )
      .run(hash, workload.name, fileName, definition, new Date().toISOString())
    for (const { sha256, path } of listTraces(workload))
      this.db
        .prepare('INSERT OR IGNORE INTO trace_paths (sha256, path) VALUES (?, ?)')
        .run(sha256, path)
    return hash
  }

  /** The paths at which a trace's content has been seen and a file is now, the earliest first. */
  listCopies(sha256: string): string[] {
    return this.listPaths(sha256).filter((path) => existsSync(path))
  }

  /** The file name under which a workload is listed, or `null`. */
  findLabel(hash: string): string | null {
    const select = 'SELECT file_name FROM workloads WHERE hash = ?'
    return this.db.prepare<[string], string | null>(select).pluck().get(hash) ?? null
  }

  /** Sets the file name under which a workload is listed as imported. `null` unlists it, and its runs keep it. */
  relabel(hash: string, fileName: string | null): void {
    this.db.prepare('UPDATE workloads SET file_name = ? WHERE hash = ?').run(fileName, hash)
  }

  has(hash: string): boolean {
    return this.db.prepare('SELECT 1 FROM workloads WHERE hash = ?').get(hash) !== undefined
  }

  get(hash: string): Workload {
    const definition = this.db
      .prepare<[string], string>('SELECT definition FROM workloads WHERE hash = ?')
      .pluck()
      .get(hash)
    if (!definition)
      throw new InputError('That workload is not in this data folder. Import its file.')
    if (this.lastRead?.definition !== definition)
      this.lastRead = { definition, workload: restoreColumn(STORED_WORKLOAD, definition) }
    return withTracesAt(this.lastRead.workload, ({ sha256 }) => {
      const copies = this.listCopies(sha256)
      return copies.length > 0 ? copies : this.listPaths(sha256)[0]!
    })
  }

  /** The imported workloads, the latest first. */
  imported(): StoredWorkload[] {
    return this.db
      .prepare<[], StoredWorkload>(
        `SELECT hash, name, file_name AS fileName, definition ->> 'kind' AS kind FROM workloads
         WHERE file_name IS NOT NULL AND json_valid(definition) ORDER BY stored_at DESC`,
      )
      .all()
  }

  /** The data folder's own place for a trace is always among its paths. */
  private listPaths(sha256: string): string[] {
    const known = this.db
      .prepare<[string], string>('SELECT path FROM trace_paths WHERE sha256 = ? ORDER BY id')
      .pluck()
      .all(sha256)
    return [...new Set([...known, join(this.home, 'traces', sha256)])]
  }
}
