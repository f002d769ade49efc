import { InputError } from '../../sim/base/errors'
import type { UndoableChange } from '../undo'
import { type Action, type Change, type Draft, draftIn, NEW_EXPERIMENT, textWith } from './draft'

/** A draft at one moment. All else is derived from `text`. */
export interface DraftState {
  readonly text: string
  /** What the form shows: the fields of the last text that could be parsed. */
  readonly draft: Draft
  /** Whether the current text cannot be parsed. The form is then disabled. */
  readonly broken: boolean
}

/** A change of the text. `after` moves on while typing continues. */
interface Step {
  readonly what: string
  readonly before: string
  after: string
}

function parseState(text: string, last?: Draft): DraftState {
  const draft = draftIn(text)
  return { text, draft: draft ?? last ?? draftIn(NEW_EXPERIMENT)!, broken: !draft }
}

/** The text of an experiment being written. The form and the YAML editor read it here, and change it only here. */
export class DraftDocument {
  private state: DraftState
  private typing: Step | undefined
  private readonly listeners = new Set<() => void>()

  constructor(
    text: string,
    private readonly record: (change: UndoableChange) => void,
  ) {
    this.state = parseState(text)
  }

  readonly read = (): DraftState => this.state

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener)
    return () => this.listeners.delete(listener)
  }

  /** A change in the form. */
  readonly change: Change = (action, make) => {
    const { text, draft, broken } = this.state
    if (broken) throw new InputError('The YAML cannot be read. Put it right, and try again.')
    this.edit(action, textWith(text, make(draft)))
  }

  /** A change in the YAML editor. It is in the history too, so that undoing an earlier one never skips it. */
  readonly type = (text: string): void => {
    this.edit({ what: 'edited the YAML', isTyping: true }, text)
  }

  /** Makes the next keystroke a change of its own. */
  readonly endTyping = (): void => {
    this.typing = undefined
  }

  /** Replaces the text as a change that can be undone. */
  edit({ what, isTyping }: Action, text: string, announce = false): void {
    const before = this.state.text
    if (text === before) return
    const continued = isTyping && this.typing?.what === what ? this.typing : undefined
    const step = continued ?? { what, before, after: text }
    step.after = text
    this.show(text)
    this.typing = isTyping ? step : undefined
    if (continued) return
    this.record({
      what,
      announce,
      undo: () => this.move(step.after, step.before),
      redo: () => this.move(step.before, step.after),
    })
  }

  /** Replaces the text, and leaves the history alone. */
  show(text: string): void {
    this.typing = undefined
    if (text === this.state.text) return
    this.state = parseState(text, this.state.draft)
    for (const listener of this.listeners) listener()
  }

  private move(from: string, to: string): void {
    if (this.state.text !== from)
      throw new InputError('The draft has changed since then, so it stays as it is.')
    this.show(to)
  }
}
