import type { Database } from 'better-sqlite3'
import {
  LISTED_METRICS,
  type ListedRun,
  type Run,
  type RunProgress,
} from '../../shared/records/records'
import { InputError } from '../../sim/base/errors'
import { groupBy } from '../../sim/base/group-by'
import type { RunDetail } from '../../sim/dram/mapped-dram'
import type { RunSettings, RunSpec } from '../../sim/experiment/expand'
import type { RankNeed } from '../../sim/run/forced-ranks'
import { isTraceFault } from '../files/trace-faults'
import { isGone } from './owner'
import { ITS_RESULT, RunReader, type RunRow } from './run-reader'
import { DAMAGED_SETTINGS, parsePoint, parseSettings } from './run-rows'
import { StyleStore } from './styles'

const ACTIVE = `status IN ('queued', 'running')`

/** A run's status, given whether the process that had its experiment is gone. */
const STATUS = `iif(${ACTIVE} AND @gone, 'interrupted', status)`

const SCHEME_NUMBER = `(SELECT number FROM scheme_styles WHERE scheme_styles.name = runs.scheme AND scheme_styles.project_id =
  (SELECT own.project_id FROM experiments AS own WHERE own.id = runs.experiment_id)) AS schemeNumber`

/** A run of a comparison that has work left. The run itself may be done. */
export interface QueuedRun {
  readonly id: string
  readonly comparison: number
  readonly workloadHash: string
  readonly settings: RunSettings
  readonly done: boolean
}

export class RunStore {
  private readonly styles: StyleStore
  private readonly reader: RunReader

  constructor(private readonly db: Database) {
    this.reader = new RunReader(db)
    this.styles = new StyleStore(db)
  }

  /** Returns the new run's id. An imported run brings its scheme's number. */
  add(
    experimentId: string,
    run: Omit<RunSpec, 'source'> & { readonly schemeNumber?: number | null | undefined },
    workloadHash: string,
  ): string {
    const { comparison, workload, scheme, point, settings } = run
    this.styles.assign(experimentId, scheme, run.schemeNumber)
    const { lastInsertRowid } = this.db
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
    return String(lastInsertRowid)
  }

  /** Copies an experiment's runs into another, and returns the id of each one's copy. Those under way are cancelled there. */
  copy(from: string, to: string): Map<string, string> {
    const same =
      'comparison, workload, workload_hash, scheme, point, settings, progress, error, result_key, ranks_needed'
    this.db
      .prepare(
        `INSERT INTO runs (experiment_id, status, cached, ${same})
         SELECT ?, iif(${ACTIVE}, 'cancelled', status), status = 'done', ${same} FROM runs WHERE experiment_id = ? ORDER BY id`,
      )
      .run(to, from)
    this.styles.copyExperiment(from, to)
    const copies = this.progress(to)
    return new Map(this.progress(from).map(({ id }, index) => [id, copies[index]!.id]))
  }

  /** The ids of these runs, by the id of their experiment. */
  groupByExperiment(ids: readonly string[]): Map<string, string[]> {
    const rows = this.db
      .prepare<[string], [string, string]>(
        `SELECT CAST(experiment_id AS TEXT), json_group_array(CAST(id AS TEXT)) FROM runs
         WHERE id IN (SELECT value FROM json_each(?)) GROUP BY experiment_id`,
      )
      .raw()
      .all(JSON.stringify(ids))
    return new Map(rows.map(([experiment, own]) => [experiment, JSON.parse(own) as string[]]))
  }

  /** The runs of a project's active experiments, the latest experiment first. */
  listInProject(projectId: string, limit: number): ListedRun[] {
    this.reader.checkResultsOfRuns(
      'experiment_id IN (SELECT id FROM experiments WHERE project_id = ?)',
      projectId,
    )
    const paths = LISTED_METRICS.map((name) => `'$.${name}'`).join()
    return this.db
      .prepare<
        [string, number],
        Omit<ListedRun, 'point' | 'values'> & Record<'point' | 'values', string>
      >(
        `SELECT CAST(runs.id AS TEXT) AS id, experiments.name AS experiment, workload, scheme, point, status,
           ${SCHEME_NUMBER}, iif(json_valid(metrics), json_extract(metrics, ${paths}), '[]') AS "values"
         FROM experiments JOIN runs ON experiment_id = experiments.id LEFT JOIN ${ITS_RESULT}
         WHERE project_id = ? AND state = 'active' ORDER BY experiments.id DESC, runs.id LIMIT ?`,
      )
      .all(projectId, limit)
      .map((row) => ({
        ...row,
        point: parsePoint(row.point) ?? {},
        values: JSON.parse(row.values) as number[],
      }))
  }

  /** An experiment's runs. With `layers: false`, each run's list of layers is empty. */
  list(
    experimentId: string,
    { layers = true, only }: { layers?: boolean | undefined; only?: readonly string[] } = {},
  ): Run[] {
    const needs = this.rankNeeds(experimentId)
    const damaged = this.checkResults(experimentId)
    return this.db
      .prepare<object, RunRow>(
        `SELECT CAST(runs.id AS TEXT) AS id, workload, scheme, comparison, point, settings,
           ${STATUS} AS status, error, cached, coalesce(metrics, 'null') AS metrics,
           ${layers ? "coalesce(layers, '[]')" : "'[]'"} AS layers, coalesce(notes, '[]') AS notes,
           coalesce(search, 'null') AS search, coalesce(tuning, 'null') AS tuning, ranks_needed AS ranksNeeded,
           json_object('workloadHash', workload_hash, 'resultKey', key, 'modelVersion', model_version,
             'productVersion', product_version) AS provenance, ${SCHEME_NUMBER}
         FROM runs LEFT JOIN ${ITS_RESULT}
         WHERE experiment_id = @experimentId AND (@only IS NULL OR runs.id IN (SELECT value FROM json_each(@only)))
         ORDER BY runs.id`,
      )
      .all({
        experimentId,
        only: only ? JSON.stringify(only) : null,
        gone: this.isAbandoned(experimentId),
      })
      .map((row) =>
        this.reader.buildRun(experimentId, row, needs.get(row.comparison) ?? [], damaged),
      )
  }

