import { stringify } from 'csv-stringify/sync'
import { describeValue, isPerImage, metricReader } from '../../shared/compare/comparison'
import { categoriesOf } from '../../shared/figure/categories'
import type { Selection } from '../../shared/figure/options'
import { withReferences } from '../../shared/figure/spec'
import type { FigureTable } from '../../shared/figure/table'
import type { Run } from '../../shared/api/records'
import { METRICS } from '../../sim/run/metrics'

/** The numbers behind a figure, unscaled: one row for each bar. */
export function toCsv(runs: readonly Run[], selection: Selection): string {
  const metrics = selection.metric ? withReferences(METRICS.get(selection.metric)) : METRICS.entries
  const readers = metrics.map((metric) => metricReader(metric, runs))
  const swept = Object.keys(runs[0]?.point ?? {})
  const header = [
    'workload',
    ...swept,
    ...(selection.view === 'layers' ? ['layer'] : []),
    'scheme',
    ...metrics.map((metric) => (isPerImage(metric, runs) ? `${metric.name}PerImage` : metric.name)),
  ]
  const rows = categoriesOf(runs, selection).flatMap(({ layer, cells }) =>
    cells.map(({ run, metrics: values }) => [
      run.workload,
      ...swept.map((path) => describeValue(run.point[path])),
      ...(layer === undefined ? [] : [layer]),
      run.scheme,
      ...readers.map((read) => read(run, values)),
    ]),
  )
  // A spreadsheet would run a name such as "=1+1" as a formula.
  return stringify([header, ...rows], { escape_formulas: true })
}

export function tableToCsv({ title, header, rows }: FigureTable): string {
  const [first, ...others] = header
  return stringify(
    [[first, ...others.map((name) => (title ? `${name}: ${title}` : name))], ...rows],
    { escape_formulas: true },
  )
}
