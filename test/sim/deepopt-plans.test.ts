import fc from 'fast-check'
import { expect, test } from 'vitest'
import { sum } from '../../src/sim/base/math'
import { validate } from '../../src/sim/base/schema'
import { costLayers, listShapes } from '../../src/sim/methods/deepopt/hardware-search/layers'
import { SEARCH_SETTINGS } from '../../src/sim/methods/deepopt/hardware-search/settings'
import { countTraffic } from '../../src/sim/plan/counter'
import { planNetwork } from '../../src/sim/plan/planning/plan-network'
import { PLANNERS } from '../../src/sim/methods'
import { buildHardware } from '../../src/sim/methods/deepopt/planner'
import { findCheapestOrder } from '../../src/sim/methods/deepopt/model/cost'
import { countLayer, forEachTile } from '../../src/sim/methods/deepopt/model/layer'
import { ORDERS, SCHEDULES } from '../../src/sim/methods/deepopt/model/schedules'
import { buildShape } from '../../src/sim/methods/deepopt/model/shape'
import { validatePlan } from '../../src/sim/plan/validator'
import { NETWORKS } from '../../src/sim/workload/bundled'
import { withDensity } from '../../src/sim/workload/sparsity/apply'
import { between } from '../support/arbitraries'
import {
  acceleratorWith,
  byteBuffers,
  nestFor,
  networkOf,
  runOf,
  problemOn,
} from '../support/model'

const planner = (options = {}) => PLANNERS.get('deepopt').create(options)
const conv = (side, channels, filters, kernel, more = {}) => ({
  kind: 'conv',
  input: { height: side, width: side, channels },
  filters,
  kernel,
  ...more,
})

function both(layer, accelerator, order) {
  const nest = nestFor(layer, { ...accelerator, batch: 1 })
  const problem = problemOn(nest, accelerator, 'single')
  const plan = planner({ order, metric: 'energy' }).planLayer(problem)
  const model = [buildShape(nest), buildHardware(problem), SCHEDULES[order]]
  const tiles = []
  forEachTile(...model, (tile, times) => tiles.push(...Array(times).fill(tile)))
  return { nest, plan, tiles, own: countLayer(...model), common: plan && countTraffic(nest, plan) }
}

