import type { Database } from 'better-sqlite3'
import { InputError } from '../../sim/base/errors'
import type { PackedMask } from '../../sim/workload/sparsity/mask'
import { restoreColumn } from '../stored/columns'
import { STORED_MASK } from '../stored/workload'
import { hashValue } from './hash'

/** Every mask that was imported, by content. A mask outlives its file. */
export class MaskStore {
  constructor(private readonly db: Database) {}

  /** Returns the mask's hash. */
  add(mask: PackedMask): string {
    const hash = hashValue(mask)
    this.db.prepare('INSERT OR IGNORE INTO masks VALUES (?, ?)').run(hash, JSON.stringify(mask))
    return hash
  }

  has(hash: string): boolean {
    return this.db.prepare('SELECT 1 FROM masks WHERE hash = ?').get(hash) !== undefined
  }

  get(hash: string): PackedMask {
    const definition = this.db
      .prepare<[string], string>('SELECT definition FROM masks WHERE hash = ?')
      .pluck()
      .get(hash)
    if (!definition) throw new InputError('That mask is not in this data folder. Give its file.')
    return restoreColumn(STORED_MASK, definition)
  }
}
