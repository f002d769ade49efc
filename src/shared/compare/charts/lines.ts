import { InputError } from '../../../sim/base/errors'
import { groupBy } from '../../../sim/base/group-by'
import { scaleAxis } from '../../figure/bar-figure'
import type { PlotFigure } from '../../figure/figure'
import { assignLooks } from '../../figure/palette'
import { describeFacet } from '../arrange'
import { joinFacets } from '../cases'
import { type Facet, toNumber } from '../facets'
import { listRowIds, type MetricTable, type Series, tabulateAlong } from '../metric-table'
import type { Plot } from '../plot'
import { getFacet, isKnown } from '../row'
import { chooseAxes, findAxisFacet } from './axes'
import type { Chart, Drawing } from './drawing'
import { averageCases, INCOMPLETE_MEAN, type MeanPoint } from './mean-points'

/** Past this, a legend cannot be read. */
const MOST_LINES = 24

interface Line {
  readonly series: Series
  /** The values that part it from the other lines of its series. */
  readonly variant: string
  readonly label: string
  readonly averaged: readonly string[]
  readonly points: readonly (MeanPoint & { readonly x: number })[]
}

/** A line for each series and each combination of the `parting` facets. */
function traceLines(table: MetricTable, x: Facet, parting: readonly Facet[]): Line[] {
  const groups = [...groupBy(table.cases, (each) => joinFacets(each, parting)).values()].map(
    (cases) => ({
      variant: parting
        .map((facet) => describeFacet(facet, getFacet(cases[0]!, facet.path)))
        .join(', '),
      ...averageCases(table, [x], cases),
    }),
  )
  return table.series.flatMap((series) =>
    groups
      .map(({ at, ...group }) => ({
        ...group,
        series,
        points: x.values
          .map((value) => ({ x: toNumber(x.path, value), ...at([value], series.value) }))
          .filter(({ value }) => value !== null),
      }))
      .filter(({ points }) => points.length > 0 || parting.length === 0),
  )
}

/** Whether the lines have every row that has a value, and all are means of as many cases. */
function isWhole(table: MetricTable, all: readonly Line[]): boolean {
  const drawn = new Set(all.flatMap(({ points }) => points.flatMap(({ runs }) => runs)))
  const hasAll = table.cases.every((each) =>
    table.series.every(
      ({ value }) => table.value(each, value) === null || drawn.has(listRowIds(each, value)[0]!),
    ),
  )
  return hasAll && new Set(all.map(({ label }) => label)).size <= 1
}

/**
 * Chooses the facets that part a series into lines. One line never runs through two devices, or the like.
 * Cases that are on no axis go into a mean where every point has them all, and otherwise have lines of their own too.
 */
function chooseLines(table: MetricTable, x: Facet): { parting: Facet[]; all: Line[] } {
  const causes = table.companions.filter(({ values }) => values.length < x.values.length)
  const others = table.keys.filter(({ path }) => path !== x.path)
  for (const parting of [causes, [...others, ...causes]]) {
    const count = new Set(table.cases.map((each) => joinFacets(each, parting))).size
    if (count > MOST_LINES) continue
    const all = traceLines(table, x, parting)
    if (isWhole(table, all) && (count === 1 || all.length <= MOST_LINES)) return { parting, all }
  }
  return { parting: [], all: traceLines(table, x, []) }
}

function drawLines(given: MetricTable, plot: Plot): Drawing<PlotFigure> {
  const x = findAxisFacet(given, chooseAxes(given, plot).x)
  if (!x)
    throw new InputError(
      'Lines need runs that differ in a number. Sweep one, such as the size of a buffer.',
    )
  const table = given.keys.includes(x) ? given : tabulateAlong(given, [x.path])
  const cases = table.cases.filter((each) => isKnown(each, x.path))
  const { parting, all } = chooseLines({ ...table, cases }, x)
  const { scale, valueLabel } = scaleAxis(
    table.unit,
    all[0]?.label ?? table.label,
    all.flatMap(({ points }) => points.map(({ value }) => value)),
  )
  const nameLine = ({ series, variant }: Line): string =>
    [series.name, variant].filter(Boolean).join(', ')
  const looks = assignLooks(all.map(nameLine))
  const series = all.map((line): PlotFigure['series'][number] => {
    const { series, variant, points } = line
    const own = variant ? looks.get(nameLine(line))! : series
    return {
      name: nameLine(line),
      id: series.id,
      ...(variant && { variant }),
      color: table.series.length > 1 ? series.color : own.color,
      mark: 'line',
      marker: own.marker,
      points: points.map((point) => [point.x, point.value! / scale.divisor] as const),
      runs: points.map(({ runs }) => runs),
    }
  })
  return {
    figure: { xLabel: x.label, valueLabel, series },
    table,
    shown: [table.by, x, ...parting].map(({ path }) => path),
    averaged: all.flatMap(({ averaged }) => averaged),
    explainAbsence: (row) =>
      isKnown(row, x.path)
        ? INCOMPLETE_MEAN
        : { reason: `they have no value for "${x.label}"`, chosen: false },
  }
}

/** A line for each series, over a numeric facet. */
export const LINE_CHART: Chart<PlotFigure> = { draw: drawLines }
