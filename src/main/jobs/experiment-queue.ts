import { randomUUID } from 'node:crypto'
import { isActive } from '../../shared/records/records'
import type { SlurmOptions } from '../../shared/api/slurm'
import { InputError } from '../../sim/base/errors'
import type { SlurmExperiments } from '../slurm/experiments'
import type { Store } from '../store/store'
import { EXPERIMENT } from './kinds/experiment'
import { JobCancelled, type JobManager } from './manager'
import { reuseStoredResults } from './ranks'

interface StartedExperiment {
  readonly jobId: string
  readonly ended: Promise<void>
}

/** Starts, resumes and cancels stored experiments. Each is a job of this process, or is left to Slurm. */
export class ExperimentQueue {
  /** By experiment. One that a failure of the store cut short stays, so that `wait` can say why. */
  private readonly started = new Map<string, StartedExperiment>()

  constructor(
    private readonly store: Store,
    private readonly jobs: JobManager,
    private readonly slurm: SlurmExperiments,
  ) {}

  /** Makes this process the owner of an experiment's queued runs. Call it in the transaction that queues them. */
  takeOwnership(experimentId: string): void {
    reuseStoredResults(this.store, experimentId)
    this.store.experiments.begin(experimentId)
  }

  /** With `slurm`, it answers once the runs are submitted. */
  async start(experimentId: string, slurm?: SlurmOptions): Promise<void> {
    if (slurm) return this.slurm.submit(experimentId, slurm)
    const jobId = randomUUID()
    const ended = this.runHere(experimentId, jobId)
    // The error is for `wait`, which nobody need call.
    ended.catch(() => undefined)
    this.started.set(experimentId, { jobId, ended })
  }

  /** Queues again the runs that were cancelled or interrupted, or that failed or are damaged. It is `false` if the experiment is still running. */
  async resume(experimentId: string, slurm?: SlurmOptions): Promise<boolean> {
    const { experiments, runs } = this.store
    const tasksLeft = await this.collect(experimentId)
    runs.checkResults(experimentId, { all: true })
    // A new owner would overwrite the record of where it ran.
    if (experiments.find(experimentId).status === 'done') return true
    const resumed = this.store.atomically(() => {
      if (isActive(experiments.find(experimentId).status)) return false
      if (tasksLeft > 0)
        throw new InputError(
          `Slurm is still ending ${tasksLeft} of its tasks. Try again in a moment.`,
        )
      runs.requeue(experimentId)
      this.takeOwnership(experimentId)
      return true
    })
    if (!resumed) return false
    this.cancelJob(experimentId)
    this.started.delete(experimentId)
    await this.start(experimentId, slurm)
    return true
  }

  /** Stores what Slurm has finished, and answers with the number of tasks that have not ended. */
  collect(experimentId: string): Promise<number> {
    return this.slurm.collect(experimentId)
  }

  /** Stops an experiment, whichever process or cluster has it. */
  async cancel(experimentId: string): Promise<void> {
    this.cancelJob(experimentId)
    await this.slurm.cancel(experimentId)
    this.store.atomically(() => this.store.runs.cancel(experimentId))
  }

  async wait(experimentId: string): Promise<void> {
    await this.started.get(experimentId)?.ended
  }

  /** Cancels the experiments of this process. Finished runs are already stored. */
  async close(): Promise<void> {
    const running = [...this.started]
    await Promise.allSettled(running.map(([experimentId]) => this.cancel(experimentId)))
    await Promise.allSettled(running.map(([, { ended }]) => ended))
  }

  private cancelJob(experimentId: string): void {
    const started = this.started.get(experimentId)
    if (started) this.jobs.cancel(started.jobId)
  }

  private async runHere(experimentId: string, jobId: string): Promise<void> {
    const { store, started } = this
    const title = store.experiments.find(experimentId).name
    let wasCancelled = false
    try {
      await this.jobs.run(EXPERIMENT, experimentId, { job: jobId, title })
    } catch (error) {
      if (!(error instanceof JobCancelled)) throw error
      wasCancelled = true
    }
    // If it was resumed meanwhile, the runs belong to the new job.
    if (started.get(experimentId)?.jobId !== jobId) return
    started.delete(experimentId)
    store.atomically(() => {
      if (wasCancelled) store.runs.cancel(experimentId)
      store.experiments.release(experimentId)
    })
  }
}
