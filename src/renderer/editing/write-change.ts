import { type Conflict, mergeEdits } from '../../shared/api/merge'
import { isStaleWrite } from '../../shared/api/stale-write'
import { isSame } from '../../sim/base/same'
import { findScreen, recordChange } from '../undo'
import { nameField } from './field-names'

/** How often a write is merged and sent again, while others keep getting in before it. */
export const MOST_TRIES = 5

/** A stored thing with fields that the user can change. */
export interface Editable<Fields> {
  readonly read: () => Promise<Fields>
  /** Fails as a stale write unless the fields in `expected` are still stored so. */
  readonly write: (changes: Partial<Fields>, expected: Partial<Fields>) => Promise<void>
}

/** Some fields, before and after they were changed. */
export interface Edit<Fields> {
  readonly before: Fields
  readonly after: Fields
}

/** A change to fields that were also changed elsewhere. Nothing was written. */
export class ConflictError<Fields = unknown> extends Error {
  constructor(
    readonly conflicts: readonly Conflict[],
    readonly theirs: Fields,
  ) {
    const fields = new Set(conflicts.map(({ path }) => nameField(path)))
    super(`Nothing was changed, as a later change to ${[...fields].join(' and ')} would be lost.`)
  }
}

export function reverseEdit<Fields>({ before, after }: Edit<Fields>): Edit<Fields> {
  return { before: after, after: before }
}

/** Makes an edit on what may have changed since, and throws if that would overwrite anything. */
export function applyEdit<Fields>({ before, after }: Edit<Fields>, current: Fields): Fields {
  const { value, conflicts } = mergeEdits({ base: before, mine: after, theirs: current })
  if (conflicts.length > 0) throw new ConflictError(conflicts, current)
  return value
}

function pick<Fields>(fields: Partial<Fields>, keys: readonly (keyof Fields)[]): Partial<Fields> {
  return Object.fromEntries(keys.map((key) => [key, fields[key]])) as Partial<Fields>
}

/** Stores an edit, merged with what was stored meanwhile. Returns what that changed. */
export async function writeEdit<Fields>(
  target: Editable<Fields>,
  edit: Edit<Partial<Fields>>,
): Promise<Edit<Partial<Fields>>> {
  const keys = Object.keys(edit.after) as (keyof Fields)[]
  for (let tries = 1; ; tries++) {
    const stored = pick<Fields>(await target.read(), keys)
    const merged = applyEdit(edit, stored)
    const changed = keys.filter((key) => !isSame(stored[key], merged[key]))
    const written = { before: pick(stored, changed), after: pick(merged, changed) }
    try {
      if (changed.length > 0) await target.write(written.after, written.before)
      return written
    } catch (error) {
      if (!isStaleWrite(error) || tries === MOST_TRIES) throw error
    }
  }
}

/** Stores an edit, says so, and adds it to the history of the screen on which it began. */
export async function writeUndoably<Fields>(
  target: Editable<Fields>,
  edit: Edit<Partial<Fields>>,
  describe: (written: Edit<Partial<Fields>>) => string,
  screen = findScreen(),
): Promise<void> {
  const written = await writeEdit(target, edit)
  if (isSame(written.before, written.after)) return
  recordChange({
    what: describe(written),
    undo: () => writeEdit(target, reverseEdit(written)),
    redo: () => writeEdit(target, written),
    announce: true,
    screen,
  })
}
