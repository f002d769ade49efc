// A figure's edits that are not stored yet, kept by the page so that a reload finds them.

import { z } from 'zod'
import { SHEET } from '../../shared/api/saved'
import { isDesktop } from '../api'

const UNSAVED = z.object({
  /** What was stored when the edits began. */
  base: SHEET,
  mine: SHEET,
  /** The last write, which may have arrived though its answer did not. */
  sent: SHEET.optional(),
})
export type Unsaved = z.infer<typeof UNSAVED>

/** Each tab of a browser has its own. The desktop's one window keeps them past quitting too. */
const getStorage = (): Storage => (isDesktop ? localStorage : sessionStorage)
const toKey = (id: string): string => `unsaved figure ${id}`

const unsavedIds = new Set<string>()

// A closed tab's storage is gone, so the browser asks first. Electron would refuse to close without a word.
addEventListener('beforeunload', (event) => {
  if (unsavedIds.size > 0 && !isDesktop) event.preventDefault()
})

export function readUnsaved(id: string): Unsaved | undefined {
  try {
    return UNSAVED.safeParse(JSON.parse(getStorage().getItem(toKey(id)) ?? 'null')).data
  } catch {
    return undefined
  }
}

export function keepUnsaved(id: string, unsaved: Unsaved | undefined): void {
  if (unsaved) unsavedIds.add(id)
  else unsavedIds.delete(id)
  try {
    getStorage().removeItem(toKey(id))
    if (unsaved) getStorage().setItem(toKey(id), JSON.stringify(unsaved))
  } catch {
    // The storage is full or forbidden. The edits are still sent, and leaving still asks.
  }
}
