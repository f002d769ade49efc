import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { product, sum } from '../../src/sim/base/math'
import { LAYOUTS } from '../../src/sim/methods'
import { axisOrder, BLOCK_ORDERS } from '../../src/sim/layout/orders'
import { RunCollector } from '../../src/sim/layout/requests'
import { listBlocks, decode, decodeBlocks, encode } from '../../src/sim/methods/dasc/layout/codec'
import {
  countStreamBits,
  STREAMS,
  computeStreamOffsets,
} from '../../src/sim/methods/dasc/layout/format'
import { toMatrixBox } from '../../src/sim/methods/dasc/layout/storer'
import { AXES, perAxis, tileGrid } from '../../src/sim/plan/boxes'
import { walk } from '../../src/sim/plan/walker'
import { withDensity } from '../../src/sim/workload/sparsity/apply'
import { Masks } from '../../src/sim/workload/sparsity/masks'
import { randomMask } from '../../src/sim/workload/sparsity/seeded'
import { anyNetwork, between, tilingFor } from '../support/arbitraries'
import {
  acceleratorWith,
  ALL_8_BITS,
  byteBuffers,
  cellsOf,
  gemm,
  networkOf,
  orderOf,
  runOf,
  tileOf,
  nestAt,
} from '../support/model'
import { samples } from '../support/size'

const DEPTH_FIRST = axisOrder('depth-width-height')
const plane = (rows, columns) => ({
  lengths: { images: 1, rows, columns, groups: 1, channels: 1 },
  order: DEPTH_FIRST,
})
const contentsOf = (blocks) => ({
  blocks: blocks.length,
  filled: blocks.filter((block) => block.some(Boolean)).length,
  nonZeros: blocks.flat().filter(Boolean).length,
})
const blocksIn = (values, shape, format) =>
  listBlocks(shape, format).map((places) => places.map((place) => values[place] ?? 0))
const bitsOf = (values, shape, format) =>
  sum(
    STREAMS.map((stream) =>
      countStreamBits(stream, contentsOf(blocksIn(values, shape, format)), format),
    ),
  )

describe('E1: the format', () => {
  const format = { block: { rows: 2, columns: 2 }, elementBits: 16, packed: true }
  const values = [0, 5, 0, 0, 0, 0, 0, 0, 7, 0, 0, 0, 0, 9, 0, 3]

  test('a matrix of 4 x 4 takes 80 bits, and 384 with a word for each flag', () => {
    const { nz, index, data } = encode(values, plane(4, 4), format)
    expect([[...nz], [...index]]).toEqual([[0x0d], [0x92, 0x08]])
    expect([...data]).toEqual([5, 0, 7, 0, 9, 0, 3, 0])
    expect(bitsOf(values, plane(4, 4), format)).toBe(80)
    const unpacked = encode(values, plane(4, 4), { ...format, packed: false })
    expect(Object.values(unpacked).map(({ length }) => 8 * length)).toEqual([64, 256, 64])
  })

  test('no zeros cost 17.25 bits an element, and the format pays below 92%', () => {
    const perElement = (density) =>
      bitsOf(randomMask(200 * 200, density, 1), plane(200, 200), format) / 200 ** 2
    expect(perElement(1)).toBe(17.25)
    expect(perElement(0.93)).toBeGreaterThan(16)
    expect(perElement(0.91)).toBeLessThan(16)
  })
})

const anyOrder = fc.constantFrom(...BLOCK_ORDERS)

