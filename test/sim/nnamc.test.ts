import fc from 'fast-check'
import { expect, test } from 'vitest'
import { decodePlace } from '../../src/shared/text/bit-map'
import { Sapu } from '../../src/sim/methods/nnamc/sapu'
import { findMapping } from '../../src/sim/methods'
import { AddressDecoder } from '../../src/sim/mapping/decoder'
import { RegionSorter } from '../../src/sim/methods/nnamc/regions'
import { lostToRetag, MAPPED, Rates } from '../../src/sim/methods/nnamc/study/rates'
import { createPixelReader, requestsIn } from '../../src/sim/workload/trace/pixels'
import { networkOf } from '../support/model'
import { runOn, traceOf } from '../support/requests'

const BOARD = { channel: 0, rank: 0, bankgroup: 0, bank: 3, row: 14, column: 7 }
const SMALL = { height: 600, width: 800, bits: 8, kernel: 3 }
const MEDIUM = { ...SMALL, height: 768, width: 1024 }
const rates = new Rates()
const misses = (order) => order.conflicts + order.firstOpenings

/** Bank, row and column of one of the board's addresses, of which a burst has 8. */
function locator(name) {
  const mapping = findMapping(name).create({})
  const decoder = new AddressDecoder(mapping.matrix(BOARD))
  const steering = mapping.steering?.({ widths: BOARD })
  return (address) => {
    steering?.steer(address >> 3, 1)
    decoder.decode(steering?.target ?? address >> 3)
    return [decoder.bank, decoder.row, 8 * decoder.column + (address & 7)]
  }
}

test('pixel (79, 58) of an image 80 wide, at 16 bits', () => {
  const address = (58 * 80 + 79) * 16
  expect(address).toBe(0x126f0)
  expect(Object.values(MAPPED).map((name) => locator(name)(address))).toEqual([
    [0, 73, 752],
    [1, 9, 752],
    [4, 8193, 752],
    [0, 9, 752],
    [6, 9, 208],
    [1, 18, 752],
  ])
  expect(locator('nnamc')(address + 2 ** 26)).toEqual([4, 18, 752])
})

test("the SAPU takes the paper's ten addresses for a window", () => {
  const sapu = new Sapu({ height: 960, width: 1280, pixel: 8, kernel: 3 })
  const addresses = [
    0x3d2b8, 0x3d2c0, 0x3d2c8, 0x3fab8, 0x3fac0, 0x3fac8, 0x422b8, 0x422c0, 0x422c8, 0x3d2c0,
  ]
  expect(addresses.map((address) => sapu.see(address))).toEqual([
    ...Array(9).fill('random'),
    'window',
  ])
})

test.each([2, 3, 7, 11])(
  'with a kernel of %i, a stream is random until the ring is full and then right',
  (kernel) => {
    const image = { height: 60, width: 80, kernel }
    for (const stream of ['sequential', 'stride', 'window', 'random']) {
      const sapu = new Sapu({ ...image, pixel: 16 })
      const next = createPixelReader(stream, image, 1)
      const total = requestsIn(stream, image)
      const verdicts = Array.from({ length: total }, () => sapu.see(16 * next()))
      const unsure =
        stream === 'random' ? total : stream === 'stride' && kernel === 11 ? 179 : kernel ** 2
      expect(
        verdicts.findIndex((verdict, i) => verdict !== (i < unsure ? 'random' : stream)),
        stream,
      ).toBe(-1)
    }
  },
)

test('a run of pixels votes as its pixels do one by one', () => {
  const runs = fc.array(fc.tuple(fc.nat(60), fc.integer({ min: 1, max: 30 })), {
    minLength: 5,
    maxLength: 40,
  })
  const holds = (given) => {
    const [bulk, single] = [0, 1].map(() => new Sapu({ height: 8, width: 8, pixel: 1, kernel: 2 }))
    for (const [start, length] of given) {
      bulk.seeRun(start, start + length)
      for (let i = 0; i < length; i++) single.see(start + i)
    }
    expect(bulk.votes).toEqual(single.votes)
  }
  fc.assert(fc.property(runs, holds), { seed: 1 })
})

test("the paper's retag loses half an image, and the partition reaches every row once", () => {
  expect(lostToRetag(SMALL)).toBe(239_872)
  const locate = locator('nnamc')
  const rows = Array.from({ length: 2 ** 17 }, (_, row) => locate(row << 10))
  expect(new Set(rows.map(String)).size).toBe(131_072)
  expect(rows.every(([bank], row) => bank >> 2 === row >> 16)).toBe(true)
})

test('the Small image under BRC with 8 column bits', () => {
  const orders = ['sequential', 'stride', 'window'].map((stream) => rates.of('brc8', SMALL, stream))
  expect(orders.map((order) => [misses(order), order.requests])).toEqual([
    [15_000, 480_000],
    [480_000, 480_000],
    [1_517_724, 4_294_836],
  ])
  expect(
    ['mean', 'pooled'].map((mix) => rates.mixed('brc8', SMALL, mix, 'openRowRate').toFixed(2)),
  ).toEqual(['53.85', '61.70'])
})

test('on the Medium image a stride opens a row every time, whatever the pair rate says', () => {
  const of = (stream) => ['rbc', 'pbpi', 'nnamc'].map((scheme) => rates.of(scheme, MEDIUM, stream))
  expect(of('stride').map(({ pairConflicts }) => pairConflicts)).toEqual([786_424, 1, 196_600])
  expect(of('stride').map(misses)).toEqual([786_432, 786_432, 786_432])
  expect(of('window').map(misses)).toEqual([2_380_728, 43_668, 2_380_728])
  expect(of('window')[0].requests).toBe(7_045_668)
})

