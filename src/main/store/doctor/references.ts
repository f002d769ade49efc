// Checks what rows say of other rows, of files and of processes.

import { existsSync } from 'node:fs'
import type { Database } from 'better-sqlite3'
import { runsIn } from '../../../shared/api/saved'
import { freeName } from '../../../shared/records/labels'
import { listTraces } from '../../../sim/workload/workload'
import { keepIfWhole } from '../../stored/columns'
import { STORED_DEFINITION } from '../../stored/definition'
import { STORED_WORKLOAD } from '../../stored/workload'
import { isGone } from '../owner'
import { DAMAGED_RESULT } from '../results'
import type { WorkloadStore } from '../workloads'
import { type Fault, scanRows } from './fault'
import { findHashesInUse } from './in-use'

interface BrokenKey {
  readonly table: string
  readonly rowid: number | null
  readonly parent: string
}

function recreateProject(db: Database, { table, rowid }: BrokenKey): void {
  const names = db.prepare<[], string>('SELECT name FROM projects').pluck().all()
  db.prepare(
    `INSERT OR IGNORE INTO projects (id, name, created_at) SELECT project_id, ?, ? FROM "${table}" WHERE rowid = ?`,
  ).run(freeName('Recovered', names), new Date().toISOString(), rowid)
}

function describeBrokenKey(db: Database, key: BrokenKey): Fault {
  const { table, rowid, parent } = key
  const fault = {
    kind: 'reference',
    problem: `${rowid === null ? 'A row' : `Row ${rowid}`} of the table ${table} refers to one of ${parent} that is missing.`,
  } as const
  if (parent === 'workloads') return { ...fault, remedy: 'Import or run that workload again.' }
  if (parent === 'projects')
    return {
      ...fault,
      remedy: 'It goes into a project "Recovered".',
      repair: () => recreateProject(db, key),
    }
  if (parent === 'jobs') {
    const sql = 'DELETE FROM job_results WHERE job_id NOT IN (SELECT id FROM jobs)'
    return { ...fault, remedy: 'It is removed.', repair: () => void db.exec(sql) }
  }
  if (parent !== 'experiments') return { ...fault, remedy: 'It is left as it is.' }
  const repair = (): void => void db.prepare(`DELETE FROM "${table}" WHERE rowid = ?`).run(rowid)
  return { ...fault, remedy: 'It is removed.', drops: true, repair }
}

function checkResultsOfRuns(db: Database): Fault[] {
  const isLost = `iif(result_key IS NULL, status = 'done', NOT EXISTS (SELECT 1 FROM results WHERE key = result_key))`
  return db
    .prepare<[], [number, number]>(`SELECT id, experiment_id FROM runs WHERE ${isLost}`)
    .raw()
    .all()
    .map(([id, experiment]) => ({
      kind: 'reference',
      problem: `The result of run ${id} is missing.`,
      remedy: `The run is marked as damaged. "bankwise resume ${experiment}" recomputes it.`,
      repair: () =>
        void db
          .prepare(
            `UPDATE runs SET status = 'damaged', error = ?, result_key = NULL WHERE id = ? AND ${isLost}`,
          )
          .run(DAMAGED_RESULT, id),
    }))
}

function checkRunsOfFigures(db: Database): Fault[] {
  const hasRun = db.prepare('SELECT 1 FROM runs WHERE id = ?')
  return db
    .prepare<[], [string, string]>('SELECT name, definition FROM saved WHERE NOT deleted')
    .raw()
    .all()
    .filter(([, json]) =>
      keepIfWhole(STORED_DEFINITION, json)
        .flatMap(runsIn)
        .some((id) => !hasRun.get(id)),
    )
    .map(([name]) => ({
      kind: 'reference',
      problem: `The view or figure "${name}" shows a run that is missing.`,
      remedy: 'Delete it, and make it anew.',
    }))
}

export function checkReferences(db: Database): Fault[] {
  const keys = (db.pragma('foreign_key_check') as BrokenKey[])
    .filter(({ parent }) => parent !== 'results')
    .map((key) => describeBrokenKey(db, key))
  return [...keys, ...checkResultsOfRuns(db), ...checkRunsOfFigures(db)]
}

/** The traces in use whose files are gone. */
export async function checkTraces(db: Database, workloads: WorkloadStore): Promise<Fault[]> {
  const used = findHashesInUse(db)
  const missing = new Map<string, Fault>()
  const rows = scanRows<{ hash: string; definition: string }>(db, 'workloads', 'hash, definition')
  for await (const { hash, definition } of rows) {
    if (!used.has(hash) || keepIfWhole(STORED_WORKLOAD, definition).length === 0) continue
    const traces = listTraces(workloads.get(hash))
    const lost = traces.filter(({ path, copies = [] }) => ![path, ...copies].some(existsSync))
    for (const { name, path } of lost)
      missing.set(path, {
        kind: 'trace',
        problem: `The trace "${name}" is not at ${path}.`,
        remedy: 'Its results stay. To run it again, put it back or import it again.',
        isWarning: true,
      })
  }
  return [...missing.values()]
}

/** The locks of processes that have ended. */
export function checkLocks(db: Database): Fault[] {
  return db
    .prepare<[], [string, string, number]>('SELECT key, owner, heartbeat_ms FROM claims')
    .raw()
    .all()
    .filter(([, owner, heartbeatMs]) => isGone(owner, heartbeatMs))
    .map(([key, owner, heartbeatMs]) => ({
      kind: 'lock',
      problem: `The process ${owner} has ended, and left a lock.`,
      remedy: 'It is released.',
      repair: () =>
        void db
          .prepare('DELETE FROM claims WHERE key = ? AND heartbeat_ms = ?')
          .run(key, heartbeatMs),
    }))
}
