import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { validate } from '../../src/sim/base/schema'
import { evaluate } from '../../src/sim/methods/deepopt/hardware-search/evaluate'
import {
  areaMm2,
  Grid,
  buildDesignHardware,
} from '../../src/sim/methods/deepopt/hardware-search/grid'
import {
  costLayers,
  scoreNetwork,
  listShapes,
} from '../../src/sim/methods/deepopt/hardware-search/layers'
import { searchHardware } from '../../src/sim/methods/deepopt/hardware-search/search'
import { SEARCH_SETTINGS } from '../../src/sim/methods/deepopt/hardware-search/settings'
import { costOrder, OBJECTIVES } from '../../src/sim/methods/deepopt/model/cost'
import { countLayer, forEachTile } from '../../src/sim/methods/deepopt/model/layer'
import { ORDERS, chooseSchedule, SCHEDULES } from '../../src/sim/methods/deepopt/model/schedules'
import { innermostAccesses, pruning } from '../../src/sim/methods/deepopt/model/tree'
import { NETWORKS } from '../../src/sim/workload/bundled'
import { between } from '../support/arbitraries'
import { gemm, networkOf } from '../support/model'
import { referenceRows, referenceTest } from '../support/shared'

const settingsWith = (fields = {}) => validate(SEARCH_SETTINGS, fields)
const PUBLISHED = settingsWith({ fcEnergy: 'published' })
const bundled = (name) => NETWORKS.get(name === 'resnet50' ? 'resnet50-v1' : name).load()
const numbersOf = (row) =>
  Object.fromEntries(
    Object.entries(row).map(([key, cell]) => [key, cell === 'inf' ? Infinity : Number(cell)]),
  )
const designOf = (n) => ({
  rows: n.J,
  columns: n.K,
  weightKiB: n.fsram_kb,
  inputKiB: n.isram_kb,
  outputKiB: n.psram_kb,
})
const shapeIn = (row, n = numbersOf(row)) => ({
  kernelRows: n.R,
  kernelColumns: n.S,
  rowStride: n.U,
  columnStride: n.U,
  channels: n.C,
  filters: n.F,
  rows: n.E,
  columns: n.G,
  repeats: n.groups,
  fullyConnected: row.kind === 'fc',
})
const isNear = (ours, theirs) => ours === theirs || Math.abs(ours / theirs - 1) <= 1e-9

referenceTest("every row of the authors' program is matched", () => {
  const rows = referenceRows('deepopt/expected.csv')
  const faults = rows.flatMap((row) => {
    const n = numbersOf(row)
    const shape = shapeIn(row)
    const hardware = buildDesignHardware(designOf(n), {
      bits: { weight: n.bf, input: n.bi, partialSum: n.bp },
      dram: { bitsPerCycle: n.dram_bits_per_cycle, blockBits: n.dram_block_bits },
    })
    const schedule = SCHEDULES[chooseSchedule(row.order, shape)]
    const counts = countLayer(shape, hardware, schedule)
    const { joules, cycles } = costOrder(shape, hardware, row.order, 'published')
    let first
    if (counts) forEachTile(shape, hardware, schedule, (tile) => (first ??= tile))
    const counted = (key) => counts?.[key] ?? Infinity
    const exact = {
      tile_g: first?.columns ?? 0,
      tile_e: first?.rows ?? 0,
      tile_f: first?.filters ?? 0,
      cycles_compute: counted('computeCycles'),
      cycles_stall: counted('stallCycles'),
      cycles_write: counted('writeCycles'),
      cycles,
    }
    const near = {
      sram_filter: counted('sramWeights'),
      sram_ifmap: counted('sramInputs'),
      sram_psum: counted('sramSums'),
      dram_filter: counted('dramWeights'),
      dram_ifmap: counted('dramInputs'),
      dram_ofmap: counted('dramOutputs'),
      energy_j: joules,
    }
    return [
      ...Object.entries(exact).filter(([key, ours]) => ours !== n[key]),
      ...Object.entries(near).filter(([key, ours]) => !isNear(ours, n[key])),
    ].map(
      ([key, ours]) =>
        `${row.hardware} ${row.network} ${row.layer} ${row.order} ${key}: ${ours}, not ${n[key]}`,
    )
  })
  expect([rows.length, faults.length, faults.slice(0, 10)]).toEqual([2870, 0, []])
})

referenceTest("the bundled networks give the authors' 38 values", () => {
  const rows = referenceRows('deepopt/search_points.csv')
  expect(rows).toHaveLength(38)
  for (const row of rows) {
    const layers = listShapes(bundled(row.network), PUBLISHED)
    const ours = scoreNetwork(costLayers(layers, designOf(numbersOf(row)), PUBLISHED), row.metric)
    if (row.metric === 'delay') expect(ours).toBe(Number(row.los_value))
    else expect(isNear(ours, Number(row.los_value)), Object.values(row).join()).toBe(true)
  }
})

test('the corrected energy of an FC layer is that of one image', () => {
  const design = { rows: 32, columns: 64, weightKiB: 16, inputKiB: 32, outputKiB: 8 }
  const energy = (name, settings) =>
    scoreNetwork(costLayers(listShapes(bundled(name), settings), design, settings), 'energy')
  const saved = (name) => 100 * (1 - energy(name, settingsWith()) / energy(name, PUBLISHED))
  expect([
    saved('alexnet').toFixed(0),
    saved('vgg16').toFixed(0),
    saved('googlenet').toFixed(1),
  ]).toEqual(['41', '7', '0.6'])
})

