import { Piscina } from 'piscina'
import { InputError } from '../../sim/base/errors'
import type { SearchResult } from '../../sim/design/search'
import type { RunResult } from '../../sim/experiment/pipeline'
import type { StudyReport } from '../../sim/studies/report'
import type { Outcome, SearchTask, StudyTask, Task } from './worker'

/** The worker threads. They start with the first task, and aborting a task ends its thread. */
export class Pool {
  private piscina: Piscina | undefined

  constructor(
    private readonly workerPath: string,
    readonly threads: number,
  ) {}

  ranksNeeded(task: Task, signal: AbortSignal): Promise<number> {
    return this.call('size', task, signal)
  }

  simulate(task: Task, signal: AbortSignal): Promise<RunResult> {
    return this.call('default', task, signal)
  }

  conclude(task: StudyTask, signal: AbortSignal): Promise<StudyReport> {
    return this.call('conclude', task, signal)
  }

  search(task: SearchTask, signal: AbortSignal): Promise<SearchResult> {
    return this.call('search', task, signal)
  }

  async close(): Promise<void> {
    await this.piscina?.destroy()
  }

  private async call<T>(
    name: string,
    task: Task | StudyTask | SearchTask,
    signal: AbortSignal,
  ): Promise<T> {
    signal.throwIfAborted()
    this.piscina ??= new Piscina({
      filename: this.workerPath,
      minThreads: 0,
      maxThreads: this.threads,
      idleTimeout: 30_000,
    })
    const outcome = (await this.piscina.run(task, { name, signal })) as Outcome<T>
    if ('refusal' in outcome) throw new InputError(outcome.refusal)
    return outcome.value
  }
}
