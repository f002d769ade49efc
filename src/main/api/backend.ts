import { availableParallelism } from 'node:os'
import { inContext } from '../../sim/base/errors'
import { validate, wholeNumber } from '../../sim/base/schema'
import { dataFolder } from '../files/home'
import { ExperimentQueue } from '../jobs/experiment-queue'
import { JobManager } from '../jobs/manager'
import { TimelineCache } from '../jobs/timeline-cache'
import { SlurmExperiments } from '../slurm/experiments'
import { Store } from '../store/store'
import { Transfers } from '../transfer/transfers'
import type { Context } from './context'
import { Requests } from './requests'

export interface BackendOptions {
  /** The build's output folder. */
  readonly outDir: string
  readonly home?: string
  /** The number of worker threads. */
  readonly jobs?: number
}

/** The state behind the API, which each shell opens once. */
export interface Backend extends Context {
  close(): Promise<void>
}

function readDefaultThreads(): number {
  const given = process.env.BANKWISE_JOBS
  return given
    ? inContext('BANKWISE_JOBS', () => validate(wholeNumber(1, 1024), given))
    : availableParallelism()
}

export function openBackend({
  outDir,
  home = dataFolder(),
  jobs: threads = readDefaultThreads(),
}: BackendOptions): Backend {
  const store = new Store(home)
  const jobs = new JobManager(store, outDir, threads)
  const queue = new ExperimentQueue(store, jobs, new SlurmExperiments(store, outDir))
  const transfers = new Transfers({ store, jobs })
  return {
    store,
    jobs,
    queue,
    timelines: new TimelineCache(jobs),
    requests: new Requests(),
    transfers,
    async close() {
      await queue.close()
      await jobs.close()
      await transfers.close()
      store.close()
    },
  }
}
