import {
  type Comparison,
  describeCase,
  describeHardware,
  metricsIn,
  comparisonsOf,
  metricLabel,
  metricReader,
  notesOf,
  readBatch,
} from '../../shared/comparison'
import { labelPerBatch } from '../../shared/per-batch'
import { describeOrder, describeTile } from '../../shared/plan-text'
import type { ExperimentResults, Run } from '../../shared/records'
import { finalistRows } from '../../shared/take-away'
import { formatValue } from '../../shared/units'
import { groupBy } from '../../sim/base/group-by'
import { METRICS } from '../../sim/experiment/metrics'
import { plain, table } from './print'

const LAYER_METRICS = [
  'elementsMoved',
  'compulsoryElements',
  'dramBytes',
  'latencyUs',
  'energyPj',
].map((name) => METRICS.get(name))

const MOST_TABLES = 12
const OVERVIEW_METRICS = ['dramBytes', 'dramCycles', 'latencyUs', 'energyPj', 'dramEnergyPj']

function overview(runs: readonly Run[]): string {
  const metrics = metricsIn(runs).filter(({ name }) => OVERVIEW_METRICS.includes(name))
  const readers = metrics.map((metric) => metricReader(metric, runs))
  const rows = runs.map((run) => [
    describeCase(run),
    run.scheme,
    ...metrics.map(({ unit }, at) =>
      run.metrics ? formatValue(readers[at]!(run), unit) : run.status,
    ),
  ])
  const reasons = groupBy(
    runs.filter(({ error }) => error),
    ({ error }) => error!,
  )
  return [
    table([['Case', 'Scheme', ...metrics.map((metric) => metricLabel(metric, runs))], ...rows], 2),
    ...[...reasons].map(([reason, [first, ...others]]) =>
      plain(
        `${describeCase(first!)}, ${first!.scheme}${others.length > 0 ? ` and ${others.length} more` : ''}: ${reason}`,
      ),
    ),
  ].join('\n')
}

/** An experiment for people: a table for each comparison with the schemes side by side or, for a large sweep, a row for each run. */
export function report({ experiment, runs }: ExperimentResults, withLayers = false): string {
  const comparisons = comparisonsOf(runs)
  const sections =
    comparisons.length > MOST_TABLES && !withLayers
      ? [overview(runs)]
      : comparisons.flatMap((comparison) => [
          totals(comparison, runs),
          ...comparison.runs.flatMap((run) =>
            run.search
              ? `The search of ${plain(run.scheme)}\n${table(finalistRows(run.search, readBatch(run)), 1)}`
              : [],
          ),
          ...(withLayers ? comparison.runs.filter((run) => run.layers.length > 0).map(layers) : []),
        ])
  const notes = notesOf(runs).map((note) => `Note: ${note}`)
  return [`Experiment ${experiment.id}: ${experiment.name}`, ...sections, notes.join('\n')]
    .filter(Boolean)
    .join('\n\n')
}

function totals({ label, runs }: Comparison, allRuns: readonly Run[]): string {
  const heading = `${label} on ${describeHardware(runs)}`
  const finished = runs.filter(({ metrics }) => metrics)
  const rows = metricsIn(finished).map((metric) => {
    const read = metricReader(metric, allRuns)
    return [
      metricLabel(metric, allRuns),
      ...finished.map((run) => formatValue(read(run), metric.unit)),
    ]
  })
  const unfinished = runs
    .filter(({ metrics }) => !metrics)
    .map(({ scheme, status, error }) => `${scheme}: ${status}${error ? `. ${error}` : ''}`)
  const header = ['', ...finished.map(({ scheme }) => scheme)]
  return [
    heading,
    ...(finished.length > 0 ? [table([header, ...rows], 1)] : []),
    ...unfinished,
  ].join('\n')
}

function layers(run: Run): string {
  const rows = run.layers.map(({ name, plan, metrics }) => [
    name,
    describeTile(plan),
    describeOrder(plan),
    ...LAYER_METRICS.map((metric) => formatValue(metrics[metric.name], metric.unit)),
  ])
  const heading = labelPerBatch(run.scheme, readBatch(run))
  return table([[heading, 'Tile', 'Loops', ...LAYER_METRICS.map(({ label }) => label)], ...rows], 3)
}
