import type { Database } from 'better-sqlite3'
import type { Run } from '../../shared/records/records'
import { InputError } from '../../sim/base/errors'
import { isRecord } from '../../sim/base/schema'
import type { RunDetail } from '../../sim/dram/mapped-dram'
import type { RunSettings } from '../../sim/experiment/expand'
import { findForcedRanks, type RankNeed, withRanksWarning } from '../../sim/run/forced-ranks'
import { readColumn } from '../stored/columns'
import { DETAIL } from '../stored/result'
import { DAMAGED_RESULT, ResultStore } from './results'
import {
  buildStandIn,
  DAMAGED_SETTINGS,
  NO_RESULT,
  parseJson,
  parsePoint,
  parseResult,
  parseSettings,
} from './run-rows'

/** A run that is damaged, or is being done again, still has its result's key. */
export const ITS_RESULT = `results ON key = result_key AND status = 'done'`

type JsonColumn =
  'point' | 'settings' | 'metrics' | 'layers' | 'notes' | 'search' | 'tuning' | 'provenance'
export type RunRow = Omit<Run, JsonColumn | 'cached' | 'forcedRanks'> &
  Record<JsonColumn, string> & { cached: number }

/** The settings of a run that has no whole neighbour. */
function readLoneSettings({ id, settings }: RunRow): RunSettings {
  const value = parseJson(settings)
  if (!isRecord(value)) throw new InputError(`Run ${id} cannot be read. ${DAMAGED_SETTINGS}`)
  return value as unknown as RunSettings
}

/** Turns rows into runs with their results. A damaged value makes its own run `damaged`, and no other. */
export class RunReader {
  private readonly results: ResultStore

  constructor(private readonly db: Database) {
    this.results = new ResultStore(db)
  }

  buildRun(
    experimentId: string,
    row: RunRow,
    rivals: readonly RankNeed[],
    damaged: ReadonlySet<string>,
  ): Run {
    const provenance = JSON.parse(row.provenance) as Run['provenance']
    const point = parsePoint(row.point)
    const own = parseSettings(row.settings)
    const standIn = own ? undefined : this.findStandIn(experimentId, row)
    const settings = own ?? standIn ?? readLoneSettings(row)
    const run = {
      ...row,
      point: point ?? {},
      settings,
      cached: row.cached === 1,
      ...NO_RESULT,
      forcedRanks: null,
      provenance,
    }
    const markDamaged = (error: string): Run => ({
      ...run,
      status: 'damaged',
      error,
      provenance: { ...provenance, resultKey: null, modelVersion: null, productVersion: null },
    })
    if (!point || standIn) return markDamaged(DAMAGED_SETTINGS)
    const result = row.status === 'done' ? parseResult(row) : NO_RESULT
    if (!result) this.checkResultsOfRuns('id = ?', row.id, true)
    if (!result || damaged.has(provenance.resultKey ?? '')) return markDamaged(DAMAGED_RESULT)
    const forcedRanks =
      row.ranksNeeded === null
        ? null
        : findForcedRanks(settings.dram.ranks, row.ranksNeeded, rivals)
    return { ...run, ...result, notes: withRanksWarning(result.notes, forcedRanks), forcedRanks }
  }

  /** Settings for a run whose own are damaged, from the nearest run of its experiment that has whole ones. */
  private findStandIn(experimentId: string, { comparison }: RunRow): RunSettings | undefined {
    const others = this.db
      .prepare<[string, number], string>(
        'SELECT settings FROM runs WHERE experiment_id = ? ORDER BY abs(comparison - ?)',
      )
      .pluck()
    for (const json of others.iterate(experimentId, comparison)) {
      const settings = parseSettings(json)
      if (settings) return buildStandIn(settings)
    }
    return undefined
  }

  /** Checks the results in doubt, or all, of the runs that meet a condition. Returns the keys of the damaged ones. */
  checkResultsOfRuns(condition: string, id: string, all = false): Set<string> {
    if (!all && !this.db.prepare('SELECT 1 FROM unchecked_results').get()) return new Set()
    // In a snapshot every call would check them all again. Its reader checks each result as it takes it.
    if (!this.results.canRecord()) return new Set()
    const keys = this.db
      .prepare<[string], string>(
        `SELECT DISTINCT result_key FROM runs WHERE ${condition} AND status = 'done'
           AND ${all ? 'result_key IS NOT NULL' : '+result_key IN (SELECT key FROM unchecked_results)'}`,
      )
      .pluck()
      .all(id)
    return this.results.check(keys)
  }

  selectDetails(condition: string, ...values: (string | number)[]): (RunDetail | null)[] {
    return this.db
      .prepare<unknown[], { key: string; detail: string | null }>(
        `SELECT key, detail FROM runs LEFT JOIN ${ITS_RESULT} WHERE ${condition} ORDER BY id`,
      )
      .all(...values)
      .map(({ key, detail }) => {
        if (detail === null) return null
        const { value } = readColumn({ schema: DETAIL }, detail)
        if (!value) this.results.check([key])
        return value ?? null
      })
  }
}
