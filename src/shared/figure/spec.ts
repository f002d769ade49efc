import { InputError } from '../../sim/base/errors'
import { type Metric, METRICS, REFERENCES, type Unit } from '../../sim/experiment/metrics'
import { comparisonsOf, isOfRequests, metricLabel, metricReader } from '../comparison'
import type { Run } from '../records'
import { type Scale, scaleFor } from '../units'
import { categoriesOf } from './categories'
import type { Selection } from './options'
import { type Look, looksOf } from './palette'

export function defaultMetric(runs: readonly Run[]): string {
  if (runs.every(({ settings }) => settings.cpu?.closedLoop && settings.dram.model === 'engine'))
    return 'cpuCycles'
  return runs.some(isOfRequests) ? 'dramCycles' : 'elementsMoved'
}

export interface Series {
  readonly name: string
  /** One for each category, in the metric's own unit. */
  readonly values: readonly (number | null)[]
}

/** Grouped bars. The screen and every export are drawn from this. */
export interface FigureSpec {
  readonly unit: Unit
  readonly scale: Scale
  readonly valueLabel: string
  readonly categories: readonly string[]
  /** For short categories that do not say what they are. */
  readonly categoryLabel?: string | undefined
  /** Set where the categories are a sequence, whose numbers can stand in for their names. */
  readonly sequenceLabel?: string
  /** The categories of that sequence that come before these. */
  readonly offset?: number
  readonly bars: readonly (Series & Look)[]
  readonly stacked?: boolean
  /** For stacked bars, the level from which each category's start. */
  readonly floors?: Series['values']
  /** For stacked bars, the text above each. */
  readonly captions?: readonly string[]
  /** Drawn as a line across each group. */
  readonly references: readonly Series[]
}

/** A metric, followed by those that it is shown beside. */
export function withReferences(metric: Metric): Metric[] {
  return [metric, ...(REFERENCES[metric.name] ?? []).map((name) => METRICS.get(name))]
}

export function figureOf(runs: readonly Run[], selection: Selection): FigureSpec {
  const comparisons = comparisonsOf(runs)
  if (selection.view === 'layers' && selection.comparison === undefined && comparisons.length > 1) {
    const choices = comparisons.slice(0, 20).map(({ index, label }) => `${index + 1} (${label})`)
    throw new InputError(
      `A figure of layers shows one comparison. Choose one: ${choices.join(', ')}.`,
    )
  }
  const metric = METRICS.get(selection.metric ?? defaultMetric(runs))
  const categories = categoriesOf(runs, selection)
  const valuesOf = (shown: Metric, scheme?: string): (number | null)[] => {
    const read = metricReader(shown, runs)
    return categories.map(({ cells }) => {
      const cell = cells.find(({ run }) => scheme === undefined || run.scheme === scheme)
      return cell ? read(cell.run, cell.metrics) : null
    })
  }
  const looks = looksOf(runs.map(({ scheme }) => scheme))
  const bars = [...looks].map(([name, look]) => ({ name, ...look, values: valuesOf(metric, name) }))
  const references = withReferences(metric)
    .slice(1)
    .map((reference) => ({ name: reference.label, values: valuesOf(reference) }))
  const labels = categories.map(({ label }) => label)
  return {
    ...barsFor(metric.unit, metricLabel(metric, runs), labels, bars),
    sequenceLabel: selection.view === 'layers' ? 'Layer' : undefined,
    references,
  }
}

/** Bars on the scale that suits them. */
export function barsFor(
  unit: Unit,
  label: string,
  categories: FigureSpec['categories'],
  bars: FigureSpec['bars'],
): FigureSpec {
  const largest = bars
    .flatMap(({ values }) => values)
    .reduce<number>((most, value) => Math.max(most, value ?? 0), 0)
  const scale = scaleFor(unit, largest)
  const valueLabel = scale.name ? `${label} (${scale.name})` : label
  return { unit, scale, valueLabel, categories, bars, references: [] }
}

/** A stretch of a figure that has too many categories to be drawn at once. */
export function partOf(figure: FigureSpec, offset: number, count: number): FigureSpec {
  const cut = <T>(all: readonly T[]): T[] => all.slice(offset, offset + count)
  return {
    ...figure,
    offset,
    categories: cut(figure.categories),
    bars: figure.bars.map((series) => ({ ...series, values: cut(series.values) })),
    references: figure.references.map((series) => ({ ...series, values: cut(series.values) })),
  }
}
