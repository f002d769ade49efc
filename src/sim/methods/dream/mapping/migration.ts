import type { Exchange } from '../../../mapping/steering'

/** A rearrangement of the rows. Each row is named by the slot that it has under the baseline. */
export interface Rearrangement {
  /** Where a row belongs under the new mapping (s). */
  findSlot(row: number): number
  /** The row that belongs in a slot. */
  findRow(slot: number): number
  sameBank(a: number, b: number): boolean
}

/**
 * Moves rows to their new slots one at a time, in any order, and back.
 *
 * Each cycle of the rearrangement falls into runs y, s(y), ..., x in which all rows but x have
 * migrated. Those fill the slots from s(y) to x, so x lies in y, where the walk in `locate` ends.
 * Migrating a row joins two runs and undoing one splits a run, so no row is ever lost.
 */
export class Migration {
  /** The rows that are in their new slot (the paper's MT), oldest first. */
  readonly migrated = new Set<number>()
  /** The slots that hold their final owner (ST). */
  readonly settled = new Set<number>()

  constructor(
    private readonly rows: Rearrangement,
    /** Whether a move within a bank is left out, as it cannot remove a conflict. */
    private readonly skipsWithinBank = true,
  ) {}

  locate(row: number): number {
    if (this.migrated.has(row)) return this.rows.findSlot(row)
    let slot = row
    while (this.settled.has(slot)) slot = this.rows.findRow(slot)
    return slot
  }

  /** A row that is already in its new slot needs no exchange. */
  migrate(row: number): Exchange | 'skipped' | undefined {
    if (this.migrated.has(row)) return undefined
    const from = this.locate(row)
    const to = this.rows.findSlot(row)
    if (from !== to && this.skipsWithinBank && this.rows.sameBank(from, to)) return 'skipped'
    this.migrated.add(row)
    this.settled.add(to)
    return from === to ? undefined : [from, to]
  }

  undo(row: number): Exchange | undefined {
    if (!this.migrated.delete(row)) return undefined
    const from = this.rows.findSlot(row)
    this.settled.delete(from)
    const to = this.locate(row)
    return from === to ? undefined : [from, to]
  }
}
