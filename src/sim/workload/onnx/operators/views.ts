import { InputError } from '../../../base/errors'
import { ceilDiv, product, sum } from '../../../base/math'
import { MAX_RANK, MAX_VIEW_STEPS } from '../../limits'
import { normaliseAxis, broadcastDims } from '../../operand'
import type { OnnxNode, Operator } from '../node'
import { concatValues, reshapeValue, sliceValue, transposeValue } from '../tensors'
import { checkedDims, constant, Feature, listed, type Value } from '../value'
import { expanded } from './elementwise'

function reshaping(
  infer: (node: OnnxNode, dims: readonly number[]) => readonly number[],
): Operator {
  return (node) => {
    const input = node.operand(0)
    return reshapeValue(
      input,
      node.shapeOrDeclared(() => infer(node, input.dims)),
    )
  }
}

function unsqueezed(dims: readonly number[], axes: readonly number[]): number[] {
  const rank = dims.length + axes.length
  if (rank > MAX_RANK) throw new InputError(`A tensor may have ${MAX_RANK} axes at most.`)
  const added = axes.map((axis) => normaliseAxis(axis, rank)).sort((a, b) => a - b)
  return added.reduce((longer, axis) => longer.toSpliced(axis, 0, 1), [...dims])
}

const slice: Operator = (node) => {
  const input = node.operand(0)
  const starts = node.numbers('starts', 1) ?? []
  const ends = node.numbers('ends', 2) ?? []
  const axes = node.numbers('axes', 3) ?? [...starts.keys()]
  const steps = node.numbers('steps', 4) ?? starts.map(() => 1)
  if (
    [ends, axes, steps].some(({ length }) => length !== starts.length) ||
    ![...starts, ...ends, ...steps].every(Number.isInteger) ||
    steps.includes(0)
  ) {
    throw new InputError('It needs a start, an end and a step other than 0 for each axis.')
  }
  return axes.reduce((value, given, index) => {
    const axis = normaliseAxis(given, input.dims.length)
    const size = value.dims[axis]!
    const step = steps[index]!
    const clamp = (at: number, low: number): number =>
      Math.min(Math.max(at < 0 ? at + size : at, low), step < 0 ? size - 1 : size)
    const start = clamp(starts[index]!, 0)
    const count = Math.max(0, ceilDiv(clamp(ends[index]!, step < 0 ? -1 : 0) - start, step))
    return sliceValue(value, axis, { start, step, count })
  }, input)
}

function pieces(input: Value, axis: number, sizes: readonly number[]): Value[] {
  if (
    sum(sizes) !== input.dims[axis] ||
    !sizes.every((size) => Number.isInteger(size) && size >= 0)
  ) {
    throw new InputError(`An axis of ${input.dims[axis]} cannot be split into ${listed(sizes)}.`)
  }
  let end = 0
  return sizes.map((count) =>
    sliceValue(input, axis, { start: (end += count) - count, step: 1, count }),
  )
}

/** Pieces of one size, and a last one of the rest. */
function chunks(size: number, count: number, each: number): number[] {
  if (!(count >= 0 && count <= MAX_VIEW_STEPS)) {
    throw new InputError(`A tensor may be split into ${MAX_VIEW_STEPS} pieces at most.`)
  }
  return Array.from({ length: count }, (_, index) =>
    Math.max(0, Math.min(each, size - index * each)),
  )
}

function concat(node: OnnxNode, parts: readonly Value[]): Value {
  if (parts.length === 0) throw new InputError('It has no inputs.')
  const { dims } = parts.find((part) => product(part.dims) > 0) ?? parts[0]!
  return concatValues(parts, normaliseAxis(node.int('axis', 1), dims.length), node.builder)
}

/** Padding is kept beside the value for a window to take. Any other reader gets it as a constant. */
const pad: Operator = (node) => {
  const input = node.operand(0)
  const amounts = node.numbers(node.attribute('paddings') ? 'paddings' : 'pads', 1) ?? []
  const all = [...input.dims.keys()]
  const axes = node.has(3) ? node.data(3).map((axis) => normaliseAxis(axis, all.length)) : all
  if (amounts.length !== 2 * axes.length || !amounts.every(Number.isInteger)) {
    throw new InputError('It needs two amounts for each axis.')
  }
  const sides = all.map((axis) => {
    const at = axes.indexOf(axis)
    return at < 0 ? [0, 0] : [amounts[at]!, amounts[at + axes.length]!]
  })
  const value = sides.reduce((whole, [before = 0, after = 0], axis) => {
    const start = Math.max(0, -before)
    const count = Math.max(0, whole.dims[axis]! - start - Math.max(0, -after))
    return sliceValue(whole, axis, { start, step: 1, count })
  }, input)
  const padding = sides.map(
    ([before = 0, after = 0]) => [Math.max(0, before), Math.max(0, after)] as const,
  )
  const { dims, feature } = padding.reduce((inner, widths, axis) => {
    const [before, after] = widths.map((width) => constant(inner.dims.with(axis, width)))
    return concatValues([before!, inner, after!], axis, node.builder)
  }, value)
  if (!feature) return constant(dims)
  if (feature === value.feature) return value
  const hints = { unpadded: { value, padding } }
  return { dims, feature: new Feature(() => feature.arrange(), feature.computed, hints, [feature]) }
}

