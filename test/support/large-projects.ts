// Large projects, for the tests and the benchmark of transfers.

import { createHash, randomBytes } from 'node:crypto'
import { appendFileSync, createReadStream, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import Sqlite from 'better-sqlite3'

const RANDOM_BYTES_A_LINE = 750
const LINES_A_WRITE = 1000

/** Writes a trace of this size. Most of it is random comments, so gzip cannot shrink it much, and it runs quickly. */
export function writeNoisyTrace(path, bytes) {
  writeFileSync(path, '')
  for (let written = 0, request = 0; written < bytes; request++) {
    const comments = Array.from(
      { length: LINES_A_WRITE },
      () => `# ${randomBytes(RANDOM_BYTES_A_LINE).toString('base64')}\n`,
    )
    const text = `0x${(64 * request).toString(16)} R\n0x40 W\n${comments.join('')}`
    appendFileSync(path, text)
    written += text.length
  }
}

export function withDatabase(home, use) {
  const db = new Sqlite(join(home, 'bankwise.db'))
  try {
    return use(db)
  } finally {
    db.close()
  }
}

/** A statement that copies the row with this rowid, with some columns changed. */
function prepareCopy(db, table, changes) {
  const columns = db.pragma(`table_info(${table})`).map(({ name }) => changes[name] ?? name)
  return db.prepare(`INSERT INTO ${table} SELECT ${columns.join()} FROM ${table} WHERE rowid = 1`)
}

/** Copies a data folder's first run until there are `runs`, or their results take `bytes`. No two results are the same. */
export function multiplyFirstRun(home, { runs = Infinity, bytes = Infinity }) {
  return withDatabase(home, (db) => {
    const layerBytes = db.prepare('SELECT octet_length(layers) FROM results').pluck().get()
    const count = Math.min(runs, Math.ceil(bytes / layerBytes))
    const copyResult = prepareCopy(db, 'results', {
      key: '@key',
      notes: `json_insert(notes, '$[#]', @key)`,
    })
    const copyRun = prepareCopy(db, 'runs', {
      id: 'NULL',
      comparison: '@comparison',
      result_key: '@key',
    })
    db.transaction(() => {
      for (let comparison = 1; comparison < count; comparison++) {
        const key = `Copy ${comparison}.`
        copyResult.run({ key })
        copyRun.run({ key, comparison })
      }
    })()
    return count
  })
}

/** A hash of a data folder's runs, their results and the content of its traces. A whole copy has the same. */
export async function hashContent(home) {
  const hash = createHash('sha256')
  const tracePaths = withDatabase(home, (db) => {
    const runs = db.prepare(
      `SELECT workload_hash, comparison, scheme, settings, status, metrics, notes, layers, detail
       FROM runs LEFT JOIN results ON key = result_key ORDER BY runs.id`,
    )
    for (const run of runs.raw().iterate()) hash.update(JSON.stringify(run))
    return db
      .prepare(
        `SELECT definition ->> 'path' FROM workloads WHERE definition ->> 'kind' = 'trace' ORDER BY hash`,
      )
      .pluck()
      .all()
  })
  for (const path of tracePaths)
    for await (const chunk of createReadStream(path)) hash.update(chunk)
  return hash.digest('hex')
}
