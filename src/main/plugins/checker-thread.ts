// The entry of the thread that passes a `Checker`'s questions to the plugin's worker. The checker's
// own thread is asleep meanwhile, and could neither take the answer nor see the worker die.

import { type MessagePort, workerData } from 'node:worker_threads'
import { createContext } from '../jobs/context'
import { openPluginWorkers } from '../jobs/executors/plugin-workers'
import { captureOutcome } from '../jobs/job'
import { PLUGIN_CHECK, type Question } from '../jobs/kinds/plugin-check'
import type { PluginSource } from './source'

export interface CheckerData {
  readonly outDir: string
  readonly plugin: PluginSource
  readonly port: MessagePort
}

const { outDir, plugin, port } = workerData as CheckerData
const context = createContext(openPluginWorkers(outDir, 1, [plugin]))

async function answer(question: Question, phase: Int32Array): Promise<void> {
  const enterPhase = (number: number): void => {
    if (Atomics.load(phase, 0) >= number) return
    Atomics.store(phase, 0, number)
    Atomics.notify(phase, 0)
  }
  const control = { reportProgress: () => enterPhase(1) }
  port.postMessage(await captureOutcome(context.run(PLUGIN_CHECK, question, control)))
  enterPhase(2)
}

port.on('message', ({ question, phase }: { question: Question; phase: Int32Array }) => {
  void answer(question, phase)
})
