import { describeCase } from '../../shared/compare/comparison'
import type { Run, SourcedRun } from '../../shared/records/records'
import { errorMessage } from '../../sim/base/errors'
import { MODEL_VERSION } from '../../sim/run/model-version'
import type { RunResult } from '../../sim/run/result'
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
  /** The model versions of the stored results, apart from the current one. They would explain a difference. */
  readonly otherModelVersions: readonly number[]
}

type Mismatch = Pick<Difference, 'what' | 'stored' | 'now'>
type MetricValues = Readonly<Record<string, number | null>>

/** Compares the stored metrics only, so one that a later version added is no difference. */
function compareMetrics(stored: MetricValues, now: MetricValues = {}, prefix = ''): Mismatch[] {
  const current = new Map(Object.entries(now))
  return (
    Object.entries(stored)
      .map(([name, value]) => ({
        what: prefix + name,
        stored: value,
        now: current.get(name) ?? null,
      }))
      // NaN and infinity were stored as `null`.
      .filter((each) => each.stored !== (Number.isFinite(each.now) ? each.now : null))
  )
}

/** Compares the totals and, only if they agree, each layer's plan and metrics. */
function compareResults(stored: RunResult, now: RunResult): Mismatch[] {
  const totals = compareMetrics(stored.metrics, now.metrics)
  if (totals.length > 0) return totals
  return stored.layers.flatMap(({ name, plan, metrics }, index) => {
    const layer = now.layers[index]
    if (hashValue(plan) === hashValue(layer?.plan ?? null))
      return compareMetrics(metrics, layer?.metrics, `${name}: `)
    return {
      what: `${name}: plan`,
      stored: JSON.stringify(plan),
      now: JSON.stringify(layer?.plan ?? null),
    }
  })
}

function toDifference(run: SourcedRun, mismatch: Mismatch): Difference {
  const { experiment, id, scheme } = run
  return { experiment: experiment.name, run: id, scheme, case: describeCase(run), ...mismatch }
}

/** Repeats runs from their stored settings, with no result reused, and compares. Unfinished runs are left out, and a damaged one differs. */
export async function verifyRuns(
  store: Store,
  jobs: JobManager,
  ids: readonly string[],
  onProgress?: (fraction: number) => void,
): Promise<Verdict> {
  const all = sourcedRuns(store, ids)
  const runs = all.filter(({ metrics }) => metrics)
  const known = new Map<string, Promise<Mismatch[]>>()
  const check = ({
    provenance: { workloadHash, resultKey },
    settings,
  }: Run): Promise<Mismatch[]> => {
    const key = hashValue([workloadHash, resultKey, settings])
    if (!known.has(key)) {
      const workload = store.workloads.get(workloadHash)
      const again = jobs.run(RUN, { workload, settings }, { title: workload.name })
      known.set(
        key,
        again.then(
          (now) => compareResults(store.results.get(resultKey!), now),
          (error: unknown) => [{ what: 'run', stored: 'done', now: errorMessage(error) }],
        ),
      )
    }
    return known.get(key)!
  }
  const found: Difference[][] = []
  const queue = runs.entries()
  const checkQueued = async (): Promise<void> => {
    for (const [index, run] of queue) {
      found[index] = (await check(run)).map((each) => toDifference(run, each))
      onProgress?.(index / runs.length)
    }
  }
  await Promise.all(Array.from({ length: jobs.threads }, checkQueued))
  const versions = new Set(runs.map(({ provenance }) => provenance.modelVersion!))
  return {
    checked: runs.length,
    differences: [
      ...all
        .filter(({ status }) => status === 'damaged')
        .map((run) => toDifference(run, { what: 'run', stored: 'damaged', now: run.error })),
      ...found.flat(),
    ],
    otherModelVersions: [...versions].filter((each) => each !== MODEL_VERSION),
  }
}
