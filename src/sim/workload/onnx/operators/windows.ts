import { InputError } from '../../../base/errors'
import { ceilDiv } from '../../../base/math'
import { roundedUp, type Windows } from '../../builder'
import { POINT_WINDOW, windowReach, type Window } from '../../network'
import type { OnnxNode } from '../node'
import type { Padding } from '../value'

type Move = Pick<Window, 'kernel' | 'stride' | 'dilation'>
type Pads = Pick<Window, 'padBefore' | 'padAfter'>

/** One spatial axis of a Conv or a pool, by the node's attributes. */
class Axis {
  readonly move: Move
  private readonly mode: string

  constructor(
    private readonly node: OnnxNode,
    private readonly index: number,
    private readonly rank: number,
    kernel: number,
  ) {
    this.move = { kernel, stride: this.of('strides') ?? 1, dilation: this.of('dilations') ?? 1 }
    this.mode = node.string('auto_pad') || 'NOTSET'
    if (!['NOTSET', 'VALID', 'SAME_UPPER', 'SAME_LOWER'].includes(this.mode)) {
      throw new InputError('Its auto_pad is none of NOTSET, VALID, SAME_UPPER and SAME_LOWER.')
    }
  }

  of(attribute: string): number | undefined {
    return this.list(attribute, this.rank)?.[this.index]
  }

  sliding(size: number): Window {
    const { move, mode } = this
    if (mode.startsWith('SAME')) {
      const span = (ceilDiv(size, move.stride) - 1) * move.stride + windowReach(move)
      return { ...move, ...this.split(Math.max(0, span - size)) }
    }
    const window = { ...move, ...this.given() }
    if (mode === 'VALID' || this.node.int('ceil_mode', 0) === 0) return window
    // `ceil_mode` adds a last, partial window, unless that would start in the padding.
    const longer = roundedUp(window, size)
    return longer.padAfter < windowReach(move) ? longer : window
  }

  transposed(size: number): Window {
    const { move, mode } = this
    const extra = this.of('output_padding') ?? 0
    const wanted =
      this.node.ints('output_shape')?.at(this.index - this.rank) ??
      (mode.startsWith('SAME') ? size * move.stride : undefined)
    const full = (size - 1) * move.stride + windowReach(move) + extra
    const { padBefore, padAfter } = wanted === undefined ? this.given() : this.split(full - wanted)
    return { ...move, padBefore, padAfter: padAfter - extra }
  }

  private given(): Pads {
    const pads = this.mode === 'VALID' ? undefined : this.list('pads', 2 * this.rank)
    return { padBefore: pads?.[this.index] ?? 0, padAfter: pads?.[this.index + this.rank] ?? 0 }
  }

  private split(total: number): Pads {
    const half = this.mode === 'SAME_UPPER' ? Math.floor(total / 2) : Math.ceil(total / 2)
    const padBefore = Math.max(0, half)
    return { padBefore, padAfter: total - padBefore }
  }

  private list(attribute: string, length: number): number[] | undefined {
    const list = this.node.ints(attribute)
    if (!list || list.length === 0 || list.length === length) return list
    throw new InputError(`Its ${attribute} has ${list.length} values, and needs ${length}.`)
  }
}

function overAxes(
  node: OnnxNode,
  sizes: readonly number[],
  kernels: readonly number[],
  window: (axis: Axis, index: number) => Window,
): Windows {
  if (kernels.length !== sizes.length || sizes.length === 0) {
    throw new InputError(`Its kernel has ${kernels.length} axes and its input ${sizes.length}.`)
  }
  const windows = kernels.map((kernel, index) =>
    window(new Axis(node, index, sizes.length, kernel), index),
  )
  return { vertical: windows.at(-2) ?? POINT_WINDOW, horizontal: windows.at(-1)! }
}

/** The windows over one or two axes of these sizes, of which `padding` is that of a Pad node. */
export function slidingWindows(
  node: OnnxNode,
  sizes: readonly number[],
  kernels: readonly number[],
  padding?: Padding,
): Windows {
  return overAxes(node, sizes, kernels, (axis, index) => {
    const window = axis.sliding(sizes[index]!)
    const [before, after] = padding?.[index] ?? [0, 0]
    return { ...window, padBefore: window.padBefore + before, padAfter: window.padAfter + after }
  })
}

export function transposedWindows(
  node: OnnxNode,
  sizes: readonly number[],
  kernels: readonly number[],
): Windows {
  return overAxes(node, sizes, kernels, (axis, index) => axis.transposed(sizes[index]!))
}
