import { setImmediate as nextTurn } from 'node:timers/promises'
import type { Database } from 'better-sqlite3'
import type { Finding } from '../../../shared/records/storage'

const ROWS_PER_TURN = 100

/** A finding with its repair, if it has one. */
export interface Fault extends Omit<Finding, 'status'> {
  /** It is called in a transaction. */
  readonly repair?: (() => void) | undefined
  /** Whether the repair drops or overwrites what may not be recomputed, so that a backup must come first. */
  readonly drops?: boolean
  readonly isWarning?: boolean
}

/** Some columns of each row of a table. Between batches the workbench gets to answer, and to send its heartbeats. */
export async function* scanRows<Row>(
  db: Database,
  table: string,
  columns: string,
): AsyncGenerator<Row & { readonly rowid: number }> {
  const select = db.prepare<[number], Row & { rowid: number }>(
    `SELECT rowid AS rowid, ${columns} FROM ${table} WHERE rowid > ? ORDER BY rowid LIMIT ${ROWS_PER_TURN}`,
  )
  for (let rows = select.all(-1); rows.length > 0; rows = select.all(rows.at(-1)!.rowid)) {
    yield* rows
    await nextTurn()
  }
}
