import type { OnnxNode } from './node'
import type { Stored } from './stored'
import { isInteger } from './value'

/** For each quantised operator, the input that is the zero point of its weights. */
const ZERO_POINTS = new Map(
  Object.entries({
    DequantizeLinear: 2,
    ConvInteger: 3,
    QLinearConv: 5,
    MatMulInteger: 3,
    MatMulIntegerToFloat: 5,
    DynamicQuantizeMatMul: 3,
    QLinearMatMul: 5,
    QGemm: 5,
  }),
)

export function isQuantised({ proto }: OnnxNode): boolean {
  return ZERO_POINTS.has(proto.opType)
}

/** The tensor with the zero point that this node gives it. Floats that a graph quantises keep theirs. */
export function withZeroPoint(node: OnnxNode, stored: Stored | undefined): Stored | undefined {
  const { opType } = node.proto
  const input = ZERO_POINTS.get(opType)
  if (!stored || input === undefined || !node.has(input)) return stored
  if (!isInteger(stored.tensor.dataType)) return stored
  const { tensor } = node.lookUp(input).stored ?? {}
  const dequantises = opType === 'DequantizeLinear'
  const byFilter = opType.includes('Conv') || node.int('transB', 0) ? 0 : -1
  // An axis of a rearranged tensor is not that of the stored one.
  const axis = dequantises ? (stored.steps.length > 0 ? NaN : node.int('axis', 1)) : byFilter
  return { ...stored, zeroPoint: { tensor, axis } }
}
