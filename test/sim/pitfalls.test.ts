// Faults that users of other simulators reported. Each test is named for its report on GitHub.
import { expect, test } from 'vitest'
import { sum } from '../../src/sim/base/math'
import { ActivityCounter } from '../../src/sim/dram/energy/activity'
import { DEVICES } from '../../src/sim/dram/standards/device'
import { computeDramEnergy } from '../../src/sim/dram/energy/energy'
import { peakBandwidthGBps } from '../../src/sim/dram/system'
import { expandRuns } from '../../src/sim/experiment/expand'
import { runWorkload } from '../../src/sim/run-workload'
import { parseSpec } from '../../src/sim/experiment/spec'
import { countBlockOutputs, countBlockWeights } from '../../src/sim/plan/nest'
import { validatePlan } from '../../src/sim/plan/validator'
import { walk } from '../../src/sim/plan/walker'
import { NETWORKS } from '../../src/sim/workload/bundled'
import { readNetwork } from '../../src/sim/workload/read-network'
import { summarize } from '../../src/sim/workload/summary'
import { scanTrace } from '../../src/sim/workload/trace/trace'
import { underMemoryCap } from '../support/capped.mjs'
import {
  chunksOf,
  cyclesOf,
  DDR4,
  engineFor,
  serveAll,
  systemWith,
  violationsIn,
} from '../support/dram'
import {
  acceleratorWith,
  byteBuffers,
  gemm,
  nestFor,
  networkOf,
  orderOf,
  runOf,
  tileOf,
} from '../support/model'
import { onnxModel } from '../support/onnx'

const ROW = 2048

async function runTrace(text) {
  const trace = {
    kind: 'trace',
    name: 't',
    path: 't',
    sha256: '',
    ...(await scanTrace(chunksOf(text), 't')),
  }
  const [{ settings }] = expandRuns(
    parseSpec({ workloads: 't', schemes: 'rbc', dram: { ranks: 1 } }),
    () => trace,
  )
  return runWorkload(trace, settings, () => chunksOf(text))
}

test('ramulator2 88: a run ends only once every request has been served', () => {
  const log = []
  const stats = serveAll([[0], [ROW], [2 * ROW], [3 * ROW, true]], { log })
  expect([
    stats.reads + stats.writes,
    cyclesOf(log, 'RD').length,
    cyclesOf(log, 'WR').length,
  ]).toEqual([4, 3, 1])
  const { CL, BL } = DDR4.timingCycles
  expect(stats.cycles).toBeGreaterThanOrEqual(
    Math.max(cyclesOf(log, 'RD').at(-1) + CL + BL, cyclesOf(log, 'WR')[0]),
  )
})

test('ramulator 45: a lone write is issued, far under the watermark', () => {
  expect(serveAll([[7, true]]).activity.writes).toBe(1)
})

test('ramulator2 161: three channels are refused by name', () => {
  expect(() => systemWith({ channels: 3 })).toThrow(/channels: Expected a power of two/)
})

test.each(['-64', '0xffffffffffffffff', '0x100000000'])(
  'ramulator2 186: the address %s is refused with its line',
  async (address) => {
    await expect(runTrace(`0x40 R\n${address} R\n`)).rejects.toThrow(/^t:2: /)
  },
)

test('ramulator 57: a refresh waits for the precharge of a closed-page read', () => {
  const log = []
  const { REFI, RTP, RP } = DDR4.timingCycles
  serveAll(
    [
      [0, false, REFI - 9],
      [1, false, REFI + 140],
    ],
    { pagePolicy: 'closed', log },
  )
  expect(cyclesOf(log, 'REF')[0] - cyclesOf(log, 'RDA')[0]).toBeGreaterThanOrEqual(RTP + RP)
})

test('ramulator2 123: 78 us have ten refreshes, and every device can finish one before the next', () => {
  expect(
    serveAll(Array.from({ length: 101 }, (_, i) => [i, false, i * 937])).activity.refreshes,
  ).toBe(10)
  for (const { timingCycles } of DEVICES.entries)
    expect(timingCycles.RFC).toBeLessThan(timingCycles.REFI)
})

