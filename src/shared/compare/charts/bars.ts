import { InputError } from '../../../sim/base/errors'
import { grouped } from '../../../sim/base/math'
import { buildBarFigure, withReferences } from '../../figure/bar-figure'
import type { BarFigure } from '../../figure/figure'
import { listNames } from '../../text/words'
import { listLabelled, nameCaseAxis } from '../arrange'
import { metricReader } from '../comparison'
import { computeMeans, listRowIds, type MetricTable } from '../metric-table'
import type { Plot } from '../plot'
import { listFinished } from '../row'
import type { Chart, Drawing } from './drawing'

const MOST_BARS = 2000
/** The characters that a turned label has room for in print. */
const LONGEST_WHOLE_LABEL = 34

export function checkBarCount(count: number, most: number): void {
  if (count > most)
    throw new InputError(
      `That would be ${grouped(count)} bars; the limit is ${grouped(most)}. Show only some runs, or draw lines.`,
    )
}

/**
 * The lines, such as a lower bound, that are drawn across each group of bars. `readGroups` gives each group's
 * values of such a metric. A group has a line only if they all agree.
 */
export function buildReferenceLines(
  table: MetricTable,
  readGroups: (read: ReturnType<typeof metricReader>) => (number | null)[][],
): BarFigure['references'] {
  if (table.baseline !== undefined) return []
  return withReferences(table.metric)
    .slice(1)
    .map((metric) => ({
      name: metric.label,
      values: readGroups(metricReader(metric, table.rows)).map((group) =>
        new Set(group).size === 1 ? group[0]! : null,
      ),
    }))
}

/** Warns of labels that name several settings, as a chart shortens one that has no room. */
export function warnOfLongLabels(
  { keys, companions }: MetricTable,
  labels: readonly string[],
): string[] {
  const named = [...keys, ...companions].map(({ label }) => label)
  if (named.length < 2 || labels.every(({ length }) => length <= LONGEST_WHOLE_LABEL)) return []
  return [
    `The labels give ${listNames(named, Infinity)}, and may be too long to be shown whole. Filter the runs, or rename the categories in the figure.`,
  ]
}

function warnOfMean(whole: number, all: number): string[] {
  if (whole === 0) return ['No case has a value for every series, so there is no geometric mean.']
  return whole < all
    ? [`The geometric mean takes only the ${whole} of ${all} cases that every series has.`]
    : []
}

function drawBars(table: MetricTable, plot: Plot): Drawing<BarFigure> {
  const { cases, series, value } = table
  const wanted = plot.mean && cases.length > 1 ? computeMeans(table) : undefined
  const means = wanted?.whole.length ? wanted : undefined
  const meanLabel =
    means && (means.whole.length === cases.length ? 'Geomean' : `Geomean of ${means.whole.length}`)
  const categories = [...cases.map(({ short }) => short), ...(meanLabel ? [meanLabel] : [])]
  const bars = series.map(({ name, id, color, hatch, value: one }, index) => ({
    name,
    id,
    color,
    hatch,
    values: [...cases.map((each) => value(each, one)), ...(means ? [means.values[index]!] : [])],
    runs: cases.map((each) => (value(each, one) === null ? [] : listRowIds(each, one))),
  }))
  const figure = {
    ...buildBarFigure(table.unit, table.label, categories, bars),
    categoryIds: cases.map(({ shortId }) => shortId),
    xLabel: nameCaseAxis(table),
    references: buildReferenceLines(table, (read) => [
      ...cases.map(({ rows }) => listFinished([...rows.values()]).map((row) => read(row))),
      ...(means ? [[]] : []),
    ]),
  }
  const warnings = [
    ...(wanted ? warnOfMean(wanted.whole.length, cases.length) : []),
    ...warnOfLongLabels(table, categories),
  ]
  return { figure, table, shown: listLabelled(table).map(({ path }) => path), warnings }
}

/** A group of bars for each case, with a bar for each series. */
export const BAR_CHART: Chart<BarFigure> = {
  check: ({ cases, series }) => checkBarCount(cases.length * series.length, MOST_BARS),
  draw: drawBars,
}
