// Repairs that work a damaged value out from what else is stored.

import type { Database } from 'better-sqlite3'
import { InputError } from '../../../sim/base/errors'
import { type RunSettings, type RunSpec, withRanks } from '../../../sim/experiment/expand'
import type { ExperimentSpec } from '../../../sim/experiment/spec'
import { keepIfWhole } from '../../stored/columns'
import { STORED_POINT, STORED_SETTINGS } from '../../stored/settings'
import { hashValue } from '../hash'
import { resultKey } from '../results'
import { workloadHash } from '../workloads'
import type { Fault } from './fault'

export type Repair = Pick<Fault, 'remedy' | 'repair'>

/** Gives the runs that an experiment's definition asks for. */
export type Expand = (experimentId: string) => RunSpec[]

/** The most ranks that are tried, to find those with which a result was computed. */
const MOST_RANKS = 64

const LOST_SPEC =
  'The definition of this experiment was damaged, and has only an outline of it now. Its runs keep their own settings and results. Check every field before you run it again.'

interface RunRow {
  readonly experimentId: number
  readonly comparison: number
  readonly scheme: string
  readonly hash: string
  readonly point: string
  readonly settings: string
  readonly key: string | null
  readonly modelVersion: number | null
}

const SELECT_RUNS = `SELECT experiment_id AS experimentId, comparison, scheme, workload_hash AS hash, point, settings,
  result_key AS key, model_version AS modelVersion FROM runs LEFT JOIN results ON results.key = result_key`

/** An experiment's runs, or none if its definition no longer gives any. */
function listRunSpecs(experimentId: number, expand: Expand): RunSpec[] {
  try {
    return expand(String(experimentId))
  } catch (error) {
    if (error instanceof InputError) return []
    throw error
  }
}

function findRunSpec(row: RunRow, specs: readonly RunSpec[]): RunSpec | undefined {
  return specs.find(
    ({ comparison, scheme, source }) =>
      comparison === row.comparison && scheme === row.scheme && workloadHash(source) === row.hash,
  )
}

/**
 * The key of an imported result says nothing of its settings. They are taken to be the experiment's if
 * that still gives another run of the comparison the settings that it has, and then so are the ranks.
 */
function inferImportedSettings(
  db: Database,
  row: RunRow,
  { settings }: RunSpec,
  specs: readonly RunSpec[],
): RunSettings | undefined {
  if (!row.key?.startsWith('imported:')) return undefined
  const rivals = db
    .prepare<[number, number, string], RunRow>(
      `${SELECT_RUNS} WHERE experiment_id = ? AND comparison = ? AND scheme <> ?`,
    )
    .all(row.experimentId, row.comparison, row.scheme)
  for (const rival of rivals) {
    const [stored] = keepIfWhole(STORED_SETTINGS, rival.settings)
    const expected = findRunSpec(rival, specs)?.settings
    const ranks = stored?.dram.ranks
    if (!ranks || !expected) continue
    if (hashValue(withRanks(expected, ranks)) === hashValue(stored))
      return withRanks(settings, ranks)
  }
  return undefined
}

/** Takes a run's point and settings from its experiment. It keeps its result only if those are known to be the same. */
export function planRunRepair(db: Database, id: number, expand: Expand): Repair {
  const row = db.prepare<[number], RunRow>(`${SELECT_RUNS} WHERE id = ?`).get(id)!
  const specs = listRunSpecs(row.experimentId, expand)
  const spec = findRunSpec(row, specs)
  if (!spec)
    return {
      remedy: `Run experiment ${row.experimentId} again, then delete it and empty the trash.`,
    }
  const [whole] = keepIfWhole(STORED_SETTINGS, row.settings)
  const proven = Array.from({ length: MOST_RANKS }, (_, index) =>
    withRanks(spec.settings, index + 1),
  ).find((settings) => resultKey(row.hash, settings, row.modelVersion ?? undefined) === row.key)
  const known = whole ?? proven ?? inferImportedSettings(db, row, spec, specs)
  return {
    remedy: known
      ? 'It is restored from the experiment.'
      : `It is restored from the experiment. "bankwise resume ${row.experimentId}" recomputes the run.`,
    repair() {
      db.prepare('UPDATE runs SET point = ?, settings = ? WHERE id = ?').run(
        JSON.stringify(spec.point),
        JSON.stringify(known ?? spec.settings),
        id,
      )
      if (known) return
      db.prepare(
        `UPDATE runs SET status = 'cancelled', error = NULL, result_key = NULL, ranks_needed = NULL WHERE id = ?`,
      ).run(id)
    },
  }
}

/** Gives an experiment an outline of its definition, from its runs, so that it opens and exports again. */
export function planSpecRepair(db: Database, id: number): Repair {
  const rows = db
    .prepare<[number], RunRow>(`${SELECT_RUNS} WHERE experiment_id = ? ORDER BY id`)
    .all(id)
  const [settings] = rows.flatMap((row) => keepIfWhole(STORED_SETTINGS, row.settings))
  const swept = new Map<string, Map<string, unknown>>()
  for (const point of rows.flatMap((row) => keepIfWhole(STORED_POINT, row.point)))
    for (const [path, value] of Object.entries(point))
      swept.set(
        path,
        (swept.get(path) ?? new Map<string, unknown>()).set(JSON.stringify(value), value),
      )
  const spec: ExperimentSpec = {
    workloads: [...new Set(rows.map(({ hash }) => `imported:${hash}`))],
    accelerator: { ...settings?.accelerator },
    dram: { ...settings?.dram },
    schemes: [...new Set(rows.map(({ scheme }) => scheme))].map((name) => ({ name })),
    sweep: Object.fromEntries([...swept].map(([path, values]) => [path, [...values.values()]])),
  }
  return {
    remedy:
      'An outline from its runs takes its place, and its notes say so. Its runs and results stay.',
    repair: () =>
      void db
        .prepare(
          `UPDATE experiments SET spec = ?, notes = ltrim(notes || char(10, 10) || ?, char(10)) WHERE id = ?`,
        )
        .run(JSON.stringify(spec), LOST_SPEC, id),
  }
}

/** A workload cannot be worked out. Storing the same one again replaces it. */
export function planWorkloadRepair(db: Database, rowid: number): Repair {
  const remedy = 'Import its file again or, if it is bundled, run it again.'
  const isRun = db
    .prepare('SELECT 1 FROM runs JOIN workloads ON hash = workload_hash WHERE workloads.rowid = ?')
    .get(rowid)
  if (isRun) return { remedy }
  return {
    remedy: `It is removed, as no run has it. ${remedy}`,
    repair: () => void db.prepare('DELETE FROM workloads WHERE rowid = ?').run(rowid),
  }
}
