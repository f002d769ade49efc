import { AddressDecoder } from './decoder'
import type { BitMatrix } from './matrix'

/** Counts the requests whose bank group is not that of the request before. */
export class GroupChanges {
  private readonly decoder: AddressDecoder
  /** For each t, whether the group changes when the lowest t + 1 address bits all do. */
  private readonly carries: boolean[] = []
  private previous = -1
  private count = 0

  constructor(private readonly matrix: BitMatrix) {
    this.decoder = new AddressDecoder(matrix)
    for (let span = 2; span <= this.decoder.capacity; span *= 2) {
      this.carries.push(this.decodeGroup(span - 1) !== 0)
    }
  }

  see(burst: number): void {
    const group = this.decodeGroup(burst)
    if (this.previous >= 0 && group !== this.previous) this.count++
    this.previous = group
  }

  /** Consecutive bursts. A step onto an odd multiple of 2^t changes the lowest t + 1 bits. */
  seeRun(start: number, end: number): void {
    this.see(start)
    for (let bit = 0, first = start, last = end - 1; first < last; bit++) {
      const multiples = last - first
      first = Math.floor(first / 2)
      last = Math.floor(last / 2)
      if (this.carries[bit]) this.count += multiples - (last - first)
    }
    if (end - start > 1) this.previous = this.decodeGroup(end - 1)
  }

  /** The count starts again from 0, and the last group is remembered. */
  take(): number {
    const { count } = this
    this.count = 0
    return count
  }

  /** Numbered through channels and ranks. */
  private decodeGroup(burst: number): number {
    this.decoder.decode(burst)
    return this.decoder.bank >> this.matrix.bank.length
  }
}
