import { join } from 'node:path'
import Sqlite, { type Database } from 'better-sqlite3'
import type { Device } from '../../sim/dram/standards/device'
import { STORED_DEVICE } from '../stored/hardware'
import { AcceleratorStore } from './accelerators'
import { ContentStore } from './contents'
import { openDatabase } from './database'
import { DraftStore } from './drafts'
import { StoreError } from './error'
import { Doctor } from './doctor/doctor'
import { ExperimentStore } from './experiments'
import { UnfinishedImportStore } from './imports'
import { JobStore } from './jobs'
import { LockStore } from './locks'
import { MaskStore } from './masks'
import { NamedStore } from './named'
import { ProjectStore } from './projects'
import { ResultStore } from './results'
import { RunStore } from './runs'
import { SavedStore } from './saved'
import { StyleStore } from './styles'
import { SubmissionStore } from './submissions'
import { VersionStore } from './versions'
import { WorkloadStore } from './workloads'

/** Everything that a data folder holds. */
export class Store {
  readonly projects: ProjectStore
  readonly workloads: WorkloadStore
  readonly masks: MaskStore
  readonly accelerators: AcceleratorStore
  readonly devices: NamedStore<Device>
  readonly versions: VersionStore
  readonly styles: StyleStore
  readonly saved: SavedStore
  readonly drafts: DraftStore
  readonly experiments: ExperimentStore
  readonly runs: RunStore
  readonly results: ResultStore
  readonly contents: ContentStore
  readonly imports: UnfinishedImportStore
  readonly locks: LockStore
  readonly jobs: JobStore
  readonly doctor: Doctor
  readonly submissions: SubmissionStore
  private readonly db: Database

  constructor(readonly home: string) {
    this.db = openDatabase(join(home, 'bankwise.db'))
    this.projects = new ProjectStore(this.db)
    this.workloads = new WorkloadStore(this.db, home)
    this.masks = new MaskStore(this.db)
    this.accelerators = new AcceleratorStore(this.db)
    this.devices = new NamedStore(this.db, 'devices', STORED_DEVICE)
    this.versions = new VersionStore(this.db)
    this.styles = new StyleStore(this.db)
    this.saved = new SavedStore(this.db)
    this.drafts = new DraftStore(this.db)
    this.experiments = new ExperimentStore(this.db)
    this.runs = new RunStore(this.db)
    this.results = new ResultStore(this.db)
    this.contents = new ContentStore(this.db)
    this.imports = new UnfinishedImportStore(this.db)
    this.locks = new LockStore(this.db)
    this.jobs = new JobStore(this.db)
    this.doctor = new Doctor(this.db, home, this.workloads)
    this.submissions = new SubmissionStore(this.db)
  }

  /** Makes all of the writes in `work`, or none. */
  atomically<T>(work: () => T): T {
    try {
      return this.db.transaction(work).immediate()
    } catch (error) {
      if (!(error instanceof Sqlite.SqliteError)) throw error
      const advice = /^SQLITE_(FULL|IOERR)/.test(error.code)
        ? ' Is the disk full? What was stored before is safe.'
        : ''
      throw new StoreError(`Cannot write to ${this.db.name}: ${error.message}.${advice}`, {
        cause: error,
      })
    }
  }

  /** A transaction that does not wait for the disk. A power cut may lose it, so it suits only what is cheap to redo. */
  atomicallyWithoutSync<T>(work: () => T): T {
    this.db.pragma('synchronous = NORMAL')
    try {
      return this.atomically(work)
    } finally {
      this.db.pragma('synchronous = FULL')
    }
  }

  /** A second store, for reading, that shows the data as it is now until it is closed. It holds up no writer. */
  openSnapshot(): Store {
    const snapshot = new Store(this.home)
    snapshot.db.exec('PRAGMA query_only = ON; BEGIN; SELECT count(*) FROM projects')
    return snapshot
  }

  close(): void {
    this.db.close()
  }
}
