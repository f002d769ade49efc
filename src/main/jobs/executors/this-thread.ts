import { setImmediate as nextTurn } from 'node:timers/promises'
import { createContext } from '../context'
import type { Executor, JobControl, JobKind } from '../job'

/**
 * Does jobs in the calling thread, one after another. The library uses it, and so do a worker and a
 * Slurm task for what they are given. A cancelled job stops when it next reports its progress.
 */
export class ThisThread implements Executor {
  readonly concurrency = 1
  private lastJob: Promise<unknown> | undefined

  execute<Input, Output>(
    kind: JobKind<Input, Output>,
    input: Input,
    { signal, reportProgress }: JobControl,
  ): Promise<Output> {
    const reportOrStop = (fraction: number): void => {
      signal.throwIfAborted()
      reportProgress(fraction)
    }
    // A turn of the event loop lets the caller save the previous output before this job occupies
    // the thread. The first job takes none, as in a worker that would add a millisecond to each run.
    const turn = this.lastJob?.then(() => nextTurn()) ?? Promise.resolve()
    const job = turn.then(async () => {
      reportOrStop(0)
      // Further jobs have a queue of their own, or they would wait for the job that waits for them.
      const context = createContext(new ThisThread(), { signal, reportProgress: reportOrStop })
      const output = await kind.work(input, context)
      signal.throwIfAborted()
      return output
    })
    this.lastJob = job.catch(() => undefined)
    return job
  }
}
