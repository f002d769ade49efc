import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { sum } from '../../src/sim/base/math'
import { MappedDram } from '../../src/sim/dram/mapped-dram'
import { burstBytes } from '../../src/sim/dram/system'
import { findMapping, PLANNERS } from '../../src/sim/methods'
import { placeAt } from '../../src/sim/mapping/matrix'
import { compulsoryElements } from '../../src/sim/plan/bounds'
import { bitsMoved, countTraffic, elementsMoved } from '../../src/sim/plan/counter'
import { moveImages } from '../../src/sim/plan/planning/batch'
import { reuseFactors, reusePriority } from '../../src/sim/plan/reuse'
import { REUSE_ORDERS } from '../../src/sim/plan/planning/orders'
import { bankUse, placeOfElement, placeOfWeight } from '../../src/sim/plan/sram-banks'
import { NETWORKS } from '../../src/sim/workload/bundled'
import { anyAccelerator, anyNest, between } from '../support/arbitraries'
import { systemWith } from '../support/dram'
import {
  acceleratorWith,
  ALL_8_BITS,
  byteBuffers,
  nestFor,
  orderOf,
  tileOf,
  problemOn,
  nestAt,
} from '../support/model'
import { samples } from '../support/size'

const ROMANET = acceleratorWith({ preset: 'romanet' })
const SMALL = nestFor({
  kind: 'conv',
  input: { height: 6, width: 6, channels: 4 },
  filters: 4,
  kernel: 3,
})

const bundled = (network, layer) =>
  nestAt(
    NETWORKS.get(network)
      .load()
      .layers.find(({ name }) => name === layer),
    1,
  )

function planned(planner, nest, accelerator) {
  const plan = PLANNERS.get(planner)
    .create({})
    .planLayer(problemOn(nest, accelerator, 'single'))
  return { ...plan, elements: elementsMoved(countTraffic(nest, plan)) }
}

describe('E1: reuse factors', () => {
  test.each([
    ['alexnet', 'conv1', 864, 3025, 363],
    ['vgg16', 'conv1_1', 576, 50176, 27],
    ['vgg16', 'fc6', 4096, 1, 25088],
    ['mobilenet', 'dw1', 9, 12544, 9],
    ['vgg16', 'conv4_2', 4608, 784, 4608],
  ])('%s %s', (network, layer, input, weight, output) => {
    expect(reuseFactors(bundled(network, layer))).toEqual({ input, weight, output })
  })

  test('a tie ranks inputs, weights, outputs', () => {
    expect(reusePriority(bundled('vgg16', 'conv4_2'))).toEqual(['input', 'output', 'weight'])
    expect(reusePriority(bundled('mobilenet', 'dw1'))).toEqual(['weight', 'input', 'output'])
  })
})

describe('E2: the counter', () => {
  test('the six priorities give these nests', () => {
    expect(REUSE_ORDERS).toEqual(['imnj', 'mnij', 'ijmn', 'jimn', 'mnji', 'jmni'].map(orderOf))
    expect(compulsoryElements(SMALL)).toBe(352)
  })

  test.each([
    ['imnj', [256, 192], 576, 64, [1024, 960]],
    ['mnij', [256, 256], 576, 64, [1024, 1024]],
    ['ijmn', [512, 384], 144, 64, [848, 720]],
    ['jimn', [512, 384], 144, 64, [848, 720]],
    ['mnji', [512, 512], 576, 0, [1152, 1152]],
    ['jmni', [512, 512], 576, 0, [1152, 1152]],
  ])('%s', (letters, inputs, weightReads, partialSumSpills, totals) => {
    for (const [index, halo] of ['none', 'slide'].entries()) {
      const traffic = countTraffic(SMALL, {
        tile: tileOf(2, 2, 2, 2),
        order: orderOf(letters),
        halo,
      })
      expect(traffic).toEqual({
        inputReads: inputs[index],
        weightReads,
        outputWrites: 64,
        partialSumSpills,
      })
      expect(elementsMoved(traffic)).toBe(totals[index])
    }
  })
})

test('E3: the planners on buffers of 32, 36 and 8 elements', () => {
  const accelerator = acceleratorWith({ bits: ALL_8_BITS, buffers: byteBuffers(32, 36, 8) })
  expect(planned('romanet', SMALL, accelerator).elements).toBe(720)
  expect(planned('smartshuttle', SMALL, accelerator)).toMatchObject({
    elements: 1168,
    order: orderOf('jimn'),
    tile: tileOf(1, 1, 1, 4),
  })
})

