import type { Database } from 'better-sqlite3'
import type { LabelChanges, Labels } from '../../shared/records/labels'
import {
  type ExperimentSummary,
  type HistoryPage,
  isActive,
  type RunStatus,
} from '../../shared/records/records'
import { InputError } from '../../sim/base/errors'
import { sum } from '../../sim/base/math'
import { suggest } from '../../sim/base/registry'
import type { ExperimentSpec } from '../../sim/experiment/spec'
import { STORED_SPEC } from '../stored/experiment'
import { restoreColumn } from '../stored/columns'
import { parseLabels, type Stored } from './labels'
import { isGone, SLURM, THIS_PROCESS } from './owner'

interface Row extends Stored<Labels>, Pick<ExperimentSummary, 'id' | 'projectId' | 'createdAt'> {
  readonly owner: string | null
  readonly heartbeatMs: number
  readonly startedMs: number | null
  readonly startedRuns: number | null
}

/** The runs of one status, workload and scheme. */
interface Tally {
  readonly status: RunStatus
  readonly workload: string
  readonly scheme: string
  readonly runs: number
  readonly progress: number
}

const SELECT = `SELECT CAST(id AS TEXT) AS id, name, CAST(project_id AS TEXT) AS projectId, created_at AS createdAt,
  notes, tags, state, owner, heartbeat_ms AS heartbeatMs, started_ms AS startedMs, started_runs AS startedRuns FROM experiments`

const NOT_DELETED = `state <> 'deleted' AND project_id IN (SELECT id FROM projects WHERE state <> 'deleted')`

/** Matches an experiment that has every word of the search in its name, notes, tags, workloads or schemes. */
const MATCHES_SEARCH = `NOT EXISTS (SELECT 1 FROM json_each(@words) AS word
  WHERE NOT instr(folded(name || ' ' || notes), word.value)
    AND NOT EXISTS (SELECT 1 FROM json_each(iif(json_valid(tags), tags, '[]')) AS tag WHERE instr(folded('' || tag.value), word.value))
    AND NOT EXISTS (SELECT 1 FROM runs WHERE experiment_id = experiments.id AND instr(folded(workload || ' ' || scheme), word.value)))`

/** The share of the work that must be done before the time left is estimated. */
const LEAST_SHARE = 0.01

export class ExperimentStore {
  constructor(private readonly db: Database) {
    // SQLite's own lower() knows only ASCII.
    db.function('folded', { deterministic: true }, (text: string) => text.toLowerCase())
  }

  /** Returns the new experiment's id. */
  add(
    projectId: string,
    name: string,
    spec: ExperimentSpec,
    createdAt = new Date().toISOString(),
  ): string {
    const { lastInsertRowid } = this.db
      .prepare(
        'INSERT INTO experiments (project_id, name, spec, created_at, heartbeat_ms) VALUES (?, ?, ?, ?, ?)',
      )
      .run(projectId, name, JSON.stringify(spec), createdAt, Date.now())
    return String(lastInsertRowid)
  }

  /** A page of the history, the latest experiment first. */
  list({
    projectId,
    before,
    limit = -1,
    unfinished,
    state,
    search,
  }: HistoryPage = {}): ExperimentSummary[] {
    return this.db
      .prepare<object, Row>(
        `${SELECT} WHERE (@projectId IS NULL OR project_id = @projectId) AND experiments.id < @before
           AND iif(@state IS NULL, ${NOT_DELETED}, state = @state) AND ${MATCHES_SEARCH}
           AND (NOT @unfinished OR EXISTS (SELECT 1 FROM runs WHERE experiment_id = experiments.id
             AND status IN ('queued', 'running', 'failed', 'cancelled', 'damaged')))
         ORDER BY experiments.id DESC LIMIT @limit`,
      )
      .all({
        projectId: projectId ?? null,
        before: Number(before ?? Infinity),
        limit,
        state: state ?? null,
        words: JSON.stringify(search?.toLowerCase().match(/\S+/g) ?? []),
        unfinished: Number(unfinished ?? 0),
      })
      .map((row) => this.buildSummary(row))
  }

  /** The experiment with this id or, failing that, the latest with this name. */
  find(idOrName: string): ExperimentSummary {
    const row =
      this.db.prepare<[string], Row>(`${SELECT} WHERE experiments.id = ?`).get(idOrName) ??
      this.db
        .prepare<[string], Row>(
          `${SELECT} WHERE name = ? COLLATE NOCASE AND ${NOT_DELETED} ORDER BY experiments.id DESC`,
        )
        .get(idOrName)
    if (row) return this.buildSummary(row)
    const names = this.db
      .prepare<[], string>(`SELECT DISTINCT name FROM experiments WHERE ${NOT_DELETED}`)
      .pluck()
      .all()
    throw new InputError(
      `No experiment has the id or name "${idOrName}".${suggest(idOrName, names)} "bankwise history" lists them.`,
    )
  }

