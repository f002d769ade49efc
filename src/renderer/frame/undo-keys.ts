import { useHotkeys } from '@mantine/hooks'
import { type Direction, stepHistory } from '../undo'
import { showUndoNotice } from '../undo-notice'

const TEXT_INPUTS = ['text', 'search', 'number', 'url', 'email', 'tel', 'password']

/** Whether the element is typed in, and so has an undo of its own. What is typed in a select only searches it. */
function isTextField(element: Element | null): element is HTMLElement {
  if (element instanceof HTMLInputElement)
    return (
      TEXT_INPUTS.includes(element.type) && !element.matches('[readonly], .mantine-Select-input')
    )
  if (element instanceof HTMLTextAreaElement) return !element.readOnly
  return element instanceof HTMLElement && element.isContentEditable
}

/** A dialog covers the screen, whose changes are then out of sight. */
function stepOutsideField(direction: Direction): void {
  if (document.activeElement?.closest('[aria-modal="true"]'))
    showUndoNotice(`There is nothing to ${direction} in this dialog.`)
  else stepHistory(direction)
}

/** The desktop's Undo and Redo, which do what their keys would. */
export function stepFromMenu(direction: Direction): void {
  const field = document.activeElement
  if (!isTextField(field)) return stepOutsideField(direction)
  // The YAML editor keeps its own history, and takes this event. A plain field's is the browser's.
  const inputType = direction === 'undo' ? 'historyUndo' : 'historyRedo'
  const event = new InputEvent('beforeinput', { inputType, bubbles: true, cancelable: true })
  if (field.dispatchEvent(event)) document.execCommand(direction)
}

/** Binds the keys of Undo and Redo to the screen's history, except in a text field. */
export function useUndoKeys(): void {
  const bind = (keys: string, direction: Direction): Parameters<typeof useHotkeys>[0][number] => [
    keys,
    (event) => {
      if (isTextField(document.activeElement)) return
      event.preventDefault()
      stepOutsideField(direction)
    },
    { preventDefault: false },
  ]
  useHotkeys([bind('mod+Z', 'undo'), bind('mod+shift+Z', 'redo'), bind('mod+Y', 'redo')], [], true)
}
