import { z } from 'zod'
import { PLOT, type Plot } from '../compare/plot'
import { withExperimentCopies } from '../compare/references'
import { EDITS, type Edits } from '../figure/edits'
import { FIGURE } from '../figure/figure'
import { STYLES } from '../figure/options'

export const MOST_COMPARED = 10_000
export const MOST_PANELS = 12

export const RUN_IDS = z
  .array(z.string().regex(/^\d{1,15}$/))
  .max(MOST_COMPARED, 'A comparison may have 10,000 runs.')

const VIEW = z.object({ runs: RUN_IDS, plot: PLOT })
export type View = z.infer<typeof VIEW>

/** What a panel shows: runs, from which it is drawn anew, or a figure that holds its own numbers. */
const SOURCE = z.union([VIEW, z.object({ figure: FIGURE })])
export type Source = z.infer<typeof SOURCE>

export const SHEET = z.object({
  kind: z.literal('figure'),
  style: z.enum(STYLES).default('ieee'),
  columns: z.literal([1, 2]).default(1),
  /** The height of each panel's plot, without its legend and labels. */
  plotInches: z.number().min(0.8).max(6).default(1.6),
  /** Panels in a row. */
  across: z.int().min(1).max(4).default(1),
  panels: z
    .array(z.object({ source: SOURCE, edits: EDITS.default({}) }))
    .min(1)
    .max(MOST_PANELS),
})
/** A figure for a paper. */
export type Sheet = z.infer<typeof SHEET>

export function panelLetter(index: number): string {
  return String.fromCharCode(97 + index)
}

export const DEFINITION = z.discriminatedUnion('kind', [
  VIEW.extend({ kind: z.literal('view') }),
  SHEET,
])
export type Definition = z.infer<typeof DEFINITION>

export interface Saved {
  readonly id: string
  readonly projectId: string
  readonly name: string
  readonly definition: Definition
  readonly deleted: boolean
}

export function runsIn(definition: Definition): string[] {
  if (definition.kind === 'view') return definition.runs
  return [
    ...new Set(definition.panels.flatMap(({ source }) => ('runs' in source ? source.runs : []))),
  ]
}

/** How to rewrite what a view, or a panel, says of its runs. */
interface Rewriter {
  readonly run?: (id: string) => string
  /** Rewrites a value of the facet `experiment`. */
  readonly experiment: (value: string) => string
  /** Rewrites the reference to a case or a category, in which such a value may be. */
  readonly label: (text: string) => string
}

function rewriteView({ runs, plot }: View, { run, experiment, label }: Rewriter): View {
  const { by, where, baseline, series } = plot
  const rewriteSeries = by === 'experiment' ? experiment : (value: string): string => value
  return {
    runs: run ? runs.map(run) : runs,
    plot: {
      ...plot,
      where: { ...where, ...(where.experiment && { experiment: experiment(where.experiment) }) },
      ...(baseline !== undefined && { baseline: rewriteSeries(baseline) }),
      ...(series !== undefined && { series: rewriteSeries(series) }),
      ...(plot.case !== undefined && { case: label(plot.case) }),
    },
  }
}

function rewriteEdits(edits: Edits, { by }: Plot, { experiment, label }: Rewriter): Edits {
  const { names, seriesOrder, categoryOrder, hidden } = edits
  const rewriteSeries = by === 'experiment' ? experiment : label
  const rewriteId = (id: string): string =>
    seriesOrder?.includes(id) || hidden?.includes(id) ? rewriteSeries(id) : label(id)
  const renamed = Object.entries(names ?? {}).map(([id, name]) => [rewriteId(id), name] as const)
  return {
    ...edits,
    ...(names && { names: Object.fromEntries(renamed) }),
    ...(seriesOrder && { seriesOrder: seriesOrder.map(rewriteSeries) }),
    ...(categoryOrder && { categoryOrder: categoryOrder.map(label) }),
    ...(hidden && { hidden: hidden.map(rewriteSeries) }),
  }
}

/** The definition with everything that it says of its runs rewritten. */
export function rewriteReferences<Given extends Definition>(
  definition: Given,
  createRewriter: (view: View) => Rewriter,
): Given {
  if (definition.kind === 'view')
    return { ...definition, ...rewriteView(definition, createRewriter(definition)) }
  const panels = definition.panels.map(({ source, edits }) => {
    if (!('runs' in source)) return { source, edits }
    const rewriter = createRewriter(source)
    return {
      source: rewriteView(source, rewriter),
      edits: rewriteEdits(edits, source.plot, rewriter),
    }
  })
  return { ...definition, panels }
}

/** The definition for copies of its runs. `experiments` maps the id of each experiment to that of its copy. */
export function withCopies(
  definition: Definition,
  findRunCopy: (id: string) => string,
  experiments: ReadonlyMap<string, string>,
): Definition {
  const rewrite = (text: string): string => withExperimentCopies(text, experiments)
  return rewriteReferences(definition, () => ({
    run: findRunCopy,
    experiment: rewrite,
    label: rewrite,
  }))
}
