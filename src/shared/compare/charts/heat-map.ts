import { InputError } from '../../../sim/base/errors'
import { grouped } from '../../../sim/base/math'
import { scaleAxis } from '../../figure/bar-figure'
import type { HeatFigure } from '../../figure/figure'
import { type Facet, nameFacetValue } from '../facets'
import { type MetricTable, type Series, tabulateAlong } from '../metric-table'
import type { Plot } from '../plot'
import { getFacet } from '../row'
import { chooseAxes, findAxisFacet } from './axes'
import type { Chart, Drawing } from './drawing'
import { averageCases, INCOMPLETE_MEAN } from './mean-points'

const MOST_CELLS = 10_000

/** The series that a heat map shows, unless one of its axes has them all. */
export function chooseSeries({ series, baseline }: MetricTable, plot: Plot): Series {
  return (
    series.find(({ value }) => value === plot.series) ??
    series.find(({ value }) => value !== baseline) ??
    series[0]!
  )
}

function chooseFacets(table: MetricTable, plot: Plot): { x: Facet; y: Facet } {
  const axes = chooseAxes(table, plot)
  const x = findAxisFacet(table, axes.x)
  const y = findAxisFacet(table, axes.y)
  if (!x || !y)
    throw new InputError(
      'A heat map needs runs that differ in two ways. Add a sweep, or more workloads.',
    )
  if (x.values.length * y.values.length > MOST_CELLS)
    throw new InputError(`A heat map may have ${grouped(MOST_CELLS)} cells.`)
  return { x, y }
}

function drawHeatMap(given: MetricTable, plot: Plot): Drawing<HeatFigure> {
  const { x, y } = chooseFacets(given, plot)
  const table = tabulateAlong(given, [x.path, y.path])
  const { path } = table.by
  const one = chooseSeries(table, plot)
  const axes = [x, y].filter((axis) => axis.path !== path)
  const showsOneSeries = axes.length === 2
  const means = averageCases(table, axes)
  const cells = y.values.map((row) =>
    x.values.map((column) => {
      const values = new Map([
        [x.path, column],
        [y.path, row],
      ])
      return means.at(
        axes.map((axis) => values.get(axis.path)!),
        values.get(path) ?? one.value,
      )
    }),
  )
  const { scale, valueLabel } = scaleAxis(
    table.unit,
    showsOneSeries && table.series.length > 1 ? `${one.name}: ${means.label}` : means.label,
    cells.flat().map(({ value }) => value),
  )
  const figure = {
    xLabel: x.label,
    yLabel: y.label,
    valueLabel,
    columns: x.values.map((value) => nameFacetValue(x, value)),
    rows: y.values.map((value) => nameFacetValue(y, value)),
    columnIds: x.values,
    rowIds: y.values,
    cells: cells.map((row) =>
      row.map(({ value }) => (value === null ? null : value / scale.divisor)),
    ),
    runs: cells.flat().map(({ runs }) => runs),
  }
  const isLost = showsOneSeries && plot.series !== undefined && plot.series !== one.value
  return {
    figure,
    table,
    shown: [path, x.path, y.path],
    averaged: means.averaged,
    explainAbsence: (row) =>
      showsOneSeries && getFacet(row, path) !== one.value
        ? { reason: `the heat map is of ${one.name} alone`, chosen: true }
        : INCOMPLETE_MEAN,
    warnings: isLost ? [`The chosen series is not among these runs, so this is ${one.name}.`] : [],
  }
}

/** A cell for each pair of values of two facets. */
export const HEAT_MAP: Chart<HeatFigure> = { draw: drawHeatMap }
