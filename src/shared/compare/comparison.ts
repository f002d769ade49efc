import { groupBy } from '../../sim/base/group-by'
import { deviceName } from '../../sim/dram/standards/device'
import type { SweepPoint } from '../../sim/experiment/expand'
import { type Metric, METRICS, type Metrics } from '../../sim/run/metrics'
import type { Run } from '../records/records'
import { isRate, labelMetricPerBatch } from '../text/per-batch'
import { describeValue } from '../text/words'
import { getFacet, type Row } from './row'

/** The runs of one workload at one point of a sweep: one for each scheme. */
export interface Comparison {
  readonly index: number
  readonly label: string
  readonly runs: readonly Run[]
}

export function groupComparisons(runs: readonly Run[]): Comparison[] {
  const groups = groupBy(runs, ({ comparison }) => comparison)
  const oneWorkload = runs.every(({ workload }) => workload === runs[0]?.workload)
  return [...groups].map(([index, members]) => {
    const first = members[0]!
    const label = (oneWorkload && describePoint(first.point)) || describeCase(first)
    return { index, label, runs: members }
  })
}

/** Swept values, each under as much of its path as tells what it is. */
export function describePoint(point: SweepPoint): string {
  const short = (path: string): string => path.replace(/^(accelerator\.(buffers\.)?|dram\.)/, '')
  return Object.entries(point)
    .map(([path, value]) => `${short(path)} ${describeValue(value)}`)
    .join(', ')
}

/** A run's workload with its swept values. */
export function describeCase({ workload, point }: Pick<Run, 'workload' | 'point'>): string {
  return [workload, describePoint(point)].filter(Boolean).join(', ')
}

export function describeRowCase(row: Row): string {
  return describeCase({ workload: getFacet(row, 'workload'), point: row.origin.point })
}

/** The metrics that some row, or run, has a value for. */
export function metricsIn(results: readonly Pick<Row, 'metrics'>[]): Metric[] {
  return METRICS.entries.filter(({ name }) =>
    results.some(({ metrics }) => (metrics?.[name] ?? null) !== null),
  )
}

/** Whether a run is a finished one of a trace or a pattern, in which no accelerator takes part. */
export function isOfRequests({ metrics }: Pick<Run, 'metrics'>): boolean {
  return metrics !== null && (metrics.macs ?? null) === null
}

/** A run's batch size. `null` for a trace or a pattern, which has none. */
export function readBatch(run: Pick<Run, 'metrics' | 'settings'>): number | null {
  return isOfRequests(run) ? null : run.settings.accelerator.batch
}

export function describeHardware(runs: readonly Run[]): string {
  const distinct = (names: string[]): string => [...new Set(names)].join(', ')
  const devices = distinct(runs.map(({ settings }) => deviceName(settings.dram.device)))
  if (runs.every((run) => !run.metrics || isOfRequests(run))) return devices
  return `${devices}, with the ${distinct(runs.map(({ settings }) => settings.accelerator.name))} accelerator`
}

/** Tables of one run's plans or layers read their metrics as charts do, without making rows. */
type Result = Row | Run

/** The batch that a result was given, though a trace ignores it. `null` if a row from elsewhere does not say. */
function readBatchSetting(result: Result): number | null {
  if (!('facets' in result)) return result.settings.accelerator.batch
  return Number(result.facets.get('accelerator.batch')) || null
}

/** The images that a result's metrics are for. `null` for a trace or a pattern, and where it is not known. */
function countImages(result: Result): number | null {
  const run = 'facets' in result ? result.origin.run : result
  return run ? readBatch(run) : readBatchSetting(result)
}

/** Whether a metric is divided by the batch size, as it is among results of different batches. */
export function isPerImage(metric: Metric, results: readonly Result[]): boolean {
  const batches = new Set(results.flatMap((result) => readBatchSetting(result) ?? []))
  return !isRate(metric) && batches.size > 1
}

/** Returns a function that reads a metric of one of the `results`, or of one of its layers, per image if need be. */
export function metricReader(
  metric: Metric,
  results: readonly Result[],
): (result: Result, metrics?: Partial<Metrics> | null) => number | null {
  const perImage = isPerImage(metric, results)
  // Both factors of energy × latency grow with the batch.
  const power = metric.unit === 'pJ·µs' ? 2 : 1
  return (result, metrics = result.metrics) => {
    const value = metrics?.[metric.name] ?? null
    return value !== null && perImage ? value / (countImages(result) ?? 1) ** power : value
  }
}

/** The label of what `metricReader` gives. */
export function metricLabel(metric: Metric, results: readonly Result[]): string {
  if (isPerImage(metric, results)) return `${metric.label} per image`
  const batched = results.find((result) => result.metrics && countImages(result) !== null)
  return labelMetricPerBatch(metric, batched ? countImages(batched) : null)
}

/** A metric's definition, its unit, and which way is better. */
export function describeMetric({ description, unit, better }: Metric): string {
  const measure =
    { count: 'A count.', fraction: 'A share.', ratio: 'A ratio.' }[unit as string] ?? `In ${unit}.`
  return [description, measure, better && `${better === 'lower' ? 'Lower' : 'Higher'} is better.`]
    .filter(Boolean)
    .join(' ')
}
