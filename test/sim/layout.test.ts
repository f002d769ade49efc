import fc from 'fast-check'
import { expect, test } from 'vitest'
import { LAYOUTS } from '../../src/sim/methods'
import { RunCollector } from '../../src/sim/layout/requests'
import { tileGrid, boxVolume } from '../../src/sim/plan/boxes'
import { walk } from '../../src/sim/plan/walker'
import { anyNetwork, between, tilingFor } from '../support/arbitraries'
import { ALL_8_BITS, cellsOf, networkOf, orderOf, tileOf, nestAt } from '../support/model'

/** Every transfer of a network, with the bursts that it touches. */
function trace(layers, burstBytes, elementOrder) {
  const batch = layers[0].nest.extents.images
  const placement = LAYOUTS.get('tile').create({ elementOrder })(
    layers.map((each) => ({ ...each, nest: { ...each.nest, bits: ALL_8_BITS } })),
    { batch },
    burstBytes,
  )
  const runs = new RunCollector()
  const transfers = layers.flatMap(({ nest, plan }, layer) =>
    [...walk(nest, plan)]
      .flatMap(({ loads, store }) => [...loads, ...(store ? [store] : [])])
      .map((transfer) => {
        runs.begin(transfer.direction === 'write')
        placement.locate(layer, transfer, runs)
        runs.finish()
        const bursts = []
        for (let run = 0; run < runs.count; run++) {
          for (let burst = runs.starts[run]; burst < runs.ends[run]; burst++) bursts.push(burst)
        }
        return { ...transfer, layer, bursts }
      }),
  )
  return { placement, transfers }
}

const anyLayers = fc.tuple(anyNetwork, between(1, 2)).chain(([network, batch]) =>
  fc.tuple(
    ...network.layers.map((layer) => {
      const nest = nestAt(layer, batch)
      return tilingFor(nest).map((plan) => ({ layer, nest, plan }))
    }),
  ),
)
const anyOrder = fc.constantFrom('channels-last', 'channels-first')

test('with bursts of one element, every read finds exactly the elements that were written', () => {
  fc.assert(
    fc.property(anyLayers, anyOrder, (layers, order) => {
      const { placement, transfers } = trace(layers, 1, order)
      const runs = new RunCollector()
      const memory = new Map()
      const written = new Set(layers.map(({ layer }) => layer.target))
      for (const transfer of transfers) {
        const { layer, nest, plan } = layers[transfer.layer]
        const { data, direction, box, bursts } = transfer
        const map =
          data === 'input'
            ? layer.sources[transfer.operand]
            : data === 'output'
              ? layer.target
              : `${data}${transfer.layer}`
        const extents = Object.values(
          tileGrid(nest, plan, data === 'partialSum' ? 'output' : data),
        ).map(({ extent }) => extent)
        const nameOf = (cell) =>
          `${map}:${cell.reduce((index, at, axis) => index * extents[axis] + at, 0)}`
        expect(bursts.every((burst) => burst < placement.footprintBytes)).toBe(true)
        if (direction === 'write') {
          // Place each element alone; together they must make up the transfer.
          const places = [...cellsOf(box)].flatMap((cell) => {
            const [images, rows, columns, groups, channels] = cell.map((start) => ({
              start,
              end: start + 1,
            }))
            runs.begin(true)
            placement.locate(
              transfer.layer,
              { ...transfer, box: { images, rows, columns, groups, channels } },
              runs,
            )
            const copies = Array.from({ length: runs.count }, (_, run) => run).flatMap((run) =>
              Array.from(
                { length: runs.ends[run] - runs.starts[run] },
                (_, i) => runs.starts[run] + i,
              ),
            )
            for (const copy of copies) memory.set(copy, nameOf(cell))
            return copies
          })
          expect(places.sort((a, b) => a - b).join()).toBe(bursts.join())
        } else if (written.has(map) || data === 'partialSum') {
          expect(
            bursts
              .map((burst) => memory.get(burst))
              .sort()
              .join(),
          ).toBe([...cellsOf(box)].map(nameOf).sort().join())
        } else {
          expect(bursts).toHaveLength(boxVolume(box))
          expect(bursts.some((burst) => memory.has(burst))).toBe(false)
        }
      }
    }),
    { numRuns: 60 },
  )
})