test('ramulator2 42: eight channels of 128 bits at 2 Gb/s come near 256 GB/s, and never pass it', () => {
  const settings = { device: 'HBM2-2000-8Gb-x128', channels: 8 }
  const log = []
  const dram = engineFor({ ...settings, mapping: 'row:bank:column:bankgroup:channel', log })
  dram.serveRun(0, 100_000, false)
  const bandwidth = (100_000 * 64) / dram.drain().cycles
  expect(peakBandwidthGBps(systemWith(settings))).toBe(256)
  expect(bandwidth).toBeGreaterThan(0.9 * 256)
  expect(bandwidth).toBeLessThan(256)
  const cycles = log.map((line) => parseInt(line))
  expect(cycles.every((cycle, index) => index === 0 || cycle >= cycles[index - 1])).toBe(true)
})

test('DRAMsim3 54: sequential reads hit more rows than random ones, and are no slower', () => {
  const run = (burst) =>
    serveAll(
      Array.from({ length: 10_000 }, (_, i) => [burst(i)]),
      { mapping: 'row:bank:column:bankgroup' },
    )
  const sequential = run((i) => i)
  const random = run((i) => i * 2_654_435_761)
  expect(sequential.rowHits).toBeGreaterThan(random.rowHits)
  expect(sequential.cycles).toBeLessThanOrEqual(random.cycles)
})

test('ramulator2 80: a trace of one line loads, and junk is refused with its place', async () => {
  expect((await runTrace('0x40 R')).metrics.dramReadBytes).toBe(64)
  await expect(runTrace('0x40 R\njunk\n')).rejects.toThrow(/^t:2: /)
})

test('DRAMsim3 18: an idle chip at 1.2 V and 34 mA draws 255 nJ, or 40.8 mW', () => {
  const device = {
    ...DDR4,
    tCkNs: 0.625,
    supplies: [{ ...DDR4.supplies[0], volts: 1.2, IDD2N: 34 }],
  }
  expect(
    computeDramEnergy(new ActivityCounter(device, 1).until(10_000), device, 1).total,
  ).toBeCloseTo(255_000)
})

test('DRAMPower 126: twice the reads take twice the energy, and time cannot run backwards', async () => {
  const readPj = (length) =>
    computeDramEnergy(serveAll(Array.from({ length }, (_, i) => [i])).activity, DDR4, 8).read
  expect([readPj(100), readPj(200)]).toEqual([
    expect.closeTo(100 * 8 * 562),
    expect.closeTo(200 * 8 * 562),
  ])
  await expect(violationsIn(['9,REF,0,0,,,,\n', '8,REF,0,1,,,,\n'], DDR4)).rejects.toThrow(
    /runs backwards/,
  )
})

test.each(['conv', 'DP_conv'])('SCALE-Sim 38: groups count, in a layer named %s', (name) => {
  const [layer] = summarize(
    networkOf({
      name,
      kind: 'conv',
      input: { height: 9, width: 9, channels: 8 },
      filters: 8,
      kernel: 3,
      groups: 8,
    }),
  ).layers
  expect(layer).toMatchObject({
    output: { height: 7, width: 7, channels: 8 },
    weights: 72,
    macs: 3528,
  })
})

// The tests of the queue cancel a product of this kind.
test('SCALE-Sim 53: a product past 2^32 MACs runs under a cap on memory', async () => {
  expect(await underMemoryCap('largeProduct', 'model')).toBe(184_683_593_728)
})

test('SCALE-Sim 106: a row is the same with a final comma, CRLF or a BOM, and all bundled networks load', () => {
  const layersOf = (text) => readNetwork(Buffer.from(text), 't.csv').layers
  for (const text of [
    'Layer,M,N,K,\ng,4,8,16,',
    'Layer,M,N,K\r\ng,4,8,16\r\n',
    '\ufeffLayer,M,N,K\ng,4,8,16\n',
  ])
    expect(layersOf(text)).toEqual(layersOf('Layer,M,N,K\ng,4,8,16\n'))
  for (const network of NETWORKS.entries) expect(summarize(network.load()).macs).toBeGreaterThan(0)
})

