import { setTimeout as sleep } from 'node:timers/promises'
import { resultKey } from '../store/results'
import type { Store } from '../store/store'
import type { Pool } from './pool'
import type { Task } from './worker'

const HEARTBEAT_MS = 1000
const POLL_MS = 100

/** Gets results into the store. Each is computed once, whichever experiments, studies and processes want it. */
export class Simulator {
  private readonly underWay = new Set<string>()
  private heartbeat: NodeJS.Timeout | undefined

  constructor(
    private readonly store: Store,
    private readonly pool: Pool,
  ) {}

  /** `stored` is called in the transaction that finds or stores the result. It is told whether that was there before. */
  async ensure(
    workloadHash: string,
    task: Task,
    signal: AbortSignal,
    stored?: (key: string, cached: boolean) => void,
  ): Promise<string> {
    const { store, underWay } = this
    const key = resultKey(workloadHash, task.settings)
    for (; ; await sleep(POLL_MS, undefined, { signal })) {
      if (underWay.has(key)) continue
      const state = store.lightly(() => {
        if (!store.results.has(key)) return store.claims.take(key) ? 'claimed' : 'taken'
        stored?.(key, true)
        return 'stored'
      })
      if (state === 'stored') return key
      if (state === 'claimed') break
    }
    underWay.add(key)
    this.heartbeat ??= setInterval(() => this.tryTo(() => store.claims.beat()), HEARTBEAT_MS)
    try {
      const result = await this.pool.run('default', task, signal)
      store.atomically(() => {
        store.results.add(key, result)
        store.claims.release(key)
        stored?.(key, false)
      })
      return key
    } catch (error) {
      this.tryTo(() => store.claims.release(key))
      throw error
    } finally {
      underWay.delete(key)
      if (underWay.size === 0) {
        clearInterval(this.heartbeat)
        this.heartbeat = undefined
      }
    }
  }

  private tryTo(write: () => void): void {
    try {
      this.store.lightly(write)
    } catch {
      // A claim that is not kept up lapses by itself.
    }
  }
}
