import { join } from 'node:path'
import Sqlite from 'better-sqlite3'

/** Changes a data folder's database as another program would, with no regard for its references. */
export function execute(home, sql) {
  const db = new Sqlite(join(home, 'bankwise.db'))
  try {
    db.unsafeMode(true).pragma('foreign_keys = OFF')
    db.exec(sql)
  } finally {
    db.close()
  }
}

export function damageResult(home, run, column, text) {
  execute(
    home,
    `UPDATE results SET ${column} = '${text}' WHERE key = (SELECT result_key FROM runs WHERE id = ${run})`,
  )
}
