import type { Database } from 'better-sqlite3'
import type { DraftId, DraftWrite, StoredDraft } from '../../shared/api/contracts/drafts'
import { StaleWriteError } from '../../shared/api/stale-write'

const COLUMNS = 'key, text, writer, changed_at AS changedAt'

/** The texts of experiments that have not been run yet. */
export class DraftStore {
  constructor(private readonly db: Database) {}

  /** A project's drafts, the last changed first. */
  list(projectId: string): StoredDraft[] {
    return this.db
      .prepare<[string], StoredDraft>(
        `SELECT ${COLUMNS} FROM drafts WHERE project_id = ? ORDER BY changed_at DESC`,
      )
      .all(projectId)
  }

  find({ projectId, key }: DraftId): StoredDraft | undefined {
    return this.db
      .prepare<[string, string], StoredDraft>(
        `SELECT ${COLUMNS} FROM drafts WHERE project_id = ? AND key = ?`,
      )
      .get(projectId, key)
  }

  /** Stores a text, unless that would replace one which its writer has not seen. */
  save({ projectId, key, text, base, writer }: DraftWrite): void {
    const stored = this.find({ projectId, key })
    if (stored && stored.writer !== writer && stored.text !== base && stored.text !== text)
      throw new StaleWriteError('This draft')
    this.db
      .prepare(
        'INSERT OR REPLACE INTO drafts (project_id, key, text, writer, changed_at) VALUES (?, ?, ?, ?, ?)',
      )
      .run(projectId, key, text, writer, new Date().toISOString())
  }

  /** Removes a draft if it still has this text. Returns whether it is gone. */
  discard(id: DraftId, text: string): boolean {
    this.db
      .prepare('DELETE FROM drafts WHERE project_id = ? AND key = ? AND text = ?')
      .run(id.projectId, id.key, text)
    return this.find(id) === undefined
  }
}
