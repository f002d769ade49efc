import { randomUUID } from 'node:crypto'
import { setMaxListeners } from 'node:events'
import type { JobOptions, JobSummary } from '../../shared/api/jobs'
import { InputError } from '../../sim/base/errors'
import { SlurmExecutor } from '../slurm/executor'
import type { Store } from '../store/store'
import { createContext } from './context'
import { WorkerPool } from './executors/worker-pool'
import { describeFailure, type JobKind } from './job'
import { type ActiveJob, JobRecord, type Recording } from './job-record'
import { ResultCache } from './result-cache'

export class JobCancelled extends Error {}

export interface StartOptions<Output> extends JobOptions {
  /** What the job is about, such as a study's or a network's name. */
  readonly title: string
  /** With this, the job is stored in the history, where any process can watch or cancel it. */
  readonly recording?: Recording<Output>
}

/** Starts the jobs of this process, keeps their progress, and cancels them. */
export class JobManager {
  private readonly active = new Map<string, ActiveJob>()
  private readonly outputs = new Set<Promise<unknown>>()
  private readonly pool: WorkerPool
  private readonly results: ResultCache
  private isClosing = false

  constructor(
    private readonly store: Store,
    private readonly outDir: string,
    readonly threads: number,
  ) {
    this.pool = new WorkerPool(outDir, threads)
    this.results = new ResultCache(store, { takesLocks: true })
  }

  /** Answers with the job's output. It is rejected with `JobCancelled` if the job is cancelled. */
  run<Input, Output>(
    kind: JobKind<Input, Output>,
    input: Input,
    options: StartOptions<Output>,
  ): Promise<Output> {
    const output = this.track(kind, input, options)
    this.outputs.add(output)
    return output.finally(() => this.outputs.delete(output))
  }

  /** The oldest first. A job's further jobs count towards its progress, and are not listed. */
  list(): JobSummary[] {
    return [...this.active.values()].map(({ summary }) => summary)
  }

  find(id: string): JobSummary | undefined {
    return this.active.get(id)?.summary
  }

  /** Stops a job and all that it started. A stored job is stopped whichever process has it. One that has ended is left alone. */
  cancel(id: string): void {
    const { store } = this
    this.active.get(id)?.controller.abort()
    if (store.jobs.readProgress(id) !== undefined)
      store.atomically(() => store.jobs.stop(id, 'cancelled'))
  }

  /** Stops every job, waits for each to end, and ends the workers. The history shows those jobs as interrupted. */
  async close(): Promise<void> {
    this.isClosing = true
    for (const { controller } of this.active.values()) controller.abort()
    await Promise.allSettled(this.outputs)
    await this.pool.close()
  }

  private async track<Input, Output>(
    kind: JobKind<Input, Output>,
    input: Input,
    { job: id = randomUUID(), title, slurm, recording }: StartOptions<Output>,
  ): Promise<Output> {
    if (this.active.has(id)) throw new InputError(`A job with the id ${id} is under way already.`)
    const executor = slurm ? 'slurm' : 'local'
    const job: ActiveJob = {
      summary: { id, kind: kind.name, title, executor, progress: 0 },
      controller: new AbortController(),
    }
    const { signal } = job.controller
    setMaxListeners(0, signal)
    const reportProgress = (progress: number): void => {
      job.summary = { ...job.summary, progress }
    }
    const cluster = slurm && new SlurmExecutor(this.outDir, kind.name, slurm)
    // A task may wait in Slurm's queue for hours, and a lock would make local runs wait with it.
    const results = cluster ? new ResultCache(this.store, { takesLocks: false }) : this.results
    const record = recording && new JobRecord(this.store, job, recording)
    const used = record
      ? results.reportingUse((key) => this.store.jobs.addUsedResult(id, key))
      : results
    const context = createContext(cluster ?? this.pool, { signal }, used)
    this.active.set(id, job)
    try {
      const output = await context.run(kind, input, { reportProgress })
      record?.finish(output)
      return output
    } catch (error) {
      if (!signal.aborted) {
        const failure = describeFailure(error)
        record?.stop(failure.status, failure.error)
        throw error
      }
      record?.stop(this.isClosing ? 'interrupted' : 'cancelled')
      throw new JobCancelled(`The ${kind.name.replaceAll('-', ' ')} was cancelled.`)
    } finally {
      // A job that failed may have left further jobs under way.
      job.controller.abort()
      this.active.delete(id)
      await cluster?.close()
    }
  }
}
