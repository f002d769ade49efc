import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { sum } from '../../src/sim/base/math'
import { expandRuns } from '../../src/sim/experiment/expand'
import { METRICS } from '../../src/sim/run/metrics'
import { MODEL_VERSION } from '../../src/sim/run/model-version'
import { networkRanks } from '../../src/sim/run/network/simulate'
import { SCHEMES } from '../../src/sim/experiment/schemes'
import { parseSpec } from '../../src/sim/experiment/spec'
import { NETWORKS } from '../../src/sim/workload/bundled'
import { readNetwork } from '../../src/sim/workload/read-network'
import { withDensity } from '../../src/sim/workload/sparsity/apply'
import { anyAccelerator, anyNetwork } from '../support/arbitraries'
import { byteBuffers, gemm, networkOf, runOf } from '../support/model'
import { SAMPLES } from '../support/samples'
import { samples } from '../support/size'

const anyScheme = fc.constantFrom(...SCHEMES.names.filter((name) => name !== 'best'))
const GEMM = networkOf(gemm(64, 64, 64))

test('one step is its transfers plus 320 cycles, and its energy is the sum of its parts', () => {
  const { metrics } = runOf(GEMM)
  expect(metrics.latencyUs).toBeCloseTo((metrics.dramCycles / 1.2 + 320) / 1000, 9)
  expect(metrics.sramEnergyPj).toBeCloseTo((163_840 + 8 * 12_288) * 0.281413984955, 3)
  expect(metrics.macEnergyPj).toBeCloseTo((64 ** 3 * 0.3 * 65) / 45 / 0.81, 3)
  expect(metrics.energyPj).toBe(metrics.dramEnergyPj + metrics.sramEnergyPj + metrics.macEnergyPj)
})

test('the DRAM draws background and refresh power for the whole latency, in all its chips', () => {
  const at = (clockMHz) =>
    runOf(GEMM, 'romanet', { accelerator: { clockMHz }, dram: 'DDR3-1600K-2Gb-x8' }).metrics
  const fast = at(1000)
  const slow = at(1)
  const milliwatts =
    (slow.dramEnergyPj - fast.dramEnergyPj) / (slow.latencyUs - fast.latencyUs) / 1000
  expect(milliwatts).toBeCloseTo(8 * 1.5 * (45 + ((170 - 45) * 128) / 6240), 6)
})

const BY_COMMAND = 'activate precharge read write refresh standby'
  .split(' ')
  .map((command) => `${command}EnergyPj`)

/** The metrics that only some workloads or mappings have. */
const SOMETIMES =
  'cpuCycles openRowRate pairHitRate toggleGain rowExchanges migrationCycles migrationEnergyPj'.split(
    ' ',
  )

/** Those that a layer lacks if it moves nothing. */
const RATES = ['rowHitRate', 'bandwidthGBps', 'groupChangeRate', 'cyclesPerRequest']

