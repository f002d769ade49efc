import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { InputError } from '../../src/sim/base/errors'
import { product, sum } from '../../src/sim/base/math'
import { expandRuns } from '../../src/sim/experiment/expand'
import { networkRanks } from '../../src/sim/run/network/simulate'
import { parseSpec } from '../../src/sim/experiment/spec'
import { isolated } from '../../src/sim/workload/isolate'
import { readNetwork } from '../../src/sim/workload/read-network'
import { withDensity } from '../../src/sim/workload/sparsity/apply'
import { unpack } from '../../src/sim/workload/sparsity/mask'
import { Masks } from '../../src/sim/workload/sparsity/masks'
import { readNpy } from '../../src/sim/workload/sparsity/npy'
import { writeYamlNetwork } from '../../src/sim/workload/yaml/write'
import { between } from '../support/arbitraries'
import { gemm, networkOf, runOf } from '../support/model'
import { npyOf } from '../support/npy'
import { sourceOf } from '../support/onnx'

const LAYERS = [
  {
    name: 'a',
    kind: 'conv',
    input: { height: 2, width: 3, channels: 64 },
    filters: 4,
    kernel: 3,
    padding: 1,
  },
  { name: 'p', kind: 'pool', kernel: 1 },
  { name: 'b', kind: 'fc', filters: 1000 },
]
const NETWORK = networkOf(...LAYERS)
const [A, , B] = NETWORK.layers
const masksOf = (settings, findMask, batch = 1) =>
  new Masks(withDensity(NETWORK, settings, findMask), batch)
const npy = (...args) => readNpy(sourceOf(npyOf(...args)), 'masks/m.npy')
const bitsOf = ({ bits, dims }) => [...unpack(bits, product(dims))]

