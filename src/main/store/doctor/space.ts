import { basename, join } from 'node:path'
import type { Database } from 'better-sqlite3'
import type { Space } from '../../../shared/records/storage'
import { sum } from '../../../sim/base/math'
import { TRANSFERS_FOLDER } from '../../files/temporary'
import { type Entry, listEntries, sumBytes } from './files'
import { TEMPORARY } from './in-use'

/** SQL for the bytes of a row. SQLite knows a value's length without reading it. */
export function buildRowBytes(db: Database, table: string): string {
  return db
    .prepare<[string], string>('SELECT name FROM pragma_table_info(?)')
    .pluck()
    .all(table)
    .map((column) => `coalesce(octet_length(${table}."${column}"), 0)`)
    .join(' + ')
}

function measureProjects(db: Database): Space['projects'] {
  return db
    .prepare<[], Space['projects'][number]>(
      `SELECT CAST(id AS TEXT) AS id,
         (SELECT total(${buildRowBytes(db, 'runs')}) FROM runs JOIN experiments ON experiments.id = experiment_id
           WHERE project_id = projects.id) +
         (SELECT total(${buildRowBytes(db, 'results')}) FROM results WHERE key IN
           (SELECT result_key FROM runs JOIN experiments ON experiments.id = experiment_id
             WHERE project_id = projects.id)) AS bytes
       FROM projects`,
    )
    .all()
}

export function measureSpace(db: Database, home: string): Space {
  const measureTables = (...tables: string[]): number =>
    sum(
      tables.map((table) =>
        Number(
          db
            .prepare(`SELECT total(${buildRowBytes(db, table)}) FROM ${table}`)
            .pluck()
            .get(),
        ),
      ),
    )
  const content = {
    results: measureTables('results', 'rank_needs'),
    experiments: measureTables('projects', 'experiments', 'runs', 'saved'),
    workloads: measureTables('workloads', 'masks'),
    jobs: measureTables('jobs', 'job_results'),
  }
  const databaseFiles = ['', '-wal', '-shm'].map((ending) => basename(db.name) + ending)
  const files = { database: 0, traces: 0, temporary: 0, backups: 0, other: 0 }
  const classify = ({ name }: Entry, otherwise: 'traces' | 'other'): keyof typeof files => {
    if (databaseFiles.includes(name)) return 'database'
    if (TEMPORARY.test(name) || name === TRANSFERS_FOLDER) return 'temporary'
    return name.endsWith('.bak') ? 'backups' : otherwise
  }
  const top = listEntries(home).filter(({ name }) => name !== 'traces')
  const traces = listEntries(join(home, 'traces'))
  for (const entry of top) files[classify(entry, 'other')] += entry.bytes
  for (const entry of traces) files[classify(entry, 'traces')] += entry.bytes
  const database = Math.max(0, files.database - sum(Object.values(content)))
  return {
    folder: home,
    totalBytes: sumBytes(top) + sumBytes(traces),
    parts: { ...content, ...files, database },
    projects: measureProjects(db),
  }
}
