import { mean } from '../../base/math'
import { type DramSettings, buildDramSystem } from '../../dram/system'
import { findMapping } from '../../methods'
import type { Effort, Objective } from '../../methods/best/goal'
import { type Metrics, METRICS } from '../../run/metrics'
import type { Hooks, RunResult } from '../../run/result'
import { simulateRequests } from '../../run/requests/result'
import type { RequestSource } from '../../run/requests/simulate'
import { type PartSettings, resolveScheme, type SchemeSettings } from '../../experiment/schemes'
import type { TraceStream } from '../../run/requests/trace-feed'
import { Finalists } from './final'
import { matrixPart, searchMatrix } from './mapping-search'
import { pickObjectiveMetric } from '../objective'
import type { SearchReport } from '../../run/result'
import { ADAPTIVE_MAPPINGS, FIXED_MAPPINGS, IMAGE_MAPPINGS, PROFILED_MAPPING } from './rivals'
import { Sample } from './sample'

/** For each effort: the stretches of requests that are sampled, and the matrices that are tried on them. */
const BUDGETS: Record<Effort, { stretches: number; trials: number }> = {
  quick: { stretches: 4, trials: 100 },
  normal: { stretches: 12, trials: 600 },
  thorough: { stretches: 48, trials: 4000 },
}
/** The search sees this share of each trace. The rest shows whether its gain holds. */
const SEEN_SHARE = 2 / 3

/** A trace, mix or pattern. `counts` has the requests of each trace, or of the whole pattern. */
export interface Requests {
  readonly source: RequestSource
  readonly counts: readonly number[]
}

/**
 * Splits each trace into the part that the search sees and the rest. A pattern or a very short
 * trace is seen whole.
 */
function splitForSearch({ source, counts }: Requests): {
  seen: RequestSource
  unseen?: RequestSource
} {
  if ((source.kind !== 'stream' && source.kind !== 'cores') || counts.some((count) => count < 3))
    return { seen: source }
  const part = (end: 'from' | 'to'): RequestSource => {
    const cut = (trace: TraceStream, index: number): TraceStream => ({
      ...trace,
      [end]: (trace.from ?? 0) + Math.floor(SEEN_SHARE * counts[index]!),
    })
    return source.kind === 'stream' ? cut(source, 0) : { ...source, traces: source.traces.map(cut) }
  }
  return { seen: part('to'), unseen: part('from') }
}

interface Results {
  readonly each: readonly RunResult[]
  /** Of several workloads, the geometric mean of each metric. */
  readonly metrics: Metrics
}

function meanMetrics(results: readonly RunResult[]): Metrics {
  if (results.length === 1) return results[0]!.metrics
  const means = METRICS.entries.map(({ name }) => {
    const values = results.map(({ metrics }) => metrics[name])
    return [
      name,
      values.every((value) => value !== null) ? Math.exp(mean(values.map(Math.log))) : null,
    ]
  })
  return Object.fromEntries(means) as Metrics
}

function buildMappingScheme(mapping: PartSettings): SchemeSettings {
  return resolveScheme({ name: 'any', mapping }).settings
}

export interface FoundMapping {
  readonly search: SearchReport
  /** The result of each workload under the winning mapping. */
  readonly results: readonly RunResult[]
}

/**
 * Searches one mapping for some traces or patterns, and simulates it beside the bundled mappings.
 */
export async function searchRequests(
  workloads: readonly Requests[],
  dram: DramSettings,
  { objective, effort }: { objective: Objective; effort: Effort },
  onProgress?: Hooks['onProgress'],
): Promise<FoundMapping> {
  const metric = pickObjectiveMetric(objective, false)
  const runUnder = async (
    { name, ...options }: PartSettings,
    sources: readonly RequestSource[],
  ): Promise<Results> => {
    const each: RunResult[] = []
    for (const source of sources)
      each.push(await simulateRequests(source, dram, findMapping(name).create(options)))
    return { each, metrics: meanMetrics(each) }
  }
  const parts = workloads.map(splitForSearch)
  const samples: Sample[] = []
  for (const [index, { seen }] of parts.entries()) {
    const sample = new Sample(
      SEEN_SHARE * workloads[index]!.counts.reduce((a, b) => a + b),
      BUDGETS[effort].stretches,
    )
    await simulateRequests(seen, dram, findMapping('xor').create({}), {
      taps: () => ({ request: sample.see }),
    })
    samples.push(sample)
  }
  const searched = matrixPart(
    searchMatrix(samples, buildDramSystem(dram), objective, BUDGETS[effort].trials),
  )

  const final = new Finalists<Results>(metric)
  const isImage = workloads.every(({ source }) => source.kind === 'pixels')
  const rivals = [
    ...FIXED_MAPPINGS,
    ...(workloads.length === 1 ? ADAPTIVE_MAPPINGS : []),
    ...(isImage ? IMAGE_MAPPINGS : []),
  ]
  const entrants = [
    ...rivals.map((name) => [name, { name }] as const),
    ['searched mapping', searched] as const,
  ]
  for (const [index, [name, mapping]] of entrants.entries()) {
    onProgress?.((1 + index / entrants.length) / 2)
    try {
      const result = await runUnder(
        mapping,
        workloads.map(({ source }) => source),
      )
      final.add({
        name,
        scheme: buildMappingScheme(mapping),
        isRival: mapping !== searched,
        result,
      })
    } catch (error) {
      final.refuse(name, error)
    }
  }

  let unseen: SearchReport['unseen']
  const rests = parts.flatMap((part) => part.unseen ?? [])
  if (rests.length > 0) {
    const own = (await runUnder(searched, rests)).metrics[metric]!
    for (const name of FIXED_MAPPINGS) {
      const gain = 1 - own / (await runUnder({ name }, rests)).metrics[metric]!
      if (gain < (unseen?.gain ?? Infinity)) unseen = { gain, over: name }
    }
  }
  const { scheme, result } = final.leader
  const mapping =
    scheme.mapping.name === PROFILED_MAPPING
      ? matrixPart(result.each[0]!.detail!.matrix)
      : scheme.mapping
  return {
    search: {
      objective,
      effort,
      ...final.report(),
      layout: scheme.layout,
      mapping,
      ...(unseen && { unseen }),
    },
    results: result.each,
  }
}