  /**
   * Checks an experiment's results that are in doubt or, with `all`, every one. The runs of a damaged
   * one become `damaged`, and its key is returned.
   */
  checkResults(experimentId: string, { all = false } = {}): Set<string> {
    return this.reader.checkResultsOfRuns('experiment_id = ?', experimentId, all)
  }

  progress(experimentId: string): RunProgress[] {
    this.checkResults(experimentId)
    return this.db
      .prepare<object, RunProgress>(
        `SELECT CAST(id AS TEXT) AS id, ${STATUS} AS status, progress FROM runs
         WHERE experiment_id = @experimentId ORDER BY runs.id`,
      )
      .all({ experimentId, gone: this.isAbandoned(experimentId) })
  }

  /** The comparisons that have a queued run, each with its queued runs and its finished ones. A run with damaged settings fails here. */
  listQueuedComparisons(experimentId: string): QueuedRun[][] {
    const rows = this.db
      .prepare<
        [string],
        Omit<QueuedRun, 'settings' | 'done'> & { settings: string; status: string }
      >(
        `SELECT CAST(id AS TEXT) AS id, comparison, workload_hash AS workloadHash, settings, status
         FROM runs WHERE experiment_id = ? AND status IN ('queued', 'done') ORDER BY runs.id`,
      )
      .all(experimentId)
      .flatMap(({ settings: json, ...row }) => {
        const settings = parseSettings(json)
        if (!settings) this.stop(row.id, 'failed', DAMAGED_SETTINGS)
        return settings ? { ...row, settings } : []
      })
    return [...groupBy(rows, (row) => row.comparison).values()]
      .filter((members) => members.some(({ status }) => status === 'queued'))
      .map((members) =>
        members.map(({ status, ...run }) => ({
          ...run,
          done: status === 'done',
        })),
      )
  }

  /** The versions of the model that gave an experiment's results. */
  listModelVersions(experimentId: string): number[] {
    return this.db
      .prepare<[string], number>(
        `SELECT DISTINCT model_version FROM runs JOIN results ON key = result_key
         WHERE experiment_id = ? ORDER BY 1`,
      )
      .pluck()
      .all(experimentId)
  }

  isActive(id: string): boolean {
    return this.db.prepare(`SELECT 1 FROM runs WHERE id = ? AND ${ACTIVE}`).get(id) !== undefined
  }

  hasActive(experimentId: string): boolean {
    return (
      this.db
        .prepare(`SELECT 1 FROM runs WHERE experiment_id = ? AND ${ACTIVE}`)
        .get(experimentId) !== undefined
    )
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
    return this.reader.selectDetails('id = ?', id)[0] ?? null
  }

  /** What the mapping did in each run of a comparison. A run that is not done, or that only counted its requests, gives `null`. */
  details(experimentId: string, comparison: number): (RunDetail | null)[] {
    this.checkResults(experimentId)
    return this.reader.selectDetails(
      'experiment_id = ? AND comparison = ?',
      experimentId,
      comparison,
    )
  }

  setProgress(id: string, progress: number): void {
    this.db
      .prepare(`UPDATE runs SET status = 'running', progress = ? WHERE id = ? AND ${ACTIVE}`)
      .run(progress, id)
  }

  /** Records the ranks that a run needs. Only the first value is kept, as a finished run's settings hold its comparison's ranks. */
  setRanksNeeded(id: string, ranks: number): void {
    this.db
      .prepare(
        'UPDATE runs SET ranks_needed = ? WHERE id = ? AND ranks_needed IS NULL AND result_key IS NULL',
      )
      .run(ranks, id)
  }

  finish(id: string, settings: RunSettings, resultKey: string, cached: boolean): void {
    this.db
      .prepare(
        `UPDATE runs SET status = 'done', progress = 1, error = NULL, settings = ?, result_key = ?, cached = ?
         WHERE id = ?`,
      )
      .run(JSON.stringify(settings), resultKey, Number(cached), id)
  }

  /** Ends a run without a result. One that lacked only its trace has failed and is not refused, so it can be resumed. */
  stop(id: string, status: 'refused' | 'failed' | 'cancelled', error: string | null): void {
    this.db
      .prepare(`UPDATE runs SET status = ?, error = ? WHERE id = ? AND ${ACTIVE}`)
      .run(status === 'refused' && isTraceFault(error) ? 'failed' : status, error, id)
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

  /** By comparison, the runs that need more than one rank. */
  private rankNeeds(experimentId: string): Map<number, RankNeed[]> {
    const rows = this.db
      .prepare<[string], RankNeed & { comparison: number }>(
        `SELECT comparison, scheme, ranks_needed AS need FROM runs
         WHERE experiment_id = ? AND ranks_needed > 1 ORDER BY id`,
      )
      .all(experimentId)
    return groupBy(rows, ({ comparison }) => comparison)
  }

  private isAbandoned(experimentId: string): number {
    const [owner, heartbeatMs] = this.db
      .prepare<[string], [string | null, number]>(
        'SELECT owner, heartbeat_ms FROM experiments WHERE id = ?',
      )
      .raw()
      .get(experimentId)!
    return Number(isGone(owner, heartbeatMs))
  }
}
