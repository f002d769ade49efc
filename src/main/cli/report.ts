import {
  type Comparison,
  describeCase,
  describeHardware,
  isOfRequests,
  metricsIn,
  groupComparisons,
  metricLabel,
  metricReader,
  readBatch,
} from '../../shared/compare/comparison'
import { labelPerBatch } from '../../shared/text/per-batch'
import { describeOrder, describeTile } from '../../shared/text/plan'
import type { ExperimentResults, Run } from '../../shared/records/records'
import { listNotes } from '../../shared/compare/run-notes'
import { finalistRows } from '../../shared/api/search-results'
import { formatValue } from '../../shared/text/units'
import { groupBy } from '../../sim/base/group-by'
import { METRICS } from '../../sim/run/metrics'
import { describeSwitches } from '../../sim/experiment/switches'
import { type Summary, summarise } from './answer'
import { type JsonFlag, plain, print, table } from './print'

const LAYER_METRICS = [
  'elementsMoved',
  'compulsoryElements',
  'dramBytes',
  'latencyUs',
  'energyPj',
].map((name) => METRICS.get(name))

/** Those that a table has unless all are asked for. */
const MAIN_METRICS = {
  network: [
    'edpPjUs',
    'latencyUs',
    'energyPj',
    'dramEnergyPj',
    'elementsMoved',
    'dramBytes',
    'dramCycles',
    'rowHitRate',
  ],
  requests: [
    'cpuCycles',
    'dramCycles',
    'dramEnergyPj',
    'dramBytes',
    'bandwidthGBps',
    'rowHitRate',
    'rowConflicts',
    'activates',
  ],
}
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

export interface ReportFlags extends JsonFlag {
  readonly all?: boolean
  readonly layers?: boolean
}

/** Prints an experiment with its summary, for people or as JSON. */
export function printResults(flags: ReportFlags, results: ExperimentResults): void {
  const summary = summarise(results)
  print(flags, { ...results, experiment: { ...results.experiment, ...summary } }, () =>
    report(results, summary, flags),
  )
}

/** The answer and its warnings; then a table for each comparison or, for a large sweep, a row for each run; then notes. */
function report(
  { experiment, runs }: ExperimentResults,
  { findings, warnings }: Summary,
  { all = false, layers: withLayers = false }: ReportFlags,
): string {
  const comparisons = groupComparisons(runs)
  const sections =
    comparisons.length > MOST_TABLES && !withLayers && !all
      ? [overview(runs)]
      : comparisons.flatMap((comparison) => [
          totals(comparison, runs, all),
          ...comparison.runs.flatMap((run) =>
            run.search && all
              ? `The search of ${plain(run.scheme)}\n${table(finalistRows(run.search, readBatch(run)), 1)}`
              : [],
          ),
          ...(all ? comparison.runs.flatMap(tunings) : []),
          ...(withLayers ? comparison.runs.filter((run) => run.layers.length > 0).map(layers) : []),
        ])
  const notes = listNotes(runs).map((note) => `Note: ${note}`)
  const lines = (texts: readonly string[]): string => texts.map(plain).join('\n')
  return [
    plain(`Experiment ${experiment.id}: ${experiment.name}`),
    lines(findings.map(({ text }) => text)),
    lines(warnings.map((warning) => `Warning: ${warning}`)),
    ...sections,
    lines(notes),
    all ? '' : `"bankwise show ${experiment.id} --all" prints every metric.`,
  ]
    .filter(Boolean)
    .join('\n\n')
}

function tunings(run: Run): string[] {
  if (!run.tuning) return []
  const { metric: name, tried } = run.tuning
  const metric = METRICS.get(name)
  const rows = tried.map(({ switches, value }) => [
    describeSwitches(run.settings.scheme, switches),
    value === null ? 'cannot run' : formatValue(value, metric.unit),
  ])
  const header = ['Setting', labelPerBatch(metric.label, readBatch(run))]
  return [`The tuning of ${plain(run.scheme)}\n${table([header, ...rows], 1)}`]
}

function totals({ label, runs }: Comparison, allRuns: readonly Run[], all: boolean): string {
  const heading = `${label} on ${describeHardware(runs)}`
  const finished = runs.filter(({ metrics }) => metrics)
  const known = metricsIn(finished)
  const main = MAIN_METRICS[finished.some(isOfRequests) ? 'requests' : 'network']
  const shown = all ? known : main.flatMap((name) => known.filter((each) => each.name === name))
  const rows = shown.map((metric) => {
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
    plain(heading),
    ...(finished.length > 0 ? [table([header, ...rows], 1)] : []),
    ...unfinished.map(plain),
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
