import { InputError } from '../../sim/base/errors'
import { grouped } from '../../sim/base/math'
import type { HeatFigure } from '../figure/figure'
import { scaledLabel } from '../figure/spec'
import type { Drawing } from './drawing'
import { type Facet, nameIn } from './facets'
import type { Plot } from './plot'
import type { Reading } from './reading'
import { findSpots, INCOMPLETE_MEAN } from './spots'

const MOST_CELLS = 10_000

/** The series that a heat map shows, unless one of its axes has them all. */
export function seriesOf({ series, baseline }: Reading, plot: Plot): Reading['series'][number] {
  return (
    series.find(({ value }) => value === plot.series) ??
    series.find(({ value }) => value !== baseline) ??
    series[0]!
  )
}

export function heatMap(reading: Reading, plot: Plot, x: Facet, y: Facet): Drawing<HeatFigure> {
  if (x.values.length * y.values.length > MOST_CELLS)
    throw new InputError(`A heat map may have ${grouped(MOST_CELLS)} cells.`)
  const { path } = reading.by
  const one = seriesOf(reading, plot)
  const axes = [x, y].filter((axis) => axis.path !== path)
  const isOfOne = axes.length === 2
  const spots = findSpots(reading, axes)
  const cells = y.values.map((row) =>
    x.values.map((column) => {
      const values = new Map([
        [x.path, column],
        [y.path, row],
      ])
      return spots.at(
        axes.map((axis) => values.get(axis.path)!),
        values.get(path) ?? one.value,
      )
    }),
  )
  const { scale, valueLabel } = scaledLabel(
    reading.unit,
    isOfOne && reading.series.length > 1 ? `${one.name}: ${spots.label}` : spots.label,
    cells.flat().map(({ value }) => value),
  )
  const figure = {
    xLabel: x.label,
    yLabel: y.label,
    valueLabel,
    columns: x.values.map((value) => nameIn(x, value)),
    rows: y.values.map((value) => nameIn(y, value)),
    columnIds: x.values,
    rowIds: y.values,
    cells: cells.map((row) =>
      row.map(({ value }) => (value === null ? null : value / scale.divisor)),
    ),
    runs: cells.flat().map(({ runs }) => runs),
  }
  const isLost = isOfOne && plot.series !== undefined && plot.series !== one.value
  return {
    figure,
    reading,
    shown: [path, x.path, y.path],
    averaged: spots.averaged,
    explainAbsence: (series) =>
      isOfOne && series !== one.value
        ? { reason: `the heat map is of ${one.name} alone`, chosen: true }
        : INCOMPLETE_MEAN,
    warnings: isLost ? [`The chosen series is not among these runs, so this is ${one.name}.`] : [],
  }
}
