import { reachOf, type Window } from '../workload/network'

/** The indices from `start` up to, not including, `end`. */
export interface Span {
  readonly start: number
  readonly end: number
}

export function lengthOf(span: Span): number {
  return span.end - span.start
}

export function tileSpan(extent: number, size: number, index: number): Span {
  return { start: index * size, end: Math.min(extent, (index + 1) * size) }
}

/** The input lengths of all the tiles along one axis. */
export interface WindowTotals {
  readonly sum: number
  /** Counting what neighbours share once. */
  readonly union: number
  readonly largest: number
}

/** Height or width: which inputs a range of outputs reads. Padding is neither stored nor fetched. */
export class SpatialAxis {
  private readonly totalsBySize = new Map<number, WindowTotals>()

  constructor(
    readonly inputs: number,
    readonly outputs: number,
    readonly window: Window,
  ) {}

  /** From the first tap of a tile to its last, gaps of a long stride included. */
  inputSpan(size: number, index: number): Span {
    const { start, end } = tileSpan(this.outputs, size, index)
    const { stride, padBefore } = this.window
    const clip = (at: number): number => Math.min(this.inputs, Math.max(0, at - padBefore))
    return { start: clip(start * stride), end: clip((end - 1) * stride + reachOf(this.window)) }
  }

  /** The part of a tile's input that the tile before it did not read. */
  freshSpan(size: number, index: number): Span {
    const span = this.inputSpan(size, index)
    if (index === 0) return span
    return { start: Math.max(span.start, this.inputSpan(size, index - 1).end), end: span.end }
  }

  totals(size: number): WindowTotals {
    let totals = this.totalsBySize.get(size)
    if (!totals) {
      let [sum, union, largest] = [0, 0, 0]
      for (let index = 0; index * size < this.outputs; index++) {
        const length = lengthOf(this.inputSpan(size, index))
        sum += length
        union += lengthOf(this.freshSpan(size, index))
        largest = Math.max(largest, length)
      }
      totals = { sum, union, largest }
      this.totalsBySize.set(size, totals)
    }
    return totals
  }

  /** The inputs that some tap reads. */
  neededInputs(): number {
    const { kernel, stride, dilation, padBefore } = this.window
    const read = new Uint8Array(this.inputs)
    for (let tap = 0; tap < kernel; tap++) {
      for (let output = 0; output < this.outputs; output++) {
        const at = output * stride + tap * dilation - padBefore
        if (at >= 0 && at < this.inputs) read[at] = 1
      }
    }
    return read.reduce((count, flag) => count + flag, 0)
  }
}
