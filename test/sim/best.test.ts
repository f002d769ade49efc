import { PLANNERS } from '../../src/sim/methods'
import { buildNest } from '../../src/sim/plan/nest'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { resolveRunSettings } from '../../src/shared/compare/resolved-settings'
import { sum } from '../../src/sim/base/math'
import { costsOfLink, PLAIN_LINK } from '../../src/sim/chip/link'
import { boundView } from '../../src/sim/explain/bounds'
import { expandRuns } from '../../src/sim/experiment/expand'
import { simulate } from '../../src/sim/run/network/simulate'
import { runNetwork } from '../../src/sim/run-workload'
import { resolveScheme } from '../../src/sim/experiment/schemes'
import { parseSpec } from '../../src/sim/experiment/spec'
import { changesBetween } from '../../src/sim/explain/waterfall'
import { countTraffic, elementsMoved } from '../../src/sim/plan/counter'
import { LayerPlanner } from '../../src/sim/plan/planning/layer-planner'
import { bindDraft } from '../../src/sim/plan/planning/plan-network'
import { buildGoal, OBJECTIVES } from '../../src/sim/methods/best/goal'
import { PlanSearch } from '../../src/sim/methods/best/plan-search'
import { givenPlans } from '../../src/sim/methods/given/planner'
import { roomNeeded } from '../../src/sim/plan/room'
import { validatePlan } from '../../src/sim/plan/validator'
import { withDensity } from '../../src/sim/workload/sparsity/apply'
import { anyAccelerator, anyBranchedNetwork, anyNetwork, between } from '../support/arbitraries'
import { acceleratorWith, byteBuffers, gemm, networkOf, runOf } from '../support/model'

const RIVALS = ['romanet', 'dasc', 'deepopt', 'rolling', 'autoopt']
const settingsOf = (network, scheme, fields = {}) =>
  expandRuns(parseSpec({ workloads: 'net', schemes: [scheme], ...fields }), () => network)[0]
    .settings
const upTo = (most) => Array.from({ length: most }, (_, index) => index + 1)
const permutations = (items) =>
  items.length < 2
    ? [items]
    : items.flatMap((item, at) =>
        permutations(items.toSpliced(at, 1)).map((rest) => [item, ...rest]),
      )

/** Every tile, first tile, order, halo rule and dataflow, in the buffers as given or in any split of the banks. */
function leastByTryingAll(nest, accelerator) {
  let tiles = [{}]
  for (const [loop, extent] of Object.entries({ ...nest.extents, firstRows: nest.extents.rows }))
    tiles = tiles.flatMap((tile) => upTo(extent).map((size) => ({ ...tile, [loop]: size })))
  const loops = Object.keys(nest.extents)
  const whole = loops.filter((loop) => nest.extents[loop] === 1)
  const orders = permutations(loops.filter((loop) => !whole.includes(loop))).map((order) => [
    ...whole,
    ...order,
  ])
  const fits = (tile, dataflow, output, split) => {
    const plan = { tile, order: loops, halo: 'none', dataflow, split }
    const use = (tensor, buffering) => [
      tensor,
      { buffering, roomBytes: roomNeeded(nest, plan, tensor, buffering, accelerator) },
    ]
    const buffers = Object.fromEntries([
      use('input', 'single'),
      use('weight', 'single'),
      use('output', output),
    ])
    return validatePlan(nest, { ...plan, buffers }, accelerator).length === 0
  }
  let least = Infinity
  for (const tile of tiles) {
    const ways = accelerator.array.dataflows.flatMap((dataflow) =>
      ['single', 'stream'].flatMap((output) =>
        [undefined, { unit: 'bank' }].map((split) => [dataflow, output, split]),
      ),
    )
    if (!ways.some((way) => fits(tile, ...way))) continue
    for (const order of orders)
      for (const halo of ['none', 'slide'])
        least = Math.min(least, elementsMoved(countTraffic(nest, { tile, order, halo })))
  }
  return least
}