test('decoding gives back what was encoded, from streams of the counted size', () => {
  const formats = fc.record({
    block: fc.record({ rows: between(1, 4), columns: between(1, 4) }),
    elementBits: fc.constantFrom(3, 8, 16, 32),
    packed: fc.boolean(),
  })
  const shapes = fc.record({
    lengths: fc.record(perAxis((axis) => between(1, /rows|columns/.test(axis) ? 6 : 2))),
    order: anyOrder.map(axisOrder),
  })
  const cases = fc.tuple(shapes, formats).chain(([shape, format]) => {
    const length = product(Object.values(shape.lengths))
    const value = fc.oneof(fc.constant(0), fc.constant(0), between(0, 2 ** format.elementBits - 1))
    return fc.tuple(
      fc.constant(shape),
      fc.constant(format),
      fc.array(value, { minLength: length, maxLength: length }),
    )
  })
  fc.assert(
    fc.property(cases, ([shape, format, values]) => {
      const streams = encode(values, shape, format)
      expect(decode(streams, shape, format)).toEqual(values)
      const { end } = computeStreamOffsets(contentsOf(blocksIn(values, shape, format)), format)
      expect(8 * sum(Object.values(streams).map(({ length }) => length))).toBe(end)
    }),
    { numRuns: samples(300) },
  )
})

const flatIn = (extents, cell) => cell.reduce((flat, at, axis) => flat * extents[axis] + at, 0)
const single = { buffering: 'single' }
const planned = (layer, tiling, batch = 1, bits = acceleratorWith().bits) => ({
  layer,
  nest: { ...nestAt(layer, batch), bits },
  plan: { ...tiling, buffers: { input: single, weight: single, output: single } },
})

/** Every transfer with its bursts. */
function transfersOf(layers, placement) {
  const runs = new RunCollector()
  return layers.flatMap(({ nest, plan }, layer) =>
    [...walk(nest, plan)].flatMap(({ at, loads, store }) =>
      [...loads, ...(store ? [store] : [])].map((transfer) => {
        runs.begin(transfer.direction === 'write')
        placement.locate(layer, transfer, runs)
        runs.finish()
        const bursts = [...runs.starts.subarray(0, runs.count)].flatMap((start, run) =>
          Array.from({ length: runs.ends[run] - start }, (_, i) => start + i),
        )
        return { ...transfer, layer, at, bursts }
      }),
    ),
  )
}

/**
 * Encodes a stored tensor into memory. Gives for each element its copies: the addresses of the
 * bytes that its block takes, and how to decode it from a memory.
 */
function storeTensor(tensor, memory, burstBytes) {
  const { format, zeros } = tensor.storage
  const { mask, strides } = zeros()
  const copies = new Map()
  for (const { box, burst } of tensor.records) {
    const places = [...cellsOf(box)].map((cell) =>
      sum(cell.map((at, axis) => at * strides[AXES[axis]])),
    )
    const values = places.map((place) => mask[place] * (1 + (place % 255)))
    const shape = {
      lengths: perAxis((axis) => box[axis].end - box[axis].start),
      order: tensor.elementOrder,
    }
    const streams = encode(values, shape, format)
    const starts = {}
    let at = burst * burstBytes
    for (const stream of STREAMS) {
      memory.set(streams[stream], (starts[stream] = at))
      at += streams[stream].length
    }
    expect(at).toBeLessThanOrEqual((tensor.base + tensor.bursts) * burstBytes)
    const blocks = blocksIn(values, shape, format)
    let before = contentsOf([])
    listBlocks(shape, format).forEach((members, block) => {
      const ahead = before
      const own = contentsOf([blocks[block]])
      before = Object.fromEntries(Object.keys(own).map((key) => [key, ahead[key] + own[key]]))
      members.forEach((member, within) => {
        if (member < 0) return
        const decodes = (bytes) => {
          const seen = Object.fromEntries(
            STREAMS.map((stream) => [stream, bytes.subarray(starts[stream])]),
          )
          return decodeBlocks(seen, ahead, 1, format)[0][within] === values[member]
        }
        copies.set(places[member], [...(copies.get(places[member]) ?? []), decodes])
      })
    })
  }
  return copies
}

