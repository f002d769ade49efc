// The entry of a worker thread.

import { join } from 'node:path'
import { Piscina } from 'piscina'
import { blamePlugin } from '../../plugins/faults'
import { loadPlugins, provideLibrary } from '../../plugins/load'
import type { PluginSource } from '../../plugins/source'
import { noteStepsIn } from '../../plugins/time-limit'
import { captureOutcome, type JobMessage, type JobOutcome } from '../job'
import { runJobByName } from './by-name'

const plugins = Piscina.workerData as PluginSource[]

if (plugins.length > 0) {
  await provideLibrary(join(import.meta.dirname, '..'))
  // The plugin's line may lie far below the call that threw.
  Error.stackTraceLimit = 64
  // What a plugin prints must not end up in a command's JSON.
  process.stdout.write = process.stderr.write.bind(process.stderr)
}

export interface WorkerTask extends JobMessage {
  /** One number in shared memory, which the worker keeps at the fraction done. */
  readonly progress: Float64Array
  /** The memory of a `StepWatch`, if there are plugins. */
  readonly steps: Int32Array | undefined
}

async function doTask(task: WorkerTask): Promise<unknown> {
  task.progress[0] = 0
  noteStepsIn(task.steps)
  try {
    await loadPlugins(plugins)
    return await runJobByName(task, (fraction) => (task.progress[0] = fraction))
  } catch (error) {
    throw blamePlugin(error, plugins)
  }
}

export default function runTask(task: WorkerTask): Promise<JobOutcome<unknown>> {
  return captureOutcome(doTask(task))
}
