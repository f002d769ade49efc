import { stringify } from 'csv-stringify/sync'
import { isPerImage, metricReader } from '../../shared/compare/comparison'
import { arrangeExperiment } from '../../shared/compare/experiment'
import { pairLayers } from '../../shared/compare/pair-layers'
import { getFacet, getScheme, listFinished, type Row } from '../../shared/compare/row'
import { withReferences } from '../../shared/figure/bar-figure'
import type { Selection } from '../../shared/figure/options'
import type { FigureTable } from '../../shared/figure/table'
import { describeValue } from '../../shared/text/words'
import { METRICS } from '../../sim/run/metrics'

/** What one line of the file is about: a row, or one of its layers. */
interface Line extends Pick<Row, 'metrics'> {
  readonly row: Row
  readonly layer?: string
}

/** The lines of one case. Each layer has all its schemes together. */
function listLines(rows: readonly Row[], view: Selection['view']): Line[] {
  if (view === 'totals') return rows.map((row) => ({ row, metrics: row.metrics }))
  return pairLayers(rows.map(({ layers = [] }) => layers)).flatMap(({ name, indices }) =>
    rows.flatMap((row, at) => {
      const index = indices[at]!
      return index === null ? [] : { row, layer: name, metrics: row.layers![index]!.metrics }
    }),
  )
}

/** The numbers of an experiment, unscaled: a line for each bar of its figure. */
export function toCsv(rows: readonly Row[], selection: Selection): string {
  const metrics = selection.metric ? withReferences(METRICS.get(selection.metric)) : METRICS.entries
  const readers = metrics.map((metric) => metricReader(metric, rows))
  const swept = Object.keys(rows[0]?.origin.point ?? {})
  const header = [
    'workload',
    ...swept,
    ...(selection.view === 'layers' ? ['layer'] : []),
    'scheme',
    ...metrics.map((metric) => (isPerImage(metric, rows) ? `${metric.name}PerImage` : metric.name)),
  ]
  const lines = arrangeExperiment(rows, selection.comparison)
    .cases.flatMap((each) => listLines(listFinished([...each.rows.values()]), selection.view))
    .map(({ row, layer, metrics: values }) => [
      getFacet(row, 'workload'),
      ...swept.map((path) => describeValue(row.origin.point[path])),
      ...(layer === undefined ? [] : [layer]),
      getScheme(row),
      ...readers.map((read) => read(row, values)),
    ])
  // A spreadsheet would run a name such as "=1+1" as a formula.
  return stringify([header, ...lines], { escape_formulas: true })
}

export function tableToCsv({ title, header, rows }: FigureTable): string {
  const [first, ...others] = header
  return stringify(
    [[first, ...others.map((name) => (title ? `${name}: ${title}` : name))], ...rows],
    { escape_formulas: true },
  )
}
