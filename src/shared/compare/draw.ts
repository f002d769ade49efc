// The path from rows to a figure: filter the rows, arrange them, tabulate a metric, and draw a kind of chart.

import { InputError } from '../../sim/base/errors'
import { arrange } from './arrange'
import type { Drawing } from './charts/drawing'
import { CHARTS } from './charts/kinds'
import { metricsIn } from './comparison'
import { chooseDefaultMetric } from './default-metric'
import { type MetricTable, tabulateMetric } from './metric-table'
import type { Plot } from './plot'
import { getFacet, listFinished, type Row } from './row'

const MOST_BAR_GROUPS = 24

/** Bars, unless a sweep has too many cases for them. */
export function chooseDefaultPlot(all: readonly Row[]): Plot {
  const rows = listFinished(all)
  const { cases, keys } = arrange(rows, 'scheme')
  const isSweep = cases.length > MOST_BAR_GROUPS && keys.some(({ numeric }) => numeric)
  return {
    kind: isSweep ? 'lines' : 'bars',
    metric: chooseDefaultMetric(rows),
    by: 'scheme',
    where: {},
  }
}

/** The finished rows that pass a plot's filter. */
export function filterRows(rows: readonly Row[], { where }: Pick<Plot, 'where'>): Row[] {
  const wanted = Object.entries(where)
  return listFinished(rows).filter((row) =>
    wanted.every(([path, value]) => getFacet(row, path) === value),
  )
}

/** The table that a plot is drawn from. */
export function tabulatePlot(rows: readonly Row[], plot: Plot): MetricTable {
  const chosen = filterRows(rows, plot)
  if (chosen.length === 0) throw new InputError('No finished run is left to show.')
  const metric = CHARTS[plot.kind].chooseMetric?.(plot) ?? plot.metric
  return tabulateMetric(arrange(chosen, plot.by), metric, plot.baseline)
}

/** The ids of the runs whose layers a plot needs. Layers are most of a run's size, and so are fetched apart. */
export function listRunsNeedingLayers(table: MetricTable, plot: Plot): string[] {
  const rows = CHARTS[plot.kind].listRowsNeedingLayers?.(table, plot) ?? []
  return rows.filter(({ origin }) => origin.run).map(({ id }) => id)
}

/** The rows, with the layers that were fetched for some of them. */
export function addLayers(
  rows: readonly Row[],
  fetched: readonly Pick<Row, 'id' | 'layers'>[],
): Row[] {
  const layers = new Map(fetched.map((each) => [each.id, each.layers]))
  return rows.map((row) => (layers.has(row.id) ? { ...row, layers: layers.get(row.id) } : row))
}

/** Draws a plot from its table, or says why the rows do not suit it. */
export function drawPlot(table: MetricTable, plot: Plot): Drawing {
  const { metric, rows } = table
  if (!metricsIn(rows).includes(metric))
    throw new InputError(`None of these runs has a value for "${metric.label}".`)
  const chart = CHARTS[plot.kind]
  chart.check?.(table, plot)
  return chart.draw(table, plot)
}
