import { setMaxListeners } from 'node:events'
import { sum } from '../../../sim/base/math'
import { type RunSettings, withRanks } from '../../../sim/experiment/expand'
import { StoreError } from '../../store/error'
import { resultKey } from '../../store/results'
import type { QueuedRun } from '../../store/runs'
import type { Store } from '../../store/store'
import { defineJob, describeFailure, type JobContext, type JobKind } from '../job'
import { runInLanes } from '../lanes'
import { type ComparisonSteps, lookUpRanks } from '../ranks'
import type { ResultSource } from '../result-cache'
import { RANK_COUNT } from './rank-count'
import { RUN, type RunInput } from './run'

const HEARTBEAT_MS = 300
/** With two, no worker waits while a result is stored. */
const COMPARISONS_PER_WORKER = 2

/**
 * Does the queued runs of a stored experiment. Their progress and cancellation also pass through
 * the store, so any process that shares the data folder can watch or cancel them.
 * It fails only if the store cannot be written. The runs that are left can then be resumed.
 */
export const EXPERIMENT = defineJob({
  name: 'experiment',
  coordinates: true,
  work(experimentId: string, context) {
    if (!context.results) throw new Error('An experiment needs a data folder.')
    return new QueuedRuns(experimentId, context, context.results).runAll()
  },
})

class QueuedRuns implements ComparisonSteps<QueuedRun> {
  private readonly store: Store
  /** Stops the runs when the store fails, or when another process cancels them or takes them over. */
  private readonly controller = new AbortController()
  private readonly signal: AbortSignal
  /** The fraction done of each run that a worker has. */
  private readonly progress = new Map<string, number>()
  private readonly unfinished = new Set<string>()
  private storeError: StoreError | undefined

  constructor(
    private readonly experimentId: string,
    private readonly context: JobContext,
    private readonly results: ResultSource,
  ) {
    this.store = results.store
    this.signal = AbortSignal.any([context.signal, this.controller.signal])
    setMaxListeners(0, this.signal)
  }

  async runAll(): Promise<void> {
    const comparisons = this.store.runs.listQueuedComparisons(this.experimentId)
    for (const { id, done } of comparisons.flat()) if (!done) this.unfinished.add(id)
    const runCount = this.unfinished.size
    const limit = COMPARISONS_PER_WORKER * this.context.concurrency
    const heartbeat = setInterval(() => {
      this.sendHeartbeat()
      const left = this.unfinished.size - sum([...this.progress.values()])
      this.context.reportProgress(Math.min(1, 1 - left / runCount))
    }, HEARTBEAT_MS)
    try {
      await runInLanes(comparisons, limit, this, this.signal)
    } finally {
      clearInterval(heartbeat)
    }
    if (this.storeError) throw this.storeError
    this.context.signal.throwIfAborted()
  }

  async findNeed(run: QueuedRun): Promise<number> {
    const { store } = this
    const known = lookUpRanks(store, run)
    const need = known ?? (await this.startJob(RANK_COUNT, run, run.settings))
    store.atomicallyWithoutSync(() => {
      if (known === undefined)
        store.results.addRanksNeeded(resultKey(run.workloadHash, run.settings), need)
      store.runs.setRanksNeeded(run.id, need)
    })
    return need
  }

  async simulate(run: QueuedRun, ranks: number): Promise<void> {
    const settings = withRanks(run.settings, ranks)
    const key = resultKey(run.workloadHash, settings)
    await this.results.ensure(
      key,
      () => this.startJob(RUN, run, settings),
      this.signal,
      (cached) => this.store.runs.finish(run.id, settings, key, cached),
    )
    this.unfinished.delete(run.id)
  }

  /** A run that is refused or fails is stored with its reason. A failure of the store ends all runs. */
  fail(run: QueuedRun, error: unknown): void {
    if (error instanceof StoreError) return this.giveUp(error)
    if (this.signal.aborted) return
    this.unfinished.delete(run.id)
    const failure = describeFailure(error)
    try {
      this.store.atomically(() => this.store.runs.stop(run.id, failure.status, failure.error))
    } catch (storeError) {
      this.giveUp(storeError as StoreError)
    }
  }

  private giveUp(error: StoreError): void {
    this.storeError ??= error
    this.controller.abort()
  }

  private async startJob<Output>(
    kind: JobKind<RunInput, Output>,
    { id, workloadHash }: QueuedRun,
    settings: RunSettings,
  ): Promise<Output> {
    const input = { workload: this.store.workloads.get(workloadHash), settings }
    const reportProgress = (fraction: number): void => void this.progress.set(id, fraction)
    try {
      return await this.context.run(kind, input, { signal: this.signal, reportProgress })
    } finally {
      this.progress.delete(id)
    }
  }

  /** Stores the runs' progress, and learns whether this process is to go on with them. */
  private sendHeartbeat(): void {
    const { experiments, runs } = this.store
    try {
      const goesOn = this.store.atomicallyWithoutSync(() => {
        if (!experiments.sendHeartbeat(this.experimentId)) return false
        for (const [id, fraction] of this.progress) runs.setProgress(id, fraction)
        return runs.hasActive(this.experimentId)
      })
      if (!goesOn) this.controller.abort()
    } catch {
      // A missed heartbeat costs only progress. If the store stays unwritable, storing a result says so.
    }
  }
}
