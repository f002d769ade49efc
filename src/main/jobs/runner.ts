import { isActive } from '../../shared/records'
import { messageOf } from '../../sim/base/errors'
import type { Store } from '../store/store'
import { Execution } from './execution'
import type { Pool } from './pool'

/** The experiments that this process is running. */
export class Runner {
  private readonly executions = new Map<string, Execution>()

  constructor(
    private readonly store: Store,
    private readonly pool: Pool,
  ) {}

  start(experimentId: string): void {
    const execution = new Execution(experimentId, this.store, this.pool)
    this.executions.set(experimentId, execution)
    void execution.finished
      .catch((error: unknown) =>
        console.error(`Experiment ${experimentId} stopped: ${messageOf(error)}`),
      )
      .finally(() => {
        if (this.executions.get(experimentId) === execution) this.executions.delete(experimentId)
      })
  }

  resume(experimentId: string): void {
    const { experiments, runs } = this.store
    const resumed = this.store.atomically(() => {
      if (isActive(experiments.find(experimentId).status)) return false
      experiments.beat(experimentId)
      runs.requeue(experimentId)
      return true
    })
    if (!resumed) return
    this.executions.get(experimentId)?.abort()
    this.start(experimentId)
  }

  cancel(experimentId: string): void {
    this.executions.get(experimentId)?.abort()
    this.store.runs.cancel(experimentId)
  }

  async wait(experimentId: string): Promise<void> {
    await this.executions.get(experimentId)?.finished
  }

  /** Cancels what is under way. Finished runs are already stored. */
  async close(): Promise<void> {
    const running = [...this.executions]
    for (const [experimentId] of running) this.cancel(experimentId)
    await Promise.allSettled(running.map(([, execution]) => execution.finished))
    await this.pool.close()
  }
}