test('on tiny layers, the search moves what the best of all plans moves', () => {
  const pair = (min, max) => fc.tuple(between(min, max), between(min, max))
  const anyLayer = fc.record({
    size: pair(3, 5),
    depth: pair(1, 4),
    groups: fc.constantFrom(1, 1, 1, 2),
    kernel: pair(1, 3),
    stride: fc.constantFrom(1, 1, 2),
    padding: between(0, 1),
  })
  const dataflows = fc.subarray(['weight-stationary', 'output-stationary'], { minLength: 1 })
  const seen = { tight: 0, uneven: 0 }
  fc.assert(
    fc.property(
      anyLayer,
      fc.tuple(between(9, 30), between(9, 24), between(4, 24)),
      fc.constantFrom(1, 8, 1024),
      dataflows,
      fc.constantFrom(1, 1, 1, 2),
      (layer, bytes, bankBytes, flows, batch) => {
        const {
          size: [height, width],
          depth: [channels, filters],
          groups,
          ...window
        } = layer
        fc.pre(batch * groups < 4)
        const network = networkOf({
          kind: 'conv',
          input: { height, width, channels: groups * channels },
          filters: groups * filters,
          groups,
          ...window,
        })
        const accelerator = acceleratorWith({
          array: { rows: 2, columns: 2, dataflows: flows },
          batch,
          buffers: { ...byteBuffers(...bytes), bankKiB: bankBytes / 1024 },
          bits: { partialSum: 16 },
        })
        const layers = new LayerPlanner(accelerator, PLANNERS.get('best').create({}), 'single', {})
        const search = new PlanSearch(
          network,
          layers,
          buildGoal(network, accelerator, costsOfLink(PLAIN_LINK), 'traffic', 'normal'),
        )
        const [{ nest, plan }] = bindDraft(network, search.listCheapestPlans({}, 1)[0], layers)
        const least = leastByTryingAll(buildNest(network.layers[0], accelerator), accelerator)
        expect(elementsMoved(countTraffic(nest, plan))).toBe(least)
        const { metrics } = runOf(network, 'best', {
          accelerator,
          objective: 'traffic',
          dram: { model: 'counter' },
        })
        expect(metrics.elementsMoved).toBeLessThanOrEqual(least)
        expect(metrics.elementsMoved).toBeGreaterThanOrEqual(metrics.lowerBoundElements)
        seen.tight += least > metrics.compulsoryElements
        seen.uneven += plan.tile.firstRows !== undefined
      },
    ),
    { numRuns: Number(process.env.BEST_RUNS ?? 80) },
  )
  expect(seen.tight).toBeGreaterThan(10)
  expect(seen.uneven).toBeGreaterThan(0)
})

test('best loses to no rival, no run falls under a bound, and what it found runs again to the same result', () => {
  fc.assert(
    fc.property(
      fc.oneof(anyNetwork, anyBranchedNetwork),
      anyAccelerator,
      fc.constantFrom(...OBJECTIVES),
      fc.constantFrom(1, 1, 0.5),
      fc.constantFrom(1, 1, 2),
      (dense, chip, objective, density, channels) => {
        const network =
          density < 1 ? withDensity(dense, { weights: density, activations: density }) : dense
        const fields = {
          accelerator: { ...chip, buffers: { ...chip.buffers, bankKiB: 1 / 32 } },
          objective,
          effort: 'quick',
          dram: { channels },
        }
        const [best, ...rivals] = ['best', ...RIVALS].map((scheme) => {
          const settings = settingsOf(network, scheme, fields)
          const result = runNetwork(network, settings)
          return { ...result, settings: resolveRunSettings({ ...result, settings }) }
        })
        const { metric, runnerUp, bound } = best.search
        for (const rival of rivals)
          expect(runnerUp.value).toBeLessThanOrEqual(rival.metrics[metric])
        expect(best.metrics[metric]).toBeLessThanOrEqual(runnerUp.value)
        expect(simulate(network, best.settings).metrics[metric]).toBe(best.metrics[metric])
        const views = [best, ...rivals].map((run) => boundView(network, run.settings, run))
        for (const { total, layers } of views) {
          for (const { name, objectives } of [total, ...layers])
            for (const [key, { value, bound: least }] of Object.entries(objectives))
              expect(least, `${name} ${key}`).toBeLessThanOrEqual(value * (1 + 1e-9) + 1e-9)
          if (density === 1) expect(total.objectives[objective].bound / bound).toBeCloseTo(1, 9)
        }
      },
    ),
    { numRuns: Number(process.env.BEST_RUNS ?? 16) },
  )
})