test('every run is consistent with itself, and repeats bit for bit', () => {
  fc.assert(
    fc.property(
      anyNetwork,
      anyAccelerator,
      anyScheme,
      fc.boolean(),
      (network, accelerator, name, doubleBuffer) => {
        const run = () => runOf(network, { name, doubleBuffer }, { accelerator })
        const result = run()
        expect(run()).toEqual(result)
        for (const metrics of [result.metrics, ...result.layers.map((layer) => layer.metrics)]) {
          expect(Object.keys(metrics).sort()).toEqual(METRICS.names.sort())
          const absent = metrics.dramBytes > 0 ? SOMETIMES : [...SOMETIMES, ...RATES]
          for (const [name, value] of Object.entries(metrics)) {
            if (value !== null || !absent.includes(name))
              expect(Number.isFinite(value) && value >= 0, name).toBe(true)
          }
          expect(metrics.dramBytes * 8).toBeGreaterThanOrEqual(
            metrics.elementsMoved * Math.min(...Object.values(accelerator.bits)),
          )
          expect(metrics.bandwidthGBps).toBeLessThanOrEqual(metrics.peakBandwidthGBps)
          const dramNs = metrics.dramCycles / 1.2
          const computeNs = metrics.computeCycles
          expect(sum(BY_COMMAND.map((key) => metrics[key]))).toBeCloseTo(metrics.dramEnergyPj, 4)
          const overlaps = doubleBuffer || /dasc|drmap|deepopt|rolling|autoopt/.test(name)
          const least = overlaps ? Math.max(dramNs, computeNs) : dramNs + computeNs
          expect(1000 * metrics.latencyUs).toBeGreaterThan(least - 1e-6)
        }
        for (const key of [
          'macs',
          'elementsMoved',
          'dramBytes',
          'dramCycles',
          'activates',
          'latencyUs',
          'energyPj',
        ]) {
          expect(
            sum(result.layers.map(({ metrics }) => metrics[key])) / result.metrics[key],
          ).toBeCloseTo(1, 12)
        }
      },
    ),
    { numRuns: samples(40) },
  )
})

test('double buffering hides transfers behind compute', () => {
  const network = networkOf(gemm(4096, 256, 256))
  const [single, double] = [false, true].map(
    (doubleBuffer) => runOf(network, { name: 'romanet', doubleBuffer }).metrics,
  )
  expect(double.latencyUs).toBeLessThan(0.8 * single.latencyUs)
})

test('the result says what was borrowed and what fell back', () => {
  const { metrics, notes } = runOf(GEMM, 'smartshuttle', {
    accelerator: { buffers: byteBuffers(64, 64, 2) },
  })
  expect(metrics.fallbackShare).toBe(1)
  expect(notes.join()).toMatch(/reconstructed.*romanet planned.*DASC/)
  expect(runOf(GEMM, { name: 'literal', mapping: 'rbc' }).notes).toEqual([])
})

test('the result warns of tiles that starve the array to skip a stride', () => {
  const input = { height: 8, width: 8, channels: 4 }
  const network = networkOf({ kind: 'conv', input, filters: 4, kernel: 1, stride: 2 })
  const skipping = { name: 'romanet', planner: { skipGaps: true } }
  expect(runOf(network, skipping).notes.join()).toMatch(/In 1 of the layers, tiles of one pixel/)
  expect(runOf(network, 'smartshuttle').notes.join()).not.toMatch(/one pixel/)
})

test.each(['romanet', 'smartshuttle-searched'])(
  '%s keeps the array busy on a 1 x 1 convolution of stride 2',
  (scheme) => {
    const input = { height: 28, width: 28, channels: 512 }
    const network = networkOf({ kind: 'conv', input, filters: 1024, kernel: 1, stride: 2 })
    const { macs, computeCycles } = runOf(network, scheme).metrics
    expect(macs / (32 * 32) / computeCycles).toBeGreaterThan(0.8)
  },
)

test('a run past the request limit or the capacity is refused', () => {
  expect(() => runOf(networkOf(gemm(1e5, 1e5, 1e5)))).toThrow(
    /makes [\d,]{13,} DRAM requests .* limit of 2,000,000,000.*dram.model: counter.*dram.maxRequests/,
  )
  expect(() => runOf(networkOf(gemm(1, 1e5, 5e4)), 'romanet', { dram: { ranks: 1 } })).toThrow(
    /tensors take 5,0\d\d,.*hold 4,294,967,296/,
  )
})

