import type { Api } from '../../shared/api/contract'
import { FIGURE_FORMATS, type FigureOptions } from '../../shared/figure/options'
import type { Figure } from '../../shared/figure/figure'
import { saveBlob } from '../files/output'
import { pickFormat } from './flags'

export interface FigureFlags extends Partial<Omit<FigureOptions, 'format'>> {
  readonly out?: string
}

type Writer = (api: Api, figure: Figure, title: string) => Promise<void>

/** Refuses a bad --out before any work is done. Without one, there is no writer. */
export function figureWriter({ out, style, columns }: FigureFlags): Writer | undefined {
  if (out === undefined) return undefined
  const options = { format: pickFormat(out, FIGURE_FORMATS), style, columns }
  return async (api, figure, title) => {
    const file = await api.exportFigure({ figure, title, options })
    await saveBlob(out, file)
    console.error(`Wrote ${out}`)
  }
}