test.each(ORDERS)("%s's own traffic is the common counter's and the listed terms", (order) => {
  const anyCase = fc.record({
    side: between(5, 14),
    channels: between(1, 12),
    groups: between(1, 3),
    kernel: fc.constantFrom(1, 3),
    padding: between(0, 1),
    bytes: fc.tuple(between(150, 2500), between(80, 900), between(100, 3000)),
  })
  const seen = new Set()
  fc.assert(
    fc.property(anyCase, ({ side, channels: C, groups, kernel: R, padding, bytes }) => {
      const [inputRoom, weightRoom] = bytes
      const accelerator = acceleratorWith({
        array: { rows: 6, columns: 4 },
        buffers: byteBuffers(...bytes),
      })
      const F = 4 * groups
      const { nest, plan, tiles, own, common } = both(
        conv(side, C, F, R, { padding }),
        accelerator,
        order,
      )
      fc.pre(plan)
      const { rows: E, columns: G } = nest.extents
      const byRow = order === 'xziyzo' || order === 'zixyzo'
      const allFilters = order.endsWith('zi')
      // Both cut the layer alike. The other cases are in the next test.
      const [first] = tiles
      const slices = Math.ceil(F / first.filters)
      fc.pre(plan.tile.columns === first.columns && (byRow || plan.tile.rows === first.rows))
      fc.pre(!allFilters || plan.tile.filters === first.filters)
      fc.pre(tiles.length === slices * Math.ceil(G / first.columns) * Math.ceil(E / first.rows))
      fc.pre(!byRow || first.width * R * C <= inputRoom)
      const overTiles = (term) => sum(tiles.map(term))

      const keptInputs = plan.kept?.input?.channels ?? C
      const keptWeights = plan.kept?.weight?.channels ?? C
      const wholeStrip = plan.kept?.input?.across !== undefined || E === 1
      const laterPasses = allFilters ? 0 : groups - 1
      const onePlace = tiles.length === slices
      const channelPasses = C + laterPasses * (byRow ? (wholeStrip ? 0 : C) : C - keptInputs)
      const real = nest.columns.totals(first.columns).sum * nest.rows.totals(first.rows).sum
      const padded = overTiles(({ width, height }) => width * height)
      // With one place, the same inputs serve every slice of the filters.
      const stillOnChip = onePlace && allFilters ? (slices - 1) * keptInputs * real : 0
      const inputTerms = {
        padding: (padded - slices * real) * channelPasses,
        stillOnChip,
        // DeepOpt turns round after a pass, and keeps whatever is in the buffer then.
        turning:
          -laterPasses *
          overTiles(({ width, height, inputs }) => {
            const piece = { xyzizo: width, xziyzo: width * R }[order] ?? R * C
            const left = inputs <= inputRoom ? inputs : piece * Math.floor(inputRoom / piece)
            return left - width * height * (byRow ? (wholeStrip ? C : 0) : keptInputs)
          }),
        // Its window is a whole channel group, which may not fit where the plan's does.
        overflow:
          order === 'xyzozi'
            ? overTiles((tile) => {
                const lines = Math.max(
                  0,
                  tile.height - Math.floor(inputRoom / (tile.width * tile.unitChannels)),
                )
                return tile.width * C * lines * (tile.filters / 4 - 1)
              })
            : 0,
      }

      const kernels = Math.floor(weightRoom / R ** 2)
      const taps = R ** 2
      const places = tiles.length / slices
      const sweeps = (tile) => (order === 'zixyzo' ? tile.columns : 1) * tile.rows - 1
      const weightTerms = {
        // DeepOpt's tiles share nothing.
        stillOnChip: allFilters || groups === 1 ? (places - 1) * keptWeights * F * taps : 0,
        turning: byRow
          ? overTiles(
              (tile) =>
                groups *
                taps *
                (Math.max(0, 4 * C - kernels) * sweeps(tile) -
                  4 * (C - keptWeights) * (tile.rows - 1)),
            )
          : 0,
        overflow:
          order === 'xzoyzi'
            ? overTiles(
                (tile) =>
                  taps *
                  tile.channelGroups *
                  Math.max(0, tile.unitChannels * tile.filters - kernels) *
                  sweeps(tile),
              )
            : 0,
      }

      expect(own.dramOutputs).toBe(common.outputWrites)
      expect(common.partialSumSpills).toBe(0)
      expect(own.dramInputs).toBeCloseTo(common.inputReads + sum(Object.values(inputTerms)), 6)
      expect(own.dramWeights).toBeCloseTo(common.weightReads + sum(Object.values(weightTerms)), 6)
      for (const [name, term] of [...Object.entries(inputTerms), ...Object.entries(weightTerms)])
        if (term !== 0) seen.add(name)
      if (own.dramInputs === common.inputReads && own.dramWeights === common.weightReads)
        seen.add('equal')
    }),
    { numRuns: 400 },
  )
  expect([...seen]).toEqual(expect.arrayContaining(['equal', 'padding']))
  expect(seen.size).toBeGreaterThan(2)
})

test('the terms that come from cutting a layer otherwise', () => {
  const on = (...bytes) =>
    acceleratorWith({ array: { rows: 6, columns: 4 }, buffers: byteBuffers(...bytes) })
  const inputs = ({ own, common }) => [own.dramInputs, common.inputReads]
  // A step of one row skips the rows that a stride leaves out.
  expect(inputs(both(conv(7, 2, 4, 1, { stride: 2 }), on(999, 999, 999), 'xziyzo'))).toEqual([
    2 * 7 * 7,
    2 * 7 * 4,
  ])
  // 6 x 6 outputs with room for 4 pixels: DeepOpt's last two columns take 2 rows at a time, not 1.
  expect(inputs(both(conv(8, 1, 4, 3), on(999, 999, 64), 'xyzizo'))).toEqual([
    6 * 6 * 3 + 3 * 4 * 4,
    6 * 6 * 3 + 6 * 4 * 3,
  ])
  // The rows under an output row fit for 3 channels of 4. DeepOpt keeps those halos, and the plan none.
  expect(inputs(both(conv(8, 4, 4, 3), on(72, 999, 999), 'xziyzo'))).toEqual([
    3 * 64 + 6 * 24,
    4 * 6 * 24,
  ])
  // One channel of the tile does not fit. DeepOpt loads 2 of its 8 rows again, and the plan cuts it.
  expect(inputs(both(conv(8, 1, 8, 3), on(48, 999, 9999), 'xyzozi'))).toEqual([
    64 + 2 * 8,
    8 * (6 + 4),
  ])
})

