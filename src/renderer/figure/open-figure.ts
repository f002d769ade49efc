import { matchPanels } from '../../shared/api/match-panels'
import { type Conflict, mergeEdits, type Side } from '../../shared/api/merge'
import type { Sheet } from '../../shared/api/saved'
import { isStaleWrite } from '../../shared/api/stale-write'
import { isSame } from '../../sim/base/same'
import { errorMessage } from '../../sim/base/errors'
import { api } from '../api'
import { say } from '../changes'
import { MOST_TRIES } from '../editing/write-change'
import { queries } from '../queries'
import { keepUnsaved, readUnsaved } from './unsaved'

export interface FigureState {
  /** What the editor shows. */
  readonly sheet: Sheet
  /** The index of the panel that is open in the editor. */
  readonly panel: number
  /** While there are any, nothing is stored. */
  readonly conflicts: readonly Conflict[]
  /** Why the last write failed. */
  readonly error: string | null
}

/**
 * A figure that is being edited in this tab. It stores each edit, one write at a time, and merges in what was stored
 * elsewhere. It outlives its editor, so that writes go on after the user has left, and Undo works on coming back.
 */
export class OpenFigure {
  private state: FigureState
  /** The stored sheet from which the shown one was made. */
  private base: Sheet
  /** The stored sheet, as last seen. It differs from `base` only during a conflict. */
  private theirs: Sheet
  private sent: Sheet | undefined
  private lastTurn = Promise.resolve()
  private readonly listeners = new Set<() => void>()

  constructor(
    readonly id: string,
    stored: Sheet,
  ) {
    const unsaved = readUnsaved(id)
    this.base = unsaved?.base ?? stored
    this.theirs = stored
    this.sent = unsaved?.sent
    const sheet = unsaved?.mine ?? stored
    this.state = { sheet, panel: sheet.panels.length - 1, conflicts: [], error: null }
    this.merge(stored)
  }

  readonly getState = (): FigureState => this.state

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener)
    return () => this.listeners.delete(listener)
  }

  /** Shows a sheet at once, and stores it. */
  show(sheet: Sheet): void {
    this.merge(this.theirs, sheet)
    void this.takeTurn(() => this.push())
  }

  reveal(panel: number): void {
    this.update({ panel })
  }

  /** Takes in what is stored, and stores what is not. A failure is in the state. */
  synchronise(): Promise<void> {
    return this.takeTurn(() => this.pull().then(() => this.push()))
  }

  /** The sheet with both sides' edits, and this side's where they conflict. */
  mergeFor(side: Side): Sheet {
    return mergeEdits({ base: this.base, mine: this.state.sheet, theirs: this.theirs }, side).value
  }

  /** Ends a conflict. */
  resolve(side: Side): void {
    const sheet = this.mergeFor(side)
    this.base = this.theirs
    this.show(sheet)
  }

  /** Reads and writes take turns, so that an old answer never follows a newer one. */
  private takeTurn(work: () => Promise<void>): Promise<void> {
    this.lastTurn = this.lastTurn.then(async () => {
      const hadTrouble = this.hasTrouble()
      const error = await work().then(() => null, errorMessage)
      this.update({ error })
      if (this.hasTrouble() && !hadTrouble && this.listeners.size === 0)
        say('Your last edit of a figure is not saved yet. Open the figure to see why.', 'red')
    })
    return this.lastTurn
  }

  private hasTrouble(): boolean {
    return this.state.error !== null || this.state.conflicts.length > 0
  }

  private async pull(): Promise<void> {
    const { definition } = await api.saved.get({ id: this.id })
    if (definition.kind !== 'figure') throw new Error('It is no longer a figure.')
    this.merge(definition)
  }

  private async push(): Promise<void> {
    let tries = 0
    while (this.state.conflicts.length === 0 && !isSame(this.base, this.state.sheet)) {
      const definition = this.state.sheet
      this.sent = definition
      this.update({})
      try {
        const expected = { definition: this.base }
        await api.saved.update({ id: this.id, changes: { definition }, expected })
        this.merge(definition)
        void queries.invalidateQueries({ queryKey: ['saved', 'of'] })
      } catch (error) {
        if (!isStaleWrite(error)) throw error
        this.sent = undefined
        if (++tries === MOST_TRIES) throw error
        await this.pull()
      }
    }
  }

  private merge(theirs: Sheet, mine = this.state.sheet): void {
    // This tab's own write is no change from elsewhere.
    if (isSame(theirs, this.sent)) {
      this.base = theirs
      this.sent = undefined
    }
    this.theirs = theirs
    const { value, conflicts } = mergeEdits({ base: this.base, mine, theirs })
    if (conflicts.length === 0) this.base = theirs
    const sheet = conflicts.length > 0 || isSame(value, mine) ? mine : value
    // The open panel stays open when another tab moves it.
    const { panel } = this.state
    const moved = sheet === mine ? undefined : matchPanels(mine.panels, sheet.panels)[panel]
    this.update({ sheet, panel: moved ?? Math.min(panel, sheet.panels.length - 1), conflicts })
  }

  private update(changes: Partial<FigureState>): void {
    this.state = { ...this.state, ...changes }
    const { base, sent } = this
    const mine = this.state.sheet
    keepUnsaved(this.id, isSame(base, mine) && !sent ? undefined : { base, mine, sent })
    for (const listener of this.listeners) listener()
  }
}

const opened = new Map<string, OpenFigure>()

/** The one `OpenFigure` of this id. `stored` is used only if there is none yet. */
export function openFigure(id: string, stored: Sheet): OpenFigure {
  if (!opened.has(id)) opened.set(id, new OpenFigure(id, stored))
  return opened.get(id)!
}