const anyCase = fc
  .record({
    network: anyNetwork,
    batch: between(1, 2),
    density: fc.constantFrom(0.1, 0.5, 0.9),
    inputBytes: fc.constantFrom(1, 10_000),
    burstBytes: fc.constantFrom(1, 4, 16),
    options: fc.record({
      basis: fc.constantFrom('adaptive', 'tile', 'map'),
      blockOrder: fc.constantFrom('auto', ...BLOCK_ORDERS),
      weightOrder: fc.constantFrom('tile', 'depth', 'filters'),
      blockLength: between(1, 3),
      packed: fc.boolean(),
    }),
  })
  .chain((given) =>
    fc
      .tuple(...given.network.layers.map((layer) => tilingFor(nestAt(layer, given.batch))))
      .map((tilings) => {
        const { batch, density, inputBytes, burstBytes, options } = given
        const network = withDensity(given.network, {
          weights: density,
          activations: density,
          layers: { a: { input: density } },
        })
        const layers = network.layers.map((layer, index) =>
          planned(layer, tilings[index], batch, ALL_8_BITS),
        )
        const accelerator = acceleratorWith({
          bits: ALL_8_BITS,
          batch,
          buffers: byteBuffers(inputBytes, 1, 1),
        })
        const masks = new Masks(network, batch)
        const placement = LAYOUTS.get('dasc').create(options)(
          layers,
          accelerator,
          burstBytes,
          masks,
        )
        return { layers, masks, placement, burstBytes, keeps: inputBytes > 1 }
      }),
  )

const extentsOf = ({ nest, plan }, data) =>
  Object.values(tileGrid(nest, plan, data)).map(({ extent }) => extent)

/** Where each element of a transfer is in its tensor's mask. */
function placesOf(layer, { data, box }) {
  if (data !== 'weight')
    return [...cellsOf(box)].map((cell) => flatIn(extentsOf(layer, data), cell))
  const [, channels, taps, groups, filters] = extentsOf(layer, data)
  return [...cellsOf(toMatrixBox(box))].map(([, filter, term, group]) =>
    flatIn([groups, filters, channels * taps], [group, filter, term]),
  )
}

test('the bytes that are moved for a tile are enough to decode it', () => {
  fc.assert(
    fc.property(anyCase, ({ layers, placement, burstBytes, keeps }) => {
      const memory = new Uint8Array(placement.footprintBytes + 256)
      const stored = placement.tensors
        .filter(({ records }) => records)
        .map((tensor) => ({ tensor, copies: storeTensor(tensor, memory, burstBytes) }))
      // What was not moved has every bit wrong.
      const garbage = memory.map((byte) => ~byte)
      let onChip = garbage.slice()
      for (const transfer of transfersOf(layers, placement)) {
        const { data, bursts, layer, at } = transfer
        if (data === 'partialSum') continue
        const slid =
          keeps &&
          data === 'input' &&
          layers[layer].plan.halo === 'slide' &&
          at.rows + at.columns > 0
        const moved = slid ? onChip : garbage.slice()
        if (data === 'input') onChip = moved
        for (const burst of bursts) {
          moved.set(
            memory.subarray(burst * burstBytes, (burst + 1) * burstBytes),
            burst * burstBytes,
          )
        }
        const places = placesOf(layers[layer], transfer)
        if (places.length === 0) continue
        const homes = stored.filter(({ tensor: { base, bursts: length } }) =>
          bursts.length > 0 ? bursts[0] >= base && bursts[0] < base + length : slid,
        )
        const wanted = data === 'output' ? 'every' : 'some'
        const decodable = ({ copies }) =>
          places.every((place) => copies.get(place)?.[wanted]((decodes) => decodes(moved)))
        expect(homes.some(decodable), `${data} of layer ${layer}`).toBe(true)
      }
    }),
    { numRuns: samples(60) },
  )
})

