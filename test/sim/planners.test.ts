import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { sum } from '../../src/sim/base/math'
import { compulsoryElements, lowerBoundElements } from '../../src/sim/plan/bounds'
import { bitsMoved, countTraffic, elementsMoved } from '../../src/sim/plan/counter'
import { buildNest } from '../../src/sim/plan/nest'
import { planNetwork } from '../../src/sim/plan/planning/plan-network'
import { PLANNERS } from '../../src/sim/methods'
import { tileSizes } from '../../src/sim/plan/planning/tile-sizes'
import { coverStrideGaps } from '../../src/sim/methods/romanet/tile-search'
import { validatePlan } from '../../src/sim/plan/validator'
import { anyAccelerator, anyNest, anyNetwork, anyTiledNest, between } from '../support/arbitraries'
import {
  acceleratorWith,
  byteBuffers,
  gemm,
  nestFor,
  networkOf,
  orderOf,
  tileOf,
  SEARCHING_PLANNERS,
  problemOn,
} from '../support/model'
import { samples } from '../support/size'

const buffering = fc.constantFrom('single', 'double')
const planOf = (planner, nest, accelerator) =>
  PLANNERS.get(planner)
    .create({})
    .planLayer(problemOn(nest, accelerator, 'single'))

test.each(SEARCHING_PLANNERS)("%s's plans are valid, and not under the lower bound", (name) => {
  fc.assert(
    fc.property(anyNetwork, anyAccelerator, buffering, (network, accelerator, buffers) => {
      const apart = { fusion: false, residency: false }
      const layers = planNetwork(
        network,
        accelerator,
        PLANNERS.get(name).create({}),
        buffers,
        apart,
      )
      const bounds = boundsOf(network, accelerator)
      layers.forEach(({ nest, plan }, index) => {
        expect(validatePlan(nest, plan, accelerator)).toEqual([])
        if (buffers === 'double' || !/rolling|autoopt|best/.test(name))
          expect(plan.buffers[name === 'deepopt' ? 'output' : 'input'].buffering).toBe(buffers)
        expect(elementsMoved(countTraffic(nest, plan))).toBeGreaterThanOrEqual(
          compulsoryElements(nest),
        )
        expect(compulsoryElements(nest)).toBeGreaterThanOrEqual(bounds[index])
      })
    }),
    { numRuns: samples(150) },
  )
})

function boundsOf(network, accelerator) {
  const nests = network.layers.map((layer) => buildNest(layer, accelerator))
  return lowerBoundElements(network, nests, accelerator)
}

test('no tiling at all moves less than the compulsory traffic', () => {
  fc.assert(
    fc.property(
      anyTiledNest,
      ([nest, tiling]) => elementsMoved(countTraffic(nest, tiling)) >= compulsoryElements(nest),
    ),
    { numRuns: samples(1000) },
  )
})

test("romanet's count of traffic never rises with capacity, and never exceeds the searched baseline's", () => {
  fc.assert(
    fc.property(anyNest, anyAccelerator, between(0, 200), (nest, small, extra) => {
      const { inputKiB, weightKiB, outputKiB } = small.buffers
      const large = {
        ...small,
        buffers: byteBuffers(...[inputKiB, weightKiB, outputKiB].map((kib) => kib * 1024 + extra)),
      }
      const bits = (planner, accelerator) =>
        bitsMoved(
          countTraffic(coverStrideGaps(nest), planOf(planner, nest, accelerator)),
          small.bits,
        )
      expect(bits('romanet', large)).toBeLessThanOrEqual(bits('romanet', small))
      expect(bits('romanet', small)).toBeLessThanOrEqual(bits('smartshuttle-searched', small))
    }),
    { numRuns: samples(300) },
  )
})

test('the tile sizes are the smallest for each number of trips', () => {
  for (let extent = 1; extent < 100; extent++) {
    const expected = new Set(
      Array.from({ length: extent }, (_, k) => Math.ceil(extent / (extent - k))),
    )
    expect(tileSizes(extent)).toEqual([...expected])
  }
})

test('ties in traffic go to the fewest cycles, under the better dataflow', () => {
  const nest = nestFor(gemm(64, 64, 64))
  expect(planOf('romanet', nest, acceleratorWith())).toMatchObject({
    tile: tileOf(64, 1, 64, 64),
    dataflow: 'output-stationary',
  })
  const fixed = acceleratorWith({ array: { dataflows: 'weight-stationary' } })
  expect(planOf('romanet', nest, fixed).dataflow).toBe('weight-stationary')
})

