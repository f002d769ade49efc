import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { InputError } from '../../src/sim/base/errors'
import { loadNetworkBytes } from '../../src/sim/workload/load-bytes'
import { readNetwork } from '../../src/sim/workload/read-network'
import { summarize } from '../../src/sim/workload/summary'
import { between } from '../support/arbitraries'
import { onnxModel, sourceOf } from '../support/onnx'
import { referencePath, referenceRows, referenceTest } from '../support/shared'

const load = async (bytes) =>
  readNetwork(await loadNetworkBytes(sourceOf(bytes), 'model.onnx'), 'model.onnx')
const read = (model) => readNetwork(onnxModel(model), 'model.onnx')

const RESIDUAL = {
  inputs: { x: ['N', 4, 8, 8] },
  weights: { w: [4, 4, 3, 3], bias: [4, 1, 1], fc: [256, 100] },
  constants: { zero: 0, axes: [0], rest: [-1] },
  nodes: [
    ['Conv', ['x', 'w'], 'conv', { pads: [1, 1, 1, 1] }],
    ['Add', ['conv', 'bias'], 'biased'],
    ['Sigmoid', ['biased'], 'gate'],
    ['Mul', ['biased', 'gate'], 'silu'],
    ['Add', ['silu', 'x'], 'sum'],
    ['Shape', ['sum'], 'shape'],
    ['Gather', ['shape', 'zero'], 'n'],
    ['Unsqueeze', ['n', 'axes'], 'n1'],
    ['Concat', ['n1', 'rest'], 'flat_shape'],
    ['Reshape', ['sum', 'flat_shape'], 'flat'],
    ['MatMul', ['flat', 'fc'], 'out'],
  ],
}

referenceTest('exported models give their counts, layer by layer', async () => {
  const names =
    'resnet18 alexnet mobilenetv2 light_resnet50 light_vgg19 micro_kws_qdq swiglu_2048_4096_14336'
  for (const file of names.split(' ').map((name) => `onnx/${name}.onnx`)) {
    const summary = summarize(await load(readFileSync(referencePath(`networks/${file}`))))
    const total = referenceRows('networks/expected.csv').find((row) => row.file === file)
    const layers = referenceRows('networks/expected_layers.csv').filter((row) => row.file === file)
    expect([summary.macs, summary.weights], file).toEqual([
      Number(total.macs),
      Number(total.weights),
    ])
    expect(summary.layers.map(({ kind, macs, weights }) => `${kind} ${macs} ${weights}`)).toEqual(
      layers.map(({ kind, macs, weights }) => `${kind} ${macs} ${weights}`),
    )
  }
})

test('the graph keeps its edges, and lists what was folded or assumed', () => {
  const { layers, skipped, notes } = read(RESIDUAL)
  expect(layers.map(({ name, kind, sources, target }) => [name, kind, sources, target])).toEqual([
    ['conv', 'conv', [0], 1],
    ['sum', 'add', [1, 0], 2],
    ['out', 'fc', [2], 3],
  ])
  expect(skipped.map(({ name }) => name)).toEqual(['biased', 'gate', 'silu', 'flat'])
  expect(notes).toEqual(['The first axis of input "x" has no fixed size, and is taken as 1.'])
})

test.each([
  ['height before width', 'Conv', [1, 3, 8, 16], { kernel: [3, 1] }, [6, 16]],
  [
    'all starts before all ends',
    'Conv',
    [1, 3, 8, 16],
    { kernel: [3, 3], pads: [1, 0, 2, 0] },
    [9, 14],
  ],
  [
    'strides and dilations',
    'Conv',
    [1, 3, 9, 9],
    { kernel: [3, 3], strides: [2, 1], dilations: [1, 2] },
    [4, 5],
  ],
  [
    'automatic padding',
    'Conv',
    [1, 3, 7, 8],
    { kernel: [3, 3], strides: [2, 2], auto_pad: 'SAME_UPPER' },
    [4, 4],
  ],
  ['one spatial axis', 'Conv', [1, 3, 20], { kernel: [5] }, [1, 16]],
  [
    'ceil_mode',
    'MaxPool',
    [1, 3, 6, 7],
    { kernel_shape: [3, 3], strides: [2, 2], ceil_mode: 1 },
    [3, 3],
  ],
  [
    'no window that starts in the padding',
    'MaxPool',
    [1, 3, 2, 2],
    { kernel_shape: [1, 1], strides: [2, 2], ceil_mode: 1 },
    [1, 1],
  ],
  ['a mean over the image', 'ReduceMean', [1, 3, 6, 7], { axes: [-1, 2] }, [1, 1]],
])('shapes follow the spec: %s', (_, operator, dims, { kernel, ...attributes }, size) => {
  const weights = kernel ? { w: [2, 3, ...kernel] } : {}
  const { layers } = read({
    inputs: { x: dims },
    weights,
    nodes: [[operator, ['x', ...Object.keys(weights)], 'y', attributes]],
  })
  expect([layers[0].output.height, layers[0].output.width]).toEqual(size)
})

