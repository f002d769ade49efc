import {
  type AttributeProto,
  type NodeProto,
  type TensorProto,
  TensorProto_DataType,
} from 'onnx-buf'
import { InputError } from '../../base/errors'
import { product } from '../../base/math'
import type { FeatureMap } from '../builder'

/** What is known of an ONNX tensor. */
export interface Value {
  readonly dims: readonly number[]
  /** The elements of a small integer constant, such as a shape. */
  readonly ints?: readonly number[]
  /** The feature map that holds it. A constant has none. */
  readonly map?: FeatureMap
  /** Whether a layer wrote it. A graph input was not, and may turn out to be weights. */
  readonly computed?: boolean
  /** Whether its axes were swapped since it was written. */
  readonly transposed?: boolean
}

export function constantOf(tensor: TensorProto): Value {
  const dims = tensor.dims.map(Number)
  const ints = intsOf(tensor)
  return ints?.length === product(dims) ? { dims, ints } : { dims }
}

function intsOf({ dataType, rawData, int32Data, int64Data }: TensorProto): number[] | undefined {
  const raw = new DataView(rawData.buffer, rawData.byteOffset, rawData.byteLength)
  const words = (bytes: number, read: (offset: number) => number | bigint): number[] =>
    Array.from({ length: Math.floor(rawData.length / bytes) }, (_, i) => Number(read(i * bytes)))
  const type: TensorProto_DataType = dataType
  if (type === TensorProto_DataType.INT64) {
    return [...int64Data.map(Number), ...words(8, (offset) => raw.getBigInt64(offset, true))]
  }
  if (type === TensorProto_DataType.INT32) {
    return [...int32Data, ...words(4, (offset) => raw.getInt32(offset, true))]
  }
  return undefined
}

/** One node of the graph, with its operands looked up and its attributes typed. */
export class OnnxNode {
  constructor(
    readonly name: string,
    private readonly proto: NodeProto,
    private readonly values: ReadonlyMap<string, Value>,
  ) {}

  /** The operands that are present, in order. */
  get operands(): Value[] {
    return this.proto.input.flatMap((name, index) => (name ? [this.operand(index)] : []))
  }

  operand(index: number): Value {
    const name = this.proto.input[index]
    if (!name) throw new InputError(`Its input ${index + 1} is missing.`)
    const value = this.values.get(name)
    if (!value) throw new InputError(`It reads "${name}", whose shape no earlier node gives.`)
    return value
  }

  /** Integers that old operator sets give as an attribute, and newer ones as an operand. */
  intsFrom(attribute: string, operand: number): readonly number[] | undefined {
    if (!this.proto.input[operand]) return this.ints(attribute)
    const { ints } = this.operand(operand)
    if (!ints) throw new InputError(`Its ${attribute} must be a constant that the file holds.`)
    return ints
  }

  attribute(name: string): AttributeProto | undefined {
    return this.proto.attribute.find((attribute) => attribute.name === name)
  }

  int(name: string, fallback: number): number {
    return Number(this.attribute(name)?.i ?? fallback)
  }

  ints(name: string): number[] | undefined {
    return this.attribute(name)?.ints.map(Number)
  }

  string(name: string): string {
    return new TextDecoder().decode(this.attribute(name)?.s)
  }
}

/** An axis counted from the front; ONNX counts a negative one from the back. */
export function axisOf(axis: number, rank: number): number {
  if (axis < -rank || axis >= rank) {
    throw new InputError(`It names axis ${axis} of a tensor with ${rank} axes.`)
  }
  return axis < 0 ? axis + rank : axis
}

/** The shape to which ONNX broadcasts the operands of an element-wise operator. */
export function broadcast(values: readonly Value[]): number[] {
  const rank = Math.max(0, ...values.map(({ dims }) => dims.length))
  return Array.from({ length: rank }, (_, axis) => {
    const sizes = new Set(values.map(({ dims }) => dims[dims.length - rank + axis] ?? 1))
    sizes.delete(1)
    if (sizes.size > 1) {
      const shapes = values.map(({ dims }) => `[${dims.join(', ')}]`).join(' and ')
      throw new InputError(`Its inputs ${shapes} do not broadcast.`)
    }
    return [...sizes][0] ?? 1
  })
}
