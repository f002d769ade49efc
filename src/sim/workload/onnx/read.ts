import { fromBinary } from '@bufbuild/protobuf'
import { type GraphProto, ModelProtoSchema, type NodeProto, type ValueInfoProto } from 'onnx-buf'
import { inContext, InputError } from '../../base/errors'
import { product } from '../../base/math'
import { matrixShape } from '../builder'
import type { Network, SkippedNode } from '../network'
import { distinctMaps, LayerOperators } from './layers'
import { broadcast, constantOf, OnnxNode, type Value } from './node'
import { CONSTANTS, VIEWS } from './shapes'
import { damagedOnnx } from './strip'

type LayerMethod = 'conv' | 'pool' | 'globalPool' | 'reduce' | 'gemm' | 'matmul'

const LAYERS: Record<string, LayerMethod> = {
  Conv: 'conv',
  Gemm: 'gemm',
  MatMul: 'matmul',
  MaxPool: 'pool',
  AveragePool: 'pool',
  LpPool: 'pool',
  GlobalMaxPool: 'globalPool',
  GlobalAveragePool: 'globalPool',
  GlobalLpPool: 'globalPool',
  ReduceMean: 'reduce',
  ReduceMax: 'reduce',
}
const ELEMENTWISE = new Set('Add Sub Mul Div Sum Mean Max Min Pow'.split(' '))
/** These keep their first input's shape and do no MACs that are counted. */
const FOLDED = new Set(
  `Relu LeakyRelu PRelu Elu Selu Celu Gelu Silu Swish Mish Sigmoid HardSigmoid HardSwish Tanh Erf
  Softplus Softsign Softmax LogSoftmax Clip Abs Neg Exp Log Sqrt BatchNormalization LRN
  InstanceNormalization LayerNormalization GroupNormalization Dropout Identity Cast
  QuantizeLinear DequantizeLinear`.split(/\s+/),
)

/** Reads an ONNX model. Shapes follow from the graph's inputs; external data is never opened. */
export function readOnnxNetwork(bytes: Uint8Array, fileName: string, name: string): Network {
  const graph = decode(bytes, fileName)
  return inContext(fileName, () => ({ kind: 'network', name, ...new GraphReader(graph).read() }))
}

function decode(bytes: Uint8Array, fileName: string): GraphProto {
  let graph: GraphProto | undefined
  try {
    graph = fromBinary(ModelProtoSchema, bytes).graph
  } catch {
    throw damagedOnnx(fileName)
  }
  if (!graph) throw damagedOnnx(fileName)
  return graph
}

class GraphReader {
  private readonly operators = new LayerOperators()
  private readonly values = new Map<string, Value>()
  private readonly names = new Set<string>()
  private readonly skipped: SkippedNode[] = []
  private readonly notes: string[] = []

  constructor(private readonly graph: GraphProto) {}

  read(): Omit<Network, 'kind' | 'name'> {
    for (const tensor of this.graph.initializer) this.values.set(tensor.name, constantOf(tensor))
    for (const input of this.graph.input) {
      // Before IR version 4, every initializer is listed as an input too.
      if (!this.values.has(input.name)) this.values.set(input.name, this.graphInput(input))
    }
    for (const proto of this.graph.node) {
      const node = new OnnxNode(this.uniqueName(proto), proto, this.values)
      const value = inContext(`node "${node.name}" (${proto.opType})`, () =>
        this.evaluate(node, proto.opType),
      )
      if (proto.output[0]) this.values.set(proto.output[0], value)
    }
    const { builder, rearranging } = this.operators
    if (builder.layers.length === 0) {
      throw new InputError('It has no convolution, matrix product, pooling or addition.')
    }
    if (rearranging.size > 0) {
      this.notes.push(
        `${rearranging.size} layers, the first being "${[...rearranging][0]}", read a reshaped or transposed feature map. Their bursts are counted as if its elements kept their order.`,
      )
    }
    return { layers: builder.layers, skipped: this.skipped, notes: this.notes }
  }

  private graphInput({ name, type }: ValueInfoProto): Value {
    const shape = type?.value.case === 'tensorType' ? type.value.value.shape : undefined
    if (!shape) throw new InputError(`Input "${name}" has no shape. Export the model with one.`)
    const dims = shape.dim.map(({ value }, axis) => {
      if (value.case === 'dimValue' && value.value > 0) return Number(value.value)
      if (axis > 0) {
        throw new InputError(
          `Axis ${axis} of input "${name}" has no fixed size. Export the model with fixed sizes.`,
        )
      }
      this.notes.push(`The first axis of input "${name}" has no fixed size, and is taken as 1.`)
      return 1
    })
    return { dims, map: this.operators.builder.newMap(matrixShape(1, product(dims))) }
  }

  private evaluate(node: OnnxNode, operator: string): Value {
    const skip = (value: Value, reason: string): Value => {
      if (value.map) this.skipped.push({ name: node.name, operator, reason })
      return value
    }
    const folded = 'folded into the layer beside it'
    if (Object.hasOwn(LAYERS, operator)) return this.operators[LAYERS[operator]!](node)
    if (Object.hasOwn(CONSTANTS, operator)) return CONSTANTS[operator]!(node)
    if (Object.hasOwn(VIEWS, operator))
      return skip(VIEWS[operator]!(node), 'a view of the same data')
    if (FOLDED.has(operator)) return skip(node.operand(0), folded)
    if (ELEMENTWISE.has(operator)) {
      const dims = broadcast(node.operands)
      const [only] = distinctMaps(node.operands, dims)
      return this.operators.elementwise(node) ?? skip({ ...only, dims }, folded)
    }
    throw new InputError(
      'Bankwise does not know this operator. It reads convolutions, matrix products, pooling and additions, with the activations, normalisations and reshapes between them.',
    )
  }

  private uniqueName(proto: NodeProto): string {
    const base = proto.name || proto.output[0] || proto.opType
    const name = this.names.has(base) ? `${base}#${this.names.size + 1}` : base
    this.names.add(name)
    return name
  }
}
