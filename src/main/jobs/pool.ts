import { Piscina } from 'piscina'
import { InputError } from '../../sim/base/errors'
import { loadedPlugins } from '../plugins/consent'
import type * as Worker from './worker'

type Jobs = typeof Worker
type ValueOf<Name extends keyof Jobs> = Extract<
  Awaited<ReturnType<Jobs[Name]>>,
  { value: unknown }
>['value']

/** The worker threads. They start with the first task, and aborting a task ends its thread. */
export class Pool {
  private piscina: Piscina | undefined

  constructor(
    private readonly workerPath: string,
    readonly threads: number,
  ) {}

  /** Calls one of the worker's functions. */
  async run<Name extends keyof Jobs>(
    name: Name,
    task: Parameters<Jobs[Name]>[0],
    signal: AbortSignal,
  ): Promise<ValueOf<Name>> {
    signal.throwIfAborted()
    this.piscina ??= this.open()
    const outcome = (await this.piscina.run(task, { name, signal })) as Worker.Outcome<
      ValueOf<Name>
    >
    if ('refusal' in outcome) throw new InputError(outcome.refusal)
    return outcome.value
  }

  async close(): Promise<void> {
    await this.piscina?.destroy()
  }

  private open(): Piscina {
    const piscina = new Piscina({
      filename: this.workerPath,
      workerData: loadedPlugins(),
      // With none, tasks would stay in the queue for ever once the last thread had died.
      minThreads: 1,
      maxThreads: this.threads,
      idleTimeout: 30_000,
    })
    // These belong to no task, like the answer to one that was just aborted.
    piscina.on('error', () => undefined)
    return piscina
  }
}
