import { setMaxListeners } from 'node:events'
import { isActive } from '../../shared/records'
import { InputError, messageOf } from '../../sim/base/errors'
import { groupBy } from '../../sim/base/group-by'
import type { RunSettings } from '../../sim/experiment/expand'
import { resultKey } from '../store/results'
import type { Job } from '../store/runs'
import type { Store } from '../store/store'
import type { Pool } from './pool'
import type { Task } from './worker'

const HEARTBEAT_MS = 300
const NOT_STARTED = -1

/**
 * Takes the queued runs of one experiment through the pool. Progress and cancellation go through
 * the store, so any process that shares the data folder can watch or cancel.
 */
export class Execution {
  readonly finished: Promise<void>
  private readonly controller = new AbortController()
  /** The tasks in the pool, by run. */
  private readonly tasks = new Map<string, Task>()

  constructor(
    private readonly experimentId: string,
    private readonly store: Store,
    private readonly pool: Pool,
  ) {
    setMaxListeners(0, this.controller.signal)
    this.finished = this.execute()
  }

  abort(): void {
    this.controller.abort()
  }

  private async execute(): Promise<void> {
    const queue = groupBy(this.store.runs.jobs(this.experimentId), (job) => job.comparison).values()
    const lane = async (): Promise<void> => {
      for (const jobs of queue) if (!this.controller.signal.aborted) await this.compare(jobs)
    }
    const heartbeat = setInterval(() => this.beat(), HEARTBEAT_MS)
    try {
      await Promise.all(Array.from({ length: this.pool.threads }, lane))
    } finally {
      clearInterval(heartbeat)
      this.abort()
    }
  }

  /** All schemes of a comparison get the ranks that the neediest of them takes. */
  private async compare(jobs: readonly Job[]): Promise<void> {
    const queued = jobs.filter((job) => job.queued)
    const settled = jobs.find(({ settings }) => settings.dram.ranks)?.settings.dram.ranks
    const needs = await Promise.all(
      queued.map(async (job) => settled ?? this.guarded(job, () => this.ranksNeeded(job))),
    )
    const ranks = Math.max(...needs.map((need) => need ?? 1))
    const runnable = queued.filter((_, index) => needs[index] !== undefined)
    await Promise.all(runnable.map((job) => this.guarded(job, () => this.run(job, ranks))))
  }

  private async ranksNeeded(job: Job): Promise<number> {
    const key = resultKey(job.workloadHash, job.settings)
    let ranks = this.store.results.ranksNeeded(key)
    if (ranks === undefined) {
      ranks = await this.pool.run('size', this.taskFor(job, job.settings), this.controller.signal)
      this.store.results.addRanksNeeded(key, ranks)
    }
    return ranks
  }

  private async run(job: Job, ranks: number): Promise<void> {
    const { results, runs } = this.store
    const settings = { ...job.settings, dram: { ...job.settings.dram, ranks } }
    const key = resultKey(job.workloadHash, settings)
    const result = results.has(key)
      ? undefined
      : await this.pool.run('default', this.taskFor(job, settings), this.controller.signal)
    this.store.atomically(() => {
      if (result) results.add(key, result)
      runs.finish(job.id, settings, key, !result)
    })
  }

  /** A run that is refused or fails is recorded with its reason, and the others go on. */
  private async guarded<T>(job: Job, work: () => Promise<T>): Promise<T | undefined> {
    try {
      return await work()
    } catch (error) {
      if (!this.controller.signal.aborted) {
        this.store.runs.stop(
          job.id,
          error instanceof InputError ? 'refused' : 'failed',
          messageOf(error),
        )
      }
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
      this.store.atomically(() => {
        experiments.beat(this.experimentId)
        for (const [id, { progress }] of this.tasks) {
          if (progress[0] !== NOT_STARTED) runs.setProgress(id, progress[0]!)
        }
      })
      if (!isActive(experiments.find(this.experimentId).status)) this.abort()
    } catch {
      // A missed beat costs only progress. If the store stays unwritable, storing a result says so.
    }
  }
}
