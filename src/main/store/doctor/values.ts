// Checks every stored value against its schema. A new JSON column gets an entry in `COLUMNS`.

import type { Database } from 'better-sqlite3'
import { z } from 'zod'
import { readColumn } from '../../stored/columns'
import { STORED_DEFINITION } from '../../stored/definition'
import { STORED_SPEC, STORED_SUBMISSION, STORED_TAGS } from '../../stored/experiment'
import { STORED_ACCELERATOR, STORED_DEVICE } from '../../stored/hardware'
import { reviveNumber, STORED_JOB_REQUEST, STORED_JOB_RESULT } from '../../stored/job'
import type { StoredType } from '../../stored/restore'
import { STORED_POINT, STORED_SETTINGS } from '../../stored/settings'
import { STORED_MASK, STORED_WORKLOAD } from '../../stored/workload'
import { DAMAGED_JOB } from '../jobs'
import { ResultStore } from '../results'
import { type Fault, scanRows } from './fault'
import {
  type Expand,
  planRunRepair,
  planSpecRepair,
  planWorkloadRepair,
  type Repair,
} from './rebuild'

interface Column {
  readonly table: string
  readonly column: string
  readonly type: Pick<StoredType<unknown>, 'schema'>
  /** SQL for what a message calls the value. */
  readonly label: string
  readonly reviver?: typeof reviveNumber
  planRepair(db: Database, rowid: number, expand: Expand): Repair
}

/** A repair that is one statement, whose parameter is the row. */
function bySql(remedy: string, sql: string): Column['planRepair'] {
  return (db, rowid) => ({ remedy, repair: () => void db.prepare(sql).run(rowid) })
}

function removable(table: string, type: Column['type'], label: string, advice: string): Column {
  const planRepair = bySql(`It is removed. ${advice}`, `DELETE FROM ${table} WHERE rowid = ?`)
  return { table, column: 'definition', type, label, planRepair }
}

function tags(table: string, noun: string): Column {
  return {
    table,
    column: 'tags',
    type: STORED_TAGS,
    label: `'The list of tags of ${noun} ' || id`,
    planRepair: bySql('It is emptied.', `UPDATE ${table} SET tags = '[]' WHERE rowid = ?`),
  }
}

const COLUMNS: readonly Column[] = [
  tags('projects', 'project'),
  tags('experiments', 'experiment'),
  {
    table: 'experiments',
    column: 'spec',
    type: STORED_SPEC,
    label: `'The definition of experiment ' || id`,
    planRepair: planSpecRepair,
  },
  {
    table: 'runs',
    column: 'settings',
    type: STORED_SETTINGS,
    label: `'The description of run ' || id`,
    planRepair: planRunRepair,
  },
  {
    table: 'runs',
    column: 'point',
    type: STORED_POINT,
    label: `'The sweep point of run ' || id`,
    planRepair: planRunRepair,
  },
  {
    table: 'workloads',
    column: 'definition',
    type: STORED_WORKLOAD,
    label: `'The workload ' || json_quote(name)`,
    planRepair: planWorkloadRepair,
  },
  removable('masks', STORED_MASK, `'The mask ' || substr(hash, 1, 8)`, 'Import its file again.'),
  removable(
    'accelerators',
    STORED_ACCELERATOR,
    `'The accelerator ' || json_quote(name)`,
    'Add it to the library again.',
  ),
  removable(
    'devices',
    STORED_DEVICE,
    `'The device ' || json_quote(name)`,
    'Add it to the library again.',
  ),
  {
    table: 'hardware_versions',
    column: 'definition',
    type: { schema: z.union([STORED_ACCELERATOR.schema, STORED_DEVICE.schema]) },
    label: `'The version ' || json_quote(reference)`,
    planRepair: () => ({
      remedy:
        'Its runs keep their settings, and can be resumed and repeated. To change its experiments, choose their accelerator or device anew.',
    }),
  },
  removable(
    'saved',
    STORED_DEFINITION,
    `'The view or figure ' || json_quote(name)`,
    'Its runs stay.',
  ),
  removable(
    'submissions',
    STORED_SUBMISSION,
    `'A Slurm submission of experiment ' || experiment_id`,
    'Cancel and resume the experiment, if it has runs left.',
  ),
  {
    table: 'jobs',
    column: 'request',
    type: STORED_JOB_REQUEST,
    label: `'The request of job ' || substr(id, 1, 8)`,
    planRepair: bySql('The job is removed.', 'DELETE FROM jobs WHERE rowid = ?'),
  },
  {
    table: 'jobs',
    column: 'result',
    type: STORED_JOB_RESULT,
    label: `'The result of job ' || substr(id, 1, 8)`,
    reviver: reviveNumber,
    planRepair: bySql(
      'It is removed. Run the job again.',
      `UPDATE jobs SET result = NULL, status = 'damaged', error = '${DAMAGED_JOB}' WHERE rowid = ?`,
    ),
  },
]

export async function checkValues(db: Database, expand: Expand): Promise<Fault[]> {
  const faults: Fault[] = []
  for (const entry of COLUMNS) {
    const columns = `${entry.column} AS json, ${entry.label} AS label`
    const rows = scanRows<{ json: string | null; label: string }>(db, entry.table, columns)
    for await (const { rowid, json, label } of rows) {
      const problem =
        json === null ? undefined : readColumn(entry.type, json, entry.reviver).problem
      if (problem === undefined) continue
      const { remedy, repair } = entry.planRepair(db, rowid, expand)
      // Another process may replace the row before the repair.
      const isUnchanged = db.prepare(
        `SELECT 1 FROM ${entry.table} WHERE rowid = ? AND ${entry.column} = ?`,
      )
      faults.push({
        kind: 'value',
        problem: `${label} is damaged: ${problem}`,
        remedy,
        drops: true,
        repair: repair && (() => isUnchanged.get(rowid, json) && repair()),
      })
    }
  }
  return faults
}

export async function checkResults(db: Database): Promise<Fault[]> {
  const results = new ResultStore(db)
  const selectOwners = db
    .prepare<[string], number>('SELECT DISTINCT experiment_id FROM runs WHERE result_key = ?')
    .pluck()
  const faults: Fault[] = []
  for await (const { key } of scanRows<{ key: string }>(db, 'results', 'key')) {
    const { problem } = results.read(key)
    if (problem === undefined) continue
    const owners = selectOwners.all(key)
    const commands = owners.map((id) => `"bankwise resume ${id}"`).join(' or ')
    faults.push({
      kind: 'value',
      problem: `A result${owners.length > 0 ? ` of experiment ${owners.join(', ')}` : ''} is damaged: ${problem}`,
      remedy: `It is removed, and is recomputed ${commands ? `by ${commands}` : 'when it is needed'}.`,
      // It may be of an earlier model, or of a trace that is gone.
      drops: true,
      repair() {
        // It may have been recomputed meanwhile.
        if (results.read(key).value) return
        results.markDamaged(key)
        db.prepare('UPDATE runs SET result_key = NULL WHERE result_key = ?').run(key)
        db.prepare('DELETE FROM results WHERE key = ?').run(key)
      },
    })
  }
  return faults
}
