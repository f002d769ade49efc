import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { sum } from '../../src/sim/base/math'
import { compile } from '../../src/sim/methods/autoopt/hardware/compiler'
import { AddressGenerator } from '../../src/sim/methods/autoopt/hardware/generator'
import { bitsMoved, countTraffic } from '../../src/sim/plan/counter'
import { findAddend, findTargetMap } from '../../src/sim/plan/operations'
import { planNetwork } from '../../src/sim/plan/planning/plan-network'
import { autoopt } from '../../src/sim/methods/autoopt/planner'
import { Executor } from '../../src/sim/methods/autoopt/execute'
import { buildGeometry } from '../../src/sim/methods/autoopt/planner/geometry'
import { cheapestCut, countTaskCycles, rowBytes } from '../../src/sim/methods/autoopt/planner/layer'
import { BASELINE, FULL_SEARCH, buildMachine } from '../../src/sim/methods/autoopt/planner/rules'
import { plainTask } from '../../src/sim/methods/autoopt/planner/options'
import { searchNetwork } from '../../src/sim/methods/autoopt/planner/network'
import { compileNetwork } from '../../src/sim/methods/autoopt/programs'
import { runSteps } from '../../src/sim/methods/autoopt/planner/schedule'
import { SPACES, subBlocksTaken } from '../../src/sim/methods/autoopt/planner/spaces'
import { tileSizes } from '../../src/sim/plan/planning/tile-sizes'
import { countElements, kernelElements } from '../../src/sim/workload/network'
import { between } from '../support/arbitraries'
import { convolve, maxPool, valuesOf } from '../support/direct'
import { acceleratorWith, byteBuffers, gemm, nestFor, networkOf, runOf } from '../support/model'

function addressesOf(program) {
  const addresses = []
  for (const generator = new AddressGenerator(program); !generator.done; generator.advance())
    addresses.push(generator.address)
  return addresses
}

const smallChip = (rows, columns, bytes, fields = {}) =>
  acceleratorWith({
    array: { rows, columns },
    buffers: { ...byteBuffers(bytes, bytes, bytes), subBlocks: 12 },
    ...fields,
  })

const planned = (network, accelerator, options = {}, across = {}) =>
  planNetwork(network, accelerator, autoopt.create(options), 'single', across)

describe('an address generator', () => {
  test('counts through its levels', () => {
    const levels = [
      { count: 2, increment: 10 },
      { count: 3, increment: 1 },
    ]
    expect(addressesOf({ start: 100, levels })).toEqual([100, 101, 102, 110, 111, 112])
  })

  test('gives, by additions alone, the sum of index times increment', () => {
    const level = fc.record({ count: between(1, 3), increment: between(-20, 20) })
    fc.assert(
      fc.property(
        between(0, 99),
        fc.array(level, { minLength: 1, maxLength: 6 }),
        (start, levels) => {
          const expected = levels.reduce(
            (addresses, { count, increment }) =>
              addresses.flatMap((address) =>
                Array.from({ length: count }, (_, index) => address + index * increment),
              ),
            [start],
          )
          expect(addressesOf({ start, levels })).toEqual(expected)
        },
      ),
    )
  })
})

describe('a 3 x 3 kernel of 1 to 9 over a 4 x 4 input of 1 to 16', () => {
  const conv = { kind: 'conv', filters: 1, kernel: 3, padding: 1 }
  const input = { height: 4, width: 4, channels: 1 }
  const counting = (length) => Array.from({ length }, (_, index) => index + 1)
  function first(...layers) {
    const accelerator = smallChip(3, 3, 1200)
    const [layer] = compileNetwork(planned(networkOf(...layers), accelerator), accelerator)
    const executor = new Executor(accelerator)
    const outputs = [
      ...executor.run(layer, { input: counting(16), weights: counting(9), addend: counting(16) }),
    ]
    return { outputs, executor, job: [...layer.steps()][0].job }
  }

  test('reads and writes along the diagonal, straight into the padded layout of the next layer', () => {
    const { outputs, executor, job } = first({ ...conv, input }, conv)
    const programs = compile(job)
    expect(addressesOf(programs.input).slice(0, 9)).toEqual([0, 1, 2, 6, 7, 8, 12, 13, 14])
    expect(addressesOf(programs.output)).toEqual([7, 8, 9, 10, 13, 14, 15, 16])
    expect(outputs).toEqual([
      111, 178, 217, 145, 231, 348, 393, 252, 363, 528, 573, 360, 197, 274, 295, 175,
    ])
    expect(2 * addressesOf(programs.input).length).toBe(144)
    expect(executor.buffers).toMatchObject([{ diagonalReads: 72 }, { diagonalWrites: 8 }])
  })

  test("is refused on slices of one row, which the paper's rule allows", () => {
    const { job } = first({ ...conv, input })
    const thin = (place) => ({ ...place, slices: { ...place.slices, rows: 1 } })
    expect(() =>
      compile({ ...job, outputRows: 1, input: thin(job.input), output: thin(job.output) }),
    ).toThrow(/reaches past the next slice/)
  })

  test('is pooled', () => {
    expect(first({ ...conv, input }, { kind: 'pool', kernel: 2, stride: 2 }).outputs).toEqual([
      348, 393, 528, 573,
    ])
  })

  test('is added to its input', () => {
    const { outputs } = first({ ...conv, name: 'c', input }, { kind: 'add', input: ['c', input] })
    expect(outputs).toEqual([
      112, 180, 220, 149, 236, 354, 400, 260, 372, 538, 584, 372, 210, 288, 310, 191,
    ])
  })
})