describe('a density', () => {
  test('gives independent zeros that the seed decides', () => {
    const mask = (settings) => masksOf(settings).ofWeights(B)
    const low = mask({ weights: 0.2 })
    const high = mask({ weights: 0.6 })
    expect(sum([...low]) / low.length).toBeCloseTo(0.2, 1.7)
    expect(sum([...low].map((bit, at) => bit & low.at(at - 1))) / low.length).toBeCloseTo(0.04, 1.7)
    expect(low.every((bit, at) => bit <= high[at])).toBe(true)
    expect(mask({ weights: '20%' })).toEqual(low)
    expect(mask({ weights: 0.2, seed: 2 })).not.toEqual(low)
    expect(mask({ weights: 0 }).includes(1)).toBe(false)
  })

  test('of N:M keeps N of each M neighbouring channels of a tap', () => {
    const mask = masksOf({ weights: '2:4' }).ofWeights(A)
    const patterns = new Set()
    for (let filter = 0; filter < 4; filter++)
      for (let tap = 0; tap < 9; tap++)
        for (let channel = 0; channel < 64; channel += 4)
          patterns.add(
            [0, 1, 2, 3].map((i) => mask[(filter * 64 + channel + i) * 9 + tap]).join(''),
          )
    expect([...patterns].sort()).toEqual(['0011', '0101', '0110', '1001', '1010', '1100'])
  })

  test("of a layer wins over the experiment's, which wins over the file's", () => {
    const own = networkOf(
      { ...LAYERS[0], density: 0.1 },
      { ...LAYERS[1], density: { output: 0.3 } },
      LAYERS[2],
    )
    const densities = (settings) => {
      const network = withDensity(own, settings)
      return network.layers.map((layer) =>
        Object.values(new Masks(network, 1).densitiesOf(layer)).join(' '),
      )
    }
    expect(densities({})).toEqual(['1 0.1 1', '1 1 0.3', '0.3 1 1'])
    expect(
      densities({ weights: 0.5, activations: 0.6, layers: { b: '1:4', a: { input: 0.9 } } }),
    ).toEqual(['0.9 0.5 0.6', '0.6 1 0.6', '0.6 0.25 0.6'])
    expect(withDensity(own, { weights: 1, activations: 1 })).toEqual(NETWORK)
  })

  test('leaves the image dense, and survives as YAML', () => {
    const network = withDensity(networkOf(gemm(4, 4, 4), gemm(2, 2, 2)), {
      weights: '2:4',
      activations: 0.5,
    })
    expect(network.layers.map((layer) => new Masks(network, 1).densitiesOf(layer).input)).toEqual([
      1, 0.5,
    ])
    expect(readNetwork(Buffer.from(writeYamlNetwork(network)), 'net.yaml')).toEqual(network)
  })

  test.each([1.5, -0.1, 30, '130%', '5:4', '1:0', 'half', true, NaN, [0.5]])(
    'of %s is refused with the layer',
    (value) => {
      expect(() => masksOf({ layers: { b: value } })).toThrow(/Layer "b": .*density from 0 to 1/)
      expect(() => masksOf({ layers: { p: { output: value } } })).toThrow(
        /Layer "p": .*density from 0 to 1/,
      )
    },
  )

  test("in a network's file is refused with its line and layer", () => {
    const file =
      'layers:\n  - { name: g, kind: matmul, m: 2, n: 2, k: 2 }\n  - { name: h, kind: matmul, n: 2, density: 2 }'
    expect(() => readNetwork(Buffer.from(file), 'n.yaml')).toThrow(
      /^n.yaml:3: .*Layer "h": Expected a density/,
    )
  })

  test.each([
    [{ layers: { bb: 0.5 } }, /No layer is named "bb". Did you mean "b"/],
    [{ layers: { p: 0.5 } }, /Layer "p": It has no weights/],
    [{ layers: { a: { outputs: 0.5 } } }, /Layer "a": Unknown field. Did you mean "output"/],
    [
      { layers: { a: { output: 0.5 }, p: { input: 0.4 } } },
      /Layer "p": Layer "a" sets the same feature map/,
    ],
    [{ weights: 'onnx' }, /net was not read from an ONNX file/],
  ])('that cannot apply is refused: %j', (density, message) => {
    expect(() =>
      expandRuns(parseSpec({ workloads: 'n', schemes: 'dasc', density }), () => NETWORK),
    ).toThrow(message)
  })

  test('can be swept, and each result says what it used', () => {
    const spec = parseSpec({
      workloads: 'n',
      schemes: ['dasc', 'romanet'],
      density: { activations: 0.5 },
      sweep: { 'density.weights': ['2:4', 0.1] },
    })
    const runs = expandRuns(spec, () => NETWORK).map(({ source, scheme }) => runOf(source, scheme))
    expect(runs.map(({ notes }) => notes[0].split('. ')[0])).toEqual(
      ['2:4, 50%', '2:4, 50%', 'random, 10%', 'random, 10%'].map(
        (text) => `Weight tensors: ${text} non-zero (2)`,
      ),
    )
    expect(runs[0].layers[0].zeros).toEqual({
      weight: '2:4, 50% non-zero',
      output: 'random, 50% non-zero',
    })
    expect(runs[0].layers[2].traffic.weightReads).toBe(12_000)
    expect(runs[1].notes[1]).toMatch(/stores zeros too/)
    expect(runOf(NETWORK, 'dasc').notes).toEqual([expect.stringMatching(/workload is dense/)])
  })

  test('past the limit of a sparse layout is refused before any mask is made', () => {
    const huge = withDensity(networkOf({ name: 'g', ...gemm(1, 40_000, 40_000) }), { weights: 0.5 })
    expect(() => runOf(huge, 'dasc')).toThrow(
      /weights of layer "g" have 1,600,000,000; the limit is 536,870,912/,
    )
  })
})