test("E4: VGG-16's ninth convolution", () => {
  const nest = bundled('vgg16', 'conv4_2')
  expect(planned('romanet', nest, ROMANET)).toMatchObject({
    elements: 7_979_008,
    tile: tileOf(28, 28, 41, 40),
  })
  expect(planned('smartshuttle', nest, ROMANET)).toMatchObject({
    elements: 38_742_016,
    order: orderOf('mnji'),
    tile: tileOf(8, 8, 7, 512),
  })
})

describe.each([
  ['romanet', [1, 1, 5], [8, 56]],
  ['bank:row:column:bankgroup', [0, 9, 5], [1, 63]],
])('E5: the mapping %s', (name, place, openings) => {
  test.each([
    [true, 8192],
    [false, 65_536],
  ])('with bursts: %s', (burst, requests) => {
    const system = systemWith({
      device: 'DDR3-1600K-2Gb-x8',
      busBits: 8,
      scheduler: 'fcfs',
      refresh: false,
      burst,
    })
    const dram = new MappedDram(system, findMapping(name).create({}))
    const bytes = burstBytes(system)
    const { bank, row, column } = placeAt(dram.matrix, Math.floor(9221 / bytes))
    expect([bank, row, column * bytes + (9221 % bytes)]).toEqual(place)
    dram.serve({ write: false, count: 1, starts: [0], ends: [65_536 / bytes] })
    const { activity, rowMisses, rowConflicts, cycles } = dram.engine.drain()
    expect([activity.reads, rowMisses, rowConflicts]).toEqual([requests, ...openings])
    expect(cycles).toBeGreaterThan(4 * requests)
  })
})

describe('the search', () => {
  const upTo = (count) => Array.from({ length: count }, (_, index) => index + 1)
  const permutations = (letters) =>
    letters.length < 2
      ? [letters]
      : [...letters].flatMap((first) =>
          permutations(letters.replace(first, '')).map((rest) => first + rest),
        )

  /** The fewest bits of any tile that `allowed` lets through, with the images outermost or beside the pixels. */
  function exhaustive(problem, orders, allowed = () => true) {
    const { nest, accelerator } = problem
    const nests = [...orders, ...orders.map((order) => moveImages(order, 'rows'))]
    let tiles = [{}]
    for (const loop of ['images', 'groups', 'rows', 'columns', 'channels', 'filters']) {
      tiles = tiles.flatMap((tile) =>
        upTo(nest.extents[loop]).map((size) => ({ ...tile, [loop]: size })),
      )
    }
    return tiles
      .filter((tile) => allowed(tile) && problem.fits(tile))
      .flatMap((tile) => nests.map((order) => countTraffic(nest, { tile, order, halo: 'slide' })))
      .reduce((least, traffic) => Math.min(least, bitsMoved(traffic, accelerator.bits)), Infinity)
  }
  const searched = (problem, options) => {
    const plan = PLANNERS.get('romanet')
      .create({ ...options, skipGaps: true })
      .planLayer(problem)
    return plan ? bitsMoved(countTraffic(problem.nest, plan), problem.accelerator.bits) : Infinity
  }
  const anyProblem = fc
    .tuple(anyNest, anyAccelerator, fc.tuple(between(8, 120), between(8, 80), between(4, 80)))
    .map(([nest, accelerator, bytes]) =>
      problemOn(nest, { ...accelerator, buffers: byteBuffers(...bytes) }, 'single'),
    )

  test('equals an exhaustive one of every tile under the six nests', () => {
    fc.assert(
      fc.property(anyProblem, (problem) => {
        expect(searched(problem, {})).toBe(exhaustive(problem, REUSE_ORDERS))
      }),
      { numRuns: samples(1000) },
    )
  })

  test('with a step equals one of the input tiles and filter counts on that step', () => {
    fc.assert(
      fc.property(
        anyProblem.filter(({ nest }) => nest.rows.sampling === 'window'),
        between(2, 4),
        (problem, step) => {
          // Eq. 13, for an input tile that is some steps longer than the kernel.
          const reached = (size, { window }) =>
            upTo(100).some((k) => Math.ceil(((k - 1) * step + 1) / window.stride) === size)
          const { rows, columns } = problem.nest
          const allowed = (tile) =>
            reached(tile.rows, rows) &&
            reached(tile.columns, columns) &&
            (tile.filters - 1) % step === 0
          expect(searched(problem, { step })).toBe(exhaustive(problem, REUSE_ORDERS, allowed))
        },
      ),
      { numRuns: samples(200) },
    )
  })

  test('finds on the example what all 24 orders find', () => {
    const accelerator = acceleratorWith({ bits: ALL_8_BITS, buffers: byteBuffers(32, 36, 8) })
    expect(
      exhaustive(problemOn(SMALL, accelerator, 'single'), permutations('mnij').map(orderOf)),
    ).toBe(8 * 720)
  })
})