const pair = (min, max) => fc.tuple(between(min, max), between(min, max))

/** Windows of any kind, a pooling, a residual block, two branches that are joined, and two products. */
const anyNetwork = fc
  .record({
    size: pair(7, 13),
    groups: between(1, 2),
    filters: between(1, 3),
    window: fc.record({
      kernel: pair(1, 3),
      stride: pair(1, 2),
      dilation: pair(1, 2),
      padding: fc.tuple(pair(0, 2), pair(0, 2)),
    }),
    pool: fc.record({ kernel: pair(2, 3), stride: pair(1, 2), padding: between(0, 1) }),
    kernels: fc.array(fc.constantFrom(1, 3), { minLength: 4, maxLength: 4 }),
  })
  .map(({ size: [height, width], groups, filters: each, window, pool, kernels }) => {
    const filters = groups * each
    const same = (name, input, index, more) => ({
      name,
      input,
      kind: 'conv',
      filters,
      kernel: kernels[index],
      padding: kernels[index] >> 1,
      ...more,
    })
    try {
      return networkOf(
        {
          kind: 'conv',
          input: { height, width, channels: 2 * groups },
          filters,
          groups,
          ...window,
        },
        { name: 'x', kind: 'pool', ...pool },
        same('a', 'x', 0, { groups }),
        same('b', 'a', 1),
        { name: 'sum', kind: 'add', input: ['x', 'b'] },
        same('left', 'sum', 2),
        same('right', 'sum', 3, { filters: 2 }),
        { name: 'both', kind: 'concat', input: ['left', 'right'] },
        same('last', 'both', 0),
        { name: 'm', ...gemm(height, 5, 3) },
        { name: 'n', kind: 'matmul', n: 5 },
        { kind: 'add', input: ['m', 'n'] },
      )
    } catch {
      return null
    }
  })
  .filter(Boolean)

test('the functional array equals a direct convolution, with pooling and additions fused and maps kept on chip', () => {
  const seen = new Map()
  const see = (what, found) => found && seen.set(what, (seen.get(what) ?? 0) + 1)
  fc.assert(
    fc.property(
      anyNetwork,
      pair(2, 8),
      between(100, 3000),
      between(1, 2),
      fc.constantFrom('full', 'full', 'baseline'),
      (network, [rows, columns], bytes, batch, search) => {
        const accelerator = smallChip(rows, columns, bytes, { batch })
        const layers = planned(network, accelerator, { search })
        const maps = new Map()
        const valuesIn = (view, shape) => {
          if (typeof view === 'number')
            return maps.get(view) ?? valuesOf(batch * countElements(shape), view, 8)
          return Array.from({ length: batch * view.outer }).flatMap((_, pixel) =>
            view.parts.flatMap(({ of, size }) =>
              maps.get(of).slice(pixel * size, (pixel + 1) * size),
            ),
          )
        }
        const weightsOf = (layer) => valuesOf(kernelElements(layer), 100 + layer.target, 4)
        for (const layer of network.layers) {
          const [input, other] = layer.sources.map((view) => valuesIn(view, layer.input))
          const weights = weightsOf(layer)
          const channels = layer.input.channels / layer.groups
          const taps = layer.vertical.kernel * layer.horizontal.kernel
          const direct =
            {
              pool: () => maxPool(layer, batch, input),
              add: () => input.map((value, at) => value + other[at]),
            }[layer.kind] ??
            (() =>
              convolve(
                layer,
                batch,
                input,
                (filter, channel, tap) => weights[(filter * channels + channel) * taps + tap],
              ))
          maps.set(layer.target, direct())
        }

        // The array has no program for a layer without MACs, and so cannot take a map over from one.
        fc.pre(
          layers.every(
            ({ nest, absorbed, plan }) =>
              absorbed || nest.weighted || plan.keepsOutputUntil === undefined,
          ),
        )
        const executor = new Executor(accelerator)
        for (const compiled of compileNetwork(layers, accelerator)) {
          const { bound, homes } = compiled
          const { layer, nest, plan } = bound
          const outputs = executor.run(compiled, {
            input: homes.input ? undefined : valuesIn(layer.sources[0], layer.input),
            addend:
              nest.fused !== 'add' || homes.addend
                ? undefined
                : valuesIn(findAddend(bound), layer.output),
            weights: weightsOf(layer),
          })
          expect(
            [...outputs].map((value) => value + 0),
            layer.name,
          ).toEqual(maps.get(findTargetMap(bound)).map((value) => value + 0))
          see('pooled', nest.fused === 'pool')
          see('addend loaded', nest.fused === 'add' && !homes.addend)
          see('addend on chip', homes.addend)
          see('joined on chip', homes.input?.parts.length > 1)
          see('padded on chip', homes.input?.top > 0)
          see('tiled', plan.tile.columns < nest.extents.columns)
          see('unified', plan.split.unified)
          see('folded', compiled.geometry.columns.outputs > nest.extents.columns)
        }
      },
    ),
    { numRuns: 120 },
  )
  expect([...seen].filter(([, times]) => times >= 5)).toHaveLength(8)
})

