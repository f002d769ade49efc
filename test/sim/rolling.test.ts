import { buildBankReport } from '../../src/sim/methods/rolling/explain/bank-report'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { sum } from '../../src/sim/base/math'
import { BankChecker } from '../../src/sim/methods/rolling/hardware/checker'
import { Datapath } from '../../src/sim/methods/rolling/hardware/datapath'
import { createDramTracer } from '../../src/sim/methods/rolling/hardware/dram-trace'
import { combineObservers } from '../../src/sim/methods/rolling/hardware/observer'
import { simulateBanks } from '../../src/sim/methods/rolling/hardware/simulator'
import { BUFFER_KINDS } from '../../src/sim/methods/rolling/hardware/layer'
import { countTraffic } from '../../src/sim/plan/counter'
import { rolling } from '../../src/sim/methods/rolling/planner'
import { allocate, buildCandidate } from '../../src/sim/methods/rolling/planner/allocation'
import { bankedChip, bankedLayer } from '../../src/sim/methods/rolling/planner/shape'
import { idealCycles } from '../../src/sim/plan/timing'
import { between } from '../support/arbitraries'
import { convolve, valuesOf } from '../support/direct'
import {
  acceleratorWith,
  ALL_8_BITS,
  gemm,
  nestFor,
  networkOf,
  runOf,
  nestAt,
  problemOn,
} from '../support/model'

const PRESET = acceleratorWith({ preset: 'rolling' })
const PAPER = bankedChip(PRESET, PRESET.bits)
const chipOf = (lanes, elements, banks, depth) => ({
  lanes,
  elements,
  banks,
  inputDepth: depth,
  weightDepth: depth,
})
const conv = (height, width, channels, filters, kernel, padding = kernel >> 1, stride = 1) => ({
  kind: 'conv',
  input: { height, width, channels },
  filters,
  kernel,
  padding,
  stride,
})
const layerOf = (layer) => bankedLayer(nestFor(layer))
const planOf = (layer, accelerator = PRESET, buffering = 'single') =>
  rolling.create({}).planLayer(problemOn(nestFor(layer), accelerator, buffering))

function checked(layer, chip, kind, options = {}) {
  const plan = allocate(layer, kind === 'ping-pong' ? { ...chip, banks: chip.banks >> 1 } : chip)
  const checker = BankChecker.of(chip, kind)
  const observer = combineObservers([checker, ...(options.observer ? [options.observer] : [])])
  return (
    plan && { plan, checker, ...simulateBanks(layer, chip, plan, { ...options, kind, observer }) }
  )
}

const TOY = layerOf(conv(8, 8, 4, 8, 3))
const TOY_CHIP = chipOf(2, 2, 6, 32)

describe('Algorithm 1', () => {
  test.each([
    [2, 6, 2, 3, 2, 4, 224, 592, 800],
    [3, 4, 2, 5, 4, 2, 160, 464, 448],
    [4, 2, 4, 7, 6, 2, 160, 784, 448],
  ])(
    'cuts a toy layer for %i activation banks',
    (banks, sliceFilters, slices, firstRows, rows, blocks, activationWords, weight, activation) => {
      expect(buildCandidate(TOY, TOY_CHIP, banks)).toMatchObject({
        sliceFilters,
        slices,
        firstRows,
        rows,
        blocks,
        activationWords,
        reads: { weight, activation },
      })
    },
  )

  test('gives a tie to fewer activation banks', () => {
    expect(allocate(TOY, TOY_CHIP)).toMatchObject({
      activationBanks: 3,
      reuse: 'activation',
      words: 448,
    })
  })

  test('says where the memory is insufficient', () => {
    const [mlp, fc6] = [gemm(197, 384, 1536), gemm(1, 4096, 25_088)].map(layerOf)
    expect([9, 10].map((activationBanks) => !!allocate(mlp, PAPER, { activationBanks }))).toEqual([
      false,
      true,
    ])
    expect(allocate(fc6, PAPER, { activationBanks: 8 })).toBeNull()
    expect(allocate(fc6, PAPER).words).toBe(6_424_096)
  })

  test('as printed misses a better choice', () => {
    const layer = layerOf(conv(56, 56, 512, 64, 5))
    expect(allocate(layer, PAPER)).toMatchObject({
      words: 618_496,
      activationBanks: 9,
      reuse: 'activation',
    })
    expect(allocate(layer, PAPER, { asPrinted: true }).words).toBe(681_984)
  })

  test.each([
    [conv(224, 224, 3, 64, 3), 8, 13, 'weight', 51_200, 52_096, 53_824],
    [conv(224, 224, 64, 64, 3), 8, 14, 'weight', 215_552, 226_304, 256_256],
    [conv(112, 112, 64, 128, 3), 8, 13, 'weight', 55_680, 57_472, 71_296],
    [conv(112, 112, 128, 128, 3), 8, 11, 'weight', 116_736, 120_320, 175_616],
    [conv(56, 56, 128, 256, 3), 8, 13, 'activation', 43_520, 70_400, 62_848],
    [conv(56, 56, 256, 256, 3), 8, 14, 'activation', 125_696, 203_520, 203_008],
    [conv(28, 28, 256, 512, 3), 8, 7, 'activation', 86_272, 136_448, 86_272],
    [conv(28, 28, 512, 512, 3), 8, 13, 'activation', 172_544, 443_136, 321_792],
    [conv(14, 14, 512, 512, 3), 8, 4, 'activation', 153_728, 216_448, 153_728],
    [conv(224, 224, 3, 384, 16, 0, 16), 10, 13, 'activation', 246_784, 499_712, 345_088],
    [gemm(197, 1152, 384), 10, 3, 'activation', 32_376, 41_832, 32_376],
    [gemm(197, 197, 64), 10, 1, 'weight', 1576, 1576, 1576],
    [gemm(197, 64, 197), 10, 2, 'weight', 3393, 3393, 3393],
    [gemm(197, 384, 384), 10, 3, 'weight', 13_944, 13_944, 13_944],
    [gemm(197, 1536, 384), 10, 3, 'activation', 41_592, 51_048, 41_592],
    [gemm(197, 384, 1536), 10, 10, 'activation', 55_776, 93_600, 55_776],
    [gemm(1, 1000, 384), 10, 1, 'weight', 24_024, 24_048, 24_024],
  ])(
    'plans a layer of VGG-16 or ViT-Small as an independent model does (%#)',
    (given, fixed, activationBanks, reuse, words, ...onFixed) => {
      const layer = layerOf(given)
      expect(allocate(layer, PAPER)).toMatchObject({ activationBanks, reuse, words })
      expect(
        ['weight', 'activation'].map(
          (each) => allocate(layer, PAPER, { activationBanks: fixed, reuse: each }).words,
        ),
      ).toEqual(onFixed)
    },
  )
})

