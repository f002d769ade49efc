import { rmSync } from 'node:fs'
import { join } from 'node:path'
import type { Database } from 'better-sqlite3'
import type { Unused } from '../../../shared/records/storage'
import { isMakerGone, TRANSFERS_FOLDER } from '../../files/temporary'
import { type Entry, listEntries, sumBytes } from './files'
import { ABANDONED_AFTER_MS, findHashesInUse, listHashes, TEMPORARY, TRACE_COPY } from './in-use'
import { buildRowBytes } from './space'

interface Row {
  readonly key: string
  readonly bytes: number
}

/** The tables whose rows can be unused, each with its key. */
const KEYS = { results: 'key', workloads: 'hash', jobs: 'id' } as const
type Table = keyof typeof KEYS

/** All that nothing needs. */
export type UnusedThings = Record<Table, Row[]> & Record<'traces' | 'temporary', Entry[]>

export interface Caution {
  /** A file that has changed since then is kept, as another process may be about to name it. */
  readonly startedMs: number
  /** Whether work is under way. It may use results and workloads that nothing names yet. */
  readonly isBusy: boolean
  /** Whether a value is damaged. What it named cannot be told. */
  readonly hasDamage: boolean
}

function listRows(db: Database, table: Table, condition = 'TRUE'): Row[] {
  return db
    .prepare<[], Row>(
      `SELECT ${KEYS[table]} AS key, ${buildRowBytes(db, table)} AS bytes FROM ${table} WHERE ${condition}`,
    )
    .all()
}

export function findUnused(db: Database, home: string, caution: Caution): UnusedThings {
  const { startedMs, isBusy, hasDamage } = caution
  const used = findHashesInUse(db)
  // The key of an imported result has a prefix.
  const isUnused = ({ key }: Row): boolean => listHashes(key).some((hash) => !used.has(hash))
  const isAbandoned = ({ modifiedMs }: Entry): boolean =>
    startedMs - modifiedMs > ABANDONED_AFTER_MS
  const keepsInputs = isBusy || hasDamage
  const workloads = keepsInputs ? [] : listRows(db, 'workloads').filter(isUnused)
  const definition = db
    .prepare<[string], string>('SELECT definition FROM workloads WHERE hash = ?')
    .pluck()
  const released = new Set(workloads.flatMap(({ key }) => listHashes(definition.get(key) ?? '')))
  const copies = listEntries(join(home, 'traces'))
  const isUnusedTrace = (file: Entry): boolean =>
    TRACE_COPY.test(file.name) &&
    !used.has(file.name) &&
    file.changedMs <= startedMs &&
    (released.has(file.name) || isAbandoned(file))
  return {
    results: isBusy ? [] : listRows(db, 'results').filter(isUnused),
    workloads,
    traces: keepsInputs ? [] : copies.filter(isUnusedTrace),
    jobs: listRows(db, 'jobs', 'deleted'),
    temporary: [
      ...[...listEntries(home), ...copies].filter(
        (entry) => TEMPORARY.test(entry.name) && isAbandoned(entry),
      ),
      ...listEntries(join(home, TRANSFERS_FOLDER)).filter(
        (entry) => isMakerGone(entry.name) || (!isBusy && isAbandoned(entry)),
      ),
    ],
  }
}

export function summariseUnused(things: UnusedThings): Unused[] {
  return (Object.keys(things) as Unused['kind'][])
    .map((kind) => ({ kind, count: things[kind].length, bytes: sumBytes(things[kind]) }))
    .filter(({ count }) => count > 0)
}

/** Call it in the transaction that found them, so that nothing can come to need them meanwhile. */
export function removeUnused(db: Database, things: UnusedThings): void {
  for (const table of Object.keys(KEYS) as Table[]) {
    const remove = db.prepare(`DELETE FROM ${table} WHERE ${KEYS[table]} = ?`)
    for (const { key } of things[table]) remove.run(key)
  }
  db.exec('DELETE FROM unchecked_results WHERE key NOT IN (SELECT key FROM results)')
  for (const { path } of [...things.traces, ...things.temporary])
    rmSync(path, { recursive: true, force: true })
}
