import { z } from 'zod'
import { PLOT } from './compare/plot'
import { EDITS } from './figure/edits'
import { FIGURE } from './figure/figure'
import { STYLES } from './figure/options'

export const MOST_COMPARED = 10_000
export const MOST_PANELS = 12

export const RUN_IDS = z
  .array(z.string().regex(/^\d{1,15}$/))
  .max(MOST_COMPARED, 'A comparison may have 10,000 runs.')

const VIEW = z.object({ runs: RUN_IDS, plot: PLOT })
export type View = z.infer<typeof VIEW>

/** A panel is drawn anew from its runs. One that shows anything else keeps its numbers. */
const SOURCE = z.union([VIEW, z.object({ figure: FIGURE })])
export type Source = z.infer<typeof SOURCE>

export const SHEET = z.object({
  kind: z.literal('figure'),
  style: z.enum(STYLES).default('ieee'),
  columns: z.literal([1, 2]).default(1),
  /** Of each panel's plot, without its legend and labels. */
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

/** The same for copies of its runs. */
export function withRuns(definition: Definition, copyOf: (id: string) => string): Definition {
  if (definition.kind === 'view') return { ...definition, runs: definition.runs.map(copyOf) }
  const panels = definition.panels.map(({ source, edits }) => ({
    source: 'runs' in source ? { ...source, runs: source.runs.map(copyOf) } : source,
    edits,
  }))
  return { ...definition, panels }
}
