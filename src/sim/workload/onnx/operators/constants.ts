import { ceilDiv, product } from '../../../base/math'
import type { Operator } from '../node'
import { constant, readConstant, scalar, vector } from '../value'

const shaped: Operator = (node) => constant(node.ints('shape') ?? [])
const alike: Operator = (node) => constant(node.operand(0).dims)

/** Operators whose result is known before the network runs, or at least does not depend on it. */
export const CONSTANTS: Record<string, Operator> = {
  Constant(node) {
    const tensor = node.attribute('value')?.t
    if (tensor) return readConstant(tensor)
    const sparse = node.attribute('sparse_value')?.sparseTensor
    if (sparse) return constant(sparse.dims.map(Number))
    const int = node.attribute('value_int')
    const float = node.attribute('value_float')
    if (int) return scalar(Number(int.i))
    if (float) return scalar(float.f, false)
    const ints = node.ints('value_ints')
    const floats = node.attribute('value_floats')?.floats
    return ints ? vector(ints) : floats ? vector(floats, false) : constant([])
  },
  ConstantOfShape(node) {
    const tensor = node.attribute('value')?.t
    const { data, integer } = tensor ? readConstant(tensor) : scalar(0, false)
    const fill = data?.[0]
    const dims = node.shapeOrDeclared(() => node.data(0))
    return constant(dims, fill === undefined ? undefined : () => fill, integer)
  },
  Shape(node) {
    const { dims } = node.operand(0)
    return vector(dims.slice(node.int('start', 0), node.int('end', dims.length)))
  },
  Size: (node) => scalar(product(node.operand(0).dims)),
  Range(node) {
    const [start = 0, limit = 0, step = 1] = [0, 1, 2].map((index) => node.data(index)[0])
    const length = Math.max(0, ceilDiv(limit - start, step))
    return constant([length], ([index]) => start + index! * step, node.operand(0).integer)
  },
  EyeLike: alike,
  RandomNormalLike: alike,
  RandomUniformLike: alike,
  RandomNormal: shaped,
  RandomUniform: shaped,
}
