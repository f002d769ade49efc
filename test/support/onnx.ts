import { create, toBinary } from '@bufbuild/protobuf'
import { ModelProtoSchema } from 'onnx-buf'

/** A value such as `{ floats: [...] }` or `{ refAttrName }` gives the attribute's own fields. */
function attribute([name, value]) {
  if (Array.isArray(value)) return { name, ints: value.map(BigInt) }
  if (typeof value === 'string') return { name, s: new TextEncoder().encode(value) }
  if (typeof value === 'object')
    return value.nodes ? { name, g: graphOf(value) } : { name, ...value }
  return { name, i: BigInt(value) }
}

const dimension = (size) => ({
  value:
    typeof size === 'string'
      ? { case: 'dimParam', value: size }
      : { case: 'dimValue', value: BigInt(size) },
})

const infosOf = (shapes) =>
  Object.entries(shapes).map(([name, dims]) => ({
    name,
    type: {
      value: { case: 'tensorType', value: { elemType: 1, shape: { dim: dims.map(dimension) } } },
    },
  }))

/** A node is [domain:operator, inputs, outputs, attributes], and takes its first output's name. */
function nodeOf([operator, input, outputs, attributes = {}]) {
  const [opType, domain = ''] = operator.split(':').reverse()
  const output = [outputs].flat()
  const attribute_ = Object.entries(attributes).map(attribute)
  return { opType, domain, input, name: output[0], output, attribute: attribute_ }
}

function graphOf({
  inputs = {},
  weights = {},
  constants = {},
  floats = {},
  tensors = {},
  stated = {},
  outputs = [],
  nodes,
  filled,
}) {
  const listed = (values, dataType, encode) =>
    Object.entries(values).map(([name, value]) => ({
      name,
      dataType,
      dims: Array.isArray(value) ? [BigInt(value.length)] : [],
      rawData: new Uint8Array(encode([value].flat()).buffer),
    }))
  return {
    input: infosOf(inputs),
    valueInfo: infosOf(stated),
    output: outputs.map((name) => ({ name })),
    initializer: [
      ...Object.entries(weights).map(([name, dims]) => ({
        name,
        dataType: 1,
        dims: dims.map(BigInt),
        rawData: new Uint8Array(filled ? dims.reduce((bytes, size) => bytes * size, 4) : 0),
      })),
      ...Object.entries(tensors).map(([name, fields]) => ({
        ...fields,
        name,
        dims: fields.dims.map(BigInt),
      })),
      ...listed(constants, 7, (values) => BigInt64Array.from(values, BigInt)),
      ...listed(floats, 1, (values) => Float32Array.from(values)),
    ],
    node: nodes.map(nodeOf),
  }
}

/** Weights have no values, as when their data is external, unless the model is `filled`. */
export function onnxModel({ functions = {}, ...graph }) {
  const model = {
    irVersion: 8n,
    graph: graphOf(graph),
    functions: Object.entries(functions).map(([name, { inputs, outputs, nodes }]) => ({
      name,
      domain: 'local',
      input: inputs,
      output: outputs,
      node: nodes.map(nodeOf),
    })),
  }
  return toBinary(ModelProtoSchema, create(ModelProtoSchema, model))
}

export const sourceOf = (bytes) => ({
  size: bytes.length,
  read: (offset, length) => Promise.resolve(bytes.subarray(offset, offset + length)),
})
