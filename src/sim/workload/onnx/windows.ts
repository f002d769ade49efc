import { InputError } from '../../base/errors'
import { ceilDiv } from '../../base/math'
import type { Windows } from '../builder'
import { POINT_WINDOW, reachOf, type Window } from '../network'
import type { OnnxNode } from './node'

/** The windows of a Conv or a pool over one or two spatial axes of these sizes. */
export function windowsOf(
  node: OnnxNode,
  sizes: readonly number[],
  kernels: readonly number[],
): Windows {
  if (kernels.length !== sizes.length) {
    throw new InputError(`Its kernel has ${kernels.length} axes and its input ${sizes.length}.`)
  }
  const windows = sizes.map((size, axis) => {
    const move = {
      kernel: kernels[axis]!,
      stride: node.ints('strides')?.[axis] ?? 1,
      dilation: node.ints('dilations')?.[axis] ?? 1,
    }
    const window = { ...move, ...paddingOf(node, move, size, axis, sizes.length) }
    return node.int('ceil_mode', 0) === 1 ? roundedUp(window, size) : window
  })
  return { vertical: windows.at(-2) ?? POINT_WINDOW, horizontal: windows.at(-1)! }
}

function paddingOf(
  node: OnnxNode,
  move: Pick<Window, 'kernel' | 'stride' | 'dilation'>,
  size: number,
  axis: number,
  axes: number,
): Pick<Window, 'padBefore' | 'padAfter'> {
  const mode = node.string('auto_pad')
  if (mode === 'SAME_UPPER' || mode === 'SAME_LOWER') {
    const total = Math.max(0, (ceilDiv(size, move.stride) - 1) * move.stride + reachOf(move) - size)
    const padBefore = mode === 'SAME_UPPER' ? Math.floor(total / 2) : Math.ceil(total / 2)
    return { padBefore, padAfter: total - padBefore }
  }
  const pads = mode === 'VALID' ? undefined : node.ints('pads')
  return { padBefore: pads?.[axis] ?? 0, padAfter: pads?.[axis + axes] ?? 0 }
}

/** `ceil_mode` adds a last, partial window, unless that would start in the padding. */
function roundedUp(window: Window, size: number): Window {
  const { stride, padBefore, padAfter } = window
  const lastStart = ceilDiv(size + padBefore + padAfter - reachOf(window), stride) * stride
  if (lastStart >= size + padBefore) return window
  return { ...window, padAfter: Math.max(padAfter, lastStart + reachOf(window) - size - padBefore) }
}
