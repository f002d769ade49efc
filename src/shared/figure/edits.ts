import { z } from 'zod'
import { type BarFigure, type Figure, LEGENDS } from './figure'

const label = z.string().max(300)
const names = z.array(z.string().max(4096)).max(10_000)

/** What a user changes of a panel. Series and categories go by the names that they come with. */
export const EDITS = z
  .object({
    caption: label,
    valueLabel: label,
    xLabel: label,
    yLabel: label,
    logarithmic: z.boolean(),
    logarithmicX: z.boolean(),
    legend: z.enum(LEGENDS),
    names: z.record(z.string(), label),
    seriesOrder: names,
    categoryOrder: names,
    hidden: names,
  })
  .partial()
export type Edits = z.infer<typeof EDITS>

/** Those that the order names come first. */
export function inOrder<T>(
  items: readonly T[],
  nameOf: (item: T) => string,
  order: readonly string[] = [],
): T[] {
  const places = new Map(order.map((name, index) => [name, index]))
  const placeOf = (item: T): number => places.get(nameOf(item)) ?? order.length
  return items.toSorted((a, b) => placeOf(a) - placeOf(b))
}

export function seriesNames(figure: Figure): string[] {
  if ('cells' in figure) return []
  const series =
    'bars' in figure
      ? [...figure.bars, ...figure.references]
      : 'series' in figure
        ? figure.series
        : figure.kinds
  return [...new Set(series.map(({ name }) => name))]
}

/** The order of a sequence, or of a waterfall's steps, is part of what it says. */
export function hasFreeOrder(figure: Figure): figure is BarFigure {
  return 'bars' in figure && !figure.sequenceLabel && !figure.floors
}

export function edited(figure: Figure, edits: Edits): Figure {
  const given = new Map(Object.entries(edits.names ?? {}))
  const renamed = (name: string): string => given.get(name) || name
  const series = <T extends { name: string }>(all: readonly T[]): T[] =>
    inOrder(all, ({ name }) => name, edits.seriesOrder)
      .filter(({ name }) => !edits.hidden?.includes(name))
      .map((each) => ({ ...each, name: renamed(each.name) }))
  const valueLabel = edits.valueLabel || figure.valueLabel
  const { legend } = edits
  if ('bars' in figure) {
    const order = inOrder(
      [...figure.categories.entries()],
      ([, name]) => name,
      hasFreeOrder(figure) ? edits.categoryOrder : [],
    )
    const sorted = <T extends BarFigure['references'][number]>(all: readonly T[]): T[] =>
      series(all).map((each) => ({
        ...each,
        values: order.map(([index]) => each.values[index] ?? null),
        runs: undefined,
      }))
    return {
      ...figure,
      valueLabel,
      legend,
      xLabel: edits.xLabel || figure.xLabel,
      // On such an axis the parts of a stack would not be in proportion.
      logarithmic: edits.logarithmic && !figure.stacked,
      categories: order.map(([, name]) => renamed(name)),
      bars: sorted(figure.bars),
      references: sorted(figure.references),
    }
  }
  const common = { valueLabel, legend, xLabel: edits.xLabel || figure.xLabel }
  if ('kinds' in figure) return { ...figure, ...common, kinds: series(figure.kinds) }
  if ('cells' in figure)
    return {
      ...figure,
      ...common,
      yLabel: edits.yLabel || figure.yLabel,
      columns: figure.columns.map(renamed),
      rows: figure.rows.map(renamed),
    }
  const { logarithmic = figure.logarithmic, logarithmicX = figure.logarithmicX } = edits
  return { ...figure, ...common, logarithmic, logarithmicX, series: series(figure.series) }
}