test('the order is that of the least ed at the bandwidth of the device', () => {
  const network = NETWORKS.get('googlenet').load()
  const ordersAt = (clockMHz) => {
    const fields = { accelerator: { clockMHz }, dram: { model: 'counter' } }
    const chosen = runOf(network, 'deepopt', fields).layers.flatMap(({ plan }) => plan.label ?? [])
    const settings = validate(SEARCH_SETTINGS, {
      fcBatch: 1,
      dram: { bitsPerCycle: (64 * 2400) / clockMHz, blockBits: 512 },
    })
    const design = { rows: 32, columns: 32, weightKiB: 256, inputKiB: 128, outputKiB: 128 }
    const layers = costLayers(listShapes(network, settings), design, settings)
    expect(chosen).toEqual(layers.map(({ costs }) => findCheapestOrder(costs, 'ed').order))
    return chosen
  }
  expect(ordersAt(300)).not.toEqual(ordersAt(4800))
})

test.each(NETWORKS.names)('%s gets valid plans, and no fallback', (name) => {
  const accelerator = acceleratorWith()
  for (const buffering of ['single', 'double']) {
    const layers = planNetwork(NETWORKS.get(name).load(), accelerator, planner(), buffering)
    expect(layers.flatMap(({ nest, plan }) => validatePlan(nest, plan, accelerator))).toEqual([])
    expect(layers.filter(({ nest, plan }) => nest.weighted && !plan.label)).toEqual([])
  }
})

test('a layer that it cannot run falls back, with the reason', () => {
  const notesOn = (fields) =>
    planNetwork(
      networkOf(conv(12, 8, 64, 5)),
      acceleratorWith(fields),
      planner(),
      'single',
    )[0].notes.join()
  expect(notesOn({ array: { rows: 4 } })).toMatch(
    /kernel row of 5 taps needs as many rows of the array, which has 4/,
  )
  expect(notesOn({ buffers: { weightKiB: 1 } })).toMatch(
    /weight buffer needs 4,800 bytes and has 1,024/,
  )
})

test('channels that pass through a window are counted and served alike, dense and sparse', () => {
  const dense = networkOf(conv(8, 24, 24, 1), { kind: 'conv', filters: 12, kernel: 3, padding: 1 })
  const accelerator = { array: { rows: 6, columns: 4 }, buffers: byteBuffers(700, 400, 1024) }
  for (const [order, operand] of [
    ['xyzizo', 'input'],
    ['xziyzo', 'weight'],
  ]) {
    const run = (density, model) =>
      runOf(
        withDensity(dense, { weights: density, activations: density }),
        { name: 'x', planner: { name: 'deepopt', order }, layout: 'drmaps' },
        { accelerator, dram: { model } },
      )
    const full = run(1, 'engine')
    const half = run(0.5, 'engine')
    expect(full.layers[1].plan.kept[operand].channels).toBeGreaterThan(0)
    expect(run(0.5, 'counter').metrics.dramBytes).toBe(half.metrics.dramBytes)
    expect(run(1, 'counter').metrics.dramBytes).toBe(full.metrics.dramBytes)
    const reads = ({ layers }) => layers[1].traffic[`${operand}Reads`]
    expect(reads(half) / reads(full)).toBeCloseTo(0.5, 1)
  }
})
