import type { Database } from 'better-sqlite3'
import { type ExperimentSummary, isActive, type RunStatus } from '../../shared/records'
import { InputError } from '../../sim/base/errors'
import { suggest } from '../../sim/base/registry'
import type { ExperimentSpec } from '../../sim/experiment/spec'
import { STATUS } from './runs'

type Row = Pick<ExperimentSummary, 'id' | 'name' | 'projectId' | 'createdAt' | 'runCount'> &
  Record<'statuses' | 'workloads' | 'schemes', string>

function summaries(where: string): string {
  return `SELECT CAST(experiments.id AS TEXT) AS id, name, CAST(project_id AS TEXT) AS projectId,
      created_at AS createdAt, count(*) AS runCount,
      json_group_array(DISTINCT ${STATUS}) AS statuses,
      json_group_array(DISTINCT workload) AS workloads,
      json_group_array(DISTINCT scheme) AS schemes
    FROM experiments JOIN runs ON experiment_id = experiments.id
    ${where} GROUP BY experiments.id ORDER BY experiments.id DESC`
}

function summaryOf({ statuses, workloads, schemes, ...row }: Row): ExperimentSummary {
  const all = JSON.parse(statuses) as RunStatus[]
  return {
    ...row,
    status: all.some(isActive) ? 'running' : (all.find((status) => status !== 'done') ?? 'done'),
    workloads: JSON.parse(workloads) as string[],
    schemes: JSON.parse(schemes) as string[],
  }
}

export class ExperimentStore {
  constructor(private readonly db: Database) {}

  /** Returns the new experiment's id. */
  add(projectId: string, name: string, spec: ExperimentSpec): string {
    const { lastInsertRowid } = this.db
      .prepare(
        'INSERT INTO experiments (project_id, name, spec, created_at, heartbeat_ms) VALUES (?, ?, ?, ?, ?)',
      )
      .run(projectId, name, JSON.stringify(spec), new Date().toISOString(), Date.now())
    return String(lastInsertRowid)
  }

  /** The latest first. */
  list(): ExperimentSummary[] {
    return this.db.prepare<[], Row>(summaries('')).all().map(summaryOf)
  }

  /** The experiment with this id or, failing that, the latest with this name. */
  find(idOrName: string): ExperimentSummary {
    const row =
      this.db.prepare<[string], Row>(summaries('WHERE experiments.id = ?')).get(idOrName) ??
      this.db.prepare<[string], Row>(summaries('WHERE name = ? COLLATE NOCASE')).get(idOrName)
    if (row) return summaryOf(row)
    const names = this.db.prepare<[], string>('SELECT DISTINCT name FROM experiments').pluck().all()
    throw new InputError(
      `No experiment has the id or name "${idOrName}".${suggest(idOrName, names)} "bankwise history" lists them.`,
    )
  }

  spec(id: string): ExperimentSpec {
    const spec = this.db
      .prepare<[string], string>('SELECT spec FROM experiments WHERE id = ?')
      .pluck()
      .get(id)
    return JSON.parse(spec!) as ExperimentSpec
  }

  beat(id: string): void {
    this.db.prepare('UPDATE experiments SET heartbeat_ms = ? WHERE id = ?').run(Date.now(), id)
  }
}
