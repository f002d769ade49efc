// Undo and redo. Each screen has a history of its own, which lasts until the page is reloaded.

import { useSyncExternalStore } from 'react'
import { errorMessage } from '../sim/base/errors'
import { refresh } from './queries'
import { showUndoNotice, withdrawOffer } from './undo-notice'

/** Something that the user did, with the way back and forth. */
export interface UndoableChange {
  /** What it did, to follow "Undid: " or "Redid: ". For example, `deleted the figure Energy`. */
  readonly what: string
  /** Throws if it cannot be done, as when another tab has changed the same thing. */
  readonly undo: () => unknown
  readonly redo: () => unknown
  /** Whether a notification says so at once, and offers Undo. Edits that show themselves need none. */
  readonly announce?: boolean
  /** The screen whose history it joins, if that may not be the one shown: a result of `findScreen`. */
  readonly screen?: string
}

export type Direction = 'undo' | 'redo'

/** The changes that can be undone and redone. The last of each list comes next. */
type History = Record<Direction, UndoableChange[]>

const MOST_CHANGES = 200
const OPPOSITE = { undo: 'redo', redo: 'undo' } as const
const WORDS = {
  undo: { past: 'Undid', back: 'Redo' },
  redo: { past: 'Redid', back: 'Undo' },
} as const

const histories = new Map<string, History>()
const listeners = new Set<() => void>()
/** Steps wait for each other, so that keys in quick succession take them in order. */
let lastStep = Promise.resolve()

/** The screen at an address, by default the one shown: the address without its tab. */
export function findScreen(address = location.hash): string {
  const parts = address.split('/').slice(1)
  // A form and a comparison are in a project's address, but are screens of their own.
  const length = parts[0] === 'projects' && ['new', 'compare'].includes(parts[2] ?? '') ? 4 : 2
  return `/${parts.slice(0, length).filter(Boolean).join('/')}`
}

function getHistory(screen = findScreen()): History {
  if (!histories.has(screen)) histories.set(screen, { undo: [], redo: [] })
  return histories.get(screen)!
}

function tellListeners(): void {
  for (const listener of listeners) listener()
}

/** Adds a change to the history of the screen that is shown, for its Undo and Redo. */
export function recordChange(change: UndoableChange): void {
  const { what, announce, screen } = change
  const history = getHistory(screen)
  history.undo = [...history.undo, change].slice(-MOST_CHANGES)
  withdrawOffer(history.redo)
  history.redo = []
  tellListeners()
  if (announce)
    showUndoNotice(what.charAt(0).toUpperCase() + what.slice(1), {
      label: 'Undo',
      subject: change,
      act: () => queueStep('undo', history, change),
    })
}

/** Whether nothing was done or undone on the screen since this change, so that more typing may join it. */
export function isLatestChange(change: UndoableChange): boolean {
  const { undo, redo } = getHistory(change.screen)
  return undo.at(-1) === change && redo.length === 0
}

/** Takes changes out of their histories, as when what they changed is gone. */
export function forgetChanges(changes: readonly UndoableChange[]): void {
  withdrawOffer(changes)
  for (const history of histories.values())
    for (const direction of ['undo', 'redo'] as const)
      history[direction] = history[direction].filter((change) => !changes.includes(change))
  tellListeners()
}

async function takeStep(
  direction: Direction,
  history: History,
  change = history[direction].at(-1),
): Promise<void> {
  if (!change || !history[direction].includes(change))
    return showUndoNotice(`There is nothing to ${direction} on this screen.`)
  try {
    await change[direction]()
  } catch (error) {
    // It stays, to be tried again. Skipping it opens the way to the changes before it.
    const skip = { label: 'Skip it', subject: change, act: () => forgetChanges([change]) }
    return showUndoNotice(
      `Could not ${direction}: ${change.what}. ${errorMessage(error)}`,
      skip,
      'red',
    )
  } finally {
    void refresh()
  }
  const back = OPPOSITE[direction]
  history[direction] = history[direction].filter((other) => other !== change)
  history[back].push(change)
  tellListeners()
  showUndoNotice(`${WORDS[direction].past}: ${change.what}`, {
    label: WORDS[direction].back,
    subject: change,
    act: () => queueStep(back, history, change),
  })
}

function queueStep(direction: Direction, history: History, change?: UndoableChange): void {
  lastStep = lastStep.then(() => takeStep(direction, history, change))
}

/** Undoes or redoes one change of the screen that is shown, and says which. */
export function stepHistory(direction: Direction): void {
  queueStep(direction, getHistory())
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener)
  addEventListener('hashchange', listener)
  return () => {
    listeners.delete(listener)
    removeEventListener('hashchange', listener)
  }
}

/** What the screen's Undo or Redo would take back or do again, if anything. */
export function useNextChange(direction: Direction): string | undefined {
  return useSyncExternalStore(subscribe, () => getHistory()[direction].at(-1)?.what)
}
