import type { Metric } from '../../sim/run/metrics'
import { labelMetricPerBatch } from '../text/per-batch'
import { formatSignedPercent, significant } from '../text/units'
import { readStepValues, type Waterfall } from '../text/waterfall'
import { buildBarFigure } from './bar-figure'
import type { BarFigure } from './figure'
import { COLORS } from './palette'

/** The two schemes as bars, and between them each step as a bar from the level before it. */
export function waterfallFigure(waterfall: Waterfall, metric: Metric): BarFigure {
  const values = readStepValues(waterfall, metric)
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
  const figure = buildBarFigure(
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
