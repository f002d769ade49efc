import { create, toBinary } from '@bufbuild/protobuf'
import { ModelProtoSchema } from 'onnx-buf'

function attribute([name, value]) {
  if (Array.isArray(value)) return { name, ints: value.map(BigInt) }
  if (typeof value === 'string') return { name, s: new TextEncoder().encode(value) }
  return { name, i: BigInt(value) }
}

const dimension = (size) => ({
  value:
    typeof size === 'string'
      ? { case: 'dimParam', value: size }
      : { case: 'dimValue', value: BigInt(size) },
})

/** Nodes are [operator, inputs, name, attributes]; a node's output takes its name. */
export function onnxModel({ inputs, weights = {}, constants = {}, nodes }) {
  const graph = {
    input: Object.entries(inputs).map(([name, dims]) => ({
      name,
      type: {
        value: { case: 'tensorType', value: { elemType: 1, shape: { dim: dims.map(dimension) } } },
      },
    })),
    initializer: [
      ...Object.entries(weights).map(([name, dims]) => ({
        name,
        dataType: 1,
        dims: dims.map(BigInt),
        rawData: new Uint8Array(dims.reduce((bytes, size) => bytes * size, 4)),
      })),
      ...Object.entries(constants).map(([name, value]) => ({
        name,
        dataType: 7,
        dims: Array.isArray(value) ? [BigInt(value.length)] : [],
        rawData: new Uint8Array(BigInt64Array.from([value].flat(), BigInt).buffer),
      })),
    ],
    node: nodes.map(([opType, input, name, attributes = {}]) => ({
      opType,
      input,
      name,
      output: [name],
      attribute: Object.entries(attributes).map(attribute),
    })),
  }
  return toBinary(ModelProtoSchema, create(ModelProtoSchema, { irVersion: 8n, graph }))
}

export const sourceOf = (bytes) => ({
  size: bytes.length,
  read: (offset, length) => Promise.resolve(bytes.subarray(offset, offset + length)),
})
