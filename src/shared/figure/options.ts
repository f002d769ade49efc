import { z } from 'zod'

export const FIGURE_FORMATS = ['pdf', 'svg', 'png'] as const
export const FORMATS = [...FIGURE_FORMATS, 'csv', 'tex', 'bib'] as const
export const VIEWS = ['totals', 'layers'] as const
export const STYLES = ['ieee', 'acm'] as const

export type Format = (typeof FORMATS)[number]
export type Style = (typeof STYLES)[number]

/** The widths of one column and of two, from each publisher's template. */
export const WIDTH_INCHES: Record<Style, Record<1 | 2, number>> = {
  ieee: { 1: 3.5, 2: 7.16 },
  acm: { 1: 3.33, 2: 7 },
}

const SELECTION = z.object({
  /** Left out, a figure shows the default metric, and a table every metric. */
  metric: z.string().optional(),
  view: z.enum(VIEWS).default('totals'),
  /** Which comparison to show, from 0. Left out, totals show all, and layers the only one. */
  comparison: z.number().int().optional(),
})

export const FIGURE_OPTIONS = z.object({
  format: z.enum(FIGURE_FORMATS),
  style: z.enum(STYLES).default('ieee'),
  columns: z.literal([1, 2]).default(1),
})

export const EXPORT_OPTIONS = SELECTION.extend({ ...FIGURE_OPTIONS.shape, format: z.enum(FORMATS) })

/** A name that LaTeX and every file system take. */
export function titleToFileName(title: string): string {
  return [...(title.match(/[\p{L}\p{N}]+/gu) ?? ['untitled']).join('-')].slice(-80).join('')
}

export type FigureOptions = z.infer<typeof FIGURE_OPTIONS>

/** What a chart or a table shows of an experiment. */
export type Selection = z.infer<typeof SELECTION>
export type ExportOptions = z.infer<typeof EXPORT_OPTIONS>

/** What can be drawn of a hardware search. */
export const SEARCH_VIEWS = ['space', 'orders', 'penalties'] as const
