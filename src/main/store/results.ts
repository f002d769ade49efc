import type { Database } from 'better-sqlite3'
import { version } from '../../../package.json'
import type { RunSettings } from '../../sim/experiment/expand'
import { MODEL_VERSION, type RunResult } from '../../sim/run/network/simulate'
import { hashValue } from './hash'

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
    by = THIS_VERSION,
  ): void {
    this.db
      .prepare('INSERT OR IGNORE INTO results VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)')
      .run(
        key,
        by.modelVersion,
        by.productVersion,
        ...[metrics, notes, layers].map((part) => JSON.stringify(part)),
        ...[detail, search, tuning].map((part) => (part ? JSON.stringify(part) : null)),
      )
  }

  /** The result must be there. */
  get(key: string): RunResult {
    const result = this.db
      .prepare<[string], string>(
        `SELECT json_object('metrics', json(metrics), 'layers', json(layers), 'notes', json(notes),
           'detail', json(detail), 'search', json(search), 'tuning', json(tuning)) FROM results WHERE key = ?`,
      )
      .pluck()
      .get(key)
    const { detail, search, tuning, ...rest } = JSON.parse(result!) as RunResult
    return {
      ...rest,
      ...(detail && { detail }),
      ...(search && { search }),
      ...(tuning && { tuning }),
    }
  }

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
