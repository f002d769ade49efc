import { z } from 'zod'
import { recordOf } from '../../sim/base/schema'
import { type BarFigure, type Figure, LEGENDS } from './figure'

const label = z.string().max(300)
const names = z.array(z.string().max(4096)).max(10_000)

/** What a user changes of a panel. Series and categories go by their ids, or without one by their names. */
export const EDITS = z
  .object({
    caption: label,
    valueLabel: label,
    xLabel: label,
    yLabel: label,
    logarithmic: z.boolean(),
    logarithmicX: z.boolean(),
    legend: z.enum(LEGENDS),
    names: recordOf(label),
    seriesOrder: names,
    categoryOrder: names,
    hidden: names,
  })
  .partial()
export type Edits = z.infer<typeof EDITS>

/** Sorts items by their names' places in `order`. Those that it does not name come last. */
export function sortByOrder<T>(
  items: readonly T[],
  getName: (item: T) => string,
  order: readonly string[] = [],
): T[] {
  const places = new Map(order.map((name, index) => [name, index]))
  const findPlace = (item: T): number => places.get(getName(item)) ?? order.length
  return items.toSorted((a, b) => findPlace(a) - findPlace(b))
}

/** A series or a category, as edits call it and as it is shown. */
export interface Named {
  readonly id: string
  readonly name: string
}

interface AnySeries {
  readonly name: string
  readonly id?: string | undefined
  readonly variant?: string | undefined
}

/** A series' id and name without its variant, as the lines of one series are edited together. */
function nameSeries({ name, id = name, variant }: AnySeries): Named {
  return { id, name: variant ? name.slice(0, -`, ${variant}`.length) : name }
}

function withIds(names: readonly string[], ids: readonly string[] = []): Named[] {
  return names.map((name, index) => ({ id: ids[index] ?? name, name }))
}

export function listCategories(figure: Figure): Named[] {
  if ('bars' in figure) return withIds(figure.categories, figure.categoryIds)
  if (!('cells' in figure)) return []
  return [...withIds(figure.columns, figure.columnIds), ...withIds(figure.rows, figure.rowIds)]
}

export function listSeries(figure: Figure): Named[] {
  if ('cells' in figure) return []
  const series =
    'bars' in figure
      ? [...figure.bars, ...figure.references]
      : 'series' in figure
        ? figure.series
        : figure.kinds
  return series.map(nameSeries)
}

/** Whether the categories may be reordered. The order of a sequence, or of a waterfall's steps, is part of what it says. */
export function hasFreeOrder(figure: Figure): figure is BarFigure {
  return 'bars' in figure && !figure.sequenceLabel && !figure.floors
}

export function applyEdits(figure: Figure, edits: Edits): Figure {
  const given = new Map(Object.entries(edits.names ?? {}))
  const renamed = ({ id, name }: Named): string => given.get(id) || name
  const series = <T extends AnySeries>(all: readonly T[]): T[] =>
    sortByOrder(all, (each) => nameSeries(each).id, edits.seriesOrder)
      .filter((each) => !edits.hidden?.includes(nameSeries(each).id))
      .map((each) => ({
        ...each,
        name: [renamed(nameSeries(each)), each.variant].filter(Boolean).join(', '),
      }))
  const valueLabel = edits.valueLabel || figure.valueLabel
  const { legend } = edits
  if ('bars' in figure) {
    const order = sortByOrder(
      [...listCategories(figure).entries()],
      ([, { id }]) => id,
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
      categories: order.map(([, category]) => renamed(category)),
      categoryIds: order.map(([, { id }]) => id),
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
      columns: withIds(figure.columns, figure.columnIds).map(renamed),
      rows: withIds(figure.rows, figure.rowIds).map(renamed),
    }
  const { logarithmic = figure.logarithmic, logarithmicX = figure.logarithmicX } = edits
  return { ...figure, ...common, logarithmic, logarithmicX, series: series(figure.series) }
}
