import { mkdirSync, renameSync, rmSync } from 'node:fs'
import { dirname } from 'node:path'
import Sqlite, { type Database } from 'better-sqlite3'
import { errorMessage } from '../../sim/base/errors'
import { type Migration, MIGRATIONS } from './migrations'

const BUSY_TIMEOUT_MS = 15_000

/** Opens the database, and brings its schema up to date. One that it cannot use is left untouched. */
export function openDatabase(path: string, migrations = MIGRATIONS): Database {
  let db: Database | undefined
  try {
    mkdirSync(dirname(path), { recursive: true })
    db = new Sqlite(path, { timeout: BUSY_TIMEOUT_MS })
    migrate(db, migrations)
    // The CLI and the workbench may have it open at once.
    db.pragma('journal_mode = WAL')
    db.pragma('synchronous = FULL')
    db.pragma('foreign_keys = ON')
    return db
  } catch (error) {
    db?.close()
    throw new Error(
      `Cannot open ${path}: ${errorMessage(error)}. Set BANKWISE_HOME to use another data folder.`,
      { cause: error },
    )
  }
}

/** Copies the database. The copy takes its name only once it is whole, and if `isWanted` accepts it. */
export function copyDatabase(
  db: Database,
  path: string,
  isWanted?: (draft: string) => boolean,
): void {
  const draft = `${path}.${process.pid}.tmp`
  try {
    rmSync(draft, { force: true })
    db.prepare('VACUUM INTO ?').run(draft)
    if (isWanted?.(draft) ?? true) renameSync(draft, path)
  } finally {
    rmSync(draft, { force: true })
  }
}

/** Copies the database before a migration. If the copy cannot be made, nothing is migrated. */
function backUp(db: Database, path: string): void {
  copyDatabase(db, path, (draft) => {
    const copy = new Sqlite(draft, { readonly: true })
    // Another process may have migrated it meanwhile, and has then made the backup.
    const isOld = path.endsWith(`-${Number(copy.pragma('user_version', { simple: true }))}.bak`)
    copy.close()
    return isOld
  })
}

function migrate(db: Database, migrations: readonly Migration[]): void {
  const version = (): number => Number(db.pragma('user_version', { simple: true }))
  if (version() > migrations.length) {
    throw new Error(
      `a later Bankwise wrote it (schema ${version()}; this one knows ${migrations.length}), so upgrade Bankwise`,
    )
  }
  if (version() === migrations.length) return
  if (version() > 0) backUp(db, `${db.name}.format-${version()}.bak`)
  db.transaction(() => {
    // Read again under the lock: another process may have got there first.
    for (const migration of migrations.slice(version())) {
      if (typeof migration === 'string') db.exec(migration)
      else migration(db)
    }
    db.pragma(`user_version = ${migrations.length}`)
  }).immediate()
}
