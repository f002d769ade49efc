import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { sum } from '../../src/sim/base/math'
import { LAYOUTS, PLANNERS } from '../../src/sim/methods'
import { RunCollector } from '../../src/sim/layout/requests'
import { bindPlans } from '../../src/sim/plan/bind'
import { lowerBoundElements } from '../../src/sim/plan/bounds'
import { boxVolume } from '../../src/sim/plan/boxes'
import { countTraffic, elementsMoved } from '../../src/sim/plan/counter'
import { buildNest } from '../../src/sim/plan/nest'
import { possibleFusions } from '../../src/sim/plan/operations'
import { planNetwork } from '../../src/sim/plan/planning/plan-network'
import { validatePlan } from '../../src/sim/plan/validator'
import { walk } from '../../src/sim/plan/walker'
import { countElements, listViews } from '../../src/sim/workload/network'
import { withDensity } from '../../src/sim/workload/sparsity/apply'
import { mapsIn } from '../../src/sim/workload/view'
import { anyBranchedNetwork, between } from '../support/arbitraries'
import {
  acceleratorWith,
  ALL_8_BITS,
  byteBuffers,
  gemm,
  networkOf,
  runOf,
  SEARCHING_PLANNERS,
} from '../support/model'

const BOTH = { fusion: true, residency: true }
const planned = (network, accelerator, planner = 'romanet', across = BOTH, buffering = 'single') =>
  planNetwork(network, accelerator, PLANNERS.get(planner).create({}), buffering, across)

const anyChip = fc
  .tuple(between(2, 4), between(80, 700), between(1, 2))
  .map(([side, bytes, batch]) =>
    acceleratorWith({
      array: { rows: side, columns: side },
      batch,
      bits: ALL_8_BITS,
      buffers: { ...byteBuffers(bytes, bytes, bytes), bankKiB: 16 / 1024 },
    }),
  )
const transfersOf = ({ nest, plan }) =>
  [...walk(nest, plan)].flatMap(({ loads, store }) => [...loads, ...(store ? [store] : [])])

// This model of the chip and the DRAM reads the plans' own fields and their transfers, and nothing derived.
test.each(SEARCHING_PLANNERS)(
  'under %s, every map is where its reader looks, and all fits the SRAM',
  (name) => {
    const seen = { fused: 0, kept: 0 }
    fc.assert(
      fc.property(
        anyBranchedNetwork,
        anyChip,
        fc.constantFrom('single', 'double'),
        (network, accelerator, buffering) => {
          const layers = planned(network, accelerator, name, BOTH, buffering)
          const written = new Set(network.layers.map(({ target }) => target))
          const inDram = new Set()
          const onChip = new Map()
          layers.forEach((each, index) => {
            const { layer, plan, nest } = each
            const transfers = transfersOf(each)
            const moved = (...kinds) =>
              sum(
                transfers
                  .filter(({ data }) => kinds.includes(data))
                  .map(({ box }) => boxVolume(box)),
              )
            expect(countTraffic(nest, plan)).toEqual({
              inputReads: moved('input', 'addend'),
              weightReads: moved('weight'),
              outputWrites: moved('output'),
              partialSumSpills: moved('partialSum') / 2,
            })
            if (plan.fusedInto !== undefined) return expect(transfers).toEqual([])

            const follower = network.layers[plan.fuses]
            const reads = [
              ...listViews(layer).map((view, operand) => [
                view,
                operand < layer.sources.length ? ['input', operand] : ['weight', 0],
              ]),
              ...(follower?.sources
                .filter((view) => view !== layer.target)
                .map((view) => [view, ['addend', 0]]) ?? []),
            ]
            const used = new Set()
            for (const [view, [data, operand]] of reads) {
              const loaded = transfers.some(
                (transfer) => transfer.data === data && transfer.operand === operand,
              )
              for (const map of mapsIn(view)) {
                expect(
                  loaded ? inDram.has(map) || !written.has(map) : onChip.has(map),
                  `${layer.name} ${data}`,
                ).toBe(true)
                if (!loaded && plan.buffers[data]?.buffering === 'resident') used.add(map)
              }
            }
            const rooms = sum(Object.values(plan.buffers).map(({ roomBytes }) => roomBytes))
            const bytesOf = (maps) => sum([...maps].map((map) => onChip.get(map).bytes))
            const { input, weight, output } = plan.buffers
            expect(input.roomBytes + weight.roomBytes).toBeGreaterThanOrEqual(bytesOf(used))
            expect(rooms + bytesOf(onChip.keys()) - bytesOf(used)).toBeLessThanOrEqual(
              3 * 1024 * accelerator.buffers.inputKiB,
            )

            const { target, output: shape } = follower ?? layer
            const bytes = accelerator.batch * countElements(shape)
            if (moved('output') === bytes) inDram.add(target)
            for (const [map, { until }] of onChip) if (until === index) onChip.delete(map)
            if (plan.keepsOutputUntil !== undefined) {
              expect(output.roomBytes).toBeGreaterThanOrEqual(bytes)
              onChip.set(target, { bytes, until: plan.keepsOutputUntil })
              seen.kept++
            }
            if (follower) seen.fused++
          })
          const read = new Set(network.layers.flatMap(listViews).flatMap(mapsIn))
          expect([...written].filter((map) => !read.has(map) && !inDram.has(map))).toEqual([])
          const bound = lowerBoundElements(
            network,
            network.layers.map((layer) => buildNest(layer, accelerator)),
            accelerator,
          )
          expect(
            sum(layers.map(({ nest, plan }) => elementsMoved(countTraffic(nest, plan)))),
          ).toBeGreaterThanOrEqual(sum(bound))
        },
      ),
      { numRuns: 12 },
    )
    expect(Math.min(seen.fused, seen.kept)).toBeGreaterThan(5)
  },
)

