// The entry of a worker thread.

import { join } from 'node:path'
import { Piscina } from 'piscina'
import { loadPlugins, type PluginSource } from '../../plugins/load'
import { captureOutcome, type JobMessage, type JobOutcome } from '../job'
import { runJobByName } from './by-name'

await loadPlugins(Piscina.workerData as PluginSource[], join(import.meta.dirname, '..'))

export interface WorkerTask extends JobMessage {
  /** One number in shared memory, which the worker keeps at the fraction done. */
  readonly progress: Float64Array
}

export default function runTask(task: WorkerTask): Promise<JobOutcome<unknown>> {
  return captureOutcome(runJobByName(task, (fraction) => (task.progress[0] = fraction)))
}
