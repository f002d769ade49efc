import { type Metric, METRICS, REFERENCES, type Unit } from '../../sim/run/metrics'
import { chooseScale, type Scale } from '../text/units'
import type { BarFigure } from './figure'

/** A metric, followed by those that it is shown beside. */
export function withReferences(metric: Metric): Metric[] {
  return [metric, ...(REFERENCES[metric.name] ?? []).map((name) => METRICS.get(name))]
}

/** Bars on the scale that suits them. */
export function buildBarFigure(
  unit: Unit,
  label: string,
  categories: BarFigure['categories'],
  bars: BarFigure['bars'],
): BarFigure {
  const axis = scaleAxis(
    unit,
    label,
    bars.flatMap(({ values }) => values),
  )
  return { unit, ...axis, categories, bars, references: [] }
}

/** The scale that suits some values, and the name of their axis. */
export function scaleAxis(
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
export function sliceCategories(figure: BarFigure, offset: number, count: number): BarFigure {
  const cut = <T>(all: readonly T[]): T[] => all.slice(offset, offset + count)
  return {
    ...figure,
    offset,
    categories: cut(figure.categories),
    categoryIds: figure.categoryIds && cut(figure.categoryIds),
    bars: figure.bars.map((series) => ({
      ...series,
      values: cut(series.values),
      runs: series.runs && cut(series.runs),
    })),
    references: figure.references.map((series) => ({ ...series, values: cut(series.values) })),
  }
}