describe('the simulation of the banks', () => {
  test.each([
    ['serial', 5056, 0],
    ['dual-port', 4641, 0],
    ['rolling', 4641, 2],
    ['blocked', 4674, 400],
  ])('runs the toy layer on %s buffers', (kind, cycles, deferred) => {
    expect(checked(TOY, TOY_CHIP, kind)).toMatchObject({
      cycles,
      deferred,
      steps: 4608,
      fills: 448,
      outputWords: 256,
      checker: { violations: 0, fills: 448 },
    })
  })

  test('needs more banks for a ping-pong, which then reads more', () => {
    expect(checked(TOY, TOY_CHIP, 'ping-pong')).toBeNull()
    const larger = { ...TOY_CHIP, banks: 8 }
    expect(checked(TOY, larger, 'rolling').fills).toBe(272)
    expect(checked(TOY, larger, 'ping-pong')).toMatchObject({ fills: 800, cycles: 4720 })
  })

  test('loads less than the formula counts where the last block but one reaches the bottom', () => {
    const run = checked(layerOf(conv(15, 9, 5, 3, 5)), chipOf(2, 2, 6, 64), 'rolling')
    expect([run.plan.words, run.fills]).toEqual([1899, 1845])
  })

  test('streams weights into interleaved banks twice as fast as into blocked ones', () => {
    const cycles = (kind) => checked(layerOf(gemm(1, 1000, 384)), PAPER, kind).cycles
    expect(['rolling', 'blocked'].map(cycles)).toEqual([24_226, 47_999])
  })

  const pair = (min, max) => fc.tuple(between(min, max), between(min, max))
  const anyCase = fc.record({
    size: pair(5, 11),
    depth: pair(1, 9),
    kernel: pair(1, 3),
    stride: pair(1, 3),
    dilation: pair(1, 2),
    padding: fc.tuple(pair(0, 2), pair(0, 2)),
    images: between(1, 2),
    chip: fc.tuple(between(1, 4), between(1, 4), between(2, 8), between(8, 80)),
    kind: fc.constantFrom(...BUFFER_KINDS),
    cyclesPerWord: fc.constantFrom(1, 1, 7),
    seed: fc.nat(),
  })

  function withValues(
    {
      size: [height, width],
      depth: [channels, filters],
      images,
      chip: sizes,
      kind,
      cyclesPerWord,
      seed,
      ...windows
    },
    options = {},
  ) {
    const [given] = networkOf({
      kind: 'conv',
      input: { height, width, channels },
      filters,
      ...windows,
    }).layers
    const layer = bankedLayer(nestAt(given, images))
    const chip = chipOf(...sizes)
    const inputs = valuesOf(images * height * width * channels, seed)
    const weights = valuesOf(filters * layer.taps * channels, seed + 1)
    const observer = new Datapath(layer, chip, inputs, weights)
    const run = checked(layer, chip, kind, { observer, cyclesPerWord, samples: 5, ...options })
    const direct = convolve(
      given,
      images,
      inputs,
      (filter, channel, tap) => weights[(filter * layer.taps + tap) * channels + channel],
    )
    return run && { ...run, layer, chip, sums: [...observer.sums], direct }
  }

  test('gives a direct convolution of INT8 values, and the checker finds no fault', () => {
    let cut = 0
    fc.assert(
      fc.property(anyCase, (given) => {
        const run = withValues(given)
        fc.pre(run !== null)
        expect(run.checker.described).toEqual([])
        expect(run.sums).toEqual(run.direct)
        expect(run.cycles).toBeGreaterThanOrEqual(
          Math.max(run.steps, (run.fills - 1) * given.cyclesPerWord),
        )
        expect(run.cycles + run.drainCycles).toBeGreaterThanOrEqual(
          run.outputWords * given.cyclesPerWord,
        )
        const plain = given.padding[0].every((rows) => rows < 2 && rows < given.kernel[0])
        if (plain && !/serial|ping/.test(given.kind)) expect(run.fills).toBe(run.plan.words)
        expect(Math.max(...run.samples.flatMap(({ words }) => words))).toBeLessThanOrEqual(
          run.chip.inputDepth,
        )
        expect(sum(run.samples.at(-1).words)).toBe(0)
        if (run.plan.slices > 1 && run.plan.blocks > given.images) cut++
      }),
      { numRuns: 400 },
    )
    expect(cut).toBeGreaterThan(30)
  })

  test('without the free-slot rule, the checker fails and the results are wrong', () => {
    const toy = {
      size: [8, 8],
      depth: [4, 8],
      kernel: 3,
      padding: 1,
      images: 1,
      chip: [2, 2, 6, 32],
      kind: 'rolling',
      seed: 1,
    }
    const run = withValues(toy, { freeSlotRule: false })
    expect(run.checker.described[0]).toMatch(
      /^Cycle \d+, bank \d: address \d+ holds word \d+, not word \d+\.$/,
    )
    expect(run.sums).not.toEqual(run.direct)
  })

  test('the checker refuses on single ports what the dual-port schedule does', () => {
    const observer = new BankChecker(6, 32, 1)
    simulateBanks(TOY, TOY_CHIP, allocate(TOY, TOY_CHIP), { kind: 'dual-port', observer })
    expect(observer.described[0]).toMatch(/a write beside a read/)
  })

  test.each([
    [
      [
        ['fill', 0, 0, 0, 7],
        ['fill', 0, 1, 0, 8],
      ],
      /second inbound word/,
    ],
    [
      [
        ['fill', 0, 0, 0, 7],
        ['read', 1, 0, 0, 7],
        ['read', 1, 0, 0, 7],
      ],
      /second read/,
    ],
    [
      [
        ['fill', 0, 0, 0, 7],
        ['read', 0, 0, 0, 7],
      ],
      /read beside a write.*read as it is written/,
    ],
    [[['read', 0, 0, 0, 7]], /holds nothing/],
    [[['fill', 0, 2, 0, 7]], /no address/],
  ])('the checker names a fault (%#)', (log, fault) => {
    const checker = new BankChecker(2, 4, 1)
    for (const [kind, ...access] of log) checker[kind](...access)
    expect(checker.described.join()).toMatch(fault)
  })

  test('its fills and stores are a DRAM trace', () => {
    const requests = []
    const observer = createDramTracer(TOY, TOY_CHIP, ALL_8_BITS, 2, (...request) =>
      requests.push(request),
    )
    checked(TOY, TOY_CHIP, 'rolling', { observer })
    const addresses = (write) =>
      requests.filter((request) => request[1] === write).map(([address]) => address / 2)
    expect(addresses(false)).toHaveLength(448)
    expect(new Set(addresses(false))).toEqual(new Set(Array(128 + 144).keys()))
    expect(addresses(true).sort((a, b) => a - b)).toEqual(
      Array.from({ length: 256 }, (_, word) => 272 + word),
    )
  })

  test('cuts a result to 8 bits', () => {
    const datapath = new Datapath(TOY, TOY_CHIP, [], [])
    datapath.sums.set([1000, -1000, 40_000, -40_000])
    expect([...datapath.outputs(4).subarray(0, 4)]).toEqual([62, -63, 127, -128])
  })
})