test('the elements and bursts that are counted are those of the transfers', () => {
  fc.assert(
    fc.property(anyCase, ({ layers, masks, placement }) => {
      const transfers = transfersOf(layers, placement)
      layers.forEach((each, index) => {
        const of = (data) => transfers.filter((t) => t.layer === index && t.data === data)
        const maskOf = ({ data, operand }) =>
          data === 'weight'
            ? masks.ofWeights(each.layer)
            : masks.ofView(data === 'input' ? each.layer.sources[operand] : each.layer.target)
        const nonZeros = (data) =>
          sum(
            of(data).map((transfer) => {
              const mask = maskOf(transfer)
              return sum(placesOf(each, transfer).map((place) => mask[place]))
            }),
          )
        expect(placement.trafficOf(index)).toMatchObject({
          inputReads: nonZeros('input'),
          weightReads: nonZeros('weight'),
          outputWrites: nonZeros('output'),
        })
        expect(placement.burstsPerPass(index, 'output', 0)).toBe(
          of('output').flatMap((t) => t.bursts).length,
        )
      })
    }),
    { numRuns: samples(40) },
  )
})

describe('addresses follow the mask', () => {
  const input = { height: 8, width: 8, channels: 1 }
  const conv = networkOf({ name: 'c', kind: 'conv', input, filters: 1, kernel: 3, padding: 1 })
  const readsOf = (isNonZero, options, halo = 'none', inputBytes = 1000) => {
    const bytes = Array.from({ length: 8 }, (_, y) =>
      sum([0, 1, 2, 3, 4, 5, 6, 7].map((x) => isNonZero(y, x) << x)),
    )
    const mask = { file: 'm.npy', dims: [8, 8], bits: Buffer.from(bytes).toString('base64') }
    const network = withDensity(conv, { layers: { c: { input: 'm' } } }, () => mask)
    const layers = [
      planned(network.layers[0], { tile: tileOf(8, 4, 1, 1), order: orderOf('jimn'), halo }),
    ]
    const accelerator = acceleratorWith({ buffers: byteBuffers(inputBytes, 100, 100) })
    const placement = LAYOUTS.get('dasc').create(options)(
      layers,
      accelerator,
      1,
      new Masks(network, 1),
    )
    return transfersOf(layers, placement).flatMap(({ data, bursts }) =>
      data === 'input' ? bursts.length : [],
    )
  }

  test('tiles of one density differ in size where their zeros do', () => {
    // A window of 8 x 5 has 12 blocks, so 2 bytes of NZ, and half a byte of Index for a filled block.
    expect(readsOf((y, x) => x < 2, { basis: 'tile' })).toEqual([2 + 2 + 16, 2])
    expect(readsOf((y, x) => y % 2 === 0 && x % 2 === 0, { basis: 'tile' })).toEqual([
      2 + 6 + 12,
      2 + 4 + 8,
    ])
  })

  test('a map is fetched in whole blocks, and one that stays on chip is not fetched again', () => {
    // Column by column, the map has 2 bytes of NZ, and then 2 of Index and 8 of Data for each pair.
    const reads = (...rest) =>
      readsOf((y) => y % 2 === 0, { blockOrder: 'height-width-depth' }, ...rest)
    expect(reads('none')).toEqual([2 + 3 * 10, 2 + 3 * 10])
    expect(reads('slide', 32)).toEqual([2 + 3 * 10, 1 + 10])
    expect(reads('slide', 31)).toEqual([2 + 3 * 10, 1 + 2 * 10])
  })
})

test('without zeros the baselines are alike, and a dense layout gains nothing from them', () => {
  const network = networkOf(gemm(300, 200, 100), { kind: 'matmul', n: 50 })
  const density = { weights: 0.2, activations: 0.5 }
  const bytes = (scheme, fields) => {
    const sparse = fields ? withDensity(network, fields) : network
    return runOf(sparse, scheme).metrics.dramBytes
  }
  expect(bytes('drmap')).toBe(bytes('drmaps'))
  expect(bytes('romanet', density)).toBe(bytes('romanet'))
  expect(bytes({ name: 'x', planner: 'romanet', layout: 'dasc' }, density)).toBeLessThan(
    0.7 * bytes('romanet'),
  )
  expect(bytes('drmap', density)).toBeGreaterThan(bytes('drmap'))
})
