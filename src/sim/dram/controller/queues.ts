import { type DramSystem, writeWatermarks } from '../system'
import type { Request } from './request'

/** The controller's record of a request. Slots are reused, to spare the garbage collector. */
export class Slot implements Request {
  write = false
  bank = 0
  row = 0
  column = 0
  acceptedAt = 0
  /** Whether it has been counted as a row hit, a miss or a conflict. */
  classified = false
}

/** Removes a slot from a list. Unlike `splice`, it allocates nothing. */
function takeOut(list: Slot[], index: number): Slot {
  const slot = list[index]!
  for (let later = index + 1; later < list.length; later++) list[later - 1] = list[later]!
  list.pop()
  return slot
}

/** The requests in a channel's controller. Each list is oldest first. */
export class Queues {
  readonly reads: Slot[] = []
  readonly writes: Slot[] = []
  /** The requests whose ACT has issued. They take no room in the other two. */
  readonly activated: Slot[] = []
  private readonly spare: Slot[] = []
  private readonly watermarks: { high: number; low: number }
  private writing = false

  constructor(private readonly system: DramSystem) {
    this.watermarks = writeWatermarks(system)
  }

  get isEmpty(): boolean {
    return this.reads.length + this.writes.length + this.activated.length === 0
  }

  isFull(write: boolean): boolean {
    const { readQueue, writeQueue } = this.system
    return write ? this.writes.length === writeQueue : this.reads.length === readQueue
  }

  hasWriteTo(bank: number, row: number, column: number): boolean {
    return this.writes.some(
      (other) => other.bank === bank && other.row === row && other.column === column,
    )
  }

  /** Whether a request whose ACT has issued still needs the bank's open row. */
  isActivated(bank: number): boolean {
    return this.activated.some((request) => request.bank === bank)
  }

  add(bank: number, row: number, column: number, write: boolean, cycle: number): void {
    const slot = this.spare.pop() ?? new Slot()
    slot.write = write
    slot.bank = bank
    slot.row = row
    slot.column = column
    slot.acceptedAt = cycle
    slot.classified = false
    const queue = write ? this.writes : this.reads
    queue.push(slot)
  }

  /** Enters or leaves write mode by the watermarks, and returns the queue to serve. */
  chooseQueue(): Slot[] {
    const { high, low } = this.watermarks
    this.writing = this.reads.length === 0 || this.writes.length > (this.writing ? low - 1 : high)
    return this.writing ? this.writes : this.reads
  }

  moveToActivated(queue: Slot[], index: number): void {
    const slot = takeOut(queue, index)
    const older = this.activated.findLastIndex(({ acceptedAt }) => acceptedAt < slot.acceptedAt)
    this.activated.splice(older + 1, 0, slot)
  }

  remove(queue: Slot[], index: number): void {
    this.spare.push(takeOut(queue, index))
  }
}
