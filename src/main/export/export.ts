import { type ExperimentResults, type Run, withExperiment } from '../../shared/records/records'
import { metricsIn } from '../../shared/compare/comparison'
import { drawExperiment } from '../../shared/compare/experiment'
import { listFinished, listRuns } from '../../shared/compare/row'
import { toRow } from '../../shared/compare/run-to-row'
import type { Figure } from '../../shared/figure/figure'
import type { ExportOptions, FigureOptions, Format } from '../../shared/figure/options'
import { buildFigureTable, type FigureTable } from '../../shared/figure/table'
import { InputError } from '../../sim/base/errors'
import { METRICS } from '../../sim/run/metrics'
import { toBibtex } from './bibtex'
import { tableToCsv, toCsv } from './csv'
import { toLatex } from './latex'
import { toPdf } from './pdf'
import { toPng } from './png'
import { type Page, type Panel, renderPage, toSvg } from './svg'

export async function exportExperiment(
  results: ExperimentResults,
  options: ExportOptions,
): Promise<Blob> {
  const { experiment } = results
  const rows = withExperiment(results).map(toRow)
  if (listFinished(rows).length === 0) {
    throw new InputError(`Experiment ${experiment.id} has no finished run to export.`)
  }
  if (options.view === 'layers' && !rows.some(({ layers }) => layers?.length)) {
    throw new InputError('A trace or a pattern has no layers. Export the totals.')
  }
  if (options.metric && !metricsIn(rows).includes(METRICS.get(options.metric))) {
    throw new InputError(
      `No run has a value for ${options.metric}. Choices: ${metricsIn(rows)
        .map(({ name }) => name)
        .join(', ')}.`,
    )
  }
  if (options.format === 'csv') return createFile('text/csv', toCsv(rows, options))
  if (options.format === 'bib') return createFile('text/plain', toBibtex(listRuns(rows)))
  return exportFigure(drawExperiment(rows, options), experiment.name, options)
}

function createFile(type: string, content: string | Buffer): Blob {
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

/** A figure's panels as they are to be drawn, and the runs whose papers it cites. */
export interface Content {
  readonly panels: readonly (Panel & { readonly warnings?: readonly string[] })[]
  readonly runs: readonly Run[]
}

/** Writes a figure in one format. Tables of several panels follow each other, with an empty line between. */
export async function exportPanels(
  { panels, runs }: Content,
  page: Page,
  title: string,
  format: Format,
  dpi?: number,
): Promise<Blob> {
  const writeTables = (
    write: (table: FigureTable, warnings?: readonly string[]) => string,
  ): string =>
    panels.map(({ figure, warnings }) => write(buildFigureTable(figure), warnings)).join('\n')
  switch (format) {
    case 'svg':
      return createFile('image/svg+xml', toSvg(renderPage(panels, page)))
    case 'pdf':
      return createFile('application/pdf', await toPdf(renderPage(panels, page), title))
    case 'png':
      return createFile('image/png', await toPng(renderPage(panels, page), dpi))
    case 'csv':
      return createFile('text/csv', writeTables(tableToCsv))
    case 'tex':
      return createFile('text/plain', writeTables(toLatex))
    case 'bib':
      return createFile('text/plain', toBibtex(runs))
  }
}
