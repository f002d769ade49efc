import { useEffect, useState } from 'react'
import { type Change, type Draft, draftIn, NEW_EXPERIMENT, textWith } from './draft'

/** What was typed for each project stays while the user looks elsewhere. */
export const unsent = new Map<string, string>()

/** The text is the experiment, and the form a view of it. */
interface State {
  readonly text: string
  /** What the form shows: the fields of the last text that could be parsed. */
  readonly draft: Draft
  /** Whether the current text cannot be parsed. */
  readonly broken: boolean
  /** Whether the panel of workloads waits for one more, or shows the last. */
  readonly adding: boolean
}

function parseState(text: string, before?: State): State {
  const draft = draftIn(text)
  return {
    text,
    draft: draft ?? before?.draft ?? draftIn(NEW_EXPERIMENT)!,
    broken: !draft,
    adding: before?.adding ?? false,
  }
}

function applyChanges(state: State, changes: Partial<Draft>): State {
  return state.broken ? state : parseState(textWith(state.text, changes), state)
}

export interface DraftEditor extends Omit<State, 'adding'> {
  /** The workload that its panel shows, or `null` while that waits for one. */
  readonly workload: string | null
  readonly change: Change
  readonly setText: (text: string) => void
  /** Replaces the workload that is shown. With `null`, the panel waits for another in its place. */
  readonly setWorkload: (workload: string | null) => void
  /** Keeps the workloads chosen so far, and waits for one more. */
  readonly addWorkload: () => void
}

/** The experiment being written, which the form and the YAML both edit. */
export function useDraft(projectId: string, firstText: string): DraftEditor {
  const [{ text, draft, broken, adding }, setState] = useState(() => parseState(firstText))
  useEffect(() => void unsent.set(projectId, text), [projectId, text])
  const workload = adding ? null : (draft.workloads.at(-1) ?? null)
  const setWorkload = (chosen: string | null): void =>
    setState((state) => {
      const others = state.adding ? state.draft.workloads : state.draft.workloads.slice(0, -1)
      return {
        ...applyChanges(state, { workloads: chosen ? [...others, chosen] : others }),
        adding: !chosen,
      }
    })
  return {
    text,
    draft,
    broken,
    workload,
    change: (make) => setState((state) => applyChanges(state, make(state.draft))),
    setText: (typed) => setState((state) => parseState(typed, state)),
    setWorkload,
    addWorkload: () => setState((state) => ({ ...state, adding: true })),
  }
}