test.each([
  ['full', 20 * 18 + 4],
  ['baseline', 20 * (18 + 4)],
])(
  "the array's cycles are those of the time model, less the skew, in the %s search",
  (search, cycles) => {
    const accelerator = smallChip(4, 4, 4000)
    const network = networkOf({
      kind: 'conv',
      input: { height: 8, width: 12, channels: 2 },
      filters: 4,
      kernel: 3,
    })
    const [layer] = compileNetwork(planned(network, accelerator, { search }), accelerator)
    const executor = new Executor(accelerator)
    executor.run(layer, { input: valuesOf(192, 1), weights: valuesOf(72, 2) })
    const steps = [...layer.steps()].length
    expect(executor.array.cycle).toBe(cycles + (search === 'full' ? 4 * (steps - 1) : 0))
  },
)

describe('the time model', () => {
  test.each([
    ['input', [41, 35, 31]],
    ['weight', [43, 43, 31]],
  ])('runs four steps with the %s tiles outside', (priority, ends) => {
    const steps = {
      groupTiles: 1,
      inputTiles: 2,
      weightTiles: 2,
      fillTimes: (...[, , , into]) =>
        Object.assign(into, { input: 4, weight: 2, compute: 6, store: 3 }),
    }
    const copies = [
      [false, false],
      [false, true],
      [true, true],
    ].map(([doubleInput, others]) => ({ doubleInput, doubleWeight: others, doubleOutput: others }))
    expect(copies.map((each) => runSteps(steps, priority, each).end)).toEqual(ends)
  })

  const accelerator = acceleratorWith({ preset: 'autoopt' })
  const nest = nestFor(
    {
      kind: 'conv',
      input: { height: 14, width: 14, channels: 512 },
      filters: 512,
      kernel: 3,
      padding: 1,
    },
    accelerator,
  )
  const task = plainTask(buildGeometry(nest, accelerator), 8)
  const machine = buildMachine(accelerator, 256, FULL_SEARCH)
  const space = {
    residentWeights: false,
    unified: false,
    doubleInput: false,
    doubleWeight: true,
    doubleOutput: true,
  }
  const cut = { space, priority: 'input', width: 14, groups: 1 }

  test('costs a layer of 14 x 14 x 512', () => {
    expect([task.outputRows, rowBytes(task, 14, 1).input, machine.subBlockBytes]).toEqual([
      2, 32_768, 32_768,
    ])
    const times = {}
    expect(
      countTaskCycles(task, machine, cut, (unit, _, start, end) => (times[unit] = end - start)),
    ).toBe(555_552)
    expect(times).toEqual({ input: 6272, weight: 36_864, compute: 129_280, store: 1568 })
    expect(cheapestCut(task, buildMachine(accelerator, 256, BASELINE)).cycles).toBe(680_480)
    expect(countTaskCycles({ ...task, hasWeights: true }, machine, cut)).toBe(524_960)
  })

  test('weighs each operation', () => {
    const weights = { input: 3, weight: 1e-9, compute: 2, store: 5 }
    expect(countTaskCycles(task, { ...machine, weights }, cut)).toBeCloseTo(
      3 * 6272 + 2 * 4 * 129_280 + 5 * 1568,
      3,
    )
  })
})

