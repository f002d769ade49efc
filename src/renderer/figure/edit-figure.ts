// A figure's edits, as changes in the history of its editor.

import { matchPanels } from '../../shared/api/match-panels'
import { mergeEdits, type Side } from '../../shared/api/merge'
import { MOST_PANELS, panelLetter, type Sheet } from '../../shared/api/saved'
import { isSame } from '../../sim/base/same'
import { findChangedField, nameField } from '../editing/field-names'
import { applyEdit, type Edit, reverseEdit } from '../editing/write-change'
import { isLatestChange, recordChange, type UndoableChange } from '../undo'
import type { OpenFigure } from './open-figure'

const TYPED_FIELDS: readonly unknown[] = ['caption', 'valueLabel', 'xLabel', 'yLabel', 'names']

/** The change that more typing in the same field joins. */
let typing:
  { field: string; edit: { before: Sheet; after: Sheet }; change: UndoableChange } | undefined

/** Makes what is typed next a change of its own. */
export function endTyping(): void {
  typing = undefined
}

function describeEdit({ before, after }: Edit<Sheet>): string {
  const places = matchPanels(before.panels, after.panels)
  if (after.panels.length > before.panels.length)
    return `added panel (${panelLetter(after.panels.length - 1)})`
  if (after.panels.length < before.panels.length)
    return `removed panel (${panelLetter(places.indexOf(undefined))})`
  const isMove = places.some((to, from) => to !== from)
  const isWhole = places.every((to, from) => isSame(before.panels[from], after.panels[to ?? -1]))
  return isMove && isWhole
    ? 'moved a panel'
    : `changed ${nameField(findChangedField(before, after))}`
}

/** Makes an edit again, on the figure as it is stored now, and opens the panel that it changes. */
async function replay(figure: OpenFigure, edit: Edit<Sheet>): Promise<void> {
  await figure.synchronise()
  const before = figure.getState().sheet
  const after = applyEdit(edit, before)
  const [field, index = after.panels.length - 1] = findChangedField(before, after)
  figure.show(after)
  if (field === 'panels') figure.reveal(Math.min(Number(index), after.panels.length - 1))
}

function record(figure: OpenFigure, what: string, edit: Edit<Sheet>): UndoableChange {
  const change = {
    what,
    undo: () => replay(figure, reverseEdit(edit)),
    redo: () => replay(figure, edit),
    screen: `/figures/${figure.id}`,
  }
  recordChange(change)
  return change
}

/** Changes some fields of a figure. */
export function editFigure(figure: OpenFigure, fields: Partial<Sheet>): void {
  const before = figure.getState().sheet
  const edit = { before, after: { ...before, ...fields } }
  if (isSame(before, edit.after)) return
  const path = findChangedField(before, edit.after)
  const field = JSON.stringify([figure.id, ...path])
  figure.show(edit.after)
  if (typing?.field === field && isLatestChange(typing.change)) {
    // Another tab's edit may have come in between two keys, and must outlast the undo.
    const earlier = mergeEdits({
      base: typing.edit.after,
      mine: typing.edit.before,
      theirs: before,
    })
    if (earlier.conflicts.length === 0) {
      Object.assign(typing.edit, { before: earlier.value, after: edit.after })
      return
    }
  }
  const what = describeEdit(edit)
  const change = record(figure, what, edit)
  const isTyped = what.startsWith('changed') && TYPED_FIELDS.includes(path[3])
  typing = isTyped ? { field, edit, change } : undefined
}

/** Adds a panel to a figure as it is stored now. */
export async function addPanel(figure: OpenFigure, panel: Sheet['panels'][number]): Promise<void> {
  await figure.synchronise()
  const { panels } = figure.getState().sheet
  if (panels.length >= MOST_PANELS) throw new Error(`A figure may have ${MOST_PANELS} panels.`)
  editFigure(figure, { panels: [...panels, panel] })
  figure.reveal(panels.length)
}

/** Ends a conflict in favour of one side. Undo then gives the other. */
export function resolveConflict(figure: OpenFigure, side: Side): void {
  const edit = {
    before: figure.mergeFor(side === 'mine' ? 'theirs' : 'mine'),
    after: figure.mergeFor(side),
  }
  figure.resolve(side)
  record(figure, side === 'mine' ? 'kept your version' : 'took the other version', edit)
}
