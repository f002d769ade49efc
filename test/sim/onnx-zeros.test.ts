import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { product, sum } from '../../src/sim/base/math'
import { countWeights } from '../../src/sim/workload/network'
import { readWeightMasks } from '../../src/sim/workload/onnx/zeros'
import { readNetwork } from '../../src/sim/workload/read-network'
import { unpack } from '../../src/sim/workload/sparsity/mask'
import { onnxModel, sourceOf } from '../support/onnx'
import { referencePath, referenceTest } from '../support/shared'

const FLOAT = 1
const UINT8 = 2
const INT8 = 3
const FLOAT16 = 10
const INT4 = 22

async function masksIn(bytes, files = {}) {
  const external = (location, read) => read(sourceOf(files[location]))
  const masks = await readWeightMasks({ model: sourceOf(bytes), external }, 'm.onnx', {})
  const { layers } = readNetwork(bytes, 'm.onnx')
  return layers.map(
    (layer, index) => masks[index] && [...unpack(masks[index], countWeights(layer))],
  )
}

const isKept = (index) => Number(index % 7 < 3)
const valuesFor = (dims, kept, zero) =>
  Array.from({ length: product(dims) }, (_, at) => (isKept(at) ? kept : zero(at)))
const raw = (values) => new Uint8Array(values.buffer)
const floats = (dims) => ({
  dataType: FLOAT,
  dims,
  rawData: raw(Float32Array.from(valuesFor(dims, -1e-9, (at) => (at % 2 ? 0 : -0)))),
})
const listOf = (length, at) => Array.from({ length }, (_, index) => at(index))

const convModel = (channels, tensors, nodes = [['Conv', ['x', 'w'], 'c']]) =>
  onnxModel({ inputs: { x: [1, channels, 4, 4] }, tensors, nodes })

// The larger one is left out of the graph, and read from the file.
test.each([2, 200])(
  'the zeros of %i channels are found however the values are stored',
  async (channels) => {
    const dims = [4, channels, 3, 3]
    const { rawData } = floats(dims)
    const externalData = Object.entries({ location: 'w.bin', offset: '3' }).map(([key, value]) => ({
      key,
      value,
    }))
    const forms = [
      floats(dims),
      { dataType: FLOAT, dims, floatData: valuesFor(dims, 2, () => -0) },
      { dataType: FLOAT16, dims, int32Data: valuesFor(dims, 0x8001, () => 0x8000) },
      { dataType: INT8, dims, int32Data: valuesFor(dims, -128, () => 0) },
      { dataType: FLOAT, dims, externalData },
    ]
    for (const w of forms) {
      const masks = await masksIn(convModel(channels, { w }), {
        'w.bin': Uint8Array.of(1, 1, 1, ...rawData),
      })
      expect(masks).toEqual([listOf(36 * channels, isKept)])
    }
  },
)

test('a quantised weight is zero at its zero point', async () => {
  const dims = [2, 200, 3, 3]
  const points = [128, 7]
  const tensors = {
    w: {
      dataType: UINT8,
      dims,
      rawData: Uint8Array.from(valuesFor(dims, 0, (at) => points[Math.floor(at / 1800)])),
    },
    zero: { dataType: UINT8, dims: [2], int32Data: points },
    s: floats([]),
  }
  const graphs = [
    [
      ['DequantizeLinear', ['w', 's', 'zero'], 'real', { axis: 0 }],
      ['Conv', ['x', 'real'], 'c'],
    ],
    [['QLinearConv', ['x', 's', 's', 'w', 's', 'zero', 's', 's'], 'c']],
    [['ConvInteger', ['x', 'w', '', 'zero'], 'c']],
  ]
  for (const nodes of graphs)
    expect(await masksIn(convModel(200, tensors, nodes))).toEqual([listOf(3600, isKept)])
})

test('weights of any orientation become filters by terms', async () => {
  const byFilter = listOf(15, isKept)
  const turned = listOf(15, (at) => isKept((at % 5) * 3 + Math.floor(at / 5)))
  const masks = (dims, ...nodes) =>
    masksIn(onnxModel({ inputs: { x: [2, 5] }, tensors: { w: floats(dims) }, nodes }))
  expect(await masks([3, 5], ['Gemm', ['x', 'w'], 'y', { transB: 1 }])).toEqual([byFilter])
  expect(
    await masks(
      [3, 5],
      ['Transpose', ['w'], 't'],
      ['Cast', ['t'], 'u', { to: FLOAT16 }],
      ['MatMul', ['x', 'u'], 'y'],
    ),
  ).toEqual([byFilter])
  expect(await masks([5, 3], ['MatMul', ['x', 'w'], 'y'])).toEqual([turned])
  const up = convModel(5, { w: floats([5, 3, 1, 1]) }, [
    ['ConvTranspose', ['x', 'w'], 'c'],
    ['MaxPool', ['c'], 'p', { kernel_shape: [2, 2] }],
  ])
  expect(await masksIn(up)).toEqual([turned, null])
})

test.each([
  [{ dataType: FLOAT, dims: [1, 2, 3, 3] }, undefined, /missing or cut short/],
  [{ dataType: INT4, dims: [1, 2, 3, 3] }, undefined, /type INT4/],
  [
    floats([1, 2, 3, 3]),
    [
      ['Mul', ['w', 'w'], 'v'],
      ['Conv', ['x', 'v'], 'c'],
    ],
    /not a tensor that the file stores/,
  ],
])(
  'weights whose zeros cannot be known are refused with their layer: %#',
  async (w, nodes, cause) => {
    await expect(masksIn(convModel(2, { w }, nodes))).rejects.toThrow(
      new RegExp(`^m.onnx: Layer "c": .*${cause.source}`),
    )
  },
)

referenceTest(
  "two quantisations of one model have the zeros that ONNX's own reader finds",
  async () => {
    for (const form of ['qdq', 'qoperator']) {
      const masks = await masksIn(
        readFileSync(referencePath(`networks/onnx/micro_kws_${form}.onnx`)),
      )
      expect(masks.filter(Boolean).map((mask) => mask.length - sum(mask))).toEqual([
        30, 116, 60, 241, 1, 4,
      ])
    }
  },
)
