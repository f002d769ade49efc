import { type ReactNode, useState } from 'react'
import { FIGURE_FORMATS } from '../../shared/figure/options'
import type { Figure } from '../../shared/figure/plot'
import { api } from '../api'
import { ExportButton, ExportDialog } from './ExportDialog'

/** The button and the dialog that save any figure. */
export function FigureExport({
  figure,
  title,
}: {
  readonly figure: Figure
  readonly title: string
}): ReactNode {
  const [open, setOpen] = useState(false)
  return (
    <>
      <ExportButton onClick={() => setOpen(true)} />
      {open && (
        <ExportDialog
          name={title}
          formats={FIGURE_FORMATS}
          render={(options) => api.exportFigure({ figure, title, options })}
          onClose={() => setOpen(false)}
        />
      )}
    </>
  )
}
