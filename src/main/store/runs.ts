import type { Database } from 'better-sqlite3'
import type { Run, RunProgress } from '../../shared/records'
import { InputError } from '../../sim/base/errors'
import type { RunDetail } from '../../sim/dram/mapped-dram'
import type { RunSettings, RunSpec } from '../../sim/experiment/expand'

/** After this long without a heartbeat, the process that had an experiment is taken to be gone. */
const SILENCE_MS = 10_000
const ACTIVE = `status IN ('queued', 'running')`

/** A run's status, in a query that joins its experiment. */
export const STATUS = `CASE
  WHEN ${ACTIVE} AND heartbeat_ms < unixepoch('subsec') * 1000 - ${SILENCE_MS} THEN 'interrupted'
  ELSE status END`
const RUNS_OF = 'FROM runs JOIN experiments ON experiments.id = experiment_id'

type JsonColumn = 'point' | 'settings' | 'metrics' | 'layers' | 'notes' | 'search'
type RunRow = Omit<Run, JsonColumn | 'cached'> & Record<JsonColumn, string> & { cached: number }

/** What a worker needs of a run. */
export interface Job {
  readonly id: string
  readonly comparison: number
  readonly workloadHash: string
  readonly settings: RunSettings
  readonly queued: boolean
}

export class RunStore {
  constructor(private readonly db: Database) {}

  add(experimentId: string, run: RunSpec, workloadHash: string): void {
    const { comparison, workload, scheme, point, settings } = run
    this.db
      .prepare(
        `INSERT INTO runs (experiment_id, comparison, workload, workload_hash, scheme, point, settings)
         VALUES (?, ?, ?, ?, ?, ?, ?)`,
      )
      .run(
        experimentId,
        comparison,
        workload,
        workloadHash,
        scheme,
        JSON.stringify(point),
        JSON.stringify(settings),
      )
  }

  list(experimentId: string): Run[] {
    return this.db
      .prepare<[string], RunRow>(
        `SELECT CAST(runs.id AS TEXT) AS id, workload, scheme, comparison, point, settings,
           ${STATUS} AS status, error, cached, coalesce(metrics, 'null') AS metrics,
           coalesce(layers, '[]') AS layers, coalesce(notes, '[]') AS notes,
           coalesce(search, 'null') AS search
         ${RUNS_OF} LEFT JOIN results ON key = result_key
         WHERE experiment_id = ? ORDER BY runs.id`,
      )
      .all(experimentId)
      .map((row) => {
        const parsed = <Column extends JsonColumn>(column: Column): Run[Column] =>
          JSON.parse(row[column]) as Run[Column]
        return {
          ...row,
          point: parsed('point'),
          settings: parsed('settings'),
          cached: row.cached === 1,
          metrics: parsed('metrics'),
          layers: parsed('layers'),
          notes: parsed('notes'),
          search: parsed('search'),
        }
      })
  }

  progress(experimentId: string): RunProgress[] {
    return this.db
      .prepare<[string], RunProgress>(
        `SELECT CAST(runs.id AS TEXT) AS id, ${STATUS} AS status, progress
         ${RUNS_OF} WHERE experiment_id = ? ORDER BY runs.id`,
      )
      .all(experimentId)
  }

  jobs(experimentId: string): Job[] {
    return this.db
      .prepare<[string], Omit<Job, 'settings' | 'queued'> & { settings: string; status: string }>(
        `SELECT CAST(id AS TEXT) AS id, comparison, workload_hash AS workloadHash, settings, status
         FROM runs WHERE experiment_id = ? ORDER BY runs.id`,
      )
      .all(experimentId)
      .map(({ status, settings, ...job }) => ({
        ...job,
        settings: JSON.parse(settings) as RunSettings,
        queued: status === 'queued',
      }))
  }

  workloadHash(id: string): string {
    const hash = this.db
      .prepare<[string], string>('SELECT workload_hash FROM runs WHERE id = ?')
      .pluck()
      .get(id)
    if (!hash) throw new InputError(`There is no run ${id}.`)
    return hash
  }

  detail(id: string): RunDetail | null {
    const detail = this.db
      .prepare<[string], string | null>(
        'SELECT detail FROM runs JOIN results ON key = result_key WHERE id = ?',
      )
      .pluck()
      .get(id)
    return JSON.parse(detail ?? 'null') as RunDetail | null
  }

  /** In the order of the runs. One that is not done, or that only counted its requests, has none. */
  details(experimentId: string, comparison: number): (RunDetail | null)[] {
    return this.db
      .prepare<[string, number], string>(
        `SELECT coalesce(detail, 'null') FROM runs LEFT JOIN results ON key = result_key
         WHERE experiment_id = ? AND comparison = ? ORDER BY id`,
      )
      .pluck()
      .all(experimentId, comparison)
      .map((detail) => JSON.parse(detail) as RunDetail | null)
  }

  setProgress(id: string, progress: number): void {
    this.db
      .prepare(`UPDATE runs SET status = 'running', progress = ? WHERE id = ? AND ${ACTIVE}`)
      .run(progress, id)
  }

  finish(id: string, settings: RunSettings, resultKey: string, cached: boolean): void {
    this.db
      .prepare(
        `UPDATE runs SET status = 'done', progress = 1, settings = ?, result_key = ?, cached = ?
         WHERE id = ?`,
      )
      .run(JSON.stringify(settings), resultKey, Number(cached), id)
  }

  stop(id: string, status: 'refused' | 'failed', error: string): void {
    this.db
      .prepare(`UPDATE runs SET status = ?, error = ? WHERE id = ? AND ${ACTIVE}`)
      .run(status, error, id)
  }

  cancel(experimentId: string): void {
    this.db
      .prepare(`UPDATE runs SET status = 'cancelled' WHERE experiment_id = ? AND ${ACTIVE}`)
      .run(experimentId)
  }

  requeue(experimentId: string): void {
    this.db
      .prepare(
        `UPDATE runs SET status = 'queued', progress = 0, error = NULL
         WHERE experiment_id = ? AND status NOT IN ('done', 'refused')`,
      )
      .run(experimentId)
  }
}
