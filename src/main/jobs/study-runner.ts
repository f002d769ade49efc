import { setMaxListeners } from 'node:events'
import { withContext } from '../../sim/base/errors'
import type { FoundMapping } from '../../sim/search/best/for-requests'
import { expandRuns, type RunSettings, type RunSpec } from '../../sim/experiment/expand'
import type { RunResult } from '../../sim/run/network/simulate'
import type { Requests } from '../../sim/run-workload'
import { parseSpec } from '../../sim/experiment/spec'
import type { StudyReport } from '../../sim/study/report'
import type { StudyExperiment, StudyRun } from '../../sim/study/study'
import { listTraces, type Workload } from '../../sim/workload/workload'
import type { Store } from '../store/store'
import type { Pool } from './pool'
import type { Simulator } from './simulator'

type LooseRun = Pick<RunSpec, 'source' | 'workload' | 'scheme' | 'settings'>

/** Does runs that belong to no project, as a study's do. Their results are kept and reused. */
export class StudyRunner {
  private readonly controller = new AbortController()

  constructor(
    private readonly store: Store,
    private readonly pool: Pool,
    private readonly simulator: Simulator,
  ) {
    setMaxListeners(0, this.controller.signal)
  }

  async run(
    study: string,
    experiments: readonly StudyExperiment[],
    find: (name: string) => Workload,
  ): Promise<StudyReport> {
    const specs = experiments.flatMap(({ name, spec }) =>
      expandRuns(parseSpec(spec), find).map((run) => ({ ...run, experiment: name })),
    )
    const results = await this.resultsOf(specs)
    const runs: Record<string, StudyRun[]> = {}
    specs.forEach(({ experiment, source, workload, scheme, point }, index) => {
      const { metrics, layers, detail } = results[index]!
      const cores = Math.max(1, listTraces(source).length)
      ;(runs[experiment] ??= []).push({
        workload,
        scheme,
        point,
        cores,
        metrics,
        layers,
        detail: detail!,
      })
    })
    return this.pool.run('conclude', { study, runs }, this.controller.signal)
  }

  /** In the order given. The first that is refused ends them all. */
  async resultsOf(runs: readonly LooseRun[]): Promise<RunResult[]> {
    const results: RunResult[] = []
    const queue = runs.entries()
    let stopped = false
    const lane = async (): Promise<void> => {
      for (const [index, run] of queue) if (!stopped) results[index] = await this.simulate(run)
    }
    await Promise.all(Array.from({ length: this.pool.threads }, lane)).finally(
      () => (stopped = true),
    )
    return results
  }

  searchMapping(
    runs: readonly { workload: Requests; settings: RunSettings }[],
  ): Promise<FoundMapping> {
    return this.pool.run('mapping', runs, this.controller.signal)
  }

  /** Computes a result anew, whatever is stored, and does not store it. */
  recompute(workload: Workload, settings: RunSettings): Promise<RunResult> {
    return this.pool.run(
      'default',
      { workload, settings, progress: new Float64Array(1) },
      this.controller.signal,
    )
  }

  get threads(): number {
    return this.pool.threads
  }

  abort(): void {
    this.controller.abort()
  }

  private async simulate({ source, workload, scheme, settings }: LooseRun): Promise<RunResult> {
    const { results, workloads } = this.store
    const task = { workload: source, settings, progress: new Float64Array(1) }
    const key = await this.simulator
      .ensure(workloads.add(source), task, this.controller.signal)
      .catch((error: unknown) => {
        throw withContext(`${workload}, ${scheme}`, error)
      })
    return results.get(key)
  }
}
