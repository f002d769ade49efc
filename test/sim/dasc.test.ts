import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { Timeline } from '../../src/sim/chip/timeline'
import { MappedDram } from '../../src/sim/dram/mapped-dram'
import { fieldWidths } from '../../src/sim/dram/system'
import { findMapping, PLANNERS } from '../../src/sim/methods'
import { GroupChanges } from '../../src/sim/mapping/group-changes'
import { placeAt } from '../../src/sim/mapping/matrix'
import { countTraffic, elementsMoved } from '../../src/sim/plan/counter'
import { validatePlan } from '../../src/sim/plan/validator'
import { between } from '../support/arbitraries'
import { systemWith } from '../support/dram'
import {
  acceleratorWith,
  gemm,
  nestFor,
  networkOf,
  orderOf,
  runOf,
  tileOf,
  problemOn,
} from '../support/model'
import { runOn } from '../support/requests'

const DASC = acceleratorWith({ preset: 'dasc' })
const conv = (side, channels, filters, kernel, more) => ({
  kind: 'conv',
  input: { height: side, width: side, channels },
  filters,
  kernel,
  ...more,
})
const CONV9 = nestFor(conv(28, 512, 512, 3, { padding: 1 }))
const planOf = (nest, options = { indexKiB: 4, nzKiB: 4 }, storedBits) =>
  PLANNERS.get('dasc')
    .create(options)
    .planLayer(problemOn(nest, DASC, 'single', storedBits))

describe('E2: the closed form', () => {
  test.each([
    [3, 11, 4, 90, 23, 103],
    [512, 3, 1, 7, 5, 8],
    [128, 3, 2, 28, 6, 15],
    [2048, 1, 1, 16, 3, 4],
    [25088, 1, 1, 1, 0, 1],
  ])('%i channels, kernel %i, stride %i', (channels, kernel, stride, filters, steps, side) => {
    const nest = nestFor(conv(300, channels, 1000, kernel, { stride }))
    const { tile } = planOf(nest)
    expect(tile).toEqual(tileOf(steps + 1, steps + 1, channels, filters))
    expect(nest.rows.totals(tile.rows).largest).toBe(side)
  })

  test('the smallest of the three buffers decides, and an NZ bit covers a block', () => {
    expect(planOf(CONV9, { indexKiB: 2 }).tile).toEqual(tileOf(3, 3, 512, 3))
    expect(planOf(CONV9, { nzKiB: 0.5 }).tile).toEqual(tileOf(3, 3, 512, 3))
    expect(planOf(CONV9, { nzKiB: 0.5, blockLength: 4 }).tile).toEqual(tileOf(6, 6, 512, 7))
  })

  test('a matrix fills the buffer with rows, and groups take what is left', () => {
    expect(planOf(nestFor(gemm(1000, 10, 256))).tile).toEqual(tileOf(128, 1, 256, 10))
    const depthwise = nestFor(conv(56, 128, 128, 3, { groups: 128, padding: 1 }))
    expect(planOf(depthwise).tile).toEqual({ ...tileOf(56, 56, 1, 1), groups: 10 })
  })

  test('a filter that does not fit leaves the layer to the fallback, with the bytes', () => {
    const { metrics, layers } = runOf(networkOf(conv(3, 4096, 2, 3)), 'dasc', {
      accelerator: 'dasc',
    })
    expect(metrics.fallbackShare).toBe(1)
    expect(layers[0].notes[0]).toMatch(/weight buffer needs 73,728 bytes and has 65,536 available/)
  })
})

describe("E3: VGG-16's ninth convolution", () => {
  test.each([
    ['jimn', 51_863_552, 40_951_808],
    ['mnij', 60_047_360, 59_899_904],
  ])('%s', (letters, ...moved) => {
    const { tile } = planOf(CONV9)
    const under = (halo) =>
      elementsMoved(countTraffic(CONV9, { tile, order: orderOf(letters), halo }))
    expect(['none', 'slide'].map(under)).toEqual(moved)
  })

  test('the order keeps the tensor that is dearer as it is stored', () => {
    expect(planOf(CONV9).order).toEqual(orderOf('jimn'))
    expect(planOf(CONV9, {}, { ...DASC.bits, weight: 2 }).order).toEqual(orderOf('mnij'))
  })
})

