import type { Database } from 'better-sqlite3'
import { version } from '../../../package.json'
import type { JobSummary } from '../../shared/api/jobs'
import type {
  JobFilter,
  JobRequest,
  JobResult,
  StoredJob,
  StoredJobSummary,
} from '../../shared/api/stored-jobs'
import { InputError } from '../../sim/base/errors'
import { MODEL_VERSION } from '../../sim/run/model-version'
import { readColumn } from '../stored/columns'
import { reviveNumber, STORED_JOB_REQUEST, STORED_JOB_RESULT, writeJobResult } from '../stored/job'
import { isGone, THIS_PROCESS } from './owner'

interface Row extends Omit<StoredJobSummary, 'request' | 'deleted'> {
  readonly request: string
  readonly deleted: number
  readonly owner: string
  readonly heartbeatMs: number
}

const SELECT = `SELECT id, kind, title, executor, status, progress, error, request, created_at AS createdAt,
  model_version AS modelVersion, product_version AS productVersion, deleted, owner, heartbeat_ms AS heartbeatMs FROM jobs`

export const DAMAGED_JOB = 'Its stored result is damaged. Run it again.'

function buildSummary({ owner, heartbeatMs, ...row }: Row): StoredJobSummary {
  return {
    ...row,
    status: row.status === 'running' && isGone(owner, heartbeatMs) ? 'interrupted' : row.status,
    request: readColumn(STORED_JOB_REQUEST, row.request).value ?? null,
    deleted: row.deleted === 1,
  }
}

/** The history of studies and searches. Their progress and cancellation pass through it, between processes. */
export class JobStore {
  constructor(private readonly db: Database) {}

  /** Stores a job that this process starts. It replaces one that had the id, and has ended. */
  add({ id, title, executor }: JobSummary, request: JobRequest): void {
    if (this.select('WHERE id = ?', id)[0]?.status === 'running')
      throw new InputError(`A job with the id ${id} is under way already.`)
    this.db
      .prepare(
        `INSERT OR REPLACE INTO jobs (id, kind, title, executor, request, created_at, model_version,
           product_version, owner, heartbeat_ms) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
      )
      .run(
        id,
        request.kind,
        title,
        executor,
        JSON.stringify(request),
        new Date().toISOString(),
        MODEL_VERSION,
        version,
        THIS_PROCESS,
        Date.now(),
      )
  }

  /** The latest first. */
  list({ kind, title, unfinished, limit = -1 }: JobFilter = {}): StoredJobSummary[] {
    return this.select(
      `WHERE NOT deleted AND kind = coalesce(?, kind) AND title = coalesce(?, title)
         AND (NOT ? OR status IN ('running', 'interrupted')) ORDER BY rowid DESC LIMIT ?`,
      kind ?? null,
      title ?? null,
      Number(unfinished ?? false),
      limit,
    )
  }

  /** The job whose id is this, or starts with it. */
  find(start: string): StoredJobSummary {
    const [job, other] = this.select('WHERE instr(lower(id), lower(?)) = 1 LIMIT 2', start)
    if (!job) throw new InputError(`No study or search has the id "${start}".`)
    if (other) throw new InputError(`Several ids start with "${start}". Give more of it.`)
    return job
  }

  get(start: string): StoredJob {
    const job = this.find(start)
    if (job.status !== 'done') return { ...job, result: null }
    const json = this.db
      .prepare<[string], string | null>('SELECT result FROM jobs WHERE id = ?')
      .pluck()
      .get(job.id)
    const { value } = readColumn(STORED_JOB_RESULT, json ?? '', reviveNumber)
    if (value) return { ...job, result: value }
    return { ...job, status: 'damaged', error: DAMAGED_JOB, result: null }
  }

  /** The progress of a job that is under way in any process. */
  readProgress(id: string): number | undefined {
    return this.select(`WHERE id = ? AND status = 'running'`, id)[0]?.progress
  }

  /** Stores the progress, and returns whether this process is to go on with the job. */
  sendHeartbeat(id: string, progress: number): boolean {
    const { changes } = this.db
      .prepare(
        `UPDATE jobs SET progress = ?, heartbeat_ms = ? WHERE id = ? AND owner = ? AND status = 'running'`,
      )
      .run(progress, Date.now(), id, THIS_PROCESS)
    return changes > 0
  }

  /** Records that the job has used a run's result, which a clean-up then keeps. */
  addUsedResult(id: string, resultKey: string): void {
    this.db
      .prepare('INSERT OR IGNORE INTO job_results SELECT id, ? FROM jobs WHERE id = ?')
      .run(resultKey, id)
  }

  /** A result is kept even if its job was cancelled a moment too late. */
  finish(id: string, result: JobResult): void {
    this.db
      .prepare(`UPDATE jobs SET status = 'done', progress = 1, result = ? WHERE id = ?`)
      .run(writeJobResult(result), id)
  }

  /** A job that has ended is left alone. */
  stop(
    id: string,
    status: 'refused' | 'failed' | 'cancelled' | 'interrupted',
    error: string | null = null,
  ): void {
    this.db
      .prepare(`UPDATE jobs SET status = ?, error = ? WHERE id = ? AND status = 'running'`)
      .run(status, error, id)
  }

  setDeleted(id: string, deleted: boolean): void {
    this.db.prepare('UPDATE jobs SET deleted = ? WHERE id = ?').run(Number(deleted), id)
  }

  private select(rest: string, ...values: (string | number | null)[]): StoredJobSummary[] {
    return this.db
      .prepare<unknown[], Row>(`${SELECT} ${rest}`)
      .all(...values)
      .map(buildSummary)
  }
}
