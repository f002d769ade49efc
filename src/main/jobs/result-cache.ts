import { setTimeout as sleep } from 'node:timers/promises'
import type { RunResult } from '../../sim/run/result'
import type { Store } from '../store/store'

const HEARTBEAT_MS = 1000
const POLL_MS = 100

/** What a job needs of the cache. */
export type ResultSource = Pick<ResultCache, 'store' | 'ensure'>

/** Gets the results of runs into the store. Each is computed once, whichever jobs and processes want it. */
export class ResultCache {
  /** The keys of the results that are being computed. */
  private readonly underWay = new Set<string>()
  private heartbeat: NodeJS.Timeout | undefined

  constructor(
    readonly store: Store,
    /** Without locks, other processes do not wait for a result that this one is computing. */
    private readonly options: { readonly takesLocks: boolean },
  ) {}

  /**
   * Answers once the result is stored under `key`. `onStored` is called in the transaction that
   * finds or stores it, and is told whether it was there before.
   */
  async ensure(
    key: string,
    compute: () => Promise<RunResult>,
    signal: AbortSignal,
    onStored?: (cached: boolean) => void,
  ): Promise<void> {
    const { store, underWay } = this
    for (; ; await sleep(POLL_MS, undefined, { signal })) {
      if (underWay.has(key)) continue
      const state = store.atomicallyWithoutSync(() => {
        if (!store.results.has(key)) return this.acquire(key) ? 'ours' : 'locked'
        onStored?.(true)
        return 'stored'
      })
      if (state === 'stored') return
      if (state === 'ours') break
    }
    underWay.add(key)
    this.heartbeat ??= setInterval(() => this.tryToWrite(() => store.locks.renew()), HEARTBEAT_MS)
    try {
      const result = await compute()
      store.atomically(() => {
        store.results.add(key, result)
        this.release(key)
        onStored?.(false)
      })
    } catch (error) {
      this.tryToWrite(() => this.release(key))
      throw error
    } finally {
      underWay.delete(key)
      if (underWay.size === 0) {
        clearInterval(this.heartbeat)
        this.heartbeat = undefined
      }
    }
  }

  /** This cache, for a job that keeps a list of the results that it uses. `onUse` is called in the transaction of each. */
  reportingUse(onUse: (key: string) => void): ResultSource {
    return {
      store: this.store,
      ensure: (key, compute, signal, onStored) =>
        this.ensure(key, compute, signal, (cached) => {
          onUse(key)
          onStored?.(cached)
        }),
    }
  }

  private acquire(key: string): boolean {
    return !this.options.takesLocks || this.store.locks.acquire(key)
  }

  private release(key: string): void {
    if (this.options.takesLocks) this.store.locks.release(key)
  }

  private tryToWrite(write: () => void): void {
    try {
      this.store.atomicallyWithoutSync(write)
    } catch {
      // A lock that is not renewed expires by itself.
    }
  }
}