test('weights may be graph inputs, and a fixed batch is kept', () => {
  const network = read({
    inputs: { x: [2, 3, 8, 8], w: [4, 3, 3, 3] },
    nodes: [['Conv', ['x', 'w'], 'y']],
  })
  expect(summarize(network)).toMatchObject({ macs: 2 * 36 * 108, weights: 108 })
})

test('Gemm honours its transposes', () => {
  const network = read({
    inputs: { x: [5, 7] },
    weights: { w: [3, 5] },
    nodes: [['Gemm', ['x', 'w'], 'y', { transA: 1, transB: 1 }]],
  })
  expect(network.layers[0].output).toMatchObject({ height: 7, channels: 3 })
})

test('weights are skipped, not read', async () => {
  const bytes = onnxModel({ ...RESIDUAL, weights: { ...RESIDUAL.weights, unused: [1000, 1000] } })
  const source = sourceOf(bytes)
  let bytesRead = 0
  const counting = {
    ...source,
    read: (offset, length) => ((bytesRead += length), source.read(offset, length)),
  }
  const stripped = await loadNetworkBytes(counting, 'model.onnx')
  expect(bytesRead).toBeLessThan(bytes.length / 10)
  expect(readNetwork(stripped, 'model.onnx')).toEqual(read(RESIDUAL))
})

describe('refusals', () => {
  const x = { inputs: { x: [1, 4, 8, 8] }, weights: { w: [4, 3, 3, 3] } }
  test.each([
    [
      { ...x, nodes: [['LSTM', ['x'], 'memory']] },
      /node "memory" \(LSTM\): Bankwise does not know/,
    ],
    [
      { ...x, nodes: [['Conv', ['x', 'w'], 'c']] },
      /node "c" \(Conv\): Its weights take 3 channels, but its input has 4/,
    ],
    [{ ...x, nodes: [['Relu', ['x'], 'r']] }, /no convolution/],
    [{ inputs: { x: [1, 3, 'H', 8] }, nodes: [] }, /Axis 2 of input "x" has no fixed size/],
  ])('name the cause (%#)', (model, message) => {
    expect(() => read(model)).toThrow(message)
  })

  test('cover files that are no whole model', async () => {
    await expect(load(onnxModel(RESIDUAL).subarray(0, 5000))).rejects.toThrow(
      /model.onnx .* cut short/,
    )
    await expect(load(Buffer.from('version https://git-lfs.github.com/spec/v1'))).rejects.toThrow(
      /git lfs pull/,
    )
    await expect(load(Buffer.from('PK\x03\x04'))).rejects.toThrow(/Export the model as ONNX/)
    await expect(load(Buffer.from('<html>'))).rejects.toThrow(/not an ONNX model/)
  })

  test('are all that a damaged file can cause', async () => {
    const whole = await loadNetworkBytes(sourceOf(onnxModel(RESIDUAL)), 'model.onnx')
    const edits = fc.array(fc.tuple(between(0, whole.length - 1), between(0, 255)), {
      maxLength: 3,
    })
    await fc.assert(
      fc.asyncProperty(edits, async (changes) => {
        const bytes = whole.slice()
        for (const [at, byte] of changes) bytes[at] = byte
        await load(bytes).catch((error) => expect(error).toBeInstanceOf(InputError))
      }),
      { numRuns: 1500 },
    )
  })
})
