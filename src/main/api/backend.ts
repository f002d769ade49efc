import { availableParallelism } from 'node:os'
import { join, resolve } from 'node:path'
import envPaths from 'env-paths'
import { Inspector } from '../jobs/inspector'
import { Pool } from '../jobs/pool'
import { Runner } from '../jobs/runner'
import { SearchRunner } from '../jobs/search-runner'
import { StudyRunner } from '../jobs/study-runner'
import { Store } from '../store/store'
import type { Context } from './router'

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

export function dataFolder(): string {
  return resolve(process.env.BANKWISE_HOME || envPaths('bankwise', { suffix: '' }).data)
}

export function openBackend({
  outDir,
  home = dataFolder(),
  jobs = availableParallelism(),
}: BackendOptions): Backend {
  const store = new Store(home)
  const pool = new Pool(join(outDir, 'main', 'worker.js'), jobs)
  const [runner, studies] = [new Runner(store, pool), new StudyRunner(store, pool)]
  const [searches, inspector] = [new SearchRunner(pool), new Inspector(pool)]
  return {
    store,
    runner,
    studies,
    searches,
    inspector,
    async close() {
      studies.abort()
      searches.abort()
      inspector.abort()
      await runner.close()
      store.close()
    },
  }
}