test.each([8, 64])(
  "the study's counter agrees with the requests that reach the engine, at %i bits",
  async (bits) => {
    for (const [scheme, name] of Object.entries(MAPPED).filter(
      ([key]) => !['brc', 'bitrev'].includes(key),
    )) {
      for (const stream of ['stride', 'window']) {
        const { metrics } = await runOn(
          `pixels:streams=${stream},height=40,width=700,bits=${bits},addressing=paper`,
          name,
        )
        const order = rates.of(scheme, { height: 40, width: 700, bits, kernel: 3 }, stream)
        expect([metrics.pairHitRate, metrics.openRowRate], name).toEqual([
          order.pairRate,
          order.openRowRate,
        ])
      }
    }
  },
)

const busyBanks = ({ detail: { banks } }) =>
  [...banks.misses.keys()].filter((bank) => banks.misses[bank] > 0)

test('an image that does not fit its half is refused', async () => {
  const dram = { device: 'DDR3-1600K-2Gb-x8', ranks: 1 }
  await expect(
    runOn('pixels:streams=stride,height=2160,width=1920,bits=64,addressing=paper', 'nnamc', {
      dram,
    }),
  ).rejects.toThrow(/need a DRAM of 4,246,732,800 bytes/)
})

test("a trace's regions are classed by their reads, and the strided one moves to the upper banks", async () => {
  const image = { height: 64, width: 512, kernel: 3 }
  const linesOf = (stream, start) => {
    const next = createPixelReader(stream, image, 1)
    return Array.from(
      { length: 64 * 512 },
      () => `0x${(start + 4 * next()).toString(16)} R\n`,
    ).join('')
  }
  const regions = ['0x0', '0x100000'].map((start) => ({ ...image, start, pixelBytes: 4 }))
  const under = async (text) => runOn(await traceOf(text), { name: 'nnamc', mapping: { regions } })
  expect(busyBanks(await under(linesOf('sequential', 0)))).toEqual([0, 1, 2, 3])
  expect(busyBanks(await under(linesOf('stride', 0)))).toEqual([4, 5, 6, 7])
  const both = await under(linesOf('sequential', 0) + linesOf('stride', 0x100000))
  expect(both.notes).toContain('NNAMC classed the buffers as 1 sequential, 1 stride.')
  await expect(runOn(await traceOf('0x0 R'), 'nnamc')).rejects.toThrow(
    /needs the regions.*start, height/,
  )
})

test('moving regions sends no two addresses to one place, and each region to its half', () => {
  const region = fc.record({ start: fc.nat(480), strided: fc.boolean() })
  let moved = 0
  const holds = (given) => {
    const regions = given.map(({ start }) => ({
      start,
      height: 8,
      width: 4,
      pixelBytes: 1,
      kernel: 2,
      padding: 0,
    }))
    const sorter = new RegionSorter(regions, 512, 4)
    for (const { start, strided } of given) {
      const next = createPixelReader(strided ? 'stride' : 'sequential', regions[0], 1)
      for (let i = 0; i < 32; i++) sorter.see(start + next(), false)
    }
    let move
    try {
      move = sorter.mover()
    } catch (error) {
      return void expect(error.message).toMatch(/^Regions \d and \d/)
    }
    moved++
    expect(new Set(Array.from({ length: 512 }, (_, address) => move(address))).size).toBe(512)
    given.forEach(({ start }, index) => {
      for (let i = 0; i < 32; i++)
        expect(move(start + i) >= 256).toBe(sorter.classes[index] === 'stride')
    })
  }
  fc.assert(fc.property(fc.array(region, { minLength: 1, maxLength: 3 }), holds), { seed: 1 })
  expect(moved).toBeGreaterThan(50)
})

test("the upper half's matrix shows where the steering sends a burst", async () => {
  const steering = findMapping('nnamc').create({}).steering({ widths: BOARD })
  const locate = locator('nnamc')
  const holds = (burst) => {
    const { bank, row } = decodePlace({ matrix: steering.report().upper, half: 1 }, burst)
    expect([bank, row]).toEqual(locate(8 * burst).slice(0, 2))
  }
  fc.assert(fc.property(fc.integer({ min: 2 ** 23, max: 2 ** 24 - 1 }), holds), { seed: 1 })
})

test("a network's tensor that is read with a stride lies in the upper banks, at the same traffic", async () => {
  const input = { height: 64, width: 64, channels: 16 }
  const slice = { slice: { axis: 'channels', count: 1 } }
  const network = networkOf(
    { name: 'a', kind: 'conv', input, filters: 16, kernel: 1 },
    { name: 'b', kind: 'conv', input: { from: 'a', via: [slice] }, filters: 4, kernel: 1 },
  )
  const under = (name, elementOrder) => runOn(network, { name, layout: { elementOrder } })
  const parted = await under('nnamc', 'channels-last')
  expect(parted.notes.join()).toMatch(/1 stride/)
  expect(busyBanks(parted)).toEqual([0, 1, 2, 3, 4, 5, 6, 7])
  expect(parted.metrics.dramBytes).toBe((await under('rbc', 'channels-last')).metrics.dramBytes)
  // With its channels outermost, the same slice is one run.
  expect(busyBanks(await under('nnamc', 'channels-first'))).toEqual([0, 1, 2, 3])
})
