import { setTimeout as sleep } from 'node:timers/promises'
import type { SlurmOptions } from '../../shared/api/slurm'
import {
  describeFailure,
  type Executor,
  type JobControl,
  type JobKind,
  type JobMessage,
  type JobOutcome,
  unwrapOutcome,
} from '../jobs/job'
import { JobFolder } from './folder'
import {
  cancelArrays,
  choosePollDelayMs,
  type PreparedSubmission,
  prepareSubmission,
  readTaskStatuses,
  requireCommandLine,
  submitArrays,
} from './submission'

/** Jobs that are started within this time of the first go into one submission. */
const GATHER_MS = 50
/** A shared file system may show a result this long after its task has ended. */
const LATE_FILE_MS = 10_000

interface AwaitedJob extends JobMessage, JobControl {
  readonly resolve: (outcome: JobOutcome<unknown>) => void
  /** When its task was first seen to have ended. */
  taskEndedMs?: number
}

/** Does jobs as the tasks of Slurm arrays, while this process waits for their files. */
export class SlurmExecutor implements Executor {
  /** Slurm does the queueing. */
  readonly concurrency = Infinity
  private gathering: Batch | undefined
  private readonly batches: Promise<void>[] = []

  constructor(
    private readonly outDir: string,
    /** Goes into the names of the folders and the arrays. */
    private readonly label: string,
    private readonly options: SlurmOptions,
  ) {
    requireCommandLine('bankwise …')
  }

  async execute<Input, Output>(
    kind: JobKind<Input, Output>,
    input: Input,
    control: JobControl,
  ): Promise<Output> {
    this.gathering ??= this.startBatch()
    const outcome = await this.gathering.add({ kind: kind.name, input }, control)
    control.signal.throwIfAborted()
    return unwrapOutcome(outcome as JobOutcome<Output>)
  }

  /** Answers once Slurm has been told of every cancellation. Call it when no job is under way. */
  async close(): Promise<void> {
    await Promise.all(this.batches)
  }

  private startBatch(): Batch {
    const batch = new Batch()
    const ended = sleep(GATHER_MS).then(() => {
      this.gathering = undefined
      return batch.run(this.outDir, this.label, this.options)
    })
    // `close` reports the error.
    ended.catch(() => undefined)
    this.batches.push(ended)
    return batch
  }
}

/** The jobs of one submission. Cancelled jobs are taken off the cluster once no other is awaited. */
class Batch {
  private readonly awaited = new Map<string, AwaitedJob>()
  /** Ends the pause between two polls, once no job is left. */
  private wakeUp: AbortController | undefined
  private jobCount = 0
  private hasAbandonedJobs = false

  async add(message: JobMessage, control: JobControl): Promise<JobOutcome<unknown>> {
    const id = String(this.jobCount++)
    const cancel = (): void => this.abandon(id, control.signal.reason)
    control.signal.addEventListener('abort', cancel)
    try {
      return await new Promise((resolve) => {
        this.awaited.set(id, { ...message, ...control, resolve })
      })
    } finally {
      control.signal.removeEventListener('abort', cancel)
    }
  }

  async run(outDir: string, label: string, options: SlurmOptions): Promise<void> {
    if (this.awaited.size === 0) return
    const jobs = [...this.awaited].map(([id, { kind, input }]) => ({ id, kind, input }))
    let submission: PreparedSubmission<{ id: string }> | undefined
    try {
      submission = await prepareSubmission(label, options, jobs, (job) => job)
      if (this.awaited.size === 0) return
      await submitArrays(outDir, submission)
      for (const startMs = Date.now(); this.awaited.size > 0;) {
        await this.poll(submission)
        await this.pause(choosePollDelayMs(Date.now() - startMs))
      }
    } catch (error) {
      for (const id of this.awaited.keys()) this.abandon(id, error)
    }
    if (submission && this.hasAbandonedJobs) await cancelArrays(submission)
  }

  private async pause(delayMs: number): Promise<void> {
    if (this.awaited.size === 0) return
    this.wakeUp = new AbortController()
    await sleep(delayMs, undefined, { signal: this.wakeUp.signal }).catch(() => undefined)
  }

  private async poll(submission: PreparedSubmission<{ id: string }>): Promise<void> {
    // Slurm is asked first, so that a task which ends in between has left its files when they are read.
    const tasks = await readTaskStatuses(submission)
    const folder = new JobFolder(submission.folder)
    for (const id of folder.listStartedJobs()) {
      const job = this.awaited.get(id)
      if (!job) continue
      job.reportProgress(folder.readProgress(id) ?? 0)
      const outcome = folder.takeOutcome(id)
      if (outcome) this.finish(id, outcome)
    }
    for (const { items, explainMissingResult } of tasks.filter(({ state }) => state === 'ended')) {
      for (const { id } of items) {
        const job = this.awaited.get(id)
        if (!job) continue
        job.taskEndedMs ??= Date.now()
        if (Date.now() - job.taskEndedMs > LATE_FILE_MS)
          this.finish(id, { status: 'failed', error: explainMissingResult() })
      }
    }
  }

  private abandon(id: string, reason: unknown): void {
    if (this.awaited.has(id)) this.hasAbandonedJobs = true
    this.finish(id, describeFailure(reason))
  }

  private finish(id: string, outcome: JobOutcome<unknown>): void {
    this.awaited.get(id)?.resolve(outcome)
    this.awaited.delete(id)
    if (this.awaited.size === 0) this.wakeUp?.abort()
  }
}
