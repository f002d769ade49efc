import { InputError } from '../../base/errors'
import { product } from '../../base/math'
import { axisOf, constantOf, type OnnxNode, type Value } from './node'

type Operator = (node: OnnxNode) => Value

function vector(ints: readonly number[]): Value {
  return { dims: [ints.length], ints }
}

function withDims(value: Value, dims: readonly number[]): Value {
  if (!dims.every(Number.isInteger) || product(dims) !== product(value.dims)) {
    throw new InputError(`[${value.dims.join(', ')}] cannot be reshaped to [${dims.join(', ')}].`)
  }
  return { ...value, dims }
}

/** The elements of a constant of at most one axis; `what` names the operation for the refusal. */
function shapeInts(value: Value, what: string): readonly number[] {
  if (!value.ints || value.dims.length > 1) {
    throw new InputError(`Bankwise can ${what} shapes, but not feature maps or weights.`)
  }
  return value.ints
}

/** Operators that give another view of the same elements. */
export const VIEWS: Record<string, Operator> = {
  Reshape(node) {
    const input = node.operand(0)
    const keepZero = node.int('allowzero', 0) === 1
    const wanted = (node.intsFrom('shape', 1) ?? []).map((size, axis) =>
      size === 0 && !keepZero ? (input.dims[axis] ?? 0) : size,
    )
    const rest = product(input.dims) / product(wanted.filter((size) => size !== -1))
    return withDims(
      input,
      wanted.map((size) => (size === -1 ? rest : size)),
    )
  },
  Flatten(node) {
    const input = node.operand(0)
    const axis = node.int('axis', 1)
    return withDims(input, [product(input.dims.slice(0, axis)), product(input.dims.slice(axis))])
  },
  Squeeze(node) {
    const input = node.operand(0)
    const axes = node.intsFrom('axes', 1)?.map((axis) => axisOf(axis, input.dims.length))
    return withDims(
      input,
      input.dims.filter((size, axis) => (axes ? !axes.includes(axis) : size !== 1)),
    )
  },
  Unsqueeze(node) {
    const input = node.operand(0)
    const axes = node.intsFrom('axes', 1) ?? []
    const dims = [...input.dims]
    const added = axes.map((axis) => axisOf(axis, dims.length + axes.length))
    for (const axis of added.sort((a, b) => a - b)) dims.splice(axis, 0, 1)
    return withDims(input, dims)
  },
  Transpose(node) {
    const input = node.operand(0)
    const order = node.ints('perm') ?? [...input.dims.keys()].reverse()
    const dims = order.map((axis) => input.dims[axisOf(axis, input.dims.length)]!)
    return { ...withDims(input, dims), ints: undefined, transposed: true }
  },
}

/** Operators whose result is known before the network runs: constants, and sums on shapes. */
export const CONSTANTS: Record<string, Operator> = {
  Constant(node) {
    const tensor = node.attribute('value')?.t
    if (tensor) return constantOf(tensor)
    if (node.attribute('value_int')) return { dims: [], ints: [node.int('value_int', 0)] }
    const floats = node.attribute('value_floats')?.floats
    const ints = node.ints('value_ints')
    return ints ? vector(ints) : { dims: floats ? [floats.length] : [] }
  },
  ConstantOfShape: (node) => ({ dims: node.intsFrom('shape', 0) ?? [] }),
  Shape(node) {
    const { dims } = node.operand(0)
    return vector(dims.slice(node.int('start', 0), node.int('end', dims.length)))
  },
  Gather(node) {
    const data = shapeInts(node.operand(0), 'index')
    const indices = node.operand(1)
    const ints = shapeInts(indices, 'index').map((index) => data[axisOf(index, data.length)]!)
    return { dims: indices.dims, ints }
  },
  Concat: (node) => vector(node.operands.flatMap((value) => shapeInts(value, 'concatenate'))),
}
