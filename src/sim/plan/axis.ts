import { ceilDiv, gcd } from '../base/math'
import { windowReach, type Window } from '../workload/network'

/** The indices from `start` up to, not including, `end`. */
export interface Span {
  readonly start: number
  readonly end: number
}

export function spanLength(span: Span): number {
  return span.end - span.start
}

export function tileSpan(extent: number, size: number, index: number, first = size): Span {
  const end = first + index * size
  return { start: index === 0 ? 0 : end - size, end: Math.min(extent, end) }
}

/** The input lengths of all the tiles along one axis. */
export interface WindowTotals {
  readonly sum: number
  /** Counting what neighbours share once. */
  readonly union: number
  readonly largest: number
}

/** How outputs find their inputs: under a window, through a transposed one, or by scaling. */
export type Sampling = 'window' | 'transposed' | 'scaled'

/** Height or width: which inputs a range of outputs reads. Padding is neither stored nor fetched. */
export class SpatialAxis {
  /** Outputs this far apart use the same taps. */
  readonly phases: number
  /** The most taps that add to one output. */
  readonly tapsPerOutput: number
  private readonly totalsBySize = new Map<number | string, WindowTotals>()
  private needed: number | undefined

  constructor(
    readonly inputs: number,
    readonly outputs: number,
    readonly window: Window,
    readonly sampling: Sampling = 'window',
    /** Where that is not what the window implies. */
    tapsPerOutput?: number,
  ) {
    const { kernel, stride, dilation } = window
    this.phases = sampling === 'transposed' ? stride : 1
    this.tapsPerOutput = tapsPerOutput ?? ceilDiv(kernel, this.phases / gcd(this.phases, dilation))
  }

  /** From the first tap of a tile to its last, gaps of a long stride included. */
  inputSpan(size: number, index: number, first = size): Span {
    const { start, end } = tileSpan(this.outputs, size, index, first)
    const clip = (at: number): number => Math.min(this.inputs, Math.max(0, at))
    return { start: clip(this.firstInput(start)), end: clip(this.lastInput(end - 1) + 1) }
  }

  /** The part of a tile's input that the tile before it did not read. */
  freshSpan(size: number, index: number, first = size): Span {
    const span = this.inputSpan(size, index, first)
    if (index === 0) return span
    return {
      start: Math.max(span.start, this.inputSpan(size, index - 1, first).end),
      end: span.end,
    }
  }

  totals(size: number, first = size): WindowTotals {
    const key = first === size ? size : `${size} ${first}`
    let totals = this.totalsBySize.get(key)
    if (!totals) {
      let sum = 0
      let union = 0
      let largest = 0
      for (let index = 0; index === 0 || first + (index - 1) * size < this.outputs; index++) {
        const length = spanLength(this.inputSpan(size, index, first))
        sum += length
        union += spanLength(this.freshSpan(size, index, first))
        largest = Math.max(largest, length)
      }
      totals = { sum, union, largest }
      this.totalsBySize.set(key, totals)
    }
    return totals
  }

  /** The inputs that some tap reads. */
  neededInputs(): number {
    const { inputs, outputs, window, sampling } = this
    if (this.needed !== undefined) return this.needed
    if (window.dilation === 1) return (this.needed = this.totals(1).union)
    const { kernel, stride, dilation, padBefore } = window
    /** The taps of the window at `start` that fall on indices from 0 up to `size`. */
    const tapsWithin = (start: number, size: number): Span => ({
      start: Math.max(0, Math.ceil(-start / dilation)),
      end: Math.min(kernel, Math.ceil((size - start) / dilation)),
    })
    let needed = 0
    if (sampling === 'transposed') {
      for (let input = 0; input < inputs; input++) {
        if (spanLength(tapsWithin(input * stride - padBefore, outputs)) > 0) needed++
      }
    } else {
      // The taps from each input on, in the longest run of them that reaches it.
      const run = new Int32Array(inputs)
      for (let output = 0; output < outputs; output++) {
        const start = output * stride - padBefore
        const taps = tapsWithin(start, inputs)
        const first = start + taps.start * dilation
        if (spanLength(taps) > 0) run[first] = Math.max(run[first]!, spanLength(taps))
      }
      for (let input = 0; input < inputs; input++) {
        if (input >= dilation) run[input] = Math.max(run[input]!, run[input - dilation]! - 1)
        if (run[input]! > 0) needed++
      }
    }
    return (this.needed = needed)
  }

  private firstInput(output: number): number {
    const { kernel, stride, padBefore } = this.window
    switch (this.sampling) {
      case 'window':
        return output * stride - padBefore
      case 'transposed':
        return Math.ceil((output + padBefore - windowReach(this.window) + 1) / stride)
      case 'scaled':
        // The taps lie around the output's centre.
        return Math.floor(((output + 0.5) * this.inputs) / this.outputs - (kernel - 1) / 2)
    }
  }

  private lastInput(output: number): number {
    return this.sampling === 'transposed'
      ? Math.floor((output + this.window.padBefore) / this.window.stride)
      : this.firstInput(output) + windowReach(this.window) - 1
  }
}
