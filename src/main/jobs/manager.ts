import { randomUUID } from 'node:crypto'
import { setMaxListeners } from 'node:events'
import type { JobOptions, JobSummary } from '../../shared/api/jobs'
import { InputError } from '../../sim/base/errors'
import { SlurmExecutor } from '../slurm/executor'
import type { Store } from '../store/store'
import { createContext } from './context'
import { WorkerPool } from './executors/worker-pool'
import type { JobKind } from './job'
import { ResultCache } from './result-cache'

export class JobCancelled extends Error {}

export interface StartOptions extends JobOptions {
  /** What the job is about, such as a study's or a network's name. */
  readonly title: string
}

interface ActiveJob {
  summary: JobSummary
  readonly controller: AbortController
}

/** Starts the jobs of this process, keeps their progress, and cancels them. */
export class JobManager {
  private readonly active = new Map<string, ActiveJob>()
  private readonly outputs = new Set<Promise<unknown>>()
  private readonly pool: WorkerPool
  private readonly results: ResultCache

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
    options: StartOptions,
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

  /** Stops a job and all that it started. A job that has ended is left alone. */
  cancel(id: string): void {
    this.active.get(id)?.controller.abort()
  }

  /** Cancels every job, waits for each to stop, and ends the workers. */
  async close(): Promise<void> {
    for (const id of this.active.keys()) this.cancel(id)
    await Promise.allSettled(this.outputs)
    await this.pool.close()
  }

  private async track<Input, Output>(
    kind: JobKind<Input, Output>,
    input: Input,
    { job: id = randomUUID(), title, slurm }: StartOptions,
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
    const context = createContext(cluster ?? this.pool, { signal }, results)
    this.active.set(id, job)
    try {
      return await context.run(kind, input, { reportProgress })
    } catch (error) {
      if (!signal.aborted) throw error
      throw new JobCancelled(`The ${kind.name.replaceAll('-', ' ')} was cancelled.`)
    } finally {
      // A job that failed may have left further jobs under way.
      job.controller.abort()
      this.active.delete(id)
      await cluster?.close()
    }
  }
}