function readInOrder(mapping, requests, settings) {
  const dram = new MappedDram(
    systemWith(settings),
    findMapping(mapping).create({}),
    {},
    { toggles: true },
  )
  dram.serve({ write: false, count: 1, starts: [0], ends: [requests] })
  return { ...dram.engine.drain(), changes: dram.takeGroupChanges() }
}

test.each([
  ['dasc', [0, 1, 2, 98], [4064, 16, 16, 4095]],
  ['drmap', [0, 3, 9, 8], [4064, 4, 28, 0]],
])('E4: the mapping %s', (name, place, counts) => {
  const matrix = findMapping(name).create({}).matrix(fieldWidths(systemWith()))
  const { bankgroup, bank, row, column } = placeAt(matrix, 5000)
  expect([bankgroup, bank, row, column]).toEqual(place)
  const { rowHits, rowMisses, rowConflicts, changes } = readInOrder(name, 4096, { refresh: false })
  expect([rowHits, rowMisses, rowConflicts, changes]).toEqual(counts)
})

test.each([
  ['dasc', 4.155],
  ['drmap', 6.231],
  ['rbc', 5.281],
])("E5: the cycles per access of %s are within 2% of Ramulator's", async (mapping, cycles) => {
  const { metrics } = await runOn(
    'sequential:requests=131072',
    { name: 'x', mapping },
    { dram: {} },
  )
  expect(Math.abs(metrics.cyclesPerRequest / cycles - 1)).toBeLessThan(0.02)
})

test('the changes of group in runs are those of their requests, one by one', () => {
  const widths = fieldWidths(systemWith())
  const mappings = fc.constantFrom('dasc', 'drmap', 'rbc', 'xor', 'minimalist', 'bit-reversal')
  fc.assert(
    fc.property(
      mappings,
      fc.array(fc.tuple(between(0, 2 ** 25), between(1, 300)), { maxLength: 3 }),
      (name, runs) => {
        const matrix = findMapping(name).create({}).matrix(widths)
        const counter = new GroupChanges(matrix)
        const groups = runs.flatMap(([start, length]) => {
          counter.seeRun(start, start + length)
          return Array.from({ length }, (_, i) => placeAt(matrix, start + i).bankgroup)
        })
        expect(counter.take()).toBe(
          groups.filter((group, i) => i > 0 && group !== groups[i - 1]).length,
        )
      },
    ),
    { numRuns: 60 },
  )
})

test('random reads change their group three times in four, and DDR3 has none', async () => {
  const rate = async (device) =>
    (await runOn('random:requests=20000', 'rbc', { dram: device })).metrics.groupChangeRate
  expect(await rate('DDR4-2400R-4Gb-x8')).toBeCloseTo(0.75, 1)
  expect(await rate('DDR3-1600K-2Gb-x8')).toBeNull()
})

describe('outputs that stream', () => {
  test('leave during their own step, which waits for them', () => {
    const end = (store) => {
      const timeline = new Timeline(0)
      for (const step of [0, 1, 2]) {
        timeline.transfer(4, { after: step - 1, before: step })
        timeline.compute(6)
        timeline.transfer(store, { after: step, before: step })
      }
      return timeline.end
    }
    expect([end(2), end(9)]).toEqual([30, 39])
  })

  test('take no room and touch no SRAM', () => {
    const { metrics, layers } = runOf(networkOf(gemm(64, 64, 64)), 'dasc', {
      accelerator: { buffers: { outputKiB: 0.01 }, energy: { sramPjPerBit: 1 } },
    })
    expect(layers[0].plan.buffers.output).toEqual({ buffering: 'stream', roomBytes: 0 })
    // Inputs and weights are each written once and read twice.
    expect(metrics.sramEnergyPj).toBe(2 * 3 * 4096 * 8)
  })

  test('must be finished in the array', () => {
    const plan = planOf(CONV9)
    expect(validatePlan(CONV9, plan, DASC)).toEqual([])
    const split = { ...plan, tile: { ...plan.tile, channels: 256 } }
    expect(validatePlan(CONV9, split, DASC).join()).toMatch(/output cannot stream/)
  })
})