test('the counter alone gives the traffic that the engine serves, and nothing that needs it', () => {
  const anySample = fc
    .constantFrom(...Object.entries(SAMPLES))
    .map(([name, content]) => readNetwork(Buffer.from(content), name))
  fc.assert(
    fc.property(
      fc.oneof(anyNetwork, anySample),
      anyAccelerator,
      anyScheme,
      fc.constantFrom(1, 0.4),
      (dense, { buffers, ...rest }, scheme, density) => {
        const network = withDensity(dense, { weights: density, activations: density })
        const accelerator = { ...rest, buffers: { ...buffers, inputKiB: 3 * buffers.inputKiB } }
        const [timed, counted] = ['engine', 'counter'].map((model) =>
          runOf(network, scheme, { accelerator, dram: { model } }),
        )
        const untimed = `dramCycles activates rowHitRate rowConflicts bandwidthGBps peakBandwidthGBps latencyUs energyPj edpPjUs dramEnergyPj dramCommands rowMisses groupChangeRate cyclesPerRequest ${BY_COMMAND.join(' ')} ${SOMETIMES.join(' ')}`
        const nulls = Object.fromEntries(untimed.split(' ').map((key) => [key, null]))
        const all = ({ metrics, layers }) => [metrics, ...layers.map((layer) => layer.metrics)]
        expect(all(counted)).toEqual(all(timed).map((metrics) => ({ ...metrics, ...nulls })))
        const { lowerBoundElements, compulsoryElements, elementsMoved } = counted.metrics
        expect(lowerBoundElements).toBeLessThanOrEqual(compulsoryElements)
        if (density === 1)
          expect(
            scheme === 'autoopt' ? lowerBoundElements : compulsoryElements,
          ).toBeLessThanOrEqual(elementsMoved)
      },
    ),
    { numRuns: samples(60) },
  )
  const { metrics } = runOf(networkOf(gemm(1e5, 1e5, 1e5)), 'smartshuttle', {
    dram: { model: 'counter' },
  })
  expect(metrics).toMatchObject({ macs: 1e15, dramCycles: null })
  expect(metrics.dramBytes).toBeGreaterThan(64 * 2e9)
})

test('a concatenation moves nothing, and tied weights are stored once', () => {
  const branch = (name) => ({ name, kind: 'matmul', m: 64, k: 64, n: 64, tie: 'both' })
  const network = networkOf(
    branch('a'),
    branch('b'),
    { kind: 'concat', input: ['a', 'b'] },
    { kind: 'matmul', n: 64 },
  )
  expect(runOf(network).metrics).toMatchObject({
    dramReadBytes: 8 * 4096,
    dramWriteBytes: 3 * 4096,
    lowerBoundElements: (2 + 1 + 2 + 1) * 4096,
  })
  const large = (name) => ({ name, kind: 'matmul', m: 1, k: 5e4, n: 5e4, tie: 'both' })
  const [{ settings }] = expandRuns(
    parseSpec({ workloads: 'x', schemes: 'smartshuttle' }),
    () => network,
  )
  expect(networkRanks(networkOf(large('a'), large('b')), settings)).toBe(1)
})

test('images do not share a feature map that stands in for weights', () => {
  const by = { height: 64, width: 1, channels: 64 }
  const at = (layer) => runOf(networkOf(layer), 'romanet', { accelerator: { batch: 4 } }).metrics
  expect(at(gemm(64, 64, 64)).dramReadBytes).toBe(5 * 4096)
  expect(at({ ...gemm(64, 64, 64), by })).toMatchObject({
    dramReadBytes: 8 * 4096,
    macs: 4 * 64 ** 3,
  })
})

test('a transposed convolution runs as one product for each phase of its stride', () => {
  const input = { height: 8, width: 8, channels: 32 }
  const up = {
    kind: 'conv',
    transposed: true,
    input,
    filters: 32,
    kernel: 4,
    stride: 2,
    padding: 1,
  }
  const macs = 64 * 16 * 32 * 32
  expect(runOf(networkOf(up)).metrics).toMatchObject({
    macs,
    computeCycles: macs / 32 ** 2,
    elementsMoved: (64 + 16 * 32 + 256) * 32,
  })
})

