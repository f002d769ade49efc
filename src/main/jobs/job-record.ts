import type { JobSummary } from '../../shared/api/jobs'
import type { JobRequest, JobResult } from '../../shared/api/stored-jobs'
import type { Store } from '../store/store'

const HEARTBEAT_MS = 300

/** What the history keeps of a job. */
export interface Recording<Output> {
  readonly request: JobRequest
  toResult(output: Output): JobResult
}

/** A job of this process that is under way. */
export interface ActiveJob {
  summary: JobSummary
  readonly controller: AbortController
}

/** Keeps a job's row in the history up to date, and stops the job if another process cancels it there. */
export class JobRecord<Output> {
  private readonly id: string
  private readonly heartbeat: NodeJS.Timeout

  constructor(
    private readonly store: Store,
    private readonly job: ActiveJob,
    private readonly recording: Recording<Output>,
  ) {
    this.id = job.summary.id
    store.atomically(() => store.jobs.add(job.summary, recording.request))
    this.heartbeat = setInterval(() => this.sendHeartbeat(), HEARTBEAT_MS)
  }

  /** If the result cannot be stored, the history says why, and whoever waits for the job still gets it. */
  finish(output: Output): void {
    const { store, id } = this
    clearInterval(this.heartbeat)
    try {
      store.atomically(() => store.jobs.finish(id, this.recording.toResult(output)))
    } catch (error) {
      this.stop('failed', error instanceof Error ? error.message : null)
    }
  }

  stop(status: Parameters<Store['jobs']['stop']>[1], error: string | null = null): void {
    clearInterval(this.heartbeat)
    try {
      this.store.atomically(() => this.store.jobs.stop(this.id, status, error))
    } catch {
      // Without a heartbeat, the job is soon shown as interrupted.
    }
  }

  private sendHeartbeat(): void {
    const { store, id, job } = this
    try {
      if (!store.atomicallyWithoutSync(() => store.jobs.sendHeartbeat(id, job.summary.progress)))
        job.controller.abort()
    } catch {
      // A missed heartbeat costs only progress.
    }
  }
}
