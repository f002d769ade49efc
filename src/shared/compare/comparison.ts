import { groupBy } from '../../sim/base/group-by'
import { deviceName } from '../../sim/dram/standards/device'
import type { SweepPoint } from '../../sim/experiment/expand'
import { type Metric, METRICS, type Metrics } from '../../sim/run/metrics'
import { isRate, labelMetricPerBatch } from '../text/per-batch'
import type { Run } from '../api/records'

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

export function describeValue(value: unknown): string {
  return typeof value === 'string' ? value : JSON.stringify(value)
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

/** The metrics that some run has a value for. */
export function metricsIn(runs: readonly Run[]): Metric[] {
  return METRICS.entries.filter(({ name }) =>
    runs.some(({ metrics }) => (metrics?.[name] ?? null) !== null),
  )
}

/** Whether a run is a finished one of a trace or a pattern, in which no accelerator takes part. */
export function isOfRequests({ metrics }: Pick<Run, 'metrics'>): boolean {
  return metrics !== null && (metrics.macs ?? null) === null
}

/** `null` for a trace or a pattern, which has no batch. */
export function readBatch(run: Pick<Run, 'metrics' | 'settings'>): number | null {
  return isOfRequests(run) ? null : run.settings.accelerator.batch
}

export function describeHardware(runs: readonly Run[]): string {
  const distinct = (names: string[]): string => [...new Set(names)].join(', ')
  const devices = distinct(runs.map(({ settings }) => deviceName(settings.dram.device)))
  if (runs.every((run) => !run.metrics || isOfRequests(run))) return devices
  return `${devices}, with the ${distinct(runs.map(({ settings }) => settings.accelerator.name))} accelerator`
}

/** Runs at different batch sizes are compared per image. */
export function isPerImage(metric: Metric, runs: readonly Run[]): boolean {
  return !isRate(metric) && new Set(runs.map(({ settings }) => settings.accelerator.batch)).size > 1
}

/** Reads a metric of a run, or of one of its layers, as it compares among `runs`. */
export function metricReader(
  metric: Metric,
  runs: readonly Run[],
): (run: Run, metrics?: Metrics | null) => number | null {
  const perImage = isPerImage(metric, runs)
  return (run, metrics = run.metrics) => {
    const value = metrics?.[metric.name] ?? null
    return value !== null && perImage && !isOfRequests(run)
      ? value / run.settings.accelerator.batch ** (metric.unit === 'pJ·µs' ? 2 : 1)
      : value
  }
}

/** The label of what `metricReader` gives. */
export function metricLabel(metric: Metric, runs: readonly Run[]): string {
  if (isPerImage(metric, runs)) return `${metric.label} per image`
  const ofNetwork = runs.find((run) => run.metrics && !isOfRequests(run))
  return labelMetricPerBatch(metric, ofNetwork ? readBatch(ofNetwork) : null)
}

/** Its definition, its unit, and which way is better. */
export function describeMetric({ description, unit, better }: Metric): string {
  const measure =
    { count: 'A count.', fraction: 'A share.', ratio: 'A ratio.' }[unit as string] ?? `In ${unit}.`
  return [description, measure, better && `${better === 'lower' ? 'Lower' : 'Higher'} is better.`]
    .filter(Boolean)
    .join(' ')
}
