import { join } from 'node:path'
import { Piscina } from 'piscina'
import { explainLostWorker } from '../../plugins/faults'
import type { PluginSource } from '../../plugins/source'
import { StepWatch } from '../../plugins/time-limit'
import {
  type Executor,
  type JobControl,
  type JobKind,
  type JobOutcome,
  unwrapOutcome,
} from '../job'
import type { WorkerTask } from './worker'

const NOT_STARTED = -1
const PROGRESS_POLL_MS = 100

/** An executor with threads or processes of its own. */
export interface Workers extends Executor {
  close(): Promise<void>
}

/**
 * Does jobs in worker threads, each of which loads these plugins. The threads start with the first
 * job, and cancelling a job ends its thread.
 */
export class ThreadPool implements Workers {
  private piscina: Piscina | undefined

  constructor(
    private readonly outDir: string,
    readonly concurrency: number,
    private readonly plugins: readonly PluginSource[] = [],
  ) {}

  async execute<Input, Output>(
    kind: Pick<JobKind<Input, Output>, 'name'>,
    input: Input,
    { signal, reportProgress }: JobControl,
  ): Promise<Output> {
    const watch = this.plugins.length > 0 ? new StepWatch(this.plugins) : undefined
    const overrun = watch && new AbortController()
    const stop = overrun ? AbortSignal.any([signal, overrun.signal]) : signal
    this.piscina ??= this.open()
    const progress = new Float64Array(new SharedArrayBuffer(Float64Array.BYTES_PER_ELEMENT))
    progress[0] = NOT_STARTED
    const poll = setInterval(() => {
      if (progress[0] !== NOT_STARTED) reportProgress(progress[0]!)
      const fault = watch?.findOverrun()
      if (fault) overrun?.abort(fault)
    }, PROGRESS_POLL_MS)
    let outcome: JobOutcome<Output>
    try {
      const task: WorkerTask = { kind: kind.name, input, progress, steps: watch?.memory }
      outcome = (await this.piscina.run(task, { signal: stop })) as JobOutcome<Output>
    } catch (error) {
      overrun?.signal.throwIfAborted()
      throw signal.aborted ? error : explainLostWorker(error, this.plugins)
    } finally {
      clearInterval(poll)
    }
    return unwrapOutcome(outcome)
  }

  async close(): Promise<void> {
    await this.piscina?.destroy()
  }

  private open(): Piscina {
    const piscina = new Piscina({
      filename: join(this.outDir, 'main', 'worker.js'),
      workerData: this.plugins,
      // With none, tasks would stay in the queue for ever once the last thread had died.
      minThreads: 1,
      maxThreads: this.concurrency,
      idleTimeout: 30_000,
    })
    // These errors belong to no task, like the answer to one that was just cancelled.
    piscina.on('error', () => undefined)
    return piscina
  }
}