describe('a .npy file', () => {
  const values = [0, 3, -0, 0, 7, 1]
  test.each([
    ['<f4', 1],
    ['>f4', 2],
    ['<f8', 3],
    ['>i2', 1],
    ['<i8', 1],
    ['|u1', 1],
    ['|b1', 1],
  ])('of %s in version %i gives its non-zeros', async (descr, version) => {
    const mask = await npy(values, [2, 3], { descr, version })
    expect([mask.file, mask.dims, bitsOf(mask)]).toEqual(['m.npy', [2, 3], [0, 1, 0, 0, 1, 1]])
  })

  test("in Fortran's order gives the same", async () => {
    expect(await npy([0, 0, 3, 7, 0, 1], [2, 3], { fortran: true })).toEqual(
      await npy(values, [2, 3]),
    )
  })

  test.each([
    ['PK\x03\x04', /archive.*numpy.save/],
    ['0,1,0', /not a .npy file/],
    [npyOf(values, [2, 4]), /cut short/],
    [npyOf([], [2, 0]), /no elements/],
    [npyOf([], [99_999, 99_999]), /past the limit/],
    [npyOf(values, [6]).toString('latin1').replace('<f4', '|O8'), /booleans, integers or floats/],
  ])('is refused with its cause: %#', async (content, message) => {
    await expect(readNpy(sourceOf(Buffer.from(content, 'latin1')), 'm.npy')).rejects.toThrow(
      message,
    )
  })

  test('with any byte changed is read or clearly refused', async () => {
    const whole = npyOf(values, [2, 3])
    await fc.assert(
      fc.asyncProperty(
        between(0, whole.length - 1),
        between(0, 255),
        between(1, whole.length),
        async (at, byte, length) => {
          const outcome = await readNpy(
            sourceOf(whole.with(at, byte).subarray(0, Math.max(length, at + 1))),
            'm.npy',
          ).catch((error) => error)
          expect(outcome instanceof InputError || 'bits' in outcome).toBe(true)
        },
      ),
      { numRuns: 500 },
    )
  })

  const oneAt = (index, length) => Array.from({ length }, (_, at) => Number(at === index))
  const onesOf = (mask) => [...mask.keys()].filter((at) => mask[at])

  test('fits a feature map with its channels first or last, and serves every image', async () => {
    // Channel 2, row 1, column 0.
    const files = [
      npy(oneAt(15, 24), [1, 4, 2, 3]),
      npy(oneAt(15, 24), [4, 2, 3]),
      npy(oneAt(14, 24), [1, 2, 3, 4]),
    ]
    for (const file of await Promise.all(files)) {
      expect(
        onesOf(masksOf({ layers: { a: { output: 'm' } } }, () => file, 2).ofView(A.target)),
      ).toEqual([14, 38])
    }
  })

  test('that fits both ways has its channels first, unless the experiment says otherwise', async () => {
    const cube = networkOf({
      name: 'p',
      kind: 'pool',
      input: { height: 2, width: 2, channels: 2 },
      kernel: 1,
    })
    const file = await npy(oneAt(1, 8), [2, 2, 2])
    const under = (axes) => withDensity(cube, { axes, layers: { p: { input: 'm' } } }, () => file)
    expect([undefined, 'nhwc'].map((axes) => onesOf(new Masks(under(axes), 1).ofView(0)))).toEqual([
      [2],
      [1],
    ])
    expect(runOf(under(), 'dasc').notes[0]).toMatch(/from m.npy as NCHW, 12.5% non-zero/)
  })

  test.each([
    [
      'output',
      /Layer "a": The mask m.npy has the shape \(4, 3, 2\), but the feature map is \(1, 4, 2, 3\) as NCHW or \(1, 2, 3, 4\) as NHWC/,
    ],
    ['weights', /Layer "a": .* but the kernel is \(4, 64, 3, 3\)/],
  ])('of the wrong shape for the %s is refused with the layer', async (tensor, message) => {
    const file = await npy(oneAt(0, 24), [4, 3, 2])
    expect(() => masksOf({ layers: { a: { [tensor]: 'm' } } }, () => file)).toThrow(message)
  })
})

test('a view shows the zeros of the maps under it', () => {
  const input = { height: 2, width: 3, channels: 2 }
  const via = [{ transpose: [0, 2, 1, 3] }, { slice: { axis: 3, start: 3, count: 2, step: -2 } }]
  const network = withDensity(
    networkOf(
      { name: 'x', kind: 'pool', input, kernel: 1 },
      { name: 'y', kind: 'pool', input, kernel: 1 },
      { kind: 'pool', input: { from: ['x', 'y'], via }, kernel: 1 },
    ),
    { layers: { x: { output: 0.5 } } },
  )
  const masks = new Masks(network, 1)
  const x = masks.ofView(network.layers[0].target)
  expect(new Set(x).size).toBe(2)
  const expected = [0, 1, 2].flatMap((column) =>
    [0, 1].flatMap((row) => [1, x[(row * 3 + column) * 2 + 1]]),
  )
  expect([...masks.ofView(network.layers[2].sources[0])]).toEqual(expected)
})

test('isolated layers share the addresses, and keep the zeros of what they read', () => {
  const chain = networkOf(gemm(1, 50_000, 50_000), { kind: 'matmul', n: 50_000 })
  const [{ settings }] = expandRuns(
    parseSpec({ workloads: 'x', schemes: 'smartshuttle' }),
    () => chain,
  )
  expect(
    [chain, isolated(chain, ['matmul'])].map((network) => networkRanks(network, settings)),
  ).toEqual([2, 1])

  const sparse = withDensity(NETWORK, { layers: { p: { output: 0.5 } } })
  const { layers } = runOf(isolated(sparse, ['fc']), 'dasc')
  expect(layers.map(({ name, traffic }) => [name, traffic])).toEqual([
    ['b', runOf(sparse, 'dasc').layers[2].traffic],
  ])
  expect(layers[0].traffic.inputReads).toBeLessThan(24)
})
