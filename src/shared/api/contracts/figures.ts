import { oc, type } from '@orpc/contract'
import { z } from 'zod'
import { text } from '../../../sim/base/schema'
import type { Figure } from '../../figure/figure'
import { FIGURE_OPTIONS, FORMATS } from '../../figure/options'
import { DEFINITION, type Saved, SHEET } from '../saved'
import { PROJECT_ID } from './ids'

const saved = z.object({ id: z.string() })

export const FIGURES_CONTRACT = {
  /** Any figure as a file. */
  exportFigure: oc
    .input(z.object({ figure: z.custom<Figure>(), title: z.string(), options: FIGURE_OPTIONS }))
    .output(type<Blob>()),
  figures: {
    export: oc
      .input(
        z.object({
          sheet: SHEET,
          title: z.string(),
          format: z.enum(FORMATS),
          dpi: z.number().min(96).max(600).optional(),
        }),
      )
      .output(type<Blob>()),
    /** All of a project's figures, in every format, as a ZIP file. */
    exportAll: oc.input(PROJECT_ID).output(type<Blob>()),
  },
  /** Views and figures. */
  saved: {
    list: oc
      .input(PROJECT_ID.extend({ withDeleted: z.boolean().optional() }))
      .output(type<Saved[]>()),
    get: oc.input(saved).output(type<Saved>()),
    create: oc
      .input(PROJECT_ID.extend({ name: text(), definition: DEFINITION }))
      .output(type<Saved>()),
    /** With `expected`, it fails as a stale write unless those fields are still stored so. */
    update: oc
      .input(
        saved.extend({
          changes: z
            .object({ name: text(), definition: DEFINITION, deleted: z.boolean() })
            .partial(),
          expected: z
            .object({ name: z.string(), definition: DEFINITION, deleted: z.boolean() })
            .partial()
            .optional(),
        }),
      )
      .output(type<void>()),
  },
}