test.each([
  ['tile', {}],
  ['rows', {}],
  ['rows', { padded: true }],
])('under the layout %s %o, a layer reads only what was written before it', (name, options) => {
  fc.assert(
    fc.property(
      anyBranchedNetwork,
      anyChip,
      fc.constantFrom('romanet', 'rolling', 'autoopt'),
      (network, accelerator, planner) => {
        const layers = planned(network, accelerator, planner)
        const placement = LAYOUTS.get(name).create(options)(layers, accelerator, 1)
        const inputs = new Set([0, network.layers.at(-3).sources[0]])
        const written = new Set()
        const runs = new RunCollector()
        layers.forEach((each, index) => {
          for (const transfer of transfersOf(each)) {
            const { direction, data, box } = transfer
            runs.begin(direction === 'write')
            placement.locate(index, transfer, runs)
            const bursts = runs.finish()
            if (direction === 'read' && !options.padded) expect(bursts).toBe(boxVolume(box))
            const given =
              data === 'weight'
                ? each.layer.multiplier === undefined
                : data === 'input' && inputs.has(each.layer.sources[0])
            for (let run = 0; run < runs.count; run++) {
              for (let byte = runs.starts[run]; byte < runs.ends[run]; byte++) {
                if (direction === 'write') written.add(byte)
                else if (written.has(byte) === given)
                  throw new Error(`${each.layer.name} reads byte ${byte} as ${data}`)
              }
            }
            expect(Math.max(0, ...runs.ends.subarray(0, runs.count))).toBeLessThanOrEqual(
              placement.footprintBytes,
            )
          }
        })
      },
    ),
    { numRuns: 15 },
  )
})

test('the counter gives the bytes that the engine serves, under any scheme with fusion and residency', () => {
  fc.assert(
    fc.property(
      anyBranchedNetwork,
      anyChip,
      fc.constantFrom('romanet', 'dasc', 'nnamc', 'deepopt', 'rolling', 'autoopt'),
      fc.constantFrom(1, 0.4),
      (dense, accelerator, preset, density) => {
        const network = withDensity(dense, { weights: density, activations: density })
        const [timed, counted] = ['engine', 'counter'].map((model) =>
          runOf(network, { name: 'x', preset, ...BOTH }, { accelerator, dram: { model } }),
        )
        const bytes = ({ layers }) =>
          layers.map(({ metrics }) => [
            metrics.dramReadBytes,
            metrics.dramWriteBytes,
            metrics.elementsMoved,
          ])
        expect(bytes(counted)).toEqual(bytes(timed))
        expect(timed.metrics.compulsoryElements).toBe(
          runOf(network, 'smartshuttle', { accelerator, dram: { model: 'counter' } }).metrics
            .compulsoryElements,
        )
      },
    ),
    { numRuns: 25 },
  )
})

const CHAIN = networkOf(gemm(64, 64, 64), { kind: 'matmul', n: 64 })
const conv = { kind: 'conv', filters: 8, kernel: 3, padding: 1 }
const input = { height: 16, width: 16, channels: 8 }

test('an intermediate that stays on chip is neither written nor read, and the lower bound is met', () => {
  expect(runOf(CHAIN).metrics).toMatchObject({ dramReadBytes: 4 * 4096, dramWriteBytes: 2 * 4096 })
  expect(runOf(CHAIN, { name: 'x', residency: true }).metrics).toMatchObject({
    dramReadBytes: 3 * 4096,
    dramWriteBytes: 4096,
    elementsMoved: 4 * 4096,
    lowerBoundElements: 4 * 4096,
    compulsoryElements: 6 * 4096,
  })
})