describe('the SRAM placement', () => {
  const banks = { count: 8, wordElements: 1 }
  const useOf = (layer, tile, dataflow) => {
    const problem = problemOn(nestFor(layer), ROMANET, 'single')
    return bankUse(
      problem.nest,
      { tile, dataflow, buffers: problem.buffersFor(tile, dataflow) },
      ROMANET,
    )
  }
  const conv = (width, channels, filters, stride = 1) => ({
    kind: 'conv',
    input: { height: 1, width, channels },
    filters,
    kernel: 1,
    stride,
  })

  test('puts word k in bank k mod 8, and filter f in bank f mod 8', () => {
    expect(placeOfElement(19, banks)).toEqual({ bank: 3, row: 2 })
    expect([0, 5].map((term) => placeOfWeight(11, term, 16, banks))).toEqual([
      { bank: 3, row: 1 },
      { bank: 3, row: 11 },
    ])
  })

  test('has conflicts where a stride sends eight pixels to four banks', () => {
    const conflicts = (stride, dataflow) =>
      useOf(conv(16 * stride, 8, 8, stride), tileOf(1, 16, 8, 8), dataflow).input.conflicts
    expect([1, 2, 3].map((stride) => conflicts(stride, 'output-stationary'))).toEqual([0, 1, 0])
    expect(conflicts(2, 'weight-stationary')).toBe(0)
  })

  test('overfills a bank with filters that do not share the banks evenly', () => {
    const { weight } = useOf(conv(1, 3072, 9), tileOf(1, 1, 3072, 9), 'output-stationary')
    expect(weight).toEqual({ banks: 8, fullest: (2 * 3072) / 4096, conflicts: 0 })
  })
})

// The layer has no padding, as the equations have none.
describe("the papers' own formulas against the counter", () => {
  const nest = nestFor({
    kind: 'conv',
    input: { height: 32, width: 32, channels: 10 },
    filters: 12,
    kernel: 3,
  })
  const tile = tileOf(8, 7, 4, 5)
  const cut = (extent, size) =>
    Array.from({ length: Math.ceil(extent / size) }, (_, k) => Math.min(size, extent - k * size))
  const [heights, widths] = [cut(30, 8), cut(30, 7)].map((outputs) =>
    outputs.map((size) => size + 2),
  )
  const inputCuts = cut(10, 4).length
  const filterCuts = cut(12, 5).length
  const outputs = 30 * 30 * 12

  test("ROMANet's Eq. 7 and 14-17 differ only by the first read of each output tile", () => {
    // Eq. 7: a base tile, intermediate tiles less the overlap, and a last one.
    const slidWidths = widths.map((width, index) => (index === 0 ? width : width - 2))
    const eq15 = filterCuts * 10 * sum(heights) * sum(slidWidths)
    const eq16 = 9 * 10 * 12
    const eq17 = inputCuts * 2 * outputs
    const counted = elementsMoved(
      countTraffic(nest, { tile, order: orderOf('jimn'), halo: 'slide' }),
    )
    expect(counted).toBe(eq15 + eq16 + eq17 - outputs)
  })

  test("SmartShuttle's output reuse loads both operands for every step", () => {
    const inputs = filterCuts * 10 * sum(heights) * sum(widths)
    const weights = heights.length * widths.length * 9 * 10 * 12
    const counted = elementsMoved(
      countTraffic(nest, { tile, order: orderOf('mnji'), halo: 'none' }),
    )
    expect(counted).toBe(inputs + weights + outputs)
  })
})
