import { metricsIn } from '../../shared/compare/comparison'
import type { ExportOptions, FigureOptions, Format } from '../../shared/figure/options'
import type { Figure } from '../../shared/figure/figure'
import { figureOf } from '../../shared/figure/spec'
import { type FigureTable, buildFigureTable } from '../../shared/figure/table'
import type { ExperimentResults, Run } from '../../shared/api/records'
import { InputError } from '../../sim/base/errors'
import { METRICS } from '../../sim/run/metrics'
import { toBibtex } from './bibtex'
import { tableToCsv, toCsv } from './csv'
import { toLatex } from './latex'
import { toPdf } from './pdf'
import { toPng } from './png'
import { draw, type Panel, toSvg } from './svg'

export async function exportExperiment(
  { experiment, runs }: ExperimentResults,
  options: ExportOptions,
): Promise<Blob> {
  if (!runs.some(({ metrics }) => metrics)) {
    throw new InputError(`Experiment ${experiment.id} has no finished run to export.`)
  }
  if (options.view === 'layers' && !runs.some(({ layers }) => layers.length > 0)) {
    throw new InputError('A trace or a pattern has no layers. Export the totals.')
  }
  if (options.metric && !metricsIn(runs).includes(METRICS.get(options.metric))) {
    throw new InputError(
      `No run has a value for ${options.metric}. Choices: ${metricsIn(runs)
        .map(({ name }) => name)
        .join(', ')}.`,
    )
  }
  if (options.format === 'csv') return file('text/csv', toCsv(runs, options))
  if (options.format === 'bib') return file('text/plain', toBibtex(runs))
  return exportFigure(figureOf(runs, options), experiment.name, options)
}

function file(type: string, content: string | Buffer): Blob {
  return new Blob([typeof content === 'string' ? content : new Uint8Array(content)], { type })
}

export function exportFigure(
  figure: Figure,
  title: string,
  { format, ...page }: Pick<ExportOptions, keyof FigureOptions>,
): Promise<Blob> {
  const sheet = { ...page, plotInches: 1.6, across: 1 }
  return exportPanels({ panels: [{ figure }], runs: [] }, sheet, title, format)
}

/** A figure's panels as they are to be drawn, and the runs that they show. */
export interface Content {
  readonly panels: readonly (Panel & { readonly warnings?: readonly string[] })[]
  readonly runs: readonly Run[]
}

/** Tables of several panels follow each other, with an empty line between. */
export async function exportPanels(
  { panels, runs }: Content,
  page: Parameters<typeof draw>[1],
  title: string,
  format: Format,
  dpi?: number,
): Promise<Blob> {
  const tables = (write: (table: FigureTable, warnings?: readonly string[]) => string): string =>
    panels.map(({ figure, warnings }) => write(buildFigureTable(figure), warnings)).join('\n')
  switch (format) {
    case 'svg':
      return file('image/svg+xml', toSvg(draw(panels, page)))
    case 'pdf':
      return file('application/pdf', await toPdf(draw(panels, page), title))
    case 'png':
      return file('image/png', await toPng(draw(panels, page), dpi))
    case 'csv':
      return file('text/csv', tables(tableToCsv))
    case 'tex':
      return file('text/plain', tables(toLatex))
    case 'bib':
      return file('text/plain', toBibtex(runs))
  }
}
