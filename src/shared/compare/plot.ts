import { z } from 'zod'

export const PLOT_KINDS = {
  bars: 'Bars',
  stacked: 'Breakdown',
  layers: 'Layers',
  lines: 'Lines',
  heat: 'Heat map',
  scatter: 'Pareto',
} as const

export const BREAKDOWNS = ['energy', 'dramEnergy', 'tensor'] as const

const name = z.string().max(4096)

/**
 * What to draw of some runs. A facet is named by its path; one that is left out or absent gives way to the first that fits.
 * Values, series and cases go by the references of `references.ts`, and not by their labels.
 */
export const PLOT = z.object({
  kind: z.enum(Object.keys(PLOT_KINDS) as (keyof typeof PLOT_KINDS)[]),
  metric: name,
  /** The facet whose values are the series. */
  by: name.default('scheme'),
  /** Only the runs with these values. */
  where: z.record(name, name).default({}),
  /** The series that the others are divided by. */
  baseline: name.optional(),
  /** Whether bars end with their geometric mean. */
  mean: z.boolean().optional(),
  breakdown: z.enum(BREAKDOWNS).optional(),
  /** A facet or, for a scatter plot, also a metric. */
  x: name.optional(),
  y: name.optional(),
  /** The series of a heat map, and the case of a plot of layers. */
  series: name.optional(),
  case: name.optional(),
})
export type Plot = z.infer<typeof PLOT>