describe('the search', () => {
  test('has 8 spaces with resident weights and 16 without', () => {
    expect(new Set(SPACES.map((space) => JSON.stringify(space))).size).toBe(24)
    expect(SPACES.filter(({ residentWeights }) => residentWeights)).toHaveLength(8)
  })

  test('finds what trying every space, width and priority finds', () => {
    fc.assert(
      fc.property(
        pair(4, 30),
        pair(1, 12),
        between(1, 3),
        between(200, 5000),
        between(1, 64),
        ([height, width], [channels, filters], kernel, bytes, bitsPerCycle) => {
          const accelerator = smallChip(4, 4, bytes)
          const machine = buildMachine(accelerator, bitsPerCycle, FULL_SEARCH)
          const task = plainTask(
            buildGeometry(
              nestFor({ kind: 'conv', input: { height, width, channels }, filters, kernel }),
              accelerator,
            ),
            12,
          )
          const all = tileSizes(task.nest.extents.columns).flatMap((size) =>
            SPACES.filter(
              (space) =>
                !space.residentWeights &&
                subBlocksTaken(space, rowBytes(task, size, 1), machine.subBlockBytes) <= 12,
            ).flatMap((space) =>
              machine.priorities.map((priority) =>
                countTaskCycles(task, machine, { space, priority, width: size, groups: 1 }),
              ),
            ),
          )
          expect(cheapestCut(task, machine)?.cycles ?? Infinity).toBeCloseTo(Math.min(...all), 6)
        },
      ),
      { numRuns: 200 },
    )
  })

  test('moves the bits that the common counter counts, but for weights that stay and inputs that no window reaches', () => {
    fc.assert(
      fc.property(anyNetwork, between(300, 6000), (network, bytes) => {
        const accelerator = smallChip(4, 4, bytes)
        const { chain, machine } = searchNetwork(network, accelerator, 128, FULL_SEARCH)
        const layers = planned(network, accelerator)
        for (const {
          situation,
          option: { value: choice },
        } of chain) {
          const { nest, plan } = layers[situation.index]
          if (!choice || choice.task.geometry.folded) continue
          let bits = 0
          countTaskCycles(
            choice.task,
            machine,
            choice,
            (unit, _, start, end) => (bits += unit === 'compute' ? 0 : 128 * (end - start)),
          )
          const traffic = countTraffic(nest, plan)
          const addends =
            nest.fused === 'add' && !nest.onChip.addend
              ? countElements(layers[situation.index].layer.output)
              : 0
          const allRows = nest.rows.inputs / nest.rows.totals(nest.extents.rows).sum
          const inputReads = (traffic.inputReads - addends) * allRows + addends
          const weightReads = choice.task.hasWeights ? 0 : traffic.weightReads
          expect(bits).toBeCloseTo(
            bitsMoved({ ...traffic, inputReads, weightReads }, accelerator.bits),
            6,
          )
        }
      }),
      { numRuns: 60 },
    )
  })

  const conv = { kind: 'conv', filters: 32, kernel: 3, padding: 1 }
  const CHAIN = networkOf({ ...conv, input: { height: 16, width: 16, channels: 32 } }, conv)
  const written = (scheme) =>
    runOf(CHAIN, scheme, { accelerator: { clockMHz: 50_000 } }).layers[0].traffic.outputWrites /
    (16 * 16 * 32)

  test('keeps a map for a padded reader only with the diagonal write', () => {
    expect(written('autoopt')).toBe(0)
    expect(written({ name: 'x', preset: 'autoopt', planner: { diagonalWrite: false } })).toBe(1)
    expect(written({ name: 'x', preset: 'autoopt', residency: false })).toBe(1)
  })

  test('searches the batch only when asked to, and says so', () => {
    const network = networkOf(gemm(1, 256, 256))
    expect(runOf(network, 'autoopt').metrics.macs).toBe(256 ** 2)
    const { metrics, notes } = runOf(network, {
      name: 'x',
      preset: 'autoopt',
      planner: { batchUpTo: 20 },
    })
    expect(metrics.macs).toBe(16 * 256 ** 2)
    expect(notes).toContain('The scheme chose its own batch, of 16.')
  })

  test('leaves a layer whose channels do not fit a buffer row to the fallback, and says what it needs', () => {
    const { layers } = runOf(networkOf(gemm(1, 64, 25_088), { kind: 'matmul', n: 8 }), 'autoopt')
    expect(layers.map(({ metrics }) => metrics.fallbackShare)).toEqual([1, 0])
    expect(layers[0].notes[0]).toMatch(
      /one column needs 26 sub-blocks, which is 1,703,936 bytes with 524,288 available/,
    )
    expect(sum(layers.map(({ metrics }) => metrics.macs))).toBe(64 * 25_088 + 512)
  })
})