// These totals show change, not correctness. Stored results are reused under the same version.
test('a change of results comes with a new MODEL_VERSION', () => {
  const totals = ['romanet', 'smartshuttle', 'rolling', 'autoopt'].map((scheme) => {
    const { dramBytes, dramCycles, latencyUs, energyPj } = runOf(
      NETWORKS.get('mobilenet').load(),
      scheme,
    ).metrics
    return [dramBytes, dramCycles, latencyUs, energyPj].map(Math.round).join(' ')
  })
  expect([MODEL_VERSION, ...totals]).toMatchInlineSnapshot(`
    [
      6,
      "14456384 943774 3386 3478283602",
      "16325568 1095794 3716 3859703811",
      "15931968 1040117 2904 3368125101",
      "18299712 1218426 3023 3855165411",
    ]
  `)
})

describe('an experiment', () => {
  const expand = (fields) =>
    expandRuns(parseSpec({ workloads: 'alexnet', schemes: 'romanet', ...fields }), (name) =>
      NETWORKS.get(name).load(),
    )

  test('is workloads x sweep x schemes, with every setting resolved', () => {
    const runs = expand({
      workloads: ['AlexNet', 'mobilenet'],
      accelerator: { preset: 'ROMANET', buffers: { weightKiB: 16 } },
      schemes: [
        'SmartShuttle',
        { name: 'mixed', planner: { name: 'romanet', halo: 'none' }, mapping: 'brc' },
      ],
      sweep: { 'accelerator.buffers.inputKiB': [32, 64], 'dram.device': ['ddr3-1600k-2gb-x8'] },
    })
    expect(runs.map(({ comparison }) => comparison)).toEqual([0, 0, 1, 1, 2, 2, 3, 3])
    expect(runs.slice(0, 2).map(({ workload, scheme }) => `${workload} ${scheme}`)).toEqual([
      'alexnet smartshuttle',
      'alexnet mixed',
    ])
    expect(runs[1].settings).toMatchObject({
      accelerator: { buffers: { inputKiB: 32, weightKiB: 16, outputKiB: 64 }, bits: { input: 16 } },
      dram: { device: 'DDR3-1600K-2Gb-x8', scheduler: 'fr-fcfs' },
      scheme: {
        planner: { halo: 'none' },
        layout: { name: 'tile' },
        mapping: { name: 'brc' },
        doubleBuffer: false,
      },
    })
  })

  test.each([
    [{ schemes: 'romnet' }, /schemes.0: Unknown scheme "romnet". Did you mean "romanet"/],
    [
      { schemes: { name: 'x', planner: 'smartshutle' } },
      /schemes.0.planner: .*Did you mean "smartshuttle"/,
    ],
    [
      { schemes: { name: 'x', planner: { name: 'romanet', hallo: 'none' } } },
      /Did you mean "halo"/,
    ],
    [{ schemes: ['romanet', 'ROMANet'] }, /Two schemes are named "romanet"/],
    [{ workloads: 'vgg61' }, /Did you mean "vgg16"/],
    [{ accelerator: 'defualt' }, /Did you mean "default"/],
    [
      { accelerator: { buffers: { inputKB: 4 } } },
      /accelerator.buffers.inputKB: .*Did you mean "inputKiB"/,
    ],
    [{ dram: 'DDR4-2400' }, /dram.device: .*Did you mean "DDR4-2400R-4Gb-x8"/],
    [{ dram: { ranks: 3 } }, /dram.ranks: .*power of two/],
    [
      { sweep: { 'accelerator.batch': [1, 0] } },
      /sweep.accelerator.batch: Expected a whole number/,
    ],
    [{ sweep: { 'accelerator.__proto__.x': [1] } }, /Not the path of a field/],
    [
      {
        sweep: {
          'accelerator.batch': Array(200).fill(1),
          'accelerator.clockMHz': Array(200).fill(1),
        },
      },
      /40,000 runs; the limit/,
    ],
  ])('with a fault is refused by its field (%#)', (fields, message) => {
    expect(() => expand(fields)).toThrow(message)
  })
})
