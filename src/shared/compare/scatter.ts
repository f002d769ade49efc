import { groupBy, uniqueBy } from '../../sim/base/group-by'
import type { PlotFigure } from '../figure/figure'
import { scaledLabel } from '../figure/spec'
import type { Drawing } from './drawing'
import { type Facet, toNumber, valueOf } from './facets'
import type { Reading } from './reading'

/** The points that no other beats in both ways. A sign is 1 where lower is better. */
export function paretoFront<T extends { x: number; y: number }>(
  points: readonly T[],
  xSign = 1,
  ySign = 1,
): T[] {
  let least = Infinity
  return points
    .toSorted((a, b) => xSign * (a.x - b.x) || ySign * (a.y - b.y))
    .filter(({ y }) => ySign * y < least && ((least = ySign * y), true))
}

/** Runs of different workloads do not compete, so each has its own front. */
export function scatter(reading: Reading, along: Reading | Facet): Drawing<PlotFigure> {
  const all = reading.cases.flatMap((each) =>
    reading.series.flatMap(({ value: series, name }) => {
      const entry = each.entries.get(series)
      if (!entry) return []
      const x =
        'cases' in along
          ? along.value(each, series)
          : toNumber(along.path, valueOf(entry, along.path))
      const y = reading.value(each, series)
      return x === null || y === null
        ? []
        : { x, y, series, run: entry.run, label: `${name}: ${each.label}` }
    }),
  )
  // A run that stands in several cases is one point.
  const points = uniqueBy(all, ({ run, x, y }) => `${run.id} ${x} ${y}`)
  const xAxis = scaledLabel(
    'cases' in along ? along.unit : 'ratio',
    along.label,
    points.map(({ x }) => x),
  )
  const yAxis = scaledLabel(
    reading.unit,
    reading.label,
    points.map(({ y }) => y),
  )
  const drawn = (some: typeof points): Pick<PlotFigure['series'][number], 'points' | 'runs'> => ({
    points: some.map(
      ({ x, y, label }) => [x / xAxis.scale.divisor, y / yAxis.scale.divisor, label] as const,
    ),
    runs: some.map(({ run }) => [run.id]),
  })
  const signOf = (axis: Reading | Facet): number =>
    'metric' in axis && axis.metric.better === 'higher' ? -1 : 1
  const fronts = [...groupBy(points, ({ run }) => run.provenance.workloadHash).values()].map(
    (rivals) => paretoFront(rivals, signOf(along), signOf(reading)),
  )
  const figure = {
    xLabel: xAxis.valueLabel,
    valueLabel: yAxis.valueLabel,
    fitted: true,
    series: [
      ...reading.series.map(({ name, id, color, marker, value }) => ({
        name,
        id,
        color,
        mark: marker,
        ...drawn(points.filter(({ series }) => series === value)),
      })),
      ...fronts.flatMap((front) => [
        { name: 'Pareto front', color: '#808080', mark: 'steps', ...drawn(front) } as const,
        { name: 'Pareto front', color: '#808080', mark: 'ring', ...drawn(front) } as const,
      ]),
    ],
  }
  return {
    figure,
    reading,
    shown: [reading.by.path, ...('cases' in along ? [] : [along.path])],
    explainAbsence: () => ({ reason: `they have no value for "${along.label}"`, chosen: false }),
  }
}
