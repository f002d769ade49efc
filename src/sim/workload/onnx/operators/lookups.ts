import { InputError } from '../../../base/errors'
import { normaliseAxis } from '../../operand'
import type { OnnxNode, Operator } from '../node'
import { concatValues, inputValue, reshapeValue, sliceValue } from '../tensors'
import { constant, listed, Unshaped, type Value } from '../value'

/** Elements that are picked by data. Their addresses are unknown, so they count as a new input. */
function lookedUp(node: OnnxNode, dims: readonly number[]): Value {
  const { operands } = node
  if (!operands.some(({ feature }) => feature)) return constant(dims)
  node.model.notes.add(
    'What a lookup gives, such as the rows of an embedding, is read as an input of the network. Its table is not counted among the weights.',
  )
  node.isLookup = true
  return inputValue(node.builder, dims)
}

const gather: Operator = (node) => {
  const input = node.operand(0)
  const indices = node.operand(1)
  const axis = normaliseAxis(node.int('axis', 0), input.dims.length)
  const dims = input.dims.toSpliced(axis, 1, ...indices.dims)
  if (!indices.data?.length || !(input.feature ?? input.data)) return lookedUp(node, dims)
  const size = input.dims[axis]!
  const picks = indices.data.map((index) => {
    if (Number.isInteger(index) && index >= -size && index < size) return (index + size) % size
    throw new InputError(`It reads index ${index} of an axis of ${size}.`)
  })
  const [start = 0, second = start + 1] = picks
  const step = second - start
  const even = step !== 0 && picks.every((pick, index) => pick === start + index * step)
  const parts = even
    ? [sliceValue(input, axis, { start, step, count: picks.length })]
    : picks.map((pick) => sliceValue(input, axis, { start: pick, step: 1, count: 1 }))
  return reshapeValue(concatValues(parts, axis, node.builder), dims)
}

/** An update in place leaves the tensor where it is. */
const scatter: Operator = (node) => {
  const input = node.operand(0)
  return input.feature ? input : lookedUp(node, input.dims)
}

const unshaped: Operator = (node) => {
  throw new Unshaped(`${node.label} gives a shape that depends on the data`)
}

function readInputDims(node: OnnxNode, index: number, rank: number): readonly number[] {
  const { dims } = node.operand(index)
  if (dims.length < rank) throw new InputError(`Its input ${listed(dims)} has too few axes.`)
  return dims
}

export const LOOKUPS: Record<string, Operator> = {
  Gather: gather,
  GatherElements: (node) => lookedUp(node, node.operand(1).dims),
  GatherND(node) {
    const indices = readInputDims(node, 1, 1)
    const rest = node.operand(0).dims.slice(node.int('batch_dims', 0) + indices.at(-1)!)
    return lookedUp(node, [...indices.slice(0, -1), ...rest])
  },
  EmbedLayerNormalization(node) {
    const tokens = readInputDims(node, 0, 2)
    return [
      lookedUp(node, [...tokens, readInputDims(node, 2, 2)[1]!]),
      constant(tokens.slice(0, 1)),
    ]
  },
  GridSample: (node) =>
    lookedUp(node, [
      ...readInputDims(node, 0, 3).slice(0, 2),
      ...readInputDims(node, 1, 3).slice(1, -1),
    ]),
  RoiAlign(node) {
    const size = [node.int('output_height', 1), node.int('output_width', 1)]
    return lookedUp(node, [readInputDims(node, 1, 2)[0]!, readInputDims(node, 0, 4)[1]!, ...size])
  },
  OneHot(node) {
    const { dims } = node.operand(0)
    const axis = normaliseAxis(node.int('axis', -1), dims.length + 1)
    return lookedUp(node, dims.toSpliced(axis, 0, node.data(1)[0] ?? 0))
  },
  TopK(node) {
    const { dims } = node.operand(0)
    const count = node.has(1) ? (node.data(1)[0] ?? 0) : node.int('k')
    const kept = dims.with(normaliseAxis(node.int('axis', -1), dims.length), count)
    return [lookedUp(node, kept), lookedUp(node, kept)]
  },
  Scatter: scatter,
  ScatterElements: scatter,
  ScatterND: scatter,
  TensorScatter: scatter,
  NonZero: unshaped,
  NonMaxSuppression: unshaped,
  Unique: unshaped,
  Compress: unshaped,
}
