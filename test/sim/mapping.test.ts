import fc from 'fast-check'
import { expect, test } from 'vitest'
import { DEVICES } from '../../src/sim/dram/standards/device'
import { capacityBytes, burstBytes, fieldWidths, maxRanks } from '../../src/sim/dram/system'
import { findMapping, MAPPINGS } from '../../src/sim/methods'
import { AddressDecoder } from '../../src/sim/mapping/decoder'
import { burstAt, FIELDS, isOneToOne, placeAt } from '../../src/sim/mapping/matrix'
import { DDR3, DDR4, systemWith } from '../support/dram'

const matrixOf = (name, device, ranks = 1) =>
  findMapping(name)
    .create({})
    .matrix(fieldWidths({ device, ranks, channels: 1 }))

function decode(matrix, burst) {
  const decoder = new AddressDecoder(matrix)
  decoder.decode(burst)
  return [decoder.bank, decoder.row, decoder.column]
}

test("ROMANet fills a row of each bank in turn, and its baseline one bank's rows", () => {
  expect(decode(matrixOf('romanet', DDR3), 9 * 128 + 5)).toEqual([1, 1, 5])
  expect(decode(matrixOf('bank:row:column:bankgroup', DDR3), 9 * 128 + 5)).toEqual([0, 9, 5])
})

test('neighbouring bursts alternate between bank groups', () => {
  const places = [0, 1, 3, 4, 512].map((burst) => decode(matrixOf('interleaved', DDR4), burst))
  expect(places).toEqual([
    [0, 0, 0],
    [4, 0, 0],
    [12, 0, 0],
    [0, 0, 1],
    [1, 0, 0],
  ])
})

test('ranks go on top, in addresses past 32 bits', () => {
  expect(decode(matrixOf('rbc', DDR4, 128), 2 ** 33 - 1)).toEqual([128 * 16 - 1, 32767, 127])
  expect(() => decode(matrixOf('rbc', DDR4), 2 ** 26)).toThrow(/outside/)
})

test.each(DEVICES.names)(
  'every mapping is a bijection on %s, with any ranks and channels',
  (device) => {
    const power = (most) => fc.nat(Math.log2(most)).map((bits) => 2 ** bits)
    const toggles = fc.array(fc.nat(1000), { minLength: 50, maxLength: 50 })
    const learning = fc.record({ estimator: fc.constantFrom('swap', 'sort'), xor: fc.boolean() })
    const holds = (ranks, channels, counts, options, points) => {
      const system = systemWith({ device, ranks, channels, refresh: false })
      const widths = fieldWidths(system)
      const capacity = capacityBytes(system) / burstBytes(system)
      for (const name of MAPPINGS.names.filter((each) => each !== 'matrix')) {
        const mapping = findMapping(name).create(name === 'dream' ? options : {})
        const matrix = (mapping.profile?.learn(widths, counts) ?? mapping).matrix(widths)
        const decoder = new AddressDecoder(matrix)
        expect([decoder.capacity, FIELDS.map((field) => matrix[field].length)], name).toEqual([
          capacity,
          FIELDS.map((field) => widths[field]),
        ])
        const steering = mapping.steering?.({ widths, chipRowBits: 64 })
        // NNAMC's fold is its own inverse, and DReAM starts with none.
        const steered = (burst) => (steering ? (steering.steer(burst, 1), steering.target) : burst)
        for (const burst of points.map((point) => Math.floor(point * capacity))) {
          const place = placeAt(matrix, steered(burst))
          expect(steered(burstAt(matrix, place)), name).toBe(burst)
          decoder.decode(steered(burst))
          expect(place).toMatchObject({ row: decoder.row, column: decoder.column })
        }
      }
    }
    const points = fc.array(
      fc.nat(2 ** 30 - 1).map((n) => (n * 0.618033988749895) % 1),
      { minLength: 20, maxLength: 20 },
    )
    fc.assert(
      fc.property(
        power(maxRanks(DEVICES.get(device))),
        power(32),
        toggles,
        learning,
        points,
        holds,
      ),
      { seed: 1, numRuns: 8 },
    )
  },
)

test('a matrix with dependent rows is not invertible', () => {
  const empty = { channel: [], rank: [], bankgroup: [] }
  const xor = { ...empty, bank: [[0, 1]], row: [[1, 2]], column: [[2]] }
  expect(decode(xor, 0b110)).toEqual([1, 0, 1])
  const place = { channel: 0, rank: 0, bankgroup: 0, bank: 1, row: 0, column: 1 }
  expect([burstAt(xor, place), burstAt(xor, { ...place, row: 2 })]).toEqual([0b110, undefined])
  expect(isOneToOne({ ...xor, column: [[0, 2]] })).toBe(false)
})

test.each([
  ['row:bnak:column', /Unknown field "bnak".*Did you mean "bank"/],
  ['row:bank:bank:column', /names bank twice/],
  ['row:bank:column', /leaves out bankgroup/],
])('%s is refused on DDR4', (order, message) => {
  expect(() => matrixOf(order, DDR4)).toThrow(message)
})
