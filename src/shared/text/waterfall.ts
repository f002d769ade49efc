import { InputError } from '../../sim/base/errors'
import type { Metric, MetricName, Metrics } from '../../sim/run/metrics'
import type { SchemeSettings } from '../../sim/experiment/schemes'
import { allows, type SchemePart } from '../../sim/explain/waterfall'
import { labelMetricPerBatch } from './per-batch'
import type { Run } from '../records/records'
import { formatSignedPercent, formatValue, significant } from './units'

/** The runs on the way from one scheme to another, each with one more part changed. */
export interface Waterfall {
  readonly workload: string
  readonly from: string
  readonly to: string
  /** The images that each step's metrics are for. `null` for a trace or a pattern. */
  readonly batch: number | null
  /** The first is `from`, and has no part. */
  readonly steps: readonly {
    readonly part: SchemePart | null
    readonly scheme: SchemeSettings
    readonly metrics: Metrics
  }[]
}

export const ORDER_NOTE =
  'Each step keeps the changes before it, so another order would share the gain out otherwise.'

/** A waterfall's default metric: what a search minimised; or time, as every part bears on it; or else traffic. */
export function waterfallMetric(runs: readonly Run[]): string {
  const searched = runs.find(({ search }) => search)?.search?.metric
  if (searched) return searched
  const isKnown = (name: MetricName): boolean =>
    runs.some(({ metrics }) => (metrics?.[name] ?? null) !== null)
  return (['cpuCycles', 'latencyUs'] as const).find(isKnown) ?? 'dramBytes'
}

export function readStepValues({ steps }: Waterfall, metric: Metric): number[] {
  const values = steps.map(({ metrics }) => metrics[metric.name])
  if (values.every((value) => value !== null)) return values
  throw new InputError(`Not every step has a value for ${metric.name}. Choose another metric.`)
}

function describeChange(part: SchemePart, scheme: SchemeSettings): string {
  if (part === 'halo') return String(scheme.planner.halo)
  if (part === 'buffering') return scheme.doubleBuffer ? 'double' : 'single'
  if (part === 'fusion' || part === 'residency') return allows(scheme, part) ? 'on' : 'off'
  return scheme[part].name
}

/** A header, and a row for each step. */
export function waterfallRows(waterfall: Waterfall, metric: Metric): string[][] {
  const values = readStepValues(waterfall, metric)
  const rows = waterfall.steps.map(({ part, scheme }, index) => {
    const value = values[index]!
    const before = index > 0 ? values[index - 1]! : value
    const shown = formatValue(value, metric.unit)
    if (!part) return [waterfall.from, '', shown, '', '']
    const change = formatSignedPercent((value - before) / values[0]!)
    return [
      part,
      describeChange(part, scheme),
      shown,
      change,
      before > 0 ? significant(value / before, 3) : '',
    ]
  })
  const first = values[0]!
  const last = values.at(-1)!
  const total = [
    formatValue(last, metric.unit),
    formatSignedPercent((last - first) / first),
    first > 0 ? significant(last / first, 3) : '',
  ]
  return [
    [
      'Step',
      'Becomes',
      labelMetricPerBatch(metric, waterfall.batch),
      `Change, of ${waterfall.from}`,
      'Factor',
    ],
    ...rows,
    [waterfall.to, '', ...total],
  ]
}
