import { type ChildProcess, fork } from 'node:child_process'
import { join } from 'node:path'
import { createFault } from '../../plugins/faults'
import type { PluginSource } from '../../plugins/source'
import { type JobControl, type JobKind, type JobOutcome, unwrapOutcome } from '../job'
import type { Order, Reply } from './plugin-process'
import { ThreadPool, type Workers } from './thread-pool'

interface SentJob extends Pick<JobControl, 'reportProgress'> {
  readonly end: (outcome: JobOutcome<unknown>) => void
}

/**
 * Does jobs in the threads of another process. A thread alone is not enough for a plugin: one large
 * allocation past its heap's limit ends the whole process, and so does the system when memory runs out.
 */
class ProcessPool implements Workers {
  private readonly jobs = new Map<number, SentJob>()
  private child: ChildProcess | undefined
  private lastId = 0

  constructor(
    private readonly outDir: string,
    readonly concurrency: number,
    private readonly plugins: readonly PluginSource[],
  ) {}

  async execute<Input, Output>(
    kind: JobKind<Input, Output>,
    input: Input,
    { signal, reportProgress }: JobControl,
  ): Promise<Output> {
    signal.throwIfAborted()
    const id = ++this.lastId
    const child = (this.child ??= this.open())
    const cancel = (): void => {
      send(child, { type: 'cancel', id })
      this.jobs.get(id)?.end({ status: 'failed', error: 'It was cancelled.' })
    }
    signal.addEventListener('abort', cancel)
    try {
      const outcome = await new Promise<JobOutcome<unknown>>((end) => {
        this.jobs.set(id, { reportProgress, end })
        send(child, { type: 'start', id, kind: kind.name, input })
      })
      return unwrapOutcome(outcome as JobOutcome<Output>)
    } finally {
      signal.removeEventListener('abort', cancel)
      this.jobs.delete(id)
    }
  }

  async close(): Promise<void> {
    const { child } = this
    if (child?.kill('SIGKILL')) await new Promise((resolve) => child.once('exit', resolve))
  }

  private open(): ChildProcess {
    const child = fork(join(this.outDir, 'main', 'plugin-process.js'), {
      serialization: 'advanced',
      execArgv: [],
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    })
    child.stderr!.setEncoding('utf8').on('data', (text: string) => process.stderr.write(text))
    child.on('message', (reply: Reply) => {
      const job = this.jobs.get(reply.id)
      if ('outcome' in reply) job?.end(reply.outcome)
      else job?.reportProgress(reply.fraction)
    })
    const failJobs = (what: string): void => {
      // A program that the plugin started may hold the pipe open.
      child.stderr!.destroy()
      if (this.child !== child) return
      this.child = undefined
      const { message } = createFault(this.plugins, what)
      for (const { end } of this.jobs.values()) end({ status: 'failed', error: message })
    }
    child.on('error', ({ message }) => failJobs(`could not be started: ${message}`))
    child.on('exit', (code, signal) =>
      failJobs(`ran out of memory or crashed: its worker ended with ${signal ?? `code ${code}`}.`),
    )
    send(child, { type: 'open', threads: this.concurrency, plugins: this.plugins })
    return child
  }
}

/** If the process has gone, its `exit` fails the jobs. */
function send(child: ChildProcess, order: Order): void {
  child.send(order, () => undefined)
}

/** Workers for these plugins alone. The packaged desktop app cannot start a Node, and so has only threads. */
export function openPluginWorkers(
  outDir: string,
  concurrency: number,
  plugins: readonly PluginSource[],
): Workers {
  return new (process.versions.electron ? ThreadPool : ProcessPool)(outDir, concurrency, plugins)
}
