import type { Saved } from '../../shared/api/saved'
import type { Plot } from '../../shared/compare/plot'
import { editSaved } from '../editing/targets'
import { ConflictError, type Edit, reverseEdit, writeEdit } from '../editing/write-change'
import { recordChange } from '../undo'
import { holdSettings } from './useChartSettings'

/** Stores the chart's settings in a saved view, and adds that to the view's history. */
export async function saveView({ id, name, definition }: Saved, plot: Plot): Promise<void> {
  if (definition.kind !== 'view') return
  const screen = `/views/${id}`
  const write = async (edit: Edit<Plot>): Promise<void> => {
    await writeEdit(editSaved(id), {
      before: { definition: { ...definition, plot: edit.before } },
      after: { definition: { ...definition, plot: edit.after } },
    })
  }
  const edit = { before: definition.plot, after: plot }
  try {
    await write(edit)
  } catch (error) {
    // The screen shows a conflict itself, once it has read the view again.
    if (error instanceof ConflictError) return
    throw error
  }
  recordChange({
    what: `saved the view ${name}`,
    // Undoing a save leaves the chart as it is, with its settings unsaved again.
    async undo() {
      const showAgain = holdSettings(screen)
      await write(reverseEdit(edit))
      showAgain(edit.before)
    },
    redo: () => write(edit),
    announce: true,
    screen,
  })
}
