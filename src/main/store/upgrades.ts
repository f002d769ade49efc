// The migrations that SQL cannot express. They see the values of an old schema, so they use none of
// today's types, and each runs only its own upgrade of a stored type.

import type { Database } from 'better-sqlite3'
import { isRecord } from '../../sim/base/schema'
import { REFER_TO_EXPERIMENTS_BY_ID } from '../stored/definition'
import { hashValue } from './hash'
import { findExperimentsOfRuns } from './saved'

interface FinishedRow {
  readonly id: number
  readonly workloadHash: string
  readonly settings: string
  readonly modelVersion: number
}

/**
 * Fills the column `runs.ranks_needed` from the table `rank_needs`, whose key is that of a result with
 * no ranks set. Runs whose ranks the user set are left out.
 */
export function fillRanksNeeded(db: Database): void {
  const rows = db
    .prepare<[], FinishedRow>(
      `SELECT runs.id, workload_hash AS workloadHash, settings, model_version AS modelVersion
       FROM runs JOIN results ON key = result_key JOIN experiments ON experiments.id = experiment_id
       WHERE spec ->> '$.dram.ranks' IS NULL AND point ->> '$."dram.ranks"' IS NULL
         AND point ->> '$.dram.ranks' IS NULL`,
    )
    .all()
  const update = db.prepare(
    'UPDATE runs SET ranks_needed = (SELECT ranks FROM rank_needs WHERE key = ?) WHERE id = ?',
  )
  for (const { id, workloadHash, modelVersion, ...row } of rows) {
    const settings: unknown = JSON.parse(row.settings)
    if (!isRecord(settings) || !isRecord(settings.dram)) continue
    const alone = { ...settings, dram: { ...settings.dram, ranks: undefined } }
    update.run(hashValue({ workloadHash, settings: alone, model: modelVersion }), id)
  }
}

/** Upgrades the saved views and figures, which up to schema 7 call an experiment "name (id)". */
export function referToExperimentsById(db: Database): void {
  const rows = db
    .prepare<[], { id: number; definition: string }>('SELECT id, definition FROM saved')
    .all()
  const update = db.prepare('UPDATE saved SET definition = ? WHERE id = ?')
  for (const { id, definition } of rows) {
    const upgraded = REFER_TO_EXPERIMENTS_BY_ID.apply(JSON.parse(definition), (runs) =>
      findExperimentsOfRuns(db, runs),
    )
    update.run(JSON.stringify(upgraded), id)
  }
}
