import type { Database } from 'better-sqlite3'
import { version } from '../../../package.json'
import type { RunSettings } from '../../sim/experiment/expand'
import { MODEL_VERSION } from '../../sim/run/model-version'
import type { RunResult } from '../../sim/run/result'
import { restoreColumn } from '../stored/restore'
import { STORED_RESULT } from '../stored/result'
import { hashValue } from './hash'

/** The key under which a result is stored: a hash of all that it depends on. */
export function resultKey(
  workloadHash: string,
  settings: RunSettings,
  model = MODEL_VERSION,
): string {
  return hashValue({ workloadHash, settings, model })
}

const THIS_VERSION: { modelVersion: number; productVersion: string } = {
  modelVersion: MODEL_VERSION,
  productVersion: version,
}

/** Finished work, keyed by its inputs, so that none is done twice. */
export class ResultStore {
  constructor(private readonly db: Database) {}

  has(key: string): boolean {
    return this.db.prepare('SELECT 1 FROM results WHERE key = ?').get(key) !== undefined
  }

  add(
    key: string,
    { metrics, notes, layers, detail, search, tuning }: RunResult,
    versions = THIS_VERSION,
  ): void {
    this.db
      .prepare('INSERT OR IGNORE INTO results VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)')
      .run(
        key,
        versions.modelVersion,
        versions.productVersion,
        ...[metrics, notes, layers].map((part) => JSON.stringify(part)),
        ...[detail, search, tuning].map((part) => (part ? JSON.stringify(part) : null)),
      )
  }

  /** The result under this key, which must be there. */
  get(key: string): RunResult {
    const columns = this.db
      .prepare<[string], Record<keyof RunResult, string | null>>(
        'SELECT metrics, layers, notes, detail, search, tuning FROM results WHERE key = ?',
      )
      .get(key)
    const fields = Object.entries(columns!)
      .filter(([, json]) => json !== null)
      .map(([name, json]) => `"${name}":${json}`)
    return restoreColumn(STORED_RESULT, `{${fields.join(',')}}`)
  }

  /** The fewest ranks that a run needs, by the key of its inputs before the ranks are set. */
  ranksNeeded(key: string): number | undefined {
    return this.db
      .prepare<[string], number>('SELECT ranks FROM rank_needs WHERE key = ?')
      .pluck()
      .get(key)
  }

  addRanksNeeded(key: string, ranks: number): void {
    this.db.prepare('INSERT OR IGNORE INTO rank_needs VALUES (?, ?)').run(key, ranks)
  }
}
