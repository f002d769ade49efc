import { InputError } from '../../sim/base/errors'
import type { Metric, Metrics } from '../../sim/run/metrics'
import type { SchemeSettings } from '../../sim/experiment/schemes'
import { allows, type SchemePart } from '../../sim/explain/waterfall'
import { metricsIn } from '../compare/comparison'
import { COLORS } from '../figure/palette'
import type { BarFigure } from '../figure/figure'
import { barsFor } from '../figure/spec'
import { labelMetricPerBatch } from './per-batch'
import type { Run } from '../api/records'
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

/** What a search minimised; or time, as every part bears on it; or else what there is. */
export function waterfallMetric(runs: readonly Run[]): string {
  const searched = runs.find(({ search }) => search)?.search?.metric
  if (searched) return searched
  const known = metricsIn(runs).map(({ name }) => name)
  return (['cpuCycles', 'latencyUs'] as const).find((name) => known.includes(name)) ?? 'dramBytes'
}

function valuesOf({ steps }: Waterfall, metric: Metric): number[] {
  const values = steps.map(({ metrics }) => metrics[metric.name])
  if (values.every((value) => value !== null)) return values
  throw new InputError(`Not every step has a value for ${metric.name}. Choose another metric.`)
}

function changedTo(part: SchemePart, scheme: SchemeSettings): string {
  if (part === 'halo') return String(scheme.planner.halo)
  if (part === 'buffering') return scheme.doubleBuffer ? 'double' : 'single'
  if (part === 'fusion' || part === 'residency') return allows(scheme, part) ? 'on' : 'off'
  return scheme[part].name
}

/** A header, and a row for each step. */
export function waterfallRows(waterfall: Waterfall, metric: Metric): string[][] {
  const values = valuesOf(waterfall, metric)
  const rows = waterfall.steps.map(({ part, scheme }, index) => {
    const [value, before = value] = [values[index]!, values[index - 1]]
    const shown = formatValue(value, metric.unit)
    if (!part) return [waterfall.from, '', shown, '', '']
    const change = formatSignedPercent((value - before) / values[0]!)
    return [
      part,
      changedTo(part, scheme),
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

/** The two schemes as bars, and between them each step as a bar from the level before it. */
export function waterfallFigure(waterfall: Waterfall, metric: Metric): BarFigure {
  const values = valuesOf(waterfall, metric)
  const first = values[0]!
  const last = values.at(-1)!
  const changes = values.slice(1).map((value, index) => value - values[index]!)
  const between = (value: (change: number, index: number) => number | null): (number | null)[] => [
    null,
    ...changes.map(value),
    null,
  ]
  const [down, up] = metric.better === 'higher' ? ['Loss', 'Gain'] : ['Gain', 'Loss']
  const looks = {
    Gain: { color: COLORS[2], hatch: 'rising' },
    Loss: { color: COLORS[5], hatch: 'falling' },
  } as const
  const step = (name: string, sign: number): BarFigure['bars'][number] => ({
    name,
    ...looks[name as keyof typeof looks],
    values: between((change) => (sign * change > 0 ? sign * change : null)),
  })
  const bars = [
    {
      name: 'Scheme',
      color: COLORS[7],
      hatch: 'none',
      values: [first, ...changes.map(() => null), last],
    } as const,
    ...[step(down, -1), step(up, 1)].filter((series) =>
      series.values.some((value) => value !== null),
    ),
  ]
  const categories = [
    waterfall.from,
    ...waterfall.steps.slice(1).map(({ part }) => part!),
    waterfall.to,
  ]
  const figure = barsFor(
    metric.unit,
    labelMetricPerBatch(metric, waterfall.batch),
    categories,
    bars,
  )
  const level = (value: number): string => significant(value / figure.scale.divisor, 3)
  return {
    ...figure,
    stacked: true,
    floors: between((_, index) => Math.min(values[index]!, values[index + 1]!)),
    captions: [
      level(first),
      ...changes.map((change) => formatSignedPercent(change / first)),
      level(last),
    ],
  }
}
