// Its build for Node declares a `require`, as the bundler does too.
import { zipSync } from 'fflate/browser'
import { findCaveats, listChoices, listWarnings } from '../../shared/compare/caveats'
import {
  addLayers,
  drawPlot,
  filterRows,
  listRunsNeedingLayers,
  tabulatePlot,
} from '../../shared/compare/draw'
import { listRuns } from '../../shared/compare/row'
import { toRow } from '../../shared/compare/run-to-row'
import { applyEdits } from '../../shared/figure/edits'
import type { Figure } from '../../shared/figure/figure'
import { titleToFileName, type Format } from '../../shared/figure/options'
import { freeName } from '../../shared/records/labels'
import type { Run } from '../../shared/records/records'
import { panelLetter, type Sheet, type Source } from '../../shared/api/saved'
import { InputError, withContext } from '../../sim/base/errors'
import { type Content, exportPanels } from '../export/export'
import type { Store } from '../store/store'
import { sourcedRuns } from './runs'

function drawSource(
  store: Store,
  source: Source,
): { figure: Figure; runs: Run[]; warnings: string[] } {
  if ('figure' in source) return { figure: source.figure, runs: [], warnings: [] }
  const { plot } = source
  const totals = sourcedRuns(store, source.runs).map(toRow)
  const needed = listRunsNeedingLayers(tabulatePlot(totals, plot), plot)
  const rows = addLayers(totals, sourcedRuns(store, needed, true))
  const drawing = drawPlot(tabulatePlot(rows, plot), plot)
  const caveats = findCaveats(rows, plot, drawing)
  return {
    figure: drawing.figure,
    runs: listRuns(filterRows(rows, plot)),
    // A file has no controls beside it to tell its filter or its case.
    warnings: [...listWarnings(caveats), ...listChoices(caveats)],
  }
}

function drawSheet(store: Store, sheet: Sheet): Content {
  const all = sheet.panels.map(({ source, edits }) => ({ ...drawSource(store, source), edits }))
  const panels = all.map(({ figure, edits, warnings }) => ({
    figure: applyEdits(figure, edits),
    warnings,
    caption: edits.caption,
  }))
  return { panels, runs: all.flatMap(({ runs }) => runs) }
}

export function exportSheet(
  store: Store,
  sheet: Sheet,
  title: string,
  format: Format,
  dpi?: number,
): Promise<Blob> {
  return exportPanels(drawSheet(store, sheet), sheet, title, format, dpi)
}

/** The warnings of a figure, each after the name of the figure and the letter of its panel. */
function listPanelWarnings(name: string, { panels }: Content): string[] {
  return panels.flatMap(({ warnings = [] }, index) => {
    const place = panels.length > 1 ? `${name} (${panelLetter(index)})` : name
    return warnings.map((warning) => `${place}: ${warning}`)
  })
}

/** Each figure of a project in each format, by its file's name. They share one bibliography. */
export async function exportFigures(
  store: Store,
  projectId: string,
  formats: readonly Format[],
): Promise<{ files: Map<string, Blob>; warnings: string[] }> {
  const sheets = store.saved
    .of(projectId)
    .flatMap(({ name, definition }) =>
      definition.kind === 'figure' ? { name, sheet: definition } : [],
    )
  if (sheets.length === 0)
    throw new InputError('The project has no saved figure. Make one of any chart in the workbench.')
  const files = new Map<string, Blob>()
  const stems: string[] = []
  const warnings: string[] = []
  const cited: Content['runs'][] = []
  for (const { name, sheet } of sheets) {
    const stem = freeName(titleToFileName(name), stems, (number) => `-${number}`)
    stems.push(stem)
    try {
      const content = drawSheet(store, sheet)
      warnings.push(...listPanelWarnings(name, content))
      cited.push(content.runs)
      for (const format of formats)
        if (format !== 'bib')
          files.set(`${stem}.${format}`, await exportPanels(content, sheet, name, format))
    } catch (error) {
      throw withContext(name, error)
    }
  }
  const all = { panels: [], runs: cited.flat() }
  if (formats.includes('bib'))
    files.set('methods.bib', await exportPanels(all, sheets[0]!.sheet, '', 'bib'))
  return { files, warnings }
}

export async function zipFiles(files: ReadonlyMap<string, Blob>): Promise<Blob> {
  const entries: Record<string, Uint8Array> = {}
  for (const [name, file] of files) entries[name] = new Uint8Array(await file.arrayBuffer())
  return new Blob([new Uint8Array(zipSync(entries))])
}
