import { randomUUID } from 'node:crypto'
import type { Database } from 'better-sqlite3'
import { isGone, THIS_PROCESS } from './owner'

/**
 * The projects that are being imported. A large import takes many transactions, and until the last
 * its project is hidden: it counts as deleted, but has no former name, so the trash does not list it.
 * Its name is a mark that tells which process writes it, and `opened_ms` is that one's heartbeat.
 */
export class UnfinishedImportStore {
  constructor(private readonly db: Database) {}

  /** It starts with a space, as no user's name does. */
  createMark(): string {
    return ` import ${randomUUID()} ${THIS_PROCESS}`
  }

  /** Makes a hidden project, and returns its id. */
  begin(mark: string): string {
    const { lastInsertRowid } = this.db
      .prepare(
        `INSERT INTO projects (name, created_at, state, opened_ms) VALUES (?, ?, 'deleted', ?)`,
      )
      .run(mark, new Date().toISOString(), Date.now())
    return String(lastInsertRowid)
  }

  /** Records that the import goes on, and returns whether the project still has this mark. */
  sendHeartbeat(mark: string): boolean {
    const update = this.db.prepare('UPDATE projects SET opened_ms = ? WHERE name = ?')
    return update.run(Date.now(), mark).changes > 0
  }

  /** A project that was imported has not been opened yet. */
  clearHeartbeat(projectId: string): void {
    this.db.prepare('UPDATE projects SET opened_ms = 0 WHERE id = ?').run(projectId)
  }

  findProjectId(mark: string): string | undefined {
    return this.db
      .prepare<[string], string>('SELECT CAST(id AS TEXT) FROM projects WHERE name = ?')
      .pluck()
      .get(mark)
  }

  /** The marks of the imports whose process is gone. */
  listAbandoned(): string[] {
    return this.list().flatMap(({ mark, isAbandoned }) => (isAbandoned ? mark : []))
  }

  isAnyUnderWay(): boolean {
    return this.list().some(({ isAbandoned }) => !isAbandoned)
  }

  private list(): { mark: string; isAbandoned: boolean }[] {
    return this.db
      .prepare<[], [string, number]>(
        `SELECT name, opened_ms FROM projects WHERE state = 'deleted' AND former_name IS NULL`,
      )
      .raw()
      .all()
      .map(([mark, heartbeatMs]) => ({
        mark,
        isAbandoned: isGone(mark.split(' ').at(-1)!, heartbeatMs),
      }))
  }

  /** Gives a project a new mark, so that a process which only seemed gone cannot finish it. */
  takeOver(mark: string): string {
    const own = this.createMark()
    this.db
      .prepare('UPDATE projects SET name = ?, opened_ms = ? WHERE name = ?')
      .run(own, Date.now(), mark)
    return own
  }

  /** Removes up to `limit` runs of an experiment, and the results that only they had. Returns how many runs went. */
  removeRuns(experimentId: string, limit: number): number {
    const keys = this.db
      .prepare<[string, number], string | null>(
        `DELETE FROM runs WHERE id IN (SELECT id FROM runs WHERE experiment_id = ? LIMIT ?)
         RETURNING result_key`,
      )
      .pluck()
      .all(experimentId, limit)
    const removeResult = this.db.prepare(
      'DELETE FROM results WHERE key = ? AND NOT EXISTS (SELECT 1 FROM runs WHERE result_key = key)',
    )
    for (const key of keys) removeResult.run(key)
    return keys.length
  }

  /** Removes the workload or the mask with this hash, unless something has come to use it. */
  removeIfUnused(hash: string): void {
    const isUnnamed = 'NOT EXISTS (SELECT 1 FROM experiments WHERE instr(spec, @hash))'
    this.db.prepare(`DELETE FROM masks WHERE hash = @hash AND ${isUnnamed}`).run({ hash })
    this.db
      .prepare(
        `DELETE FROM workloads WHERE hash = @hash AND file_name IS NULL AND ${isUnnamed}
           AND NOT EXISTS (SELECT 1 FROM runs WHERE workload_hash = @hash)`,
      )
      .run({ hash })
  }
}
