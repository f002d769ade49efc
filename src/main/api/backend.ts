import { availableParallelism } from 'node:os'
import { join } from 'node:path'
import { inContext } from '../../sim/base/errors'
import { validate, wholeNumber } from '../../sim/base/schema'
import { dataFolder } from '../files/home'
import { Inspector } from '../jobs/inspector'
import { Pool } from '../jobs/pool'
import { Runner } from '../jobs/runner'
import { SearchRunner } from '../jobs/search-runner'
import { Simulator } from '../jobs/simulator'
import { StudyRunner } from '../jobs/study-runner'
import { Cluster } from '../slurm/cluster'
import { Store } from '../store/store'
import type { Context } from './context'
import { Requests } from './requests'

export interface BackendOptions {
  /** The build's output folder. */
  readonly outDir: string
  readonly home?: string
  readonly jobs?: number
}

/** The state behind the API, which each shell opens once. */
export interface Backend extends Context {
  close(): Promise<void>
}

function usualJobs(): number {
  const given = process.env.BANKWISE_JOBS
  return given
    ? inContext('BANKWISE_JOBS', () => validate(wholeNumber(1, 1024), given))
    : availableParallelism()
}

export function openBackend({
  outDir,
  home = dataFolder(),
  jobs = usualJobs(),
}: BackendOptions): Backend {
  const store = new Store(home)
  const pool = new Pool(join(outDir, 'main', 'worker.js'), jobs)
  const simulator = new Simulator(store, pool)
  const cluster = new Cluster(store, outDir)
  const runner = new Runner(store, pool, simulator, cluster)
  const studies = new StudyRunner(store, pool, simulator)
  const searches = new SearchRunner(pool)
  const inspector = new Inspector(pool)
  return {
    store,
    runner,
    cluster,
    studies,
    searches,
    inspector,
    requests: new Requests(),
    async close() {
      studies.abort()
      searches.abort()
      inspector.abort()
      await runner.close()
      store.close()
    },
  }
}
