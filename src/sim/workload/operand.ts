import { InputError } from '../base/errors'
import { grouped, product, sum } from '../base/math'
import { MAX_RANK, MAX_VIEW_STEPS } from './limits'
import { describeDims, shapeToDims, type Shape } from './network'
import { around, joined, type Selection, sliced, stepsIn, transposed, type View } from './view'

/** What a layer can read: a view, in a shape. A layer's output is [batch, height, width, channels]. */
export interface Operand {
  readonly view: View
  readonly dims: readonly number[]
}

export function matrixDims(rows: number, columns: number): number[] {
  return [1, rows, 1, columns]
}

/** Axes that are left out have size 1, and a matrix is its rows by its channels. */
export function dimsToShape({ dims }: Pick<Operand, 'dims'>): Shape {
  if (dims.length > 4) {
    throw new InputError(`Its input is ${dims.join(' x ')}. Reshape it to four axes or fewer.`)
  }
  const full = dims.length === 2 ? matrixDims(dims[0]!, dims[1]!) : [1, 1, 1, 1, ...dims].slice(-4)
  return { batch: full[0]!, height: full[1]!, width: full[2]!, channels: full[3]! }
}

export function asImage(operand: Operand): Operand {
  return { view: operand.view, dims: shapeToDims(dimsToShape(operand)) }
}

/** Each image as one row. */
export function flattened(operand: Operand): Operand {
  const { batch, height, width, channels } = dimsToShape(operand)
  return { view: operand.view, dims: matrixDims(batch, height * width * channels) }
}

export function reshape(operand: Operand, dims: readonly number[]): Operand {
  if (dims.length > MAX_RANK) throw new InputError(`A tensor may have ${MAX_RANK} axes at most.`)
  if (product(dims) !== product(operand.dims)) {
    throw new InputError(
      `Its input is ${describeDims(operand.dims)}, which cannot be read as ${describeDims(dims)}.`,
    )
  }
  return { view: operand.view, dims }
}

export function checkOrder(order: readonly number[], rank: number): void {
  if (order.length !== rank || order.toSorted((a, b) => a - b).some((axis, i) => axis !== i)) {
    throw new InputError(`[${order.join(', ')}] must name each axis from 0 to ${rank - 1} once.`)
  }
}

export function transpose({ view, dims }: Operand, order: readonly number[]): Operand {
  checkOrder(order, dims.length)
  return limited(
    transposed(view, dims, order),
    order.map((axis) => dims[axis]!),
  )
}

export function slice({ view, dims }: Operand, axis: number, selection: Selection): Operand {
  const { start, step, count } = selection
  const size = dims[axis]!
  const last = start + (count - 1) * step
  if (count < 1 || step === 0 || Math.min(start, last) < 0 || Math.max(start, last) >= size) {
    throw new InputError(`A slice from index ${start} to ${last} does not fit an axis of ${size}.`)
  }
  return limited(sliced(view, size, around(dims, axis), selection), dims.with(axis, count))
}

/** The shape of a concatenation. */
export function joinedDims(shapes: readonly (readonly number[])[], axis: number): number[] {
  const first = shapes[0]!
  const across = (dims: readonly number[]): string => dims.toSpliced(axis, 1).join()
  const odd = shapes.find((dims) => dims.length !== first.length || across(dims) !== across(first))
  if (odd) {
    throw new InputError(
      `${describeDims(first)} and ${describeDims(odd)} cannot be joined: they may differ only along the joined axis.`,
    )
  }
  return first.with(axis, sum(shapes.map((dims) => dims[axis]!)))
}

export function concat(operands: readonly Operand[], axis: number): Operand {
  const dims = joinedDims(
    operands.map((operand) => operand.dims),
    axis,
  )
  const parts = operands.map((operand) => ({ of: operand.view, size: operand.dims[axis]! }))
  return limited(joined(parts, around(dims, axis)), dims)
}

function limited(view: View, dims: readonly number[]): Operand {
  if (stepsIn(view) > MAX_VIEW_STEPS) {
    throw new InputError(
      `A layer may read through ${grouped(MAX_VIEW_STEPS)} slices, transposes and joined parts at most.`,
    )
  }
  return { view, dims }
}

/** An axis counted from the front. A negative one counts from the back. */
export function normaliseAxis(axis: number, rank: number): number {
  if (!Number.isInteger(axis) || axis < -rank || axis >= rank) {
    throw new InputError(`It names axis ${axis} of a tensor with ${rank} axes.`)
  }
  return axis < 0 ? axis + rank : axis
}

/** The shape to which operands of an element-wise operation stretch, as in NumPy. */
export function broadcastDims(shapes: readonly (readonly number[])[]): number[] {
  const rank = shapes.reduce((most, dims) => Math.max(most, dims.length), 0)
  return Array.from({ length: rank }, (_, axis) => {
    const sizes = new Set(shapes.map((dims) => dims[dims.length - rank + axis] ?? 1))
    sizes.delete(1)
    if (sizes.size > 1) {
      const listed = shapes.slice(0, 4).map(describeDims).join(' and ')
      throw new InputError(`Its inputs differ in shape, and do not broadcast: ${listed}.`)
    }
    return [...sizes][0] ?? 1
  })
}
