// The three-way merge of what two tabs made of one figure, view, or set of labels.

import { isSame, listKeys } from '../../sim/base/same'
import { readOwn, isRecord } from '../../sim/base/schema'
import { matchPanels } from './match-panels'
import { MOST_PANELS, type Sheet } from './saved'

/** Where a field is, such as `['panels', 0, 'edits', 'caption']`. */
export type FieldPath = readonly (string | number)[]

/** A field that both sides changed, each in its own way. */
export interface Conflict {
  readonly path: FieldPath
  readonly mine: unknown
  readonly theirs: unknown
}

export type Side = 'mine' | 'theirs'

/** A value as both sides found it, and as each left it. */
export interface Versions<T> {
  readonly base: T
  readonly mine: T
  readonly theirs: T
}

type Panels = Sheet['panels']
type Resolve = (conflict: Conflict) => unknown

/** The lists whose items are added and removed one by one, and whose order means nothing. */
const SETS: readonly unknown[] = ['tags', 'hidden']

/** Combines the edits of both sides. A field that is in conflict gets the value of the `preferred` one. */
export function mergeEdits<T>(
  versions: Versions<T>,
  preferred: Side = 'mine',
): { value: T; conflicts: Conflict[] } {
  const conflicts: Conflict[] = []
  const value = mergeValue(versions, [], (conflict) => {
    conflicts.push(conflict)
    return conflict[preferred]
  })
  return { value: value as T, conflicts }
}

function areAll<T>(
  versions: Versions<unknown>,
  isKind: (value: unknown) => value is T,
): versions is Versions<T | undefined> {
  return Object.values(versions).every((value) => value === undefined || isKind(value))
}

const isList = (value: unknown): value is unknown[] => Array.isArray(value)

function mergeValue(versions: Versions<unknown>, path: FieldPath, resolve: Resolve): unknown {
  const { base, mine, theirs } = versions
  if (isSame(base, mine)) return theirs
  if (isSame(base, theirs) || isSame(mine, theirs)) return mine
  if (areAll(versions, isRecord)) return mergeFields(versions, path, resolve)
  if (areAll(versions, isList)) {
    if (SETS.includes(path.at(-1))) return mergeSets(versions)
    if (path.at(-1) === 'panels') return mergePanels(versions as Versions<Panels>, path, resolve)
  }
  return resolve({ path, mine, theirs })
}

function mergeFields(
  { base, mine, theirs }: Versions<Record<string, unknown> | undefined>,
  path: FieldPath,
  resolve: Resolve,
): object {
  const entries = listKeys(mine, theirs).map((key) => {
    const field = {
      base: readOwn(base, key),
      mine: readOwn(mine, key),
      theirs: readOwn(theirs, key),
    }
    return [key, mergeValue(field, [...path, key], resolve)] as const
  })
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined))
}

function mergeSets({
  base = [],
  mine = [],
  theirs = [],
}: Versions<unknown[] | undefined>): unknown[] {
  return [...new Set([...theirs, ...mine])].filter(
    (item) => !base.includes(item) || (mine.includes(item) && theirs.includes(item)),
  )
}

/** One side's panels in order, by keys. A panel of the base has its index there, and a new one its side and place. */
function keyPanels(base: Panels, panels: Panels, side: Side): Map<string, Panels[number]> {
  const places = matchPanels(base, panels)
  return new Map(
    panels.map((panel, at) => [
      places.includes(at) ? String(places.indexOf(at)) : `${side} ${at}`,
      panel,
    ]),
  )
}

/** The keys of both sides: those that they share in the order of the side that moved any, and each other after its neighbour. */
function mergeOrder(mine: string[], theirs: string[], path: FieldPath, resolve: Resolve): string[] {
  const shared = mine.filter((key) => theirs.includes(key))
  const orders = {
    base: shared.toSorted((a, b) => Number(a) - Number(b)),
    mine: shared,
    theirs: theirs.filter((key) => mine.includes(key)),
  }
  const order = [...(mergeValue(orders, [...path, 'order'], resolve) as string[])]
  for (const keys of [mine, theirs]) {
    const lastShared = keys.findLastIndex((key) => shared.includes(key))
    keys.forEach((key, at) => {
      if (order.includes(key)) return
      const place = at > lastShared ? order.length : order.indexOf(keys[at - 1] ?? '') + 1
      order.splice(place, 0, key)
    })
  }
  return order
}

function mergePanels(versions: Versions<Panels>, path: FieldPath, resolve: Resolve): unknown {
  const mine = keyPanels(versions.base, versions.mine, 'mine')
  const theirs = keyPanels(versions.base, versions.theirs, 'theirs')
  const myKeys = [...mine.keys()]
  const panels = mergeOrder(myKeys, [...theirs.keys()], path, resolve).flatMap((key) => {
    const panel = { base: versions.base[Number(key)], mine: mine.get(key), theirs: theirs.get(key) }
    if (!panel.base) return panel.mine ?? panel.theirs
    const place = [...path, panel.mine ? myKeys.indexOf(key) : Number(key)]
    if (panel.mine && panel.theirs) return mergeValue(panel, place, resolve)
    // One side removed it, which holds unless the other edited it.
    if (isSame(panel.base, panel.mine ?? panel.theirs)) return []
    return resolve({ path: place, mine: panel.mine, theirs: panel.theirs }) ?? []
  })
  if (panels.length > 0 && panels.length <= MOST_PANELS) return panels
  return resolve({ path, mine: versions.mine, theirs: versions.theirs })
}
