import { join } from 'node:path'
import type { Database } from 'better-sqlite3'
import { AcceleratorStore } from './accelerators'
import { openDatabase } from './database'
import { ExperimentStore } from './experiments'
import { MaskStore } from './masks'
import { ProjectStore } from './projects'
import { ResultStore } from './results'
import { RunStore } from './runs'
import { WorkloadStore } from './workloads'

/** Everything that a data folder holds. */
export class Store {
  readonly projects: ProjectStore
  readonly workloads: WorkloadStore
  readonly masks: MaskStore
  readonly accelerators: AcceleratorStore
  readonly experiments: ExperimentStore
  readonly runs: RunStore
  readonly results: ResultStore
  private readonly db: Database

  constructor(readonly home: string) {
    this.db = openDatabase(join(home, 'bankwise.db'))
    this.projects = new ProjectStore(this.db)
    this.workloads = new WorkloadStore(this.db)
    this.masks = new MaskStore(this.db)
    this.accelerators = new AcceleratorStore(this.db)
    this.experiments = new ExperimentStore(this.db)
    this.runs = new RunStore(this.db)
    this.results = new ResultStore(this.db)
  }

  /** Makes all of the writes in `work`, or none. */
  atomically<T>(work: () => T): T {
    return this.db.transaction(work).immediate()
  }

  close(): void {
    this.db.close()
  }
}
