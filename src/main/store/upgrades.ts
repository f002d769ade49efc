import type { Database } from 'better-sqlite3'
import { upgradeExperimentNames } from '../../shared/api/named-experiments'
import type { Definition } from '../../shared/api/saved'
import type { RunSettings } from '../../sim/experiment/expand'
import { resultKey } from './results'
import { findExperimentsOfRuns } from './saved'

interface FinishedRow {
  readonly id: number
  readonly workloadHash: string
  readonly settings: string
  readonly modelVersion: number
}

/** Schema 7 kept what a run needs under the key of its inputs alone. Ranks that the user set are no need. */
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
    const settings = JSON.parse(row.settings) as RunSettings
    const alone = { ...settings, dram: { ...settings.dram, ranks: undefined } }
    update.run(resultKey(workloadHash, alone, modelVersion), id)
  }
}

/** Schema 7's views and figures call an experiment "name (id)". */
export function referToExperimentsById(db: Database): void {
  const rows = db
    .prepare<[], { id: number; definition: string }>('SELECT id, definition FROM saved')
    .all()
  const update = db.prepare('UPDATE saved SET definition = ? WHERE id = ?')
  for (const { id, definition } of rows) {
    const upgraded = upgradeExperimentNames(JSON.parse(definition) as Definition, (runs) =>
      findExperimentsOfRuns(db, runs),
    )
    update.run(JSON.stringify(upgraded), id)
  }
}
