import { setMaxListeners } from 'node:events'
import type { RunSettings } from '../../sim/experiment/expand'
import { resultKey } from '../store/results'
import type { Job } from '../store/runs'
import { type Store, StoreError } from '../store/store'
import { stopOf, withRanks } from './in-process'
import type { Pool } from './pool'
import { isToRun, knownRanks } from './ranks'
import type { Simulator } from './simulator'
import type { Task } from './worker'

const HEARTBEAT_MS = 300
const NOT_STARTED = -1
/** Comparisons under way for each worker, so that none waits while a result is stored. */
const LANES_PER_THREAD = 2

/**
 * Takes the queued runs of one experiment through the pool. Progress and cancellation go through
 * the store, so any process that shares the data folder can watch or cancel.
 */
export class Execution {
  /** It is rejected if the store cannot be written. The runs that are left can then be resumed. */
  readonly finished: Promise<void>
  private readonly controller = new AbortController()
  /** The tasks in the pool, by run. */
  private readonly tasks = new Map<string, Task>()
  private fault: StoreError | undefined

  constructor(
    private readonly experimentId: string,
    private readonly store: Store,
    private readonly pool: Pool,
    private readonly simulator: Simulator,
  ) {
    setMaxListeners(0, this.controller.signal)
    this.finished = this.execute()
  }

  abort(): void {
    this.controller.abort()
  }

  private async execute(): Promise<void> {
    const queue = this.store.runs.comparisonsToDo(this.experimentId).values()
    const lane = async (): Promise<void> => {
      for (const jobs of queue) if (!this.controller.signal.aborted) await this.compare(jobs)
    }
    const heartbeat = setInterval(() => this.beat(), HEARTBEAT_MS)
    try {
      await Promise.all(Array.from({ length: LANES_PER_THREAD * this.pool.threads }, lane))
      if (this.fault) throw this.fault
    } finally {
      clearInterval(heartbeat)
      this.abort()
    }
  }

  private async compare(jobs: readonly Job[]): Promise<void> {
    const needs = await Promise.all(jobs.map((job) => this.guarded(job, () => this.size(job))))
    const ranks = Math.max(...needs.map((need) => need ?? 1))
    const runnable = jobs.filter((job, index) => needs[index] !== undefined && isToRun(job, ranks))
    await Promise.all(runnable.map((job) => this.guarded(job, () => this.run(job, ranks))))
  }

  private async size(job: Job): Promise<number> {
    const { store } = this
    const known = knownRanks(store, job)
    const ranks =
      known ??
      (await this.pool.run('size', this.taskFor(job, job.settings), this.controller.signal))
    store.lightly(() => {
      if (known === undefined)
        store.results.addRanksNeeded(resultKey(job.workloadHash, job.settings), ranks)
      store.runs.setRanksNeeded(job.id, ranks)
    })
    return ranks
  }

  private async run(job: Job, ranks: number): Promise<void> {
    const settings = withRanks(job.settings, ranks)
    await this.simulator.ensure(
      job.workloadHash,
      this.taskFor(job, settings),
      this.controller.signal,
      (key, cached) => this.store.runs.finish(job.id, settings, key, cached),
    )
  }

  /** A run that is refused or fails is recorded with its reason, and the others go on. */
  private async guarded<T>(job: Job, work: () => Promise<T>): Promise<T | undefined> {
    const { store } = this
    try {
      return await work().catch((error: unknown) => {
        if (error instanceof StoreError) throw error
        const stop = stopOf(error)
        if (!this.controller.signal.aborted)
          store.atomically(() => store.runs.stop(job.id, stop.status, stop.error))
        return undefined
      })
    } catch (error) {
      this.fault ??= error as StoreError
      this.abort()
      return undefined
    } finally {
      this.tasks.delete(job.id)
    }
  }

  private taskFor(job: Job, settings: RunSettings): Task {
    const progress = new Float64Array(new SharedArrayBuffer(8)).fill(NOT_STARTED)
    const task = { workload: this.store.workloads.get(job.workloadHash), settings, progress }
    this.tasks.set(job.id, task)
    return task
  }

  private beat(): void {
    const { experiments, runs } = this.store
    try {
      const goesOn = this.store.lightly(() => {
        if (!experiments.beat(this.experimentId)) return false
        for (const [id, { progress }] of this.tasks) {
          if (progress[0] !== NOT_STARTED) runs.setProgress(id, progress[0]!)
        }
        return runs.hasActive(this.experimentId)
      })
      if (!goesOn) this.abort()
    } catch {
      // A missed beat costs only progress. If the store stays unwritable, storing a result says so.
    }
  }
}
