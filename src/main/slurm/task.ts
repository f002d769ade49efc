import { version } from '../../../package.json'
import { MODEL_VERSION } from '../../sim/run/network/simulate'
import { runComparison } from '../jobs/in-process'
import { loadPlugins } from '../plugins/load'
import { JobFolder } from './folder'

/** One task of an array, on a node. It opens no database, and leaves a file for each run as that ends. */
export async function runTask(outDir: string, path: string, first: number): Promise<void> {
  const folder = new JobFolder(path)
  const { modelVersion, plugins, comparisons } = folder.task(
    first + Number(process.env.SLURM_ARRAY_TASK_ID),
  )
  if (modelVersion !== MODEL_VERSION)
    throw new Error(
      `The task is for version ${modelVersion} of the model, and this Bankwise has ${MODEL_VERSION}.`,
    )
  await loadPlugins(plugins, outDir)
  for (const jobs of comparisons) {
    for await (const [job, fate] of runComparison(jobs, ({ workloadHash }) =>
      folder.workload(workloadHash),
    )) {
      const { id, workloadHash, settings, done } = job
      const isNews = !done || (fate.status === 'done' && fate.ranks !== settings.dram.ranks)
      if (isNews)
        folder.writeOutcome({ id, workloadHash, settings, ...fate }, version, MODEL_VERSION)
    }
  }
}
