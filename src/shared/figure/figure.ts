import { z } from 'zod'
import { UNITS } from '../../sim/run/metrics'
import { HATCHES, MARKERS } from './palette'

// A figure is a chart's numbers and labels, from which the screen and every export are drawn.
// The types are schemas, as a saved figure may hold one.

export const LEGENDS = ['top', 'bottom', 'none'] as const

const list = <T extends z.ZodType>(item: T): z.ZodReadonly<z.ZodArray<T>> =>
  z.array(item).readonly()
const words = list(z.string())
const values = list(z.number().nullable())
const color = z.string().regex(/^#[\da-f]{3,6}$/i)
/** The ids of the runs behind each bar, point or cell. */
const runs = list(words).optional()

/** What a figure's edits call a series, and each category. Left out, they go by the name. */
const id = z.string().optional()
const ids = words.optional()

const common = { valueLabel: z.string(), legend: z.enum(LEGENDS).optional() }

/** A series has a value for each category, in the metric's own unit. */
const SERIES = z.object({ name: z.string(), id, values })
export type Series = z.infer<typeof SERIES>

const BARS = z.object({
  ...common,
  unit: z.enum(UNITS),
  scale: z.object({ divisor: z.number(), name: z.string() }),
  logarithmic: z.boolean().optional(),
  categories: words,
  categoryIds: ids,
  /** For short categories that do not say what they are. */
  categoryLabel: z.string().optional(),
  /** The axis's name, beside categories of any length. */
  xLabel: z.string().optional(),
  /** Set where the categories are a sequence, whose numbers can stand in for their names. */
  sequenceLabel: z.string().optional(),
  /** The categories of that sequence that come before these. */
  offset: z.number().optional(),
  bars: list(SERIES.extend({ color, hatch: z.enum(HATCHES), runs })),
  stacked: z.boolean().optional(),
  /** For stacked bars: the level from which each starts, and the text above it. */
  floors: values.optional(),
  captions: words.optional(),
  /** Drawn as a line across each group. */
  references: list(SERIES),
})
export type BarFigure = z.infer<typeof BARS>

const PLOT_SERIES = z.object({
  name: z.string(),
  id,
  /** Where one series has several lines, the end of the name, which tells them apart. */
  variant: z.string().optional(),
  color,
  mark: z.enum(['line', 'dashed', 'steps', 'dot', 'ring', ...MARKERS]),
  /** On a line. */
  marker: z.enum(MARKERS).optional(),
  /** Outlined, and drawn over the others. It shares the legend's entry of its name. */
  marked: z.boolean().optional(),
  points: list(z.tuple([z.number(), z.number(), z.string().optional()]).readonly()),
  runs,
})
export type PlotSeries = z.infer<typeof PLOT_SERIES>

/** Lines and points over two value axes. */
const POINTS = z.object({
  ...common,
  xLabel: z.string(),
  logarithmic: z.boolean().optional(),
  logarithmicX: z.boolean().optional(),
  /** For ratios: where such an axis starts. It then doubles from tick to tick. */
  least: z.number().optional(),
  /** Whether linear axes fit the points, and need not start at 0. */
  fitted: z.boolean().optional(),
  /** Where a linear value axis ends. */
  most: z.number().optional(),
  /** Set where x numbers so many things from 1. */
  countsAlongX: z.number().optional(),
  series: list(PLOT_SERIES),
})
export type PlotFigure = z.infer<typeof POINTS>

const HEAT = z.object({
  ...common,
  xLabel: z.string(),
  yLabel: z.string(),
  columns: words,
  rows: words,
  columnIds: ids,
  rowIds: ids,
  cells: list(values),
  runs,
})
export type HeatFigure = z.infer<typeof HEAT>

/** Lanes over time. A span has its lane's index, its ends, and the shares of the lane below it and its own. */
const SPANS = z.object({
  ...common,
  xLabel: z.string(),
  lanes: words,
  range: z.tuple([z.number(), z.number()]),
  kinds: list(z.object({ name: z.string(), color, spans: list(list(z.number())) })),
})
export type SpanFigure = z.infer<typeof SPANS>

export const FIGURE = z.union([BARS, POINTS, HEAT, SPANS])
export type Figure = z.infer<typeof FIGURE>

/** For each series as it is drawn, the runs behind each of its marks. */
export function listRunsByMark(figure: Figure): (readonly (readonly string[])[])[] {
  const series =
    'bars' in figure
      ? figure.bars
      : 'series' in figure
        ? figure.series
        : 'cells' in figure
          ? [figure]
          : []
  return series.map((each) => each.runs ?? [])
}
