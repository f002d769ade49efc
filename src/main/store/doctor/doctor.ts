import { constants, copyFileSync, existsSync } from 'node:fs'
import Sqlite, { type Database } from 'better-sqlite3'
import type { DoctorReport, Finding, Space, Unused } from '../../../shared/records/storage'
import { errorMessage } from '../../../sim/base/errors'
import { copyDatabase } from '../database'
import { StoreError } from '../error'
import type { WorkloadStore } from '../workloads'
import type { Fault } from './fault'
import { hasWorkUnderWay } from './in-use'
import type { Expand } from './rebuild'
import { checkLocks, checkReferences, checkTraces } from './references'
import { measureSpace } from './space'
import { findUnused, removeUnused, summariseUnused } from './unused'
import { checkResults, checkValues } from './values'

const BUSY_NOTE =
  'Work is under way, so results, workloads and traces are kept, and the database is not compacted. Clean up again when it has ended.'
const DAMAGE_NOTE =
  'A damaged value may have named workloads or traces, so none was removed. The next clean-up that finds no damage removes the unused ones.'

interface Options {
  /** Only look, and change nothing. */
  readonly dryRun: boolean
  /** Whether this process has jobs under way. The store does not know of all kinds. */
  readonly hasJobs: () => boolean
  readonly expand: Expand
}

type Outcome = Pick<DoctorReport, 'findings' | 'unused' | 'notes'>

function toFinding({ kind, problem, remedy, repair, isWarning }: Fault, dryRun: boolean): Finding {
  if (repair) return { kind, problem, remedy, status: dryRun ? 'repairable' : 'repaired' }
  return { kind, problem, remedy, status: isWarning ? 'warning' : 'unrepaired' }
}

/** Checks a data folder, repairs it, and gives back the space of what nothing needs. */
export class Doctor {
  constructor(
    private readonly db: Database,
    private readonly home: string,
    private readonly workloads: WorkloadStore,
  ) {}

  measure(hasJobs: boolean): Space & { unused: Unused[] } {
    const { db, home } = this
    const isBusy = hasJobs || hasWorkUnderWay(db)
    const unused = findUnused(db, home, { startedMs: Date.now(), isBusy, hasDamage: false })
    return { ...measureSpace(db, home), unused: summariseUnused(unused) }
  }

  async examine(options: Options): Promise<DoctorReport> {
    const { db, home } = this
    const backup = `${db.name}.doctor-${new Date().toISOString().replace(/\D/g, '')}.bak`
    const integrity = this.checkIntegrity(options.dryRun, backup)
    // Nothing that is read from a broken file can be trusted to say what is unused.
    const isBroken = integrity.some(({ status }) => status !== 'repaired')
    const before = isBroken ? undefined : measureSpace(db, home)
    const outcome = before
      ? await this.checkContent(options, backup)
      : { findings: [], unused: [], notes: [] }
    const findings = [...integrity, ...outcome.findings]
    const space = before ? measureSpace(db, home) : null
    const countKept = ({ totalBytes, parts }: Space): number => totalBytes - parts.backups
    return {
      healthy: findings.every(({ status }) => status === 'repaired' || status === 'warning'),
      ...outcome,
      findings,
      backup: existsSync(backup) ? backup : null,
      freedBytes:
        before && space && !options.dryRun ? Math.max(0, countKept(before) - countKept(space)) : 0,
      space,
    }
  }

  private async checkContent(
    { dryRun, hasJobs, expand }: Options,
    backup: string,
  ): Promise<Outcome> {
    const { db, home } = this
    const startedMs = Date.now()
    const values = await checkValues(db, expand)
    const faults = [
      ...values,
      ...(await checkResults(db)),
      ...checkReferences(db),
      ...(await checkTraces(db, this.workloads)),
      ...checkLocks(db),
    ]
    const hasDamage = values.length > 0
    const cleanUp = db.transaction(() => {
      if (!dryRun) for (const { repair } of faults) repair?.()
      const isBusy = hasJobs() || hasWorkUnderWay(db)
      const unused = findUnused(db, home, { startedMs, isBusy, hasDamage })
      if (!dryRun) removeUnused(db, unused)
      return { isBusy, unused: summariseUnused(unused) }
    })
    if (!dryRun && !existsSync(backup) && faults.some(({ repair, drops }) => repair && drops))
      this.backUp(() => copyDatabase(db, backup))
    const { isBusy, unused } = dryRun ? cleanUp() : cleanUp.immediate()
    const notes = [...(isBusy ? [BUSY_NOTE] : []), ...(hasDamage ? [DAMAGE_NOTE] : [])]
    // Compacting locks the database for as long as it takes, which would fail other work.
    if (!dryRun && !isBusy) notes.push(...this.compact())
    return { findings: faults.map((fault) => toFinding(fault, dryRun)), unused, notes }
  }

  /** SQLite's own check. Rebuilding the indexes is all that can be done about it without a loss. */
  private checkIntegrity(dryRun: boolean, backup: string): Finding[] {
    const problem = this.readIntegrity()
    if (problem === undefined) return []
    const finding = {
      kind: 'integrity',
      problem: `SQLite finds the database damaged: ${problem}`,
    } as const
    if (dryRun)
      return [
        { ...finding, status: 'repairable', remedy: 'Its indexes are rebuilt, which may cure it.' },
      ]
    // SQLite cannot copy what it cannot read, so the file is copied as it is.
    this.backUp(() => {
      this.db.pragma('wal_checkpoint(FULL)')
      copyFileSync(this.db.name, backup, constants.COPYFILE_EXCL)
    })
    try {
      this.db.exec('REINDEX')
    } catch (error) {
      if (!(error instanceof Sqlite.SqliteError)) throw error
    }
    if (this.readIntegrity() === undefined)
      return [{ ...finding, status: 'repaired', remedy: 'Its indexes are rebuilt.' }]
    const remedy =
      'Nothing else was checked or removed. Export the projects that still open, and import them into a new data folder; or go back to a backup.'
    return [{ ...finding, status: 'unrepaired', remedy }]
  }

  private readIntegrity(): string | undefined {
    try {
      const answer = String(this.db.pragma('integrity_check(1)', { simple: true }))
      return answer === 'ok' ? undefined : answer.replace(/^\*\*\*.*\n/, '')
    } catch (error) {
      if (error instanceof Sqlite.SqliteError && error.code.startsWith('SQLITE_CORRUPT'))
        return error.message
      throw error
    }
  }

  private backUp(copy: () => void): void {
    try {
      copy()
    } catch (error) {
      throw new StoreError(
        `Cannot back up ${this.db.name}: ${errorMessage(error)}. Nothing was changed.`,
        { cause: error },
      )
    }
  }

  /** Returns a note if it fails, as it does without room for a second copy of the database. */
  private compact(): string[] {
    try {
      this.db.exec('VACUUM')
      this.db.pragma('wal_checkpoint(TRUNCATE)')
      return []
    } catch (error) {
      return [`The database was not compacted: ${errorMessage(error)}.`]
    }
  }
}
