import { InputError } from '../../sim/base/errors'
import { groupBy } from '../../sim/base/group-by'
import { grouped } from '../../sim/base/math'
import type { HeatFigure, PlotFigure } from '../figure/figure'
import { scaledLabel } from '../figure/spec'
import { type Case, keyOf } from './arrange'
import { type Facet, valueOf } from './facets'
import type { Plot } from './plot'
import { geometricMean, idsOf, type Reading } from './reading'

const MOST_CELLS = 10_000

interface Spot {
  readonly value: number | null
  readonly runs: string[]
}

/**
 * The value of a series where the axes have given values. Cases that differ in anything else go into a
 * geometric mean. A spot that lacks one of them has no value, as its mean would not compare with the others.
 */
function spotsOf(
  reading: Reading,
  axes: readonly Facet[],
): { label: string; at(values: readonly string[], series: string): Spot } {
  const others = reading.keys.filter(({ path }) => !axes.some((axis) => axis.path === path))
  const keyIn = ({ entries }: Case, facets: readonly Facet[]): string =>
    keyOf([...entries.values()][0]!, facets)
  const count = new Set(reading.cases.map((each) => keyIn(each, others))).size
  const groups = groupBy(reading.cases, (each) => keyIn(each, axes))
  return {
    label: reading.label + (count > 1 ? `, geomean of ${count}` : ''),
    at(values, series) {
      const cases = groups.get(values.join('\0')) ?? []
      return {
        value:
          cases.length === count
            ? geometricMean(cases.map((each) => reading.value(each, series)))
            : null,
        runs: cases.flatMap((each) => idsOf(each, series)),
      }
    },
  }
}

export function lines(reading: Reading, x: Facet): PlotFigure {
  const spots = spotsOf(reading, [x])
  const all = reading.series.map(({ value }) =>
    x.values
      .map((at) => ({ x: Number(at), ...spots.at([at], value) }))
      .filter((spot) => spot.value !== null),
  )
  const { scale, valueLabel } = scaledLabel(
    reading.unit,
    spots.label,
    all.flat().map(({ value }) => value),
  )
  return {
    xLabel: x.label,
    valueLabel,
    series: reading.series.map(({ name, color, marker }, index) => ({
      name,
      color,
      mark: 'line',
      marker,
      points: all[index]!.map((spot) => [spot.x, spot.value! / scale.divisor] as const),
      runs: all[index]!.map(({ runs }) => runs),
    })),
  }
}

/** The series that a heat map shows, unless one of its axes has them all. */
export function seriesOf({ series, baseline }: Reading, plot: Plot): Reading['series'][number] {
  return (
    series.find(({ value }) => value === plot.series) ??
    series.find(({ value }) => value !== baseline) ??
    series[0]!
  )
}

export function heatMap(reading: Reading, plot: Plot, x: Facet, y: Facet): HeatFigure {
  if (x.values.length * y.values.length > MOST_CELLS)
    throw new InputError(`A heat map may have ${grouped(MOST_CELLS)} cells.`)
  const { path } = reading.by
  const shown = seriesOf(reading, plot)
  const axes = [x, y].filter((axis) => axis.path !== path)
  const spots = spotsOf(reading, axes)
  const cells = y.values.map((row) =>
    x.values.map((column) => {
      const values = new Map([
        [x.path, column],
        [y.path, row],
      ])
      return spots.at(
        axes.map((axis) => values.get(axis.path)!),
        values.get(path) ?? shown.value,
      )
    }),
  )
  const label =
    axes.length === 2 && reading.series.length > 1 ? `${shown.name}: ${spots.label}` : spots.label
  const { scale, valueLabel } = scaledLabel(
    reading.unit,
    label,
    cells.flat().map(({ value }) => value),
  )
  return {
    xLabel: x.label,
    yLabel: y.label,
    valueLabel,
    columns: x.values,
    rows: y.values,
    cells: cells.map((row) =>
      row.map(({ value }) => (value === null ? null : value / scale.divisor)),
    ),
    runs: cells.flat().map(({ runs }) => runs),
  }
}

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
export function scatter(reading: Reading, along: Reading | Facet): PlotFigure {
  const alongOf = new Map(
    'cases' in along
      ? along.cases.flatMap((each) =>
          [...each.entries].map(
            ([series, { run }]) => [run.id, along.value(each, series)] as const,
          ),
        )
      : [],
  )
  const points = reading.cases.flatMap((each) =>
    [...each.entries].flatMap(([series, entry]) => {
      const x =
        'cases' in along ? (alongOf.get(entry.run.id) ?? null) : Number(valueOf(entry, along.path))
      const y = reading.value(each, series)
      return x === null || y === null
        ? []
        : { x, y, series, run: entry.run, label: `${series}: ${each.label}` }
    }),
  )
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
  return {
    xLabel: xAxis.valueLabel,
    valueLabel: yAxis.valueLabel,
    fitted: true,
    series: [
      ...reading.series.map(({ name, color, marker, value }) => ({
        name,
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
}
