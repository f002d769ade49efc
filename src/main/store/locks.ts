import type { Database } from 'better-sqlite3'
import { isGone, THIS_PROCESS } from './owner'

/** Locks on the results that are being computed, so that two processes never do the same run. Their table is `claims`. */
export class LockStore {
  constructor(private readonly db: Database) {}

  /** Whether this process now holds the lock. Call it within a transaction. */
  acquire(key: string): boolean {
    const held = this.db
      .prepare<[string], [string, number]>('SELECT owner, heartbeat_ms FROM claims WHERE key = ?')
      .raw()
      .get(key)
    if (held && held[0] !== THIS_PROCESS && !isGone(...held)) return false
    this.db
      .prepare('INSERT OR REPLACE INTO claims VALUES (?, ?, ?)')
      .run(key, THIS_PROCESS, Date.now())
    return true
  }

  /** Keeps this process's locks from expiring. */
  renew(): void {
    this.db
      .prepare('UPDATE claims SET heartbeat_ms = ? WHERE owner = ?')
      .run(Date.now(), THIS_PROCESS)
  }

  release(key: string): void {
    this.db.prepare('DELETE FROM claims WHERE key = ? AND owner = ?').run(key, THIS_PROCESS)
  }
}
