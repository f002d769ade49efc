import { setTimeout as sleep } from 'node:timers/promises'
import type { LabelChanges } from '../../shared/records/labels'
import type { Project } from '../../shared/records/records'
import type { PackedMask } from '../../sim/workload/sparsity/mask'
import { listTraces, type Workload } from '../../sim/workload/workload'
import { removeAbandonedFiles } from '../files/temporary'
import { hashValue } from '../store/hash'
import type { Store } from '../store/store'

const RUNS_REMOVED_AT_ONCE = 200
/** The pause after a transaction, as a share of its time. Other processes get the write lock then. */
const PAUSE_SHARE = 0.25

/** A project that is written in many transactions. Nothing of it shows until `publish`, and `discard` removes it. */
export class UnfinishedProject {
  private readonly mark: string
  private id: string | undefined
  /** The hashes of the workloads and masks that the store did not have. */
  private readonly added: string[] = []
  private readonly deferred: (() => void)[] = []

  constructor(private readonly store: Store) {
    this.mark = store.imports.createMark()
  }

  begin(labels: LabelChanges): Project {
    const { projects, imports } = this.store
    const id = imports.begin(this.mark)
    this.id = id
    this.defer(() => projects.update(id, { ...labels, state: 'active' }))
    return projects.get(id)
  }

  /** Call it at the start of each transaction. */
  renew(): void {
    if (this.id !== undefined && !this.store.imports.sendHeartbeat(this.mark))
      throw new Error(
        'The import stood still for so long that another Bankwise cleared it away. Nothing was imported.',
      )
  }

  /** Leaves to the last transaction a change that shows outside the project, as one to the library does. */
  defer(change: () => void): void {
    this.deferred.push(change)
  }

  /** Runs can refer to the workload at once. Its place in the library, and its traces' paths, wait. */
  addWorkload(hash: string, workload: Workload, fileName: string | null): void {
    const { workloads } = this.store
    if (!workloads.has(hash)) this.added.push(workloads.add(workload))
    if (listTraces(workload).length > 0)
      this.defer(workloads.add.bind(workloads, workload, fileName))
    // A network may be large, so it is not held.
    else if (fileName !== null) this.defer(workloads.relabel.bind(workloads, hash, fileName))
  }

  addMask(mask: PackedMask): void {
    const { masks } = this.store
    if (!masks.has(hashValue(mask))) this.added.push(masks.add(mask))
  }

  /** Call it in the last transaction. */
  publish(): Project {
    for (const change of this.deferred) change()
    this.store.imports.clearHeartbeat(this.id!)
    return this.store.projects.get(this.id!)
  }

  async discard(): Promise<void> {
    const { store } = this
    await removeHiddenProject(store, this.mark)
    for (const hash of this.added)
      await writeAndPause(store, () => store.imports.removeIfUnused(hash))
  }
}

/** A transaction that is one of many in a row. */
export async function writeAndPause<T>(store: Store, work: () => T): Promise<T> {
  const start = performance.now()
  const output = store.atomicallyWithoutSync(work)
  await sleep(PAUSE_SHARE * (performance.now() - start))
  return output
}

async function removeHiddenProject(store: Store, mark: string): Promise<void> {
  const projectId = store.imports.findProjectId(mark)
  if (projectId === undefined) return
  for (const { id } of store.experiments.listInProject(projectId)) {
    const removeSome = (): boolean => {
      store.imports.sendHeartbeat(mark)
      const mayHaveMore =
        store.imports.removeRuns(id, RUNS_REMOVED_AT_ONCE) === RUNS_REMOVED_AT_ONCE
      if (!mayHaveMore) store.experiments.remove(id)
      return mayHaveMore
    }
    while (await writeAndPause(store, removeSome));
  }
  store.atomically(() => store.projects.remove(projectId))
}

/** Removes the files and the hidden projects that were left by a process that was killed. */
export async function removeAbandonedTransfers(store: Store): Promise<void> {
  removeAbandonedFiles(store.home)
  for (const mark of store.imports.listAbandoned())
    await removeHiddenProject(
      store,
      store.atomically(() => store.imports.takeOver(mark)),
    )
}