test('the lower bound counts weights, ends, and twice what exceeds the SRAM', () => {
  const chain = networkOf(gemm(100, 50, 10), { kind: 'matmul', n: 4 })
  const total = (accelerator) => sum(boundsOf(chain, accelerator))
  expect(total(acceleratorWith())).toBe(500 + 200 + 1000 + 400)
  expect(total(acceleratorWith({ buffers: byteBuffers(1000, 1000, 1000) }))).toBe(2100 + 2 * 2000)
})

test('a strided 1 x 1 convolution needs only the inputs that it reads', () => {
  const nest = nestFor({
    kind: 'conv',
    input: { height: 8, width: 8, channels: 2 },
    filters: 3,
    kernel: 1,
    stride: 2,
  })
  expect(compulsoryElements(nest)).toBe(32 + 6 + 48)
})

describe('without room', () => {
  const conv = networkOf({
    name: 'c',
    kind: 'conv',
    input: { height: 8, width: 8, channels: 2 },
    filters: 2,
    kernel: 3,
  })
  const plan = (planner, buffers) =>
    planNetwork(conv, acceleratorWith({ buffers }), PLANNERS.get(planner).create({}), 'single')

  test('a kernel that does not fit is refused, with the bytes needed and available', () => {
    expect(() => plan('romanet', byteBuffers(64, 4, 64))).toThrow(
      /layer "c".*weight buffer needs 9 bytes and has 4 available/,
    )
  })

  test('romanet plans a layer for which the greedy rule has no plan, and says so', () => {
    const [layer] = plan('smartshuttle', byteBuffers(64, 64, 2))
    expect(layer).toMatchObject({ fallback: true, plan: { dataflow: 'output-stationary' } })
    expect(layer.notes[0]).toMatch(/output buffer needs 4 bytes and has 2 available/)
  })
})

describe('the validator', () => {
  const nest = nestFor(gemm(16, 16, 16))
  const faults = (changes, outputBytes = 1024, fields = {}) => {
    const room = (roomBytes) => ({ buffering: 'single', roomBytes })
    const buffers = { input: room(256), weight: room(256), output: room(outputBytes) }
    const plan = {
      tile: tileOf(16, 1, 8, 16),
      order: orderOf('mnji'),
      halo: 'none',
      dataflow: 'output-stationary',
      buffers,
      ...changes,
    }
    return validatePlan(nest, plan, acceleratorWith(fields)).join(' ')
  }

  test('gives a split reduction room for sums at full width', () => {
    expect(faults({})).toBe('')
    expect(faults({}, 512)).toMatch(/output tiles need 1,024 bytes, and have 512/)
    expect(faults({ tile: tileOf(16, 1, 16, 16) }, 256)).toBe('')
    expect(faults({ tile: tileOf(16, 1, 16, 16), dataflow: 'weight-stationary' }, 256)).toMatch(
      /need 1,024/,
    )
  })

  test('refuses what the accelerator does not have', () => {
    expect(faults({}, 1024, { buffers: { outputKiB: 0.5 } })).toMatch(/exceeds its buffer of 512/)
    expect(faults({}, 1024, { array: { dataflows: 'weight-stationary' } })).toMatch(
      /cannot run output-stationary/,
    )
  })

  test('lets an operand pass through a window only where one pass is enough', () => {
    const room = (buffering, roomBytes) => ({ buffering, roomBytes })
    const buffers = {
      input: room('stream', 96),
      weight: room('single', 256),
      output: room('single', 1024),
    }
    const streamed = { tile: tileOf(16, 1, 16, 16), dataflow: 'weight-stationary', buffers }
    const small = { array: { rows: 4, columns: 4 } }
    const keeping = (channels, changes) =>
      faults({ ...streamed, kept: { input: { channels } }, ...changes }, 0, small)
    expect(keeping(2)).toBe('')
    expect(keeping(3)).toMatch(/input tiles need 112 bytes, and have 96/)
    expect(keeping(17)).toMatch(/from 0 to 16/)
    expect(keeping(2, { dataflow: 'output-stationary' })).toMatch(
      /array holds all of a step's sums/,
    )
    expect(keeping(2, { tile: tileOf(16, 1, 8, 16) })).toMatch(/each tile has all the channels/)
    expect(keeping(2, { tile: tileOf(8, 1, 16, 16), halo: 'slide' })).toMatch(/keeps no halo/)
    expect(keeping(2, { buffers: { ...buffers, input: room('single', 96) } })).toMatch(
      /only if it streams/,
    )
  })

  test('refuses a nest that skips or repeats MACs', () => {
    expect(faults({ order: orderOf('mnj') })).toMatch(/channels 0 times/)
    expect(faults({ order: orderOf('mnjii') })).toMatch(/channels 2 times/)
    for (const rows of [0, 2.5, 17])
      expect(faults({ tile: tileOf(rows, 1, 8, 16) })).toMatch(/from 1 to 16/)
  })
})
