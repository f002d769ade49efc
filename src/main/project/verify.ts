import { describeCase } from '../../shared/compare/comparison'
import type { Run } from '../../shared/api/records'
import { errorMessage } from '../../sim/base/errors'
import type { MetricName } from '../../sim/run/metrics'
import { MODEL_VERSION, type RunResult } from '../../sim/run/network/simulate'
import { sourcedRuns } from '../api/runs'
import { RUN } from '../jobs/kinds/run'
import type { JobManager } from '../jobs/manager'
import { hashValue } from '../store/hash'
import type { Store } from '../store/store'

export interface Difference {
  readonly experiment: string
  readonly run: string
  readonly scheme: string
  readonly case: string
  /** A metric, a layer, or `run` for one that cannot be done again. */
  readonly what: string
  readonly stored: number | string | null
  readonly now: number | string | null
}

export interface Verdict {
  readonly checked: number
  readonly differences: readonly Difference[]
  /** Those of the stored results that are not this one. They would explain a difference. */
  readonly otherModelVersions: readonly number[]
}

/** A metric that a later version added is no difference. Layers are looked at only where the totals agree. */
function differencesOf(
  stored: RunResult,
  now: RunResult,
): Pick<Difference, 'what' | 'stored' | 'now'>[] {
  const among = (
    a: RunResult['metrics'],
    b: RunResult['metrics'] | undefined,
    prefix = '',
  ): ReturnType<typeof differencesOf> =>
    (Object.keys(a) as MetricName[])
      .map((name) => ({ what: prefix + name, stored: a[name], now: b?.[name] ?? null }))
      .filter((each) => each.stored !== (Number.isFinite(each.now) ? each.now : null))
  const totals = among(stored.metrics, now.metrics)
  if (totals.length > 0) return totals
  return stored.layers.flatMap(({ name, plan, metrics }, index) => {
    const layer = now.layers[index]
    if (hashValue(plan) === hashValue(layer?.plan ?? null))
      return among(metrics, layer?.metrics, `${name}: `)
    return {
      what: `${name}: plan`,
      stored: JSON.stringify(plan),
      now: JSON.stringify(layer?.plan ?? null),
    }
  })
}

/** Does runs again, from their stored settings and with no result reused. Those that are not finished are left out. */
export async function verifyRuns(
  store: Store,
  jobs: JobManager,
  ids: readonly string[],
  onProgress?: (fraction: number) => void,
): Promise<Verdict> {
  const runs = sourcedRuns(store, ids).filter(({ metrics }) => metrics)
  const known = new Map<string, Promise<ReturnType<typeof differencesOf>>>()
  const check = ({
    provenance: { workloadHash, resultKey },
    settings,
  }: Run): Promise<ReturnType<typeof differencesOf>> => {
    const key = hashValue([workloadHash, resultKey, settings])
    if (!known.has(key)) {
      const workload = store.workloads.get(workloadHash)
      const again = jobs.run(RUN, { workload, settings }, { title: workload.name })
      known.set(
        key,
        again.then(
          (now) => differencesOf(store.results.get(resultKey!), now),
          (error: unknown) => [{ what: 'run', stored: 'done', now: errorMessage(error) }],
        ),
      )
    }
    return known.get(key)!
  }
  const found: Difference[][] = []
  const queue = runs.entries()
  const lane = async (): Promise<void> => {
    for (const [index, run] of queue) {
      const { experiment, id, scheme } = run
      found[index] = (await check(run)).map((each) => ({
        experiment: experiment.name,
        run: id,
        scheme,
        case: describeCase(run),
        ...each,
      }))
      onProgress?.(index / runs.length)
    }
  }
  await Promise.all(Array.from({ length: jobs.threads }, lane))
  const versions = new Set(runs.map(({ provenance }) => provenance.modelVersion!))
  return {
    checked: runs.length,
    differences: found.flat(),
    otherModelVersions: [...versions].filter((each) => each !== MODEL_VERSION),
  }
}
