import { type ExperimentSummary, isActive } from '../../shared/api/records'
import type { SlurmOptions } from '../../shared/api/slurm'
import { InputError } from '../../sim/base/errors'
import type { Cluster } from '../slurm/cluster'
import type { Store } from '../store/store'
import { Execution } from './execution'
import type { Pool } from './pool'
import { reuseStored } from './ranks'
import type { Simulator } from './simulator'

/** Starts, resumes and cancels experiments, here or on a cluster. */
export class Runner {
  /** One that the store cut short stays, so that `wait` can say why. */
  private readonly executions = new Map<string, Execution>()

  constructor(
    private readonly store: Store,
    private readonly pool: Pool,
    private readonly simulator: Simulator,
    private readonly cluster: Cluster,
  ) {}

  /** This process takes on an experiment's queued runs. Call it within the transaction that queues them. */
  takeOn(experimentId: string): void {
    reuseStored(this.store, experimentId)
    this.store.experiments.begin(experimentId)
  }

  /** With `slurm`, it answers once the runs are submitted. */
  async start(experimentId: string, slurm?: SlurmOptions): Promise<void> {
    if (slurm) return this.cluster.submit(experimentId, slurm)
    const { executions, store } = this
    const execution = new Execution(experimentId, store, this.pool, this.simulator)
    executions.set(experimentId, execution)
    execution.finished
      .then(() => {
        if (executions.get(experimentId) !== execution) return
        executions.delete(experimentId)
        store.experiments.release(experimentId)
      })
      .catch(() => undefined)
  }

  /** Queues again the runs that were cancelled or interrupted, or that failed. It is `false` if the experiment is still running. */
  async resume(experimentId: string, slurm?: SlurmOptions): Promise<boolean> {
    const { experiments, runs } = this.store
    const tasksLeft = await this.cluster.collect(experimentId)
    // Taking it on would forget where it ran.
    if (experiments.find(experimentId).status === 'done') return true
    const resumed = this.store.atomically(() => {
      if (isActive(experiments.find(experimentId).status)) return false
      if (tasksLeft > 0)
        throw new InputError(
          `Slurm is still ending ${tasksLeft} of its tasks. Try again in a moment.`,
        )
      runs.requeue(experimentId)
      this.takeOn(experimentId)
      return true
    })
    if (!resumed) return false
    this.executions.get(experimentId)?.abort()
    this.executions.delete(experimentId)
    await this.start(experimentId, slurm)
    return true
  }

  async cancel(experimentId: string): Promise<void> {
    this.executions.get(experimentId)?.abort()
    await this.cluster.cancel(experimentId)
    this.store.atomically(() => this.store.runs.cancel(experimentId))
  }

  /** The experiments that would stop with this process. */
  underWay(): ExperimentSummary[] {
    return [...this.executions.keys()]
      .map((id) => this.store.experiments.find(id))
      .filter(({ status }) => isActive(status))
  }

  async wait(experimentId: string): Promise<void> {
    await this.executions.get(experimentId)?.finished
  }

  /** Cancels what is under way in this process. Finished runs are already stored. */
  async close(): Promise<void> {
    const running = [...this.executions]
    await Promise.allSettled(running.map(([experimentId]) => this.cancel(experimentId)))
    await Promise.allSettled(running.map(([, execution]) => execution.finished))
    await this.pool.close()
  }
}
