import type { Database } from 'better-sqlite3'
import { InputError } from '../../sim/base/errors'
import type { Workload } from '../../sim/workload/workload'
import { hashValue } from './hash'

export interface StoredWorkload {
  readonly hash: string
  readonly name: string
  readonly fileName: string
  readonly kind: Workload['kind']
}

/** A trace that has moved is still the same trace. */
export function workloadHash(workload: Workload): string {
  const traces = workload.kind === 'mix' ? workload.traces.map(workloadHash) : undefined
  return hashValue({ ...workload, path: undefined, traces })
}

/** Every workload that was imported or run, by content. A network outlives its file. */
export class WorkloadStore {
  constructor(private readonly db: Database) {}

  /** Returns the workload's hash. Only one with a file name is listed as imported. */
  add(workload: Workload, fileName: string | null = null): string {
    const hash = workloadHash(workload)
    this.db
      .prepare(
        `INSERT INTO workloads VALUES (?, ?, ?, ?, ?) ON CONFLICT DO UPDATE
         SET definition = excluded.definition, file_name = coalesce(excluded.file_name, file_name),
           stored_at = iif(excluded.file_name IS NULL, stored_at, excluded.stored_at)`,
      )
      .run(hash, workload.name, fileName, JSON.stringify(workload), new Date().toISOString())
    return hash
  }

  /** Lists it as imported under this name, or no longer. Its runs keep it. */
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
    return JSON.parse(definition) as Workload
  }

  /** The latest first. */
  imported(): StoredWorkload[] {
    return this.db
      .prepare<[], StoredWorkload>(
        `SELECT hash, name, file_name AS fileName, definition ->> 'kind' AS kind FROM workloads
         WHERE file_name IS NOT NULL ORDER BY stored_at DESC`,
      )
      .all()
  }
}
