import { type ReactNode, useSyncExternalStore } from 'react'

let shown: ReactNode = null
let listener: (() => void) | undefined

function show(dialog: ReactNode): void {
  shown = dialog
  listener?.()
}

/** Shows a dialog apart from the row that opens it, so that what is typed stays if another tab takes the row away. */
export function openDialog(render: (close: () => void) => ReactNode): void {
  show(render(() => show(null)))
}

function subscribe(onChange: () => void): () => void {
  listener = onChange
  return () => (listener = undefined)
}

/** The dialog that `openDialog` has opened, if any. */
export function Dialogs(): ReactNode {
  return useSyncExternalStore(subscribe, () => shown)
}