const conv = { kind: 'conv', filters: 64, kernel: 3, padding: 1 }
const BLOCK = networkOf(
  { ...conv, name: 'a', input: { height: 56, width: 56, channels: 32 } },
  { name: 'pool', kind: 'pool', kernel: 2, stride: 2 },
  { ...conv, name: 'b' },
  { name: 'sum', kind: 'add', input: ['b', 'pool'] },
  { name: 'fc', kind: 'fc', filters: 64 },
)

test('it fuses, keeps maps on chip and comes near the bound, with the same result each time', () => {
  const result = runOf(BLOCK, 'best')
  expect(result.layers.map(({ plan }) => plan.fusedInto ?? plan.keepsOutputUntil)).toEqual([
    2,
    0,
    4,
    2,
    undefined,
  ])
  expect(result.metrics.elementsMoved).toBe(result.metrics.lowerBoundElements)
  expect(result.metrics.edpPjUs / result.search.runnerUp.value).toBeLessThan(0.95)
  expect(result.metrics.edpPjUs / result.search.bound).toBeLessThan(1.25)
  expect(runOf(BLOCK, 'best')).toEqual(result)
})

test('it keeps to the parts and the dataflow that it is given', () => {
  const scheme = {
    name: 'x',
    preset: 'best',
    mapping: 'rbc',
    layout: 'rows',
    residency: false,
    doubleBuffer: true,
    effort: 'quick',
  }
  const { layers, search, detail } = runOf(BLOCK, scheme, {
    accelerator: { array: { dataflows: 'weight-stationary' } },
  })
  expect(detail.matrix).toEqual(runOf(BLOCK, 'rbc').detail.matrix)
  expect(search.layout.name).toBe('rows')
  for (const { plan } of layers.filter((layer) => layer.plan.fusedInto === undefined))
    expect(plan).toMatchObject({
      dataflow: 'weight-stationary',
      buffers: { input: { buffering: 'double' }, output: { buffering: 'double' } },
    })
})

test("it searches only the mapping for a paper's plans, and finds the use of a second channel", () => {
  const stacked = { name: 'stacked', mapping: 'row:bank:column:bankgroup' }
  const [plain, mapped] = [stacked, { name: 'x', mapping: 'best', objective: 'latency' }].map(
    (scheme) => runOf(BLOCK, scheme, { dram: { channels: 2 } }),
  )
  expect(mapped.layers.map(({ plan }) => plan)).toEqual(plain.layers.map(({ plan }) => plan))
  expect(mapped.metrics.dramCycles / plain.metrics.dramCycles).toBeLessThan(0.55)
})

test('weights apart lie in the upper half of the addresses, and move the same bytes', () => {
  const settings = settingsOf(BLOCK, { name: 'x', layout: { weightsApart: true } })
  const halves = [0, 0]
  const { metrics } = simulate(BLOCK, settings, {
    taps: () => ({ request: (burst) => halves[Number(burst >= 2 ** 25)]++ }),
  })
  const plain = runOf(BLOCK)
  expect(metrics.dramBytes).toBe(plain.metrics.dramBytes)
  expect(64 * halves[1]).toBe(sum(plain.layers.map(({ traffic }) => traffic.weightReads)))
})

