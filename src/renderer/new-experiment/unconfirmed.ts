import { z } from 'zod'
import type { DraftId } from '../../shared/api/contracts/drafts'

/**
 * The browser's copy of a write that the server has not confirmed yet. It is made before the
 * keystroke's event ends, so a page that closes at once, or has lost its server, loses nothing.
 */
const UNCONFIRMED = z.object({ text: z.string(), base: z.string().nullable(), writer: z.string() })
type Unconfirmed = z.infer<typeof UNCONFIRMED>

function buildStorageKey({ projectId, key }: DraftId): string {
  return `draft ${projectId} ${key}`
}

export function readUnconfirmed(id: DraftId): Unconfirmed | undefined {
  try {
    return UNCONFIRMED.parse(JSON.parse(localStorage.getItem(buildStorageKey(id)) ?? ''))
  } catch {
    return undefined
  }
}

export function keepUnconfirmed(id: DraftId, write: Unconfirmed): void {
  try {
    localStorage.setItem(buildStorageKey(id), JSON.stringify(write))
  } catch {
    // The text is too large for the browser's storage, and an older one must not stand in for it.
    localStorage.removeItem(buildStorageKey(id))
  }
}

/** Removes the copy if it is this writer's. Another tab's stays. */
export function forgetUnconfirmed(id: DraftId, writer: string): void {
  if (readUnconfirmed(id)?.writer === writer) localStorage.removeItem(buildStorageKey(id))
}
