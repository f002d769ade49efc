import { describe, expect, test } from 'vitest'
import { sum } from '../../src/sim/base/math'
import { compulsoryElements } from '../../src/sim/plan/bounds'
import { countTraffic, elementsMoved } from '../../src/sim/plan/counter'
import { nestOf } from '../../src/sim/plan/nest'
import { planNetwork } from '../../src/sim/plan/plan-network'
import { PLANNERS } from '../../src/sim/plan/planners'
import { Problem } from '../../src/sim/plan/planners/problem'
import { reuseFactors, reusePriority, ROMANET_ORDERS } from '../../src/sim/plan/planners/romanet'
import { NETWORKS } from '../../src/sim/workload/bundled'
import {
  acceleratorWith,
  ALL_8_BITS,
  byteBuffers,
  nestFor,
  orderOf,
  tileOf,
} from '../support/model'

const ROMANET = acceleratorWith({ preset: 'romanet' })
const SMALL = nestFor({
  kind: 'conv',
  input: { height: 6, width: 6, channels: 4 },
  filters: 4,
  kernel: 3,
})

const bundled = (network, layer) =>
  nestOf(
    NETWORKS.get(network)
      .load()
      .layers.find(({ name }) => name === layer),
    1,
  )

function planned(planner, nest, accelerator) {
  const plan = PLANNERS.get(planner).create({})(new Problem(nest, accelerator, 'single'))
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
    expect(ROMANET_ORDERS).toEqual(['imnj', 'mnij', 'ijmn', 'jimn', 'mnji', 'jmni'].map(orderOf))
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

test.each([
  ['alexnet', 62_028_963, [62_366_782, 62_395_972, 70_913_896]],
  ['vgg16', 161_015_976, [201_277_608, 202_697_128, 339_893_336]],
  ['mobilenet', 14_396_840, [16_284_072, 16_288_128, 24_322_243]],
])('the convolutions and FC layers of %s', (name, compulsory, moved) => {
  for (const [index, planner] of ['romanet', 'smartshuttle-searched', 'smartshuttle'].entries()) {
    const layers = planNetwork(
      NETWORKS.get(name).load(),
      ROMANET,
      PLANNERS.get(planner).create({}),
      'single',
    ).filter(({ nest }) => nest.weighted)
    expect(sum(layers.map(({ nest }) => compulsoryElements(nest)))).toBe(compulsory)
    expect(sum(layers.map(({ nest, plan }) => elementsMoved(countTraffic(nest, plan))))).toBe(
      moved[index],
    )
  }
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
  const [inputCuts, filterCuts] = [cut(10, 4).length, cut(12, 5).length]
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
