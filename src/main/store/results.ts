import type { Database } from 'better-sqlite3'
import { version } from '../../../package.json'
import { InputError } from '../../sim/base/errors'
import type { RunSettings } from '../../sim/experiment/expand'
import { MODEL_VERSION } from '../../sim/run/model-version'
import type { RunResult } from '../../sim/run/result'
import { type Reading, readColumn } from '../stored/columns'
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

export const DAMAGED_RESULT =
  'Its stored result is damaged. Resume the experiment, or run it again, to recompute it.'

/**
 * Finished work, keyed by its inputs, so that none is done twice.
 *
 * A damaged result counts as absent, and the runs that have it are `damaged` until it is stored
 * again. Checking every result at every use would be slow. So the table `unchecked_results` lists
 * those in doubt: from an earlier release, changed by another program, or found damaged.
 */
export class ResultStore {
  constructor(private readonly db: Database) {}

  /** Whether a whole result is stored under this key. */
  has(key: string): boolean {
    const isUnchecked = this.db
      .prepare<[string], number>(
        'SELECT key IN (SELECT key FROM unchecked_results) FROM results WHERE key = ?',
      )
      .pluck()
      .get(key)
    return isUnchecked === 0 || (isUnchecked === 1 && this.check([key]).size === 0)
  }

  /** Stores a result, unless a whole one has its key. */
  add(
    key: string,
    { metrics, notes, layers, detail, search, tuning }: RunResult,
    versions = THIS_VERSION,
  ): void {
    if (this.has(key)) return
    this.db
      .prepare('INSERT OR REPLACE INTO results VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)')
      .run(
        key,
        versions.modelVersion,
        versions.productVersion,
        ...[metrics, notes, layers].map((part) => JSON.stringify(part)),
        ...[detail, search, tuning].map((part) => (part ? JSON.stringify(part) : null)),
      )
    this.markWhole(key)
  }

  /** The result under this key, unless it is missing or damaged. */
  find(key: string): RunResult | undefined {
    const { value } = this.read(key)
    if (!value) this.tryToWrite(() => this.markDamaged(key))
    return value
  }

  /** The result under this key, which must be there. */
  get(key: string): RunResult {
    const result = this.find(key)
    if (!result) throw new InputError(`A run cannot be read. ${DAMAGED_RESULT}`)
    return result
  }

  /** Reads a result and checks all of it. It records nothing. */
  read(key: string): Reading<RunResult> {
    const columns = this.db
      .prepare<[string], Record<keyof RunResult, string | null>>(
        'SELECT metrics, layers, notes, detail, search, tuning FROM results WHERE key = ?',
      )
      .get(key)
    if (!columns) return { problem: 'It is missing.' }
    const fields = Object.entries(columns)
      .filter(([, json]) => json !== null)
      .map(([name, json]) => `"${name}":${json}`)
    return readColumn(STORED_RESULT, `{${fields.join(',')}}`)
  }

  /** Checks these results, records what it finds, and returns the keys of the damaged ones. */
  check(keys: readonly string[]): Set<string> {
    const damaged = new Set(keys.filter((key) => !this.read(key).value))
    if (keys.length > 0)
      this.tryToWrite(() => {
        for (const key of keys)
          if (damaged.has(key)) this.markDamaged(key)
          else this.markWhole(key)
      })
    return damaged
  }

  markDamaged(key: string): void {
    this.db.prepare('INSERT OR IGNORE INTO unchecked_results VALUES (?)').run(key)
    this.db
      .prepare(
        `UPDATE runs SET status = 'damaged', error = ? WHERE result_key = ? AND status = 'done'`,
      )
      .run(DAMAGED_RESULT, key)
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

  private markWhole(key: string): void {
    if (this.db.prepare('DELETE FROM unchecked_results WHERE key = ?').run(key).changes === 0)
      return
    this.db
      .prepare(
        `UPDATE runs SET status = 'done', error = NULL WHERE result_key = ? AND status = 'damaged'`,
      )
      .run(key)
  }

  /** A snapshot cannot record what a check finds. */
  canRecord(): boolean {
    return this.db.pragma('query_only', { simple: true }) === 0
  }

  /** Reading must work on a full disk too. What was found is then found again. */
  private tryToWrite(write: () => void): void {
    if (!this.canRecord()) return
    // A caller's transaction must learn of a failure.
    if (this.db.inTransaction) return write()
    try {
      this.db.transaction(write).immediate()
    } catch {
      // It stays unrecorded.
    }
  }
}
