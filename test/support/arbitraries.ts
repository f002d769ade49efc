import fc from 'fast-check'
import { LOOPS } from '../../src/sim/plan/plan'
import { acceleratorWith, byteBuffers, networkOf, nestAt } from './model'

fc.configureGlobal({ seed: 20_211 })

export const between = (min, max) => fc.integer({ min, max })
const pair = (item) => fc.tuple(item, item)

/** A network of these layers, if their shapes allow one. */
const networksOf = (layers) =>
  layers
    .map((list) => {
      try {
        return networkOf(...list)
      } catch {
        return null
      }
    })
    .filter(Boolean)

const windows = {
  kernel: pair(between(1, 3)),
  stride: pair(between(1, 3)),
  dilation: pair(between(1, 2)),
  padding: pair(pair(between(0, 3))),
}

const anyLayer = fc
  .tuple(
    pair(between(1, 8)),
    between(1, 3),
    between(1, 4),
    between(1, 4),
    fc.record(windows),
    between(0, 9),
  )
  .map(([[height, width], groups, channels, filters, window, kind]) => {
    const input = { height, width, channels: groups * channels }
    if (kind === 0) return { kind: 'pool', input, ...window }
    if (kind === 1) return { kind: 'add', input: [input, input] }
    if (kind === 2) {
      const [rows, columns] = window.kernel
      const [size] = window.stride
      const gate = {
        height: rows > 1 ? height : 1,
        width: columns > 1 ? width : 1,
        channels: size > 1 ? input.channels : 1,
      }
      return { kind: 'add', input: [gate, input] }
    }
    if (kind === 3)
      return {
        kind: 'resize',
        input,
        size: [filters, 3 * channels],
        mode: ['nearest', 'linear', 'cubic'][groups - 1],
      }
    return {
      kind: 'conv',
      transposed: kind === 4,
      input,
      groups,
      filters: groups * filters,
      ...window,
    }
  })

export const anyNest = fc
  .tuple(networksOf(fc.tuple(anyLayer)), between(1, 2))
  .map(([network, batch]) => nestAt(network.layers[0], batch))

export const tilingFor = (nest) =>
  fc.record({
    tile: fc.record(
      {
        ...Object.fromEntries(LOOPS.map((loop) => [loop, between(1, nest.extents[loop])])),
        firstRows: between(1, nest.extents.rows),
      },
      { requiredKeys: [...LOOPS] },
    ),
    order: fc.shuffledSubarray([...LOOPS], { minLength: LOOPS.length }),
    halo: fc.constantFrom('none', 'slide'),
  })

export const anyTiledNest = anyNest.chain((nest) => fc.tuple(fc.constant(nest), tilingFor(nest)))

const keptOf = (nest, { tile, halo }, operand) =>
  fc.record(
    {
      across: fc.constantFrom(...LOOPS),
      ...(tile.channels === nest.extents.channels &&
        (halo === 'none' || operand === 'weight') && { channels: between(0, tile.channels) }),
    },
    { requiredKeys: [] },
  )

/** With buffers that keep more than a tile, or less. */
export const anyKeepingNest = anyTiledNest
  .filter(([nest]) => nest.weighted)
  .chain(([nest, tiling]) =>
    fc
      .record({ input: keptOf(nest, tiling, 'input'), weight: keptOf(nest, tiling, 'weight') })
      .map((kept) => [nest, { ...tiling, kept }]),
  )

/** A small graph with a branch, regrouped channels, a reshape and a flatten. */
export const anyNetwork = networksOf(
  fc
    .tuple(
      pair(between(3, 7)),
      fc.constantFrom(1, 2, 3),
      fc.constantFrom(1, 2, 6),
      fc.record(windows),
      between(1, 5),
    )
    .map(([[height, width], first, second, window, outputs]) => [
      {
        name: 'a',
        kind: 'conv',
        input: { height, width, channels: 6 },
        filters: 6,
        groups: first,
        kernel: 3,
        padding: 1,
      },
      { name: 'side', kind: 'conv', filters: 6, groups: second, ...window },
      { name: 'b', kind: 'conv', input: 'a', filters: 6, groups: second, kernel: 3, padding: 1 },
      { name: 'sum', kind: 'add', input: ['a', 'b'] },
      { kind: 'matmul', input: 'sum', m: 2 * width, k: 3 * height, n: outputs },
      { kind: 'pool', input: 'side', kernel: 1, stride: 2 },
      { kind: 'fc', filters: outputs },
    ]),
)

export const anyAccelerator = fc
  .record({
    array: fc.record({
      rows: between(1, 8),
      columns: between(1, 8),
      dataflows: fc.subarray(['weight-stationary', 'output-stationary'], { minLength: 1 }),
    }),
    batch: between(1, 2),
    buffers: fc
      .tuple(between(100, 400), between(36, 300), between(8, 200))
      .map((bytes) => byteBuffers(...bytes)),
    bits: fc.record({
      input: fc.constantFrom(4, 8, 16),
      weight: fc.constantFrom(4, 8, 16),
      output: fc.constantFrom(8, 16),
      partialSum: fc.constantFrom(16, 32),
    }),
  })
  .map(acceleratorWith)

/** A pooling, a residual block with a long edge, branches that are joined, and an attention. */
export const anyBranchedNetwork = networksOf(
  fc
    .tuple(pair(between(6, 10)), between(1, 4), fc.record(windows), between(2, 3), between(0, 1))
    .map(([[height, width], filters, window, kernel, padding]) => {
      const conv = (name, input, size = 1) => ({
        name,
        input,
        kind: 'conv',
        filters,
        kernel: size,
        padding: size >> 1,
      })
      return [
        { kind: 'conv', input: { height, width, channels: 2 }, filters, ...window },
        { name: 'x', kind: 'pool', kernel, stride: 2, padding },
        conv('a', 'x', 3),
        conv('b', 'a'),
        { name: 'sum', kind: 'add', input: ['b', 'x'] },
        conv('left', 'sum'),
        conv('right', 'sum', 3),
        { name: 'both', kind: 'concat', input: ['left', 'right', 'x'] },
        conv('joined', 'both'),
        { name: 'again', kind: 'add', input: ['joined', 'left'] },
        { kind: 'fc', filters: 3 },
        { name: 'q', kind: 'matmul', m: height, k: 3, n: height },
        { name: 'qq', kind: 'matmul', input: 'q', by: 'q', n: height },
        { kind: 'add', input: ['qq', 'q'] },
      ]
    }),
)