  spec(id: string): ExperimentSpec {
    const spec = this.db
      .prepare<[string], string>('SELECT spec FROM experiments WHERE id = ?')
      .pluck()
      .get(id)
    return restoreColumn(STORED_SPEC, spec!)
  }

  /** The YAML from which an experiment was made, if it was made from any. Its `spec` is what ran. */
  source(id: string): string | undefined {
    const source = this.db
      .prepare<[string], string | null>('SELECT source FROM experiments WHERE id = ?')
      .pluck()
      .get(id)
    return source ?? undefined
  }

  setSource(id: string, source: string | undefined): void {
    this.db.prepare('UPDATE experiments SET source = ? WHERE id = ?').run(source ?? null, id)
  }

  /** All of a project's experiments, the deleted ones too, the oldest first. */
  listInProject(projectId: string): ExperimentSummary[] {
    return this.db
      .prepare<[string], Row>(`${SELECT} WHERE project_id = ? ORDER BY experiments.id`)
      .all(projectId)
      .map((row) => this.buildSummary(row))
  }

  update(id: string, { name, notes, tags, state }: LabelChanges): void {
    this.db
      .prepare(
        `UPDATE experiments SET name = coalesce(?, name), notes = coalesce(?, notes), tags = coalesce(?, tags),
           state = coalesce(?, state) WHERE id = ?`,
      )
      .run(name ?? null, notes ?? null, tags ? JSON.stringify(tags) : null, state ?? null, id)
  }

  /** Removes an experiment and its runs. Their results stay, to be reused. */
  remove(id: string): void {
    for (const table of ['runs', 'submissions'])
      this.db.prepare(`DELETE FROM ${table} WHERE experiment_id = ?`).run(id)
    this.db.prepare('DELETE FROM experiments WHERE id = ?').run(id)
  }

  /** Makes this process the experiment's owner, and starts the clock for its queued runs. */
  begin(id: string): void {
    this.db
      .prepare(
        `UPDATE experiments SET owner = @owner, heartbeat_ms = @now, started_ms = @now, started_runs =
           (SELECT count(*) FROM runs WHERE experiment_id = @id AND status = 'queued') WHERE id = @id`,
      )
      .run({ id, owner: THIS_PROCESS, now: Date.now() })
  }

  /** Records that this process is alive, and returns whether it still owns the experiment. */
  sendHeartbeat(id: string): boolean {
    return (
      this.db
        .prepare('UPDATE experiments SET heartbeat_ms = ? WHERE id = ? AND owner = ?')
        .run(Date.now(), id, THIS_PROCESS).changes > 0
    )
  }

  /** Gives up the ownership. Any runs that are left are then interrupted. */
  release(id: string): void {
    this.db
      .prepare('UPDATE experiments SET owner = NULL, heartbeat_ms = 0 WHERE id = ? AND owner = ?')
      .run(id, THIS_PROCESS)
  }

  handToSlurm(id: string): void {
    this.db.prepare('UPDATE experiments SET owner = ? WHERE id = ?').run(SLURM, id)
  }

  private buildSummary({
    owner,
    heartbeatMs,
    startedMs,
    startedRuns,
    ...row
  }: Row): ExperimentSummary {
    const tallies = this.db
      .prepare<[string], Tally>(
        `SELECT status, workload, scheme, count(*) AS runs, total(progress) AS progress FROM runs
         WHERE experiment_id = ? GROUP BY status, workload, scheme ORDER BY min(id)`,
      )
      .all(row.id)
    const count = (some: readonly Tally[]): number => sum(some.map(({ runs }) => runs))
    const active = tallies.filter(({ status }) => isActive(status))
    const ended = tallies.find(({ status }) => status !== 'done')?.status ?? 'done'
    const status =
      active.length === 0 ? ended : isGone(owner, heartbeatMs) ? 'interrupted' : 'running'
    const left = count(active) - sum(active.map(({ progress }) => progress))
    const share = 1 - left / (startedRuns ?? NaN)
    return {
      ...parseLabels(row),
      status,
      workloads: [...new Set(tallies.map(({ workload }) => workload))],
      schemes: [...new Set(tallies.map(({ scheme }) => scheme))],
      runCount: count(tallies),
      doneCount: count(tallies.filter((tally) => tally.status === 'done')),
      progress: 1 - left / count(tallies),
      secondsLeft:
        status === 'running' && share >= LEAST_SHARE
          ? ((Date.now() - startedMs!) / 1000) * (1 / share - 1)
          : null,
      executor: owner === SLURM ? 'slurm' : 'local',
    }
  }
}
