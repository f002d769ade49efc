import { InputError } from '../../sim/base/errors'
import { type Metric, METRICS, REFERENCES, type Unit } from '../../sim/run/metrics'
import { groupComparisons, isOfRequests, metricLabel, metricReader } from '../compare/comparison'
import type { Run } from '../api/records'
import { type Scale, chooseScale } from '../text/units'
import { categoriesOf } from './categories'
import type { BarFigure } from './figure'
import type { Selection } from './options'
import { assignLooks } from './palette'

export function defaultMetric(runs: readonly Run[]): string {
  if (runs.every(({ settings }) => settings.cpu?.closedLoop && settings.dram.model === 'engine'))
    return 'cpuCycles'
  return runs.some(isOfRequests) ? 'dramCycles' : 'elementsMoved'
}

/** A metric, followed by those that it is shown beside. */
export function withReferences(metric: Metric): Metric[] {
  return [metric, ...(REFERENCES[metric.name] ?? []).map((name) => METRICS.get(name))]
}

export function figureOf(runs: readonly Run[], selection: Selection): BarFigure {
  const comparisons = groupComparisons(runs)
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
      const own = cells.filter(({ run }) => scheme === undefined || run.scheme === scheme)
      // A reference is drawn across a group, so all the group's runs must agree on it.
      const values = new Set(own.map(({ run, metrics }) => read(run, metrics)))
      return values.size === 1 ? [...values][0]! : null
    })
  }
  const looks = assignLooks(runs)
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
  categories: BarFigure['categories'],
  bars: BarFigure['bars'],
): BarFigure {
  const axis = scaledLabel(
    unit,
    label,
    bars.flatMap(({ values }) => values),
  )
  return { unit, ...axis, categories, bars, references: [] }
}

/** The scale that suits some values, and the name of their axis. */
export function scaledLabel(
  unit: Unit,
  label: string,
  values: readonly (number | null)[],
): { scale: Scale; valueLabel: string } {
  const scale = chooseScale(
    unit,
    values.reduce<number>((most, value) => Math.max(most, value ?? 0), 0),
  )
  return { scale, valueLabel: scale.name ? `${label} (${scale.name})` : label }
}

/** A stretch of a figure that has too many categories to be drawn at once. */
export function partOf(figure: BarFigure, offset: number, count: number): BarFigure {
  const cut = <T>(all: readonly T[]): T[] => all.slice(offset, offset + count)
  return {
    ...figure,
    offset,
    categories: cut(figure.categories),
    bars: figure.bars.map((series) => ({ ...series, values: cut(series.values) })),
    references: figure.references.map((series) => ({ ...series, values: cut(series.values) })),
  }
}
