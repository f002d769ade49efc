import { join } from 'node:path'
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads'
import type { JobOutcome } from '../jobs/job'
import type { Answer, Question } from '../jobs/kinds/plugin-check'
import type { CheckerData } from './checker-thread'
import { createFault } from './faults'
import type { PluginSource } from './source'

/** How long this thread waits for a plugin's code. */
const PATIENCE_MS = 1000
/** How long it waits for a worker to start, which runs no code of the plugin. */
const START_UP_MS = 15_000
/** A fault may cost a new worker, so after this many the plugin is left to its runs. */
const MOST_FAULTS = 3
const MOST_ANSWERS = 20_000

/**
 * Puts questions to a plugin in its worker, for code that cannot await. Each answer is remembered.
 * A plugin that keeps this thread waiting is not asked again, unless its answer does come.
 */
export class Checker {
  private readonly answers = new Map<string, JobOutcome<Answer>>()
  private port: MessagePort | undefined
  private isLeftAlone = false
  private faults = 0

  constructor(
    private readonly outDir: string,
    private readonly plugin: PluginSource,
  ) {}

  ask(question: Question): JobOutcome<Answer> {
    const key = JSON.stringify(question)
    const known = this.answers.get(key)
    if (known) return known
    if (this.isLeftAlone) return this.describeSilence()
    const port = (this.port ??= this.open())
    const phase = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT))
    port.postMessage({ question, phase })
    // The phase is 0 until the worker has the question, 1 until it is answered, and then 2.
    Atomics.wait(phase, 0, 0, START_UP_MS)
    Atomics.wait(phase, 0, 1, PATIENCE_MS)
    const outcome = receiveMessageOnPort(port)?.message as JobOutcome<Answer> | undefined
    if (outcome?.status === 'failed' && ++this.faults === MOST_FAULTS) this.isLeftAlone = true
    if (outcome) return this.remember(key, outcome)
    this.isLeftAlone = true
    const takeLate = (late: JobOutcome<Answer>): void => {
      this.isLeftAlone = this.remember(key, late).status === 'failed'
    }
    port.once('message', takeLate).unref()
    return this.describeSilence()
  }

  private remember(key: string, outcome: JobOutcome<Answer>): JobOutcome<Answer> {
    if (this.answers.size >= MOST_ANSWERS) this.answers.clear()
    this.answers.set(key, outcome)
    return outcome
  }

  private describeSilence(): JobOutcome<Answer> {
    const { message } = createFault(
      [this.plugin],
      `keeps failing, or did not answer within ${PATIENCE_MS / 1000} s.`,
    )
    return { status: 'failed', error: message }
  }

  private open(): MessagePort {
    const { port1, port2 } = new MessageChannel()
    const workerData: CheckerData = { outDir: this.outDir, plugin: this.plugin, port: port2 }
    const path = join(this.outDir, 'main', 'plugin-checker.js')
    new Worker(path, { workerData, transferList: [port2] }).unref()
    return port1
  }
}
