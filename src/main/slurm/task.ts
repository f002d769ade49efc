import { MODEL_VERSION } from '../../sim/run/model-version'
import { runJobByName } from '../jobs/executors/by-name'
import { WorkerPool } from '../jobs/executors/worker-pool'
import { captureOutcome, type JobControl } from '../jobs/job'
import { upgradeLegacyTask } from '../jobs/kinds/submitted-comparison'
import { JobFolder } from './folder'

/** The least time between two writes of a job's progress, to spare the shared file system. */
const PROGRESS_MS = 1000

function createProgressWriter(folder: JobFolder, id: string): JobControl['reportProgress'] {
  let writtenMs = -Infinity
  return (fraction) => {
    if (performance.now() - writtenMs < PROGRESS_MS) return
    writtenMs = performance.now()
    folder.writeProgress(id, fraction)
  }
}

/** Does the jobs of one task of an array, on a node. It opens no database, and leaves only files. */
export async function runTask(outDir: string, path: string, first: number): Promise<void> {
  const folder = new JobFolder(path)
  const index = first + Number(process.env.SLURM_ARRAY_TASK_ID)
  const { modelVersion, plugins, jobs } = folder.hasTask(index)
    ? folder.readTask(index)
    : upgradeLegacyTask(path, index)
  if (modelVersion !== MODEL_VERSION)
    throw new Error(
      `The task is for version ${modelVersion} of the model, and this Bankwise has ${MODEL_VERSION}.`,
    )
  const workers = plugins.length > 0 ? new WorkerPool(outDir, 1, plugins) : undefined
  try {
    for (const { id, ...job } of jobs) {
      if (id === undefined) {
        await runJobByName(job, () => undefined, workers)
        continue
      }
      const reportProgress = createProgressWriter(folder, id)
      reportProgress(0)
      folder.writeOutcome(id, await captureOutcome(runJobByName(job, reportProgress, workers)))
    }
  } finally {
    await workers?.close()
  }
}
