import { join } from 'node:path'
import { Piscina } from 'piscina'
import { loadedPlugins } from '../../plugins/consent'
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

/** Does jobs in worker threads. They start with the first job, and cancelling a job ends its thread. */
export class WorkerPool implements Executor {
  private piscina: Piscina | undefined

  constructor(
    private readonly outDir: string,
    readonly concurrency: number,
  ) {}

  async execute<Input, Output>(
    kind: JobKind<Input, Output>,
    input: Input,
    { signal, reportProgress }: JobControl,
  ): Promise<Output> {
    this.piscina ??= this.open()
    const progress = new Float64Array(new SharedArrayBuffer(Float64Array.BYTES_PER_ELEMENT))
    progress[0] = NOT_STARTED
    const poll = setInterval(() => {
      if (progress[0] !== NOT_STARTED) reportProgress(progress[0]!)
    }, PROGRESS_POLL_MS)
    try {
      const task: WorkerTask = { kind: kind.name, input, progress }
      return unwrapOutcome((await this.piscina.run(task, { signal })) as JobOutcome<Output>)
    } finally {
      clearInterval(poll)
    }
  }

  async close(): Promise<void> {
    await this.piscina?.destroy()
  }

  private open(): Piscina {
    const piscina = new Piscina({
      filename: join(this.outDir, 'main', 'worker.js'),
      workerData: loadedPlugins(),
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