test('a layer is bound by the array, by the bus, or by the SRAM', () => {
  const limitOf = (layer, buffers) => {
    const network = networkOf(layer)
    const settings = settingsOf(network, 'smartshuttle', {
      accelerator: { buffers, clockMHz: buffers ? 4000 : 1000 },
    })
    return boundView(network, settings, simulate(network, settings)).total.limit
  }
  expect([
    limitOf(gemm(512, 256, 256)),
    limitOf(gemm(1, 1024, 1024)),
    limitOf(gemm(256, 256, 256), byteBuffers(2048, 2048, 8192)),
  ]).toEqual(['compute', 'bandwidth', 'capacity'])
})

test('the waterfall gives fusion and residency their own steps', () => {
  const [from, to] = ['rolling', 'best'].map((name) => resolveScheme({ name }).settings)
  const changes = changesBetween(from, to, false)
  expect(changes.map(({ part }) => part)).toEqual([
    'planner',
    'fusion',
    'residency',
    'layout',
    'mapping',
  ])
  expect(changes[0].scheme).toMatchObject({
    planner: { name: 'best' },
    fusion: false,
    residency: false,
    layout: from.layout,
  })
  expect(changes.at(-1).scheme).toEqual(to)
  expect(changesBetween(to, from, false).at(-1).scheme).toEqual(from)
})

test.each([
  [
    { dram: 'DDR5-4800AN-16Gb-x8' },
    /no published currents, so best cannot minimise edp. Choose the objective latency/,
  ],
  [{ dram: 'DDR5-4800AN-16Gb-x8', objective: 'energy' }, /cannot minimise energy/],
  [{ dram: { model: 'counter' }, objective: 'latency' }, /Choose the objective traffic/],
  [{ objective: 'speed' }, /objective: Unknown value "speed"/],
  [
    { schemes: { name: 'romanet', effort: 'quick' } },
    /effort: Only a scheme with a part named best/,
  ],
  [{ accelerator: { buffers: byteBuffers(4, 4, 4) } }, /No plan fits layer "a"/],
])('what cannot be searched is refused (%#)', (fields, message) => {
  expect(() => runOf(BLOCK, 'best', fields)).toThrow(message)
})

describe('plans that are given', () => {
  const { layers } = runOf(BLOCK, 'rolling')
  const edited =
    (change, all = layers) =>
    () =>
      runOf(BLOCK, {
        name: 'x',
        planner: givenPlans(all.with(0, { ...all[0], plan: { ...all[0].plan, ...change } })),
      })
  const { tile, buffers } = layers[0].plan

  test('get the room that they need where they name none', () => {
    const { plan } = edited({
      tile: { ...tile, rows: 8 },
      buffers: { ...buffers, input: { buffering: 'double' } },
    })().layers[0]
    expect(plan.buffers.input.roomBytes).toBe(2 * 10 * 56 * 32)
  })

  test.each([
    [edited({ tile: { ...tile, rows: 57 } }), /layer "a" cannot run. A tile of 57 rows/],
    [
      edited({ buffers: { ...buffers, input: { buffering: 'ring', roomBytes: 2 ** 20 } } }),
      /banks of 32,768 bytes, and there are 16/,
    ],
    [edited({ order: ['rows'] }), /loop over images 0 times/],
    [edited({ hallo: 'none' }), /Did you mean "halo"/],
    [edited({ fuses: 9 }), /cannot fuse layer 9/],
    [edited({}, layers.slice(1)), /plans for 4 layers, and net has 5/],
    [edited({}, layers.toReversed()), /Plan 1 is for "fc", but that layer of net is "a"/],
  ])('pass the validator, or are refused (%#)', (run, message) => {
    expect(run).toThrow(message)
  })
})
