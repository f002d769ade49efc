// What is in use. A clean-up removes nothing that this file does not give up.
//
// Results, workloads and traces are all named by SHA-256 hashes. One is in use if its hash appears in
// any text of any table, so a new table or column keeps what it names with no change here. Only a table
// that lists such things without needing them must be entered in `NEEDING_ROWS`.

import type { Database } from 'better-sqlite3'
import { UnfinishedImportStore } from '../imports'
import { isGone } from '../owner'

const HASH = /[\da-f]{64}/g

/** For each table in which not every row needs what it names, the condition for those that do. */
const NEEDING_ROWS: Readonly<Record<string, string>> = {
  results: 'FALSE',
  unchecked_results: 'FALSE',
  rank_needs: 'FALSE',
  masks: 'FALSE',
  trace_paths: 'FALSE',
  // The library.
  workloads: 'file_name IS NOT NULL',
  jobs: 'NOT deleted',
  job_results: 'job_id IN (SELECT id FROM jobs WHERE NOT deleted)',
}

/** The name of a copy of a trace in the folder `traces`. */
export const TRACE_COPY = /^[\da-f]{64}$/

/** The name of a file or a folder that is only needed while it is being written: an upload, an import or a draft of a file. */
export const TEMPORARY = /\.(part|tmp)$|^import-\w{6}$/

/** A file that nothing names may be about to be named. After this long without a change, it is abandoned. */
export const ABANDONED_AFTER_MS = 60 * 60 * 1000

export function listHashes(text: string): string[] {
  return text.match(HASH) ?? []
}

/** The hashes of all results, workloads and traces that something needs. */
export function findHashesInUse(db: Database): Set<string> {
  const used = new Set<string>()
  const addHashes = (text: unknown): void => {
    if (typeof text === 'string') for (const hash of listHashes(text)) used.add(hash)
  }
  const tables = db
    .prepare<[], string>(`SELECT name FROM sqlite_schema WHERE type = 'table'`)
    .pluck()
    .all()
  for (const table of tables) {
    const rows = db
      .prepare<[], unknown[]>(`SELECT * FROM "${table}" WHERE ${NEEDING_ROWS[table] ?? 'TRUE'}`)
      .raw()
    for (const row of rows.iterate()) row.forEach(addHashes)
  }
  // A workload that is in use needs its traces.
  const definition = db.prepare('SELECT definition FROM workloads WHERE hash = ?').pluck()
  for (const hash of db.prepare<[], string>('SELECT hash FROM workloads').pluck().all())
    if (used.has(hash)) addHashes(definition.get(hash))
  return used
}

/** Whether any process or cluster has work under way. That may count on results which nothing names yet. */
export function hasWorkUnderWay(db: Database): boolean {
  const owners = db
    .prepare<[], [string | null, number]>(
      `SELECT owner, heartbeat_ms FROM claims
       UNION ALL SELECT owner, heartbeat_ms FROM jobs WHERE status = 'running'
       UNION ALL SELECT owner, heartbeat_ms FROM experiments WHERE EXISTS
         (SELECT 1 FROM runs WHERE experiment_id = experiments.id AND status IN ('queued', 'running'))`,
    )
    .raw()
    .all()
  const hasSubmissions = db.prepare('SELECT 1 FROM submissions WHERE open').get() !== undefined
  return (
    hasSubmissions ||
    new UnfinishedImportStore(db).isAnyUnderWay() ||
    owners.some((owner) => !isGone(...owner))
  )
}