function blocks(
  node: OnnxNode,
): [input: Value, side: number, dims: [number, number, number, number]] {
  const input = node.operand(0)
  if (input.dims.length !== 4) throw new InputError(`Its input ${listed(input.dims)} is no image.`)
  return [input, node.int('blocksize'), input.dims as [number, number, number, number]]
}

export const VIEWS: Record<string, Operator> = {
  Reshape: reshaping((node, dims) => {
    const keepZero = node.int('allowzero', 0) === 1
    const wanted = (node.numbers('shape', 1) ?? []).map((size, axis) =>
      size === 0 && !keepZero ? (dims[axis] ?? 0) : size,
    )
    const rest = product(dims) / product(wanted.filter((size) => size !== -1))
    return Number.isInteger(rest) ? wanted.map((size) => (size === -1 ? rest : size)) : wanted
  }),
  Flatten: reshaping((node, dims) => {
    const axis = node.int('axis', 1)
    return [product(dims.slice(0, axis)), product(dims.slice(axis))]
  }),
  Squeeze: reshaping((node, dims) => {
    const axes = node.numbers('axes', 1)?.map((axis) => normaliseAxis(axis, dims.length))
    return dims.filter((size, axis) => (axes?.length ? !axes.includes(axis) : size !== 1))
  }),
  Unsqueeze: reshaping((node, dims) => unsqueezed(dims, node.numbers('axes', 1) ?? [])),
  Transpose(node) {
    const input = node.operand(0)
    return transposeValue(input, node.ints('perm') ?? [...input.dims.keys()].reverse())
  },
  Slice: slice,
  Split(node) {
    const input = node.operand(0)
    const axis = normaliseAxis(node.int('axis', 0), input.dims.length)
    const size = input.dims[axis]!
    const count = node.proto.output.length
    return pieces(
      input,
      axis,
      node.numbers('split', 1) ?? chunks(size, count, ceilDiv(size, count)),
    )
  },
  Concat: (node) => concat(node, node.operands),
  QLinearConcat: (node) =>
    concat(
      node,
      node.proto.input.flatMap((_, index) => (index % 3 === 2 ? node.operand(index) : [])),
    ),
  Pad: pad,
  Expand(node) {
    const input = node.operand(0)
    const wanted = checkedDims(node.shapeOrDeclared(() => node.data(1)))
    return expanded(node, input, broadcastDims([input.dims, wanted]))
  },
  Tile(node) {
    const input = node.operand(0)
    const repeats = node.data(1)
    if (repeats.length !== input.dims.length)
      throw new InputError('It needs a count for each axis.')
    const apart = reshapeValue(
      input,
      input.dims.flatMap((size) => [1, size]),
    )
    const repeated = expanded(
      node,
      apart,
      input.dims.flatMap((size, axis) => [repeats[axis]!, size]),
    )
    return reshapeValue(
      repeated,
      input.dims.map((size, axis) => size * repeats[axis]!),
    )
  },
  DepthToSpace(node) {
    const [input, side, [batch, depth, height, width]] = blocks(node)
    const channels = depth / side ** 2
    const byChannel = node.string('mode') === 'CRD'
    const split = reshapeValue(input, [
      batch,
      ...(byChannel ? [channels, side, side] : [side, side, channels]),
      height,
      width,
    ])
    const moved = transposeValue(split, byChannel ? [0, 1, 4, 2, 5, 3] : [0, 3, 4, 1, 5, 2])
    return reshapeValue(moved, [batch, channels, height * side, width * side])
  },
  SpaceToDepth(node) {
    const [input, side, [batch, channels, height, width]] = blocks(node)
    const split = reshapeValue(input, [batch, channels, height / side, side, width / side, side])
    const moved = transposeValue(split, [0, 3, 5, 1, 2, 4])
    return reshapeValue(moved, [batch, channels * side ** 2, height / side, width / side])
  },
  SplitToSequence(node) {
    const input = node.operand(0)
    const axis = normaliseAxis(node.int('axis', 0), input.dims.length)
    const size = input.dims[axis]!
    const given = node.has(1) ? node.data(1) : [1]
    const even = !node.has(1) || node.operand(1).dims.length === 0
    const items = pieces(
      input,
      axis,
      even ? chunks(size, ceilDiv(size, given[0]!), given[0]!) : given,
    )
    const drop = !node.has(1) && node.int('keepdims', 1) === 0
    return {
      dims: [],
      items: drop ? items.map((item) => reshapeValue(item, item.dims.toSpliced(axis, 1))) : items,
    }
  },
  SequenceConstruct: (node) => ({ dims: [], items: node.operands }),
  SequenceAt(node) {
    const item = node.operand(0).items?.at(node.data(1)[0] ?? 0)
    if (!item) throw new InputError('Its sequence has no tensor at that position.')
    return item
  },
  ConcatFromSequence(node) {
    const { items = [] } = node.operand(0)
    const stacked = (item: Value): Value =>
      reshapeValue(item, unsqueezed(item.dims, [node.int('axis')]))
    return concat(node, node.int('new_axis', 0) ? items.map(stacked) : items)
  },
}