test('a fused pooling stores its own outputs alone, and pays for what its windows share', () => {
  const run = (kernel, fusion) =>
    runOf(networkOf({ ...conv, input }, { kind: 'pool', kernel, stride: 2, padding: kernel - 2 }), {
      name: 'x',
      fusion,
    })
  const apart = run(2, false)
  const fused = run(2, true)
  const overlapping = run(3, true)
  expect(apart.metrics.elementsMoved - fused.metrics.elementsMoved).toBe(2 * 2048)
  expect(fused.layers[1]).toMatchObject({
    plan: { fusedInto: 0 },
    metrics: { dramBytes: 0, latencyUs: 0, energyPj: 0, rowHitRate: null },
  })
  expect(
    [fused, overlapping].map(({ metrics }) => metrics.macEnergyPj / apart.metrics.macEnergyPj),
  ).toEqual([1, expect.closeTo(9 / 4, 12)])
  expect(overlapping.metrics.macs).toBe(apart.metrics.macs)
})

test('the lower bound leaves out the inputs that a fused pooling skips', () => {
  const network = networkOf(
    { ...conv, input: { ...input, height: 5, width: 5 }, kernel: 1, padding: 0 },
    { kind: 'pool', kernel: 2, stride: 2 },
  )
  const least = 16 * 8 + 64 + 4 * 8
  expect(runOf(network, { name: 'x', fusion: true }).metrics).toMatchObject({
    elementsMoved: least,
    lowerBoundElements: least,
  })
})

test('only a layer that alone reads the last of its sources is fused', () => {
  const fusions = (...more) => [
    ...possibleFusions(networkOf({ ...conv, name: 'a', input }, { ...conv, name: 'b' }, ...more)),
  ]
  expect(fusions({ kind: 'add', input: ['b', 'a'] })).toEqual([[1, 2]])
  expect(fusions({ kind: 'add', input: ['a', 'b'] }, { ...conv, input: 'b' })).toEqual([])
  expect(fusions({ kind: 'add', input: ['b', 'b'] })).toEqual([])
  expect(fusions({ kind: 'add', input: ['b', { height: 1, width: 1, channels: 8 }] })).toEqual([])
  expect(fusions({ kind: 'pool', global: true })).toEqual([])
  expect(fusions({ kind: 'pool', input: 'a', kernel: 2 })).toEqual([])
})

describe('plans that do not hold together', () => {
  const accelerator = acceleratorWith()
  const [first, second] = planned(CHAIN, accelerator).map(({ plan }) => plan)
  const faults = (...plans) =>
    bindPlans(CHAIN, plans, accelerator)
      .flatMap(({ nest, plan }) => validatePlan(nest, plan, accelerator))
      .join(' ')
  const withRoom = (plan, tensor, buffering, roomBytes) => ({
    ...plan,
    buffers: { ...plan.buffers, [tensor]: { buffering, roomBytes } },
  })

  test('are refused by the validator', () => {
    expect(faults(first, second)).toBe('')
    expect(faults(withRoom(first, 'output', 'resident', 4095), second)).toMatch(
      /output tiles need 4,096 bytes/,
    )
    expect(faults(first, withRoom(second, 'weight', 'ring', 14 * 32_768 + 1))).toMatch(
      /take 17 banks of 32,768 bytes, and there are 16/,
    )
    expect(faults(first, { ...second, split: undefined })).toMatch(/needs a split/)
    expect(faults(withRoom(first, 'input', 'resident', 4096), second)).toMatch(
      /no plan keeps it on chip/,
    )
    expect(faults(first, withRoom(second, 'output', 'ring', 4096))).toMatch(/cannot be a ring/)
    expect(faults({ ...first, tile: { ...first.tile, firstRows: 65 } }, second)).toMatch(
      /first tile of 65 rows/,
    )
  })

  test('or as they are bound', () => {
    expect(() => faults({ ...first, keepsOutputUntil: 0 }, second)).toThrow(
      /until layer 0, which does not read it/,
    )
    expect(() => faults({ ...first, keepsOutputUntil: undefined }, second)).toThrow(
      /both a resident output and keepsOutputUntil/,
    )
    expect(() => faults({ ...first, fuses: 1 }, { ...second, fusedInto: 0 })).toThrow(
      /cannot fuse layer 1/,
    )
    expect(() => faults(first, { ...second, fusedInto: 0 })).toThrow(/does not fuse it/)
  })
})
