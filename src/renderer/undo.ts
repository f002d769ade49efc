import { done } from './changes'

/** Something that the user did, with the way back and forth. */
export interface UndoableChange {
  /** What it did, to follow "Undid: " or "Redid: ". For example, `deleted the figure Energy`. */
  readonly what: string
  readonly undo: () => unknown
  readonly redo: () => unknown
  /** Whether a notification says so at once, and offers Undo. Edits that show themselves need none. */
  readonly announce?: boolean
}

/** Adds a change to the history of the screen that is shown, for its Undo and Redo. */
export function recordChange({ what, undo, announce }: UndoableChange): void {
  if (announce) done(what, async () => undo())
}
