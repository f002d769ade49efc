import { TensorProto_DataType as DataType } from 'onnx-buf'
import { InputError } from '../../../base/errors'
import { sum } from '../../../base/math'
import { broadcastDims } from '../../operand'
import type { OnnxNode, Operator } from '../node'
import { reshapeValue } from '../tensors'
import { constant, elementAt, isInteger, type Value } from '../value'
import { withZeroPoint } from '../zero-points'
import { combined } from './elementwise'

type Formula = (terms: number[], node: OnnxNode) => number

const MAX_OPERANDS = 64

function binary(formula: (a: number, b: number) => number | boolean): Formula {
  return ([a = NaN, b = NaN]) => Number(formula(a, b))
}

/** What is needed to follow the arithmetic on shapes. */
const FORMULAS: Record<string, Formula> = {
  Add: sum,
  Sum: sum,
  Sub: binary((a, b) => a - b),
  Mul: binary((a, b) => a * b),
  Div: binary((a, b) => a / b),
  Pow: binary((a, b) => a ** b),
  Mod: ([a = NaN, b = NaN], node) => (node.int('fmod', 0) ? a % b : a - b * Math.floor(a / b)),
  Mean: (terms) => sum(terms) / terms.length,
  Min: (terms) => Math.min(...terms),
  Max: (terms) => Math.max(...terms),
  Equal: binary((a, b) => a === b),
  Less: binary((a, b) => a < b),
  LessOrEqual: binary((a, b) => a <= b),
  Greater: binary((a, b) => a > b),
  GreaterOrEqual: binary((a, b) => a >= b),
  And: binary((a, b) => a && b),
  Or: binary((a, b) => a || b),
  Xor: binary((a, b) => a !== b),
  Where: ([condition, a = NaN, b = NaN]) => (condition ? a : b),
  Not: binary((a) => !a),
  Neg: binary((a) => -a),
  Abs: binary(Math.abs),
  Sign: binary(Math.sign),
  Floor: binary(Math.floor),
  Ceil: binary(Math.ceil),
  // Halves go to the even neighbour.
  Round: binary((a) => (Math.abs(a % 1) === 0.5 ? 2 * Math.round(a / 2) : Math.round(a))),
  Sqrt: binary(Math.sqrt),
  Reciprocal: binary((a) => 1 / a),
  Relu: binary((a) => Math.max(0, a)),
}

/** Before operator set 7, the second operand lines up with the first from `axis` on. */
function aligned(node: OnnxNode, operands: Value[]): Value[] {
  const [first, second] = operands
  if (!first || !second || !node.int('broadcast', 0) || !node.attribute('axis')) return operands
  const missing = first.dims.slice(node.int('axis') + second.dims.length).map(() => 1)
  return [first, reshapeValue(second, [...second.dims, ...missing])]
}

function rounded(value: number, integer: boolean | undefined): number {
  return integer ? Math.trunc(value) + 0 : Math.fround(value)
}

function arithmetic(formula?: Formula, indices?: readonly number[]): Operator {
  return (node) => {
    const operands = aligned(node, indices?.map((index) => node.operand(index)) ?? node.operands)
    if (operands.length === 0 || operands.length > MAX_OPERANDS) {
      throw new InputError(`It must have from 1 to ${MAX_OPERANDS} inputs.`)
    }
    // An activation leaves its input as it is, so that padding still reaches the next window.
    if (operands.length === 1 && operands[0]!.feature) return operands[0]!
    if (!formula || !operands.every(({ data }) => data)) return combined(node, operands)
    const { integer } = node.proto.opType === 'Where' ? operands.at(-1)! : operands[0]!
    const at = (index: readonly number[]): number =>
      rounded(
        formula(
          operands.map((operand) => elementAt(operand, index)),
          node,
        ),
        integer,
      )
    return constant(broadcastDims(operands.map(({ dims }) => dims)), at, integer)
  }
}

function cast(value: Value, type: DataType): Value {
  if (value.feature) return value
  const integer = isInteger(type)
  const convert = (item: number): number =>
    type === DataType.BOOL ? Number(item !== 0) : integer ? rounded(item, true) : item
  // Rounding would make new zeros.
  const stored = integer && !value.integer ? undefined : value.stored
  return { dims: value.dims, data: value.data?.map(convert), integer, stored }
}

const unchanged: Operator = (node) => {
  const input = node.operand(0)
  return input.feature ? input : constant(input.dims)
}

/** Weights keep their zeros through quantisation. */
const requantised: Operator = (node) => {
  const input = node.operand(0)
  return input.feature ? input : { dims: input.dims, stored: withZeroPoint(node, input.stored) }
}

const skipNormalization: Operator = (node) => {
  const total = combined(node, [node.operand(0), node.operand(1)])
  return [total, undefined, undefined, total]
}

function each(names: string, operator: Operator): Record<string, Operator> {
  return Object.fromEntries(names.split(/\s+/).map((name) => [name, operator]))
}

/** These keep their first input's shape and do no MACs that are counted, in whatever domain. */
export const ACTIVATIONS = {
  ...each('QuantizeLinear DequantizeLinear', requantised),
  ...each(
    `LeakyRelu PRelu Elu Selu Celu Gelu FastGelu BiasGelu QuickGelu Silu SiLU Swish Mish Sigmoid
  HardSigmoid HardSwish Tanh Erf Softplus Softsign ThresholdedRelu Shrink Softmax LogSoftmax Hardmax
  Exp Log Sin Cos Tan Asin Acos Atan Sinh Cosh Asinh Acosh Atanh IsNaN IsInf BitwiseNot
  BatchNormalization InstanceNormalization LayerNormalization SimplifiedLayerNormalization
  RMSNormalization GroupNormalization GroupNorm LpNormalization MeanVarianceNormalization LRN
  RotaryEmbedding Trilu CumSum Dropout ImageScaler QLinearSigmoid
  QLinearLeakyRelu QLinearSoftmax Quant BipolarQuant Trunc MultiThreshold`,
    unchanged,
  ),
}

export const ARITHMETIC: Record<string, Operator> = {
  ...Object.fromEntries(
    Object.entries(FORMULAS).map(([name, formula]) => [name, arithmetic(formula)]),
  ),
  ...each('BitShift BitwiseAnd BitwiseOr BitwiseXor SwiGLU', arithmetic()),
  ...each('QLinearAdd QLinearMul', arithmetic(undefined, [0, 3])),
  ...each('SkipLayerNormalization SkipSimplifiedLayerNormalization', skipNormalization),
  Identity: (node) => node.lookUp(0),
  Cast: (node) => cast(node.operand(0), node.int('to', DataType.FLOAT)),
  CastLike: (node) =>
    cast(node.operand(0), node.operand(1).integer ? DataType.INT64 : DataType.FLOAT),
  DynamicQuantizeLinear: (node) => [unchanged(node) as Value, constant([]), constant([])],
  Clip(node) {
    const input = node.operand(0)
    const bounds = [1, 2].map((index) => (node.has(index) ? node.operand(index).data : []))
    const [low, high] = bounds
    if (!input.data || !low || !high || node.proto.attribute.length > 0) return unchanged(node)
    const clip = (item: number): number => Math.min(Math.max(item, ...low), ...high)
    return { ...input, data: input.data.map(clip) }
  },
}