test('the tree is pruned from 24 orders to 9 to 5', () => {
  const stages = pruning()
  expect(stages.map(({ left }) => left.length)).toEqual([18, 9, 5])
  expect(stages[2].pruned.toSorted()).toEqual(['xzizoy', 'xzoziy', 'zixzoy', 'zizoxy'])
  expect(stages[2].left.toSorted()).toEqual(ORDERS.toSorted())

  const shape = { kernelRows: 3, kernelColumns: 3, channels: 40, filters: 64, columns: 12 }
  expect(innermostAccesses(shape, { rows: 30, columns: 16, bits: PUBLISHED.bits })).toMatchObject({
    x: { weights: 320, inputs: 240, sums: expect.closeTo((5 * 512) / 3) },
    zi: { weights: 12 * 320, inputs: 240, sums: expect.closeTo(512 / 3 / 4) },
    zo: { inputs: 240 / 4 },
  })
})

describe('the search', () => {
  const search = (network, fields) => searchHardware([{ network, weight: 1 }], settingsWith(fields))

  test('gives every design the value that it has when tried alone', () => {
    const anyShape = fc
      .record({
        kernel: fc.constantFrom(1, 1, 3, 5, 11),
        stride: between(1, 4),
        channels: between(1, 600),
        filters: between(1, 600),
        rows: between(1, 120),
        columns: between(1, 120),
        batch: fc.constantFrom(0, 0, 0, 1, 16),
      })
      .map(({ kernel, stride, batch, ...sizes }) => {
        const [side, step] = batch ? [1, 1] : [kernel, stride]
        const shape = {
          kernelRows: side,
          kernelColumns: side,
          rowStride: step,
          columnStride: step,
          repeats: 1,
          ...sizes,
        }
        return {
          shape: batch ? { ...shape, rows: 1, columns: batch, fullyConnected: true } : shape,
        }
      })
    const anySettings = fc.record({
      array: fc.record({ step: between(15, 40) }),
      sramKiB: fc.subarray([4, 5, 8, 16, 40, 128, 256], { minLength: 2, maxLength: 4 }),
      bits: fc.record({ weight: fc.constantFrom(4, 8, 16), input: fc.constantFrom(8, 16) }),
      dram: fc.record({ bitsPerCycle: fc.constantFrom(64, 128, 2048) }),
    })
    fc.assert(
      fc.property(anyShape, anySettings.map(settingsWith), (layer, settings) => {
        const grid = new Grid(settings)
        const values = evaluate([layer], grid, settings)
        const alone = grid.designs.map((design) => costLayers([layer], design, settings))
        for (const metric of OBJECTIVES) {
          expect(values[metric].join()).toBe(
            alone.map((costs) => scoreNetwork(costs, metric)).join(),
          )
        }
      }),
      { numRuns: 200 },
    )
  })

  test("has the paper's grid, on which AlexNet needs 12 rows", () => {
    const { designs } = new Grid(settingsWith())
    expect([designs.length, designs.filter(({ rows }) => rows >= 12).length]).toEqual([
      70_631, 66_797,
    ])
  })

  test('gives the front, and weighs a set of networks', () => {
    const settings = { array: { step: 8 }, sramKiB: [4, 32, 128], budgetMm2: 12 }
    const networks = [networkOf(gemm(16, 4096, 64)), networkOf(gemm(512, 16, 4096))]
    const full = settingsWith(settings)
    const designs = new Grid(full).designs.map((design) => ({
      ...design,
      areaMm2: areaMm2(design, full),
      values: networks.map((network) =>
        scoreNetwork(costLayers(listShapes(network, full), design, full), 'ed'),
      ),
    }))
    const optima = [0, 1].map((index) => Math.min(...designs.map(({ values }) => values[index])))
    for (const [combine, scales] of [
      ['sum', [1, 1]],
      ['relative', optima],
    ]) {
      const set = networks.map((network, index) => ({ network, weight: [3, 1][index] }))
      const { best, front, penalties } = searchHardware(set, settingsWith({ ...settings, combine }))
        .metrics.ed
      const value = ({ values }) => (3 / scales[0]) * values[0] + (1 / scales[1]) * values[1]
      const beats = (a, b) =>
        a.areaMm2 <= b.areaMm2 &&
        value(a) <= value(b) &&
        (a.areaMm2 < b.areaMm2 || value(a) < value(b))
      const undominated = designs.filter((design) => !designs.some((other) => beats(other, design)))
      expect(new Set(front.map((design) => design.value))).toEqual(new Set(undominated.map(value)))
      const { values } = designs.find((design) => value(design) === best.value)
      expect(penalties[2]).toEqual(values.map((each, index) => each / optima[index] - 1))
      expect([penalties[0][0], penalties[1][1], penalties[0][1] > 0]).toEqual([0, 0, true])
    }
  })

  test('refuses a budget that is too small, with the smallest that will do', () => {
    const alexnet = bundled('alexnet')
    for (const budgetMm2 of [0.01, 1])
      expect(() => search(alexnet, { budgetMm2 })).toThrow(/takes 1.111 mm²: an array of 12 x 8/)
    expect(search(alexnet, { budgetMm2: 1.111 }).feasible).toBe(1)
    expect(() => search(alexnet, { budgetMm2: 1.11 })).toThrow(/takes 1.111/)
    const wide = networkOf({
      name: 'w',
      kind: 'conv',
      input: { height: 40, width: 40, channels: 1 },
      filters: 64,
      kernel: 31,
    })
    expect(() => search(wide, { sramKiB: 4 })).toThrow(/No budget is enough.*layer "w"/)
    expect(() => search(alexnet, { budgetMm2: 1e6, array: { step: 1 } })).toThrow(
      /more than 2,000,000 designs/,
    )
  })
})
