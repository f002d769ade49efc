import { InputError } from '../../../sim/base/errors'
import { groupBy, uniqueBy } from '../../../sim/base/group-by'
import { METRICS, type Unit } from '../../../sim/run/metrics'
import { scaleAxis } from '../../figure/bar-figure'
import type { PlotFigure, PlotSeries } from '../../figure/figure'
import type { Case } from '../arrange'
import { toNumber } from '../facets'
import { type MetricTable, tabulateMetric } from '../metric-table'
import type { Plot } from '../plot'
import { getFacet, isKnown, type Row } from '../row'
import { chooseAxes, findAxisFacet } from './axes'
import type { Chart, Drawing } from './drawing'

const FRONT = { name: 'Pareto front', color: '#808080' }

interface Point {
  readonly x: number
  readonly y: number
  readonly series: string
  readonly row: Row
  readonly label: string
}

/** What lies along x: a second metric, or a numeric facet. */
interface XAxis {
  readonly label: string
  readonly unit: Unit
  readonly sign: number
  /** The path of the facet, if it is one. */
  readonly shown: readonly string[]
  readonly value: (of: Case, series: string) => number | null
}

/** The points that no other beats in both x and y. A sign is 1 where lower is better, and -1 where higher is. */
export function findParetoFront<T extends { x: number; y: number }>(
  points: readonly T[],
  xSign = 1,
  ySign = 1,
): T[] {
  const front: T[] = []
  for (const point of points.toSorted((a, b) => xSign * (a.x - b.x) || ySign * (a.y - b.y))) {
    const last = front.at(-1)
    if (!last || ySign * point.y < ySign * last.y) front.push(point)
  }
  return front
}

function readSign({ metric }: MetricTable): number {
  return metric.better === 'higher' ? -1 : 1
}

function chooseXAxis(table: MetricTable, plot: Plot): XAxis {
  const { x } = chooseAxes(table, plot)
  if (!x)
    throw new InputError('A Pareto chart needs a second metric, or runs that differ in a number.')
  if (METRICS.find(x)) {
    const other = tabulateMetric(table, x, plot.baseline)
    return { ...other, sign: readSign(other), shown: [] }
  }
  const value: XAxis['value'] = (of, series) => {
    const row = of.rows.get(series)
    return row && isKnown(row, x) ? toNumber(x, getFacet(row, x)) : null
  }
  return { label: findAxisFacet(table, x)!.label, unit: 'ratio', sign: 1, shown: [x], value }
}

function listPoints(table: MetricTable, along: XAxis): Point[] {
  const all = table.cases.flatMap((each) =>
    table.series.flatMap(({ value: series, name }) => {
      const row = each.rows.get(series)
      const x = along.value(each, series)
      const y = table.value(each, series)
      return !row || x === null || y === null
        ? []
        : { x, y, series, row, label: `${name}: ${each.label}` }
    }),
  )
  // A row that stands in several cases is one point.
  return uniqueBy(all, ({ row, x, y }) => `${row.id} ${x} ${y}`)
}

/**
 * Groups the points that compete: those of one workload, by its content. A row from elsewhere has only the
 * workload's name. It joins the runs of that name, unless they differ in content.
 */
function groupRivals(points: readonly Point[]): Point[][] {
  const keys = new Map<Point, string>()
  for (const [name, namesakes] of groupBy(points, ({ row }) => getFacet(row, 'workload'))) {
    const contents = new Set(
      namesakes.flatMap(({ row }) => row.facets.get('workloadContent') ?? []),
    )
    const usual = contents.size === 1 ? [...contents][0]! : name
    for (const point of namesakes) keys.set(point, point.row.facets.get('workloadContent') ?? usual)
  }
  return [...groupBy(points, (point) => keys.get(point)).values()]
}

function drawPareto(table: MetricTable, plot: Plot): Drawing<PlotFigure> {
  const along = chooseXAxis(table, plot)
  const points = listPoints(table, along)
  const xs = points.map(({ x }) => x)
  const ys = points.map(({ y }) => y)
  const xAxis = scaleAxis(along.unit, along.label, xs)
  const yAxis = scaleAxis(table.unit, table.label, ys)
  const place = (some: readonly Point[]): Pick<PlotSeries, 'points' | 'runs'> => ({
    points: some.map(
      ({ x, y, label }) => [x / xAxis.scale.divisor, y / yAxis.scale.divisor, label] as const,
    ),
    runs: some.map(({ row }) => [row.id]),
  })
  const fronts = groupRivals(points).map((rivals) =>
    findParetoFront(rivals, along.sign, readSign(table)),
  )
  const figure = {
    xLabel: xAxis.valueLabel,
    valueLabel: yAxis.valueLabel,
    fitted: true,
    series: [
      ...table.series.map(({ name, id, color, marker, value }) => ({
        name,
        id,
        color,
        mark: marker,
        ...place(points.filter(({ series }) => series === value)),
      })),
      ...fronts.flatMap((front) => [
        { ...FRONT, mark: 'steps', ...place(front) } as const,
        { ...FRONT, mark: 'ring', ...place(front) } as const,
      ]),
    ],
  }
  return {
    figure,
    table,
    shown: [table.by.path, ...along.shown],
    explainAbsence: () => ({ reason: `they have no value for "${along.label}"`, chosen: false }),
  }
}

/** A point for each row, and a Pareto front for each workload. */
export const PARETO_CHART: Chart<PlotFigure> = { draw: drawPareto }