test('SCALE-Sim 27: a product that fits moves each tensor once, and more in less room', () => {
  const within = (bytes) =>
    runOf(networkOf(gemm(64, 64, 64)), 'romanet', {
      accelerator: { buffers: byteBuffers(bytes, bytes, bytes) },
    }).metrics
  expect(within(2 ** 16)).toMatchObject({
    dramReadBytes: 8192,
    dramWriteBytes: 4096,
    elementsMoved: 12_288,
    lowerBoundElements: 12_288,
  })
  expect(within(1024).dramReadBytes).toBeGreaterThan(8192)
  const moved = [256, 1024, 2048, 4096, 2 ** 16].map((bytes) => within(bytes).elementsMoved)
  expect(moved).toEqual(moved.toSorted((a, b) => b - a))
})

test('SCALE-Sim 43: an 8 x 8 x 8 product in tiles of 4 has 8 steps, 512 MACs and 128 output updates', () => {
  const nest = nestFor(gemm(8, 8, 8))
  const steps = [...walk(nest, { tile: tileOf(4, 1, 4, 4), order: orderOf('mnji'), halo: 'none' })]
  expect(steps).toHaveLength(8)
  expect(sum(steps.map(({ block }) => countBlockWeights(nest, block) * block.rows))).toBe(512)
  expect(sum(steps.map(({ block }) => countBlockOutputs(block)))).toBe(128)
})

test('timeloop 218: an intermediate that stays on chip moves no byte, and no count is negative', () => {
  const square = { kind: 'conv', filters: 8, kernel: 1 }
  const { layers } = runOf(
    networkOf({ ...square, input: { height: 8, width: 1, channels: 8 } }, square),
    { name: 'x', residency: true },
  )
  expect(layers.map(({ metrics }) => [metrics.dramReadBytes, metrics.dramWriteBytes])).toEqual([
    [128, 0],
    [64, 64],
  ])
  expect(
    layers.flatMap(({ metrics }) => Object.values(metrics)).filter((value) => value < 0),
  ).toEqual([])
})

test('timeloop 187: a buffer of 4 bytes is refused for a 3 x 3 kernel, with what it needs', () => {
  const network = networkOf({
    kind: 'conv',
    input: { height: 8, width: 8, channels: 1 },
    filters: 1,
    kernel: 3,
  })
  expect(() =>
    runOf(network, 'romanet', { accelerator: { buffers: byteBuffers(4, 64, 64) } }),
  ).toThrow(/needs 9 bytes and has 4 available/)
})

test('zigzag 13: height comes before width', () => {
  const model = onnxModel({
    inputs: { x: [1, 3, 8, 16] },
    weights: { w: [4, 3, 3, 1] },
    nodes: [['Conv', ['x', 'w'], 'y']],
  })
  expect(summarize(readNetwork(model, 'm.onnx')).layers[0].output).toMatchObject({
    height: 6,
    width: 16,
  })
})

test('zigzag 8: a symbolic batch is stated, weights may be an input, and what is skipped is listed', () => {
  const model = onnxModel({
    inputs: { x: ['N', 3, 8, 8], w: [4, 3, 3, 3] },
    nodes: [
      ['Conv', ['x', 'w'], 'y'],
      ['Relu', ['y'], 'z'],
    ],
  })
  const { weights, notes, skipped } = summarize(readNetwork(model, 'm.onnx'))
  expect([weights, notes.join(), skipped]).toMatchObject([
    108,
    expect.stringMatching(/N=1/),
    [{ name: 'z' }],
  ])
})

test('zigzag 19: 16 x 16 unfinished sums of 32 bits take 1,024 bytes', () => {
  const single = (roomBytes) => ({ buffering: 'single', roomBytes })
  const faults = (bytes) =>
    validatePlan(
      nestFor(gemm(16, 16, 16)),
      {
        tile: tileOf(16, 1, 8, 16),
        order: orderOf('mnji'),
        halo: 'none',
        dataflow: 'output-stationary',
        buffers: { input: single(1024), weight: single(1024), output: single(bytes) },
      },
      acceleratorWith({ buffers: byteBuffers(1024, 1024, bytes) }),
    )
  expect(faults(512).join()).toMatch(/output tiles need 1,024 bytes, and have 512/)
  expect(faults(1024)).toEqual([])
})
