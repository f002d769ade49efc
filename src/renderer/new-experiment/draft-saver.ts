import type { DraftId, StoredDraft } from '../../shared/api/contracts/drafts'
import { isStaleWrite } from '../../shared/api/stale-write'
import { errorMessage } from '../../sim/base/errors'
import { api, disconnected } from '../api'
import { queries } from '../queries'
import type { DraftDocument } from './draft-document'
import { createDraftKey } from './draft-keys'
import { forgetUnconfirmed, keepUnconfirmed, readUnconfirmed } from './unconfirmed'

export interface SaveState {
  /** Whether the database has this draft. One that was never changed is not stored. */
  readonly isStored: boolean
  /** Why the last text could not be stored. */
  readonly failure?: string | undefined
  /** Set while another tab's text is in this draft's place. This tab's is then stored under `ownKey`. */
  readonly conflict?: { readonly theirs: string; readonly ownKey: string } | undefined
}

const stopped = disconnected.then(() => new Error('Bankwise has stopped.'))

/** Stores each change of a draft's text at once, and never over a text that this page has not seen. */
export class DraftSaver {
  private state: SaveState = { isStored: false }
  private readonly listeners = new Set<() => void>()
  private readonly writer = crypto.randomUUID()
  /** The stored text that this page saw last. */
  private base: string | null = null
  /** The last write, which ends after all earlier ones. */
  private writing: Promise<void> = Promise.resolve()
  private isPaused = false

  constructor(
    private readonly id: DraftId,
    private readonly document: DraftDocument,
  ) {
    document.subscribe(() => this.isPaused || this.save())
  }

  readonly read = (): SaveState => this.state

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener)
    return () => this.listeners.delete(listener)
  }

  /** Shows what is stored, or else `start`. Keystrokes that never reached the server come first. */
  async open(start: () => Promise<string>): Promise<void> {
    await this.writing
    if (this.state.failure) return this.save()
    const stored = await api.drafts.get(this.id)
    const unconfirmed = readUnconfirmed(this.id)
    this.base = stored?.text ?? null
    this.update({ isStored: stored !== null })
    this.showUnsaved(unconfirmed?.text ?? stored?.text ?? (await start()))
    if (!unconfirmed) return
    if (stored?.writer !== unconfirmed.writer) this.base = unconfirmed.base
    this.save()
  }

  /** Stores the text as it is now. */
  readonly save = (): void => {
    const { text } = this.document.read()
    const write = { text, base: this.base, writer: this.writer }
    keepUnconfirmed(this.id, write)
    const { conflict } = this.state
    const sent = api.drafts.save({ ...this.id, ...write, key: conflict?.ownKey ?? this.id.key })
    const confirmed = sent.then(() => undefined).catch((error: unknown) => error)
    const writing = Promise.race([confirmed, stopped]).then(async (error) => {
      if (!error && !conflict) this.base = text
      // Only the last write's outcome says whether the text is stored.
      if (writing !== this.writing) return
      if (isStaleWrite(error)) return this.setAside()
      if (!error) forgetUnconfirmed(this.id, this.writer)
      const isStored = this.state.isStored || !error
      this.update({ conflict, isStored, failure: error ? errorMessage(error) : undefined })
    })
    this.writing = writing
  }

  /** Ends a conflict. The version that is not chosen stays, as a draft of its own. */
  async resolve(choice: 'mine' | 'theirs'): Promise<void> {
    const { conflict } = this.state
    if (!conflict) return
    await this.writing
    // The other tab may have gone on since.
    const theirs = (await api.drafts.get(this.id))?.text ?? conflict.theirs
    this.base = theirs
    const aside = { projectId: this.id.projectId, key: conflict.ownKey, writer: this.writer }
    this.update({ isStored: true })
    if (choice === 'theirs')
      return this.document.edit({ what: "took the other tab's version" }, theirs)
    this.save()
    await api.drafts.save({ ...aside, text: theirs, base: null })
  }

  /** Removes the stored draft, unless this tab or another has changed it from `text`. */
  async remove(text: string): Promise<void> {
    await this.writing
    if (this.document.read().text !== text) return
    const key = this.state.conflict?.ownKey ?? this.id.key
    await api.drafts.discard({ ...this.id, key, text })
    forgetUnconfirmed(this.id, this.writer)
    this.base = null
    this.update({ isStored: false })
  }

  private showUnsaved(text: string): void {
    this.isPaused = true
    this.document.show(text)
    this.isPaused = false
  }

  /** Goes on in a draft of its own, so that both texts are stored while the user chooses. */
  private async setAside(): Promise<void> {
    const theirs: StoredDraft | null = await api.drafts.get(this.id).catch(() => null)
    if (theirs && !this.state.conflict) {
      const conflict = { theirs: theirs.text, ownKey: createDraftKey('version') }
      this.update({ isStored: true, conflict })
    }
    this.save()
  }

  private update(state: SaveState): void {
    const { isStored, failure, conflict } = this.state
    if (isStored === state.isStored && failure === state.failure && conflict === state.conflict)
      return
    this.state = state
    for (const listener of this.listeners) listener()
    void queries.invalidateQueries({ queryKey: ['drafts'] })
  }
}
