import { join } from 'node:path'
import Sqlite from 'better-sqlite3'

/** Text that a shell, SQL or Slurm would each take for more than text. */
export const HOSTILE = `a 'b' "c"; $(touch pwned) \`touch pwned\` --'); DROP TABLE runs;`

/** What must not depend on how or where the runs were done. */
export const outcomeOf = ({ runs }) => runs.map(({ id, cached, ...run }) => run)

export function query(home, sql) {
  const db = new Sqlite(join(home, 'bankwise.db'))
  try {
    return db.prepare(sql).pluck().all()
  } finally {
    db.close()
  }
}

/** A plugin that changes no address. `code` runs wherever a run starts, with its option `tag`. */
export const probe = (code) => `
import * as fs from 'node:fs'
import { defineLayout, ELEMENT_ORDERS, RoutedPlacement, tiledStorer, wholeNumber } from 'bankwise'
export default defineLayout({
  name: 'probe',
  description: 'Watches the runs.',
  options: { tag: wholeNumber(0, 1000).default(0) },
  create: ({ tag }) => (layers, accelerator, burstBytes) => {
    ${code}
    return new RoutedPlacement(layers, accelerator, burstBytes, tiledStorer(burstBytes, Object.values(ELEMENT_ORDERS)))
  },
})`