describe('as a common plan', () => {
  test("its traffic is the formula's, less the padding of words and the reloads of what is still on chip", () => {
    fc.assert(
      fc.property(
        between(3, 120),
        between(3, 60),
        between(1, 300),
        between(1, 700),
        fc.constantFrom(1, 3),
        (height, width, channels, filters, kernel) => {
          const given = conv(height, width, channels, filters, kernel)
          const layer = layerOf(given)
          const plan = planOf(given)
          const { activationBanks, reuse } = allocate(layer, PAPER)
          const words = buildCandidate(layer, PAPER, activationBanks, false).reads[reuse]
          const { inputReads, weightReads, outputWrites } = countTraffic(nestFor(given), plan)
          expect((inputReads + weightReads) / channels).toBe(words / Math.ceil(channels / 16))
          expect(outputWrites).toBe(height * width * filters)
        },
      ),
    )
  })

  // The network's total is in the study. Here loading takes a large share of the time.
  test.each([
    ['a classifier', gemm(1, 1024, 384)],
    ['a large classifier', gemm(1, 4096, 4096)],
    ['a product of few tokens', gemm(32, 2048, 1024)],
    ['a convolution of few filters', conv(112, 112, 512, 16, 1)],
    ['a convolution of two groups of filters', conv(96, 96, 512, 32, 1)],
    ['a convolution of few pixels', conv(4, 4, 512, 512, 3)],
  ])(
    "with ideal memory, the timeline is within a twentieth of the banks' cycles for %s",
    (_, given) => {
      const nest = nestFor(given)
      const plan = planOf(given)
      const cycles = (tried) => idealCycles(nest, tried, PRESET)
      const simulated = checked(layerOf(given), PAPER, 'rolling').cycles
      expect(Math.abs(cycles(plan) / simulated - 1)).toBeLessThan(0.05)
      const single = (tensor) => ({ ...plan.buffers[tensor], buffering: 'single' })
      const serial = {
        ...plan,
        buffers: { ...plan.buffers, input: single('input'), weight: single('weight') },
      }
      expect(cycles(serial) / simulated).toBeGreaterThan(1.3)
    },
  )

  test.each([conv(112, 112, 128, 16, 1), conv(96, 96, 256, 32, 1)])(
    'a ring of one bank hides none of its loads, on the timeline as in the banks (%#)',
    (given) => {
      const { plan, cycles, steps, fills } = checked(layerOf(given), PAPER, 'rolling')
      expect(plan.activationBanks).toBe(1)
      expect(cycles / (steps + fills)).toBeCloseTo(1, 1)
      expect(idealCycles(nestFor(given), planOf(given), PRESET) / cycles).toBeCloseTo(1, 1)
    },
  )

  test('has a taller first block, rings, and whole banks', () => {
    expect(planOf(conv(224, 224, 64, 64, 3))).toMatchObject({
      tile: { firstRows: 31, rows: 30, columns: 224, channels: 64, filters: 64 },
      buffers: {
        input: { buffering: 'ring', roomBytes: 14 * 32_768 },
        weight: { buffering: 'ring', roomBytes: 2 * 32_768 },
        output: { buffering: 'stream' },
      },
    })
  })

  test('is a ping-pong of half the banks with double buffers', () => {
    const { input, weight } = planOf(conv(224, 224, 64, 64, 3), PRESET, 'double').buffers
    expect([input, weight]).toEqual(
      [12, 4].map((banks) => ({ buffering: 'double', roomBytes: banks * 32_768 })),
    )
  })

  test('sees 16 banks of 32-byte words on the default accelerator, and says what does not fit them', () => {
    expect(bankedChip(acceleratorWith(), acceleratorWith().bits)).toEqual(chipOf(32, 32, 16, 1024))
    const { metrics, layers } = runOf(networkOf(gemm(1, 64, 25_088)), 'rolling')
    expect(metrics.fallbackShare).toBe(1)
    expect(layers[0].notes[0]).toMatch(/851,968 bytes with 524,288 available/)
  })

  test('pays for the padding of a word in bytes, and not in elements', () => {
    const { metrics } = runOf(networkOf(conv(16, 16, 3, 32, 1)), 'rolling')
    expect(metrics).toMatchObject({
      elementsMoved: 256 * 3 + 96 + 256 * 32,
      dramReadBytes: 256 * 32 + 128,
    })
  })
})

test('a depthwise layer stores a word for every 32 of its channels, in the report and in the trace', () => {
  const input = { height: 7, width: 7, channels: 512 }
  const given = {
    name: 'dw',
    kind: 'conv',
    input,
    filters: 512,
    groups: 512,
    kernel: 3,
    padding: 1,
  }
  const accelerator = acceleratorWith()
  const bound = { layer: given, nest: nestFor(given), plan: planOf(given, accelerator) }
  const { outputWords, trace } = buildBankReport(bound, accelerator, { burstBytes: 32 })
  expect(outputWords).toBe((7 * 7 * 512) / 32)
  expect(new Set(trace.match(/^.* W$/gm)).size).toBe(outputWords)
})