test("a tensor's first reader fetches each tile as one aligned run", () => {
  fc.assert(
    fc.property(anyLayers, (layers) => {
      for (const { layer, data, operand, box, bursts } of trace(layers, 16, 'auto').transfers) {
        const source = layers[layer].layer.sources[operand]
        const first = layers.findIndex((other) => other.layer.sources.includes(source)) === layer
        if (data === 'output' || (data === 'input' && !first)) continue
        expect(bursts).toHaveLength(Math.ceil(boxVolume(box) / 16))
        expect(bursts.every((burst, index) => burst === bursts[0] + index)).toBe(true)
      }
    }),
    { numRuns: 40 },
  )
})

/** A producer of an 8 x 8 x 4 map, and a 3 x 3 consumer of it. */
function pair(producerTile, consumerTile, halo) {
  const { layers } = networkOf(
    { kind: 'conv', input: { height: 8, width: 8, channels: 1 }, filters: 4, kernel: 1 },
    { kind: 'conv', filters: 1, kernel: 3 },
  )
  return layers.map((layer, index) => ({
    layer,
    nest: nestAt(layer, 1),
    plan: { tile: [producerTile, consumerTile][index], order: orderOf('jimn'), halo },
  }))
}

const burstsOf = ({ transfers }, layer, data) =>
  transfers.filter((t) => t.layer === layer && t.data === data).map(({ bursts }) => bursts)
const writes = (...args) => burstsOf(trace(...args), 0, 'output').flat().length

test('tiles lie back to back in order of first use', () => {
  const reads = burstsOf(
    trace(pair(tileOf(8, 8, 1, 4), tileOf(3, 3, 2, 1), 'none'), 8, 'auto'),
    1,
    'input',
  ).flat()
  expect(reads).toEqual(reads.map((_, index) => reads[0] + index))
})

test('the producer pays for halo copies, unless the consumer slides', () => {
  expect(writes(pair(tileOf(8, 8, 1, 4), tileOf(3, 6, 4, 1), 'none'), 1, 'auto')).toBe(10 * 8 * 4)
  expect(writes(pair(tileOf(8, 8, 1, 4), tileOf(3, 6, 4, 1), 'slide'), 1, 'auto')).toBe(8 * 8 * 4)
})

test('the producer pays for partial bursts, under the element order that suits it', () => {
  const planes = pair(tileOf(8, 8, 1, 1), tileOf(6, 6, 4, 1), 'none')
  const pixels = pair(tileOf(1, 2, 1, 4), tileOf(6, 6, 4, 1), 'none')
  const orders = ['channels-last', 'channels-first', 'auto']
  expect(orders.map((order) => writes(planes, 8, order))).toEqual([128, 32, 32])
  expect(orders.map((order) => writes(pixels, 8, order))).toEqual([32, 128, 32])
})

test('a transfer touches the bursts of its elements and no others', () => {
  // The map is stored as one aligned tile, so a byte's burst follows from its offset.
  fc.assert(
    fc.property(
      between(1, 8),
      between(1, 8),
      between(1, 4),
      anyOrder,
      fc.constantFrom(2, 8, 32),
      (m, n, j, order, burstBytes) => {
        const layers = pair(tileOf(m, n, 1, j), tileOf(6, 6, 4, 1), 'none')
        const relative = (bytes) => {
          const all = burstsOf(trace(layers, bytes, order), 0, 'output')
          return all.map((bursts) => bursts.map((burst) => burst - all[0][0]))
        }
        expect(relative(burstBytes)).toEqual(
          relative(1).map((bytes) => [
            ...new Set(bytes.map((byte) => Math.floor(byte / burstBytes))),
          ]),
        )
      },
    ),
  )
})
