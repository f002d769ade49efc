import { execFileSync, spawnSync } from 'node:child_process'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { AddressDecoder } from '../../src/sim/mapping/decoder'
import { findMapping } from '../../src/sim/methods'
import { climb, withRowsOnBanks, withTopBitOnBank } from '../../src/sim/mapping/climb'
import { readMapFile } from '../../src/sim/mapping/map-file'
import { countAddressBits, FIELDS, isOneToOne, placeAt } from '../../src/sim/mapping/matrix'
import { toMapFile, toSystemVerilog } from '../../src/sim/mapping/write'
import { uniform } from '../../src/sim/workload/trace/random'
import { between } from '../support/arbitraries'
import { sandbox } from '../support/product'

const WIDTHS = { channel: 1, rank: 1, bankgroup: 2, bank: 2, row: 15, column: 7 }

/** Where a climb over random costs ends. */
function wandered(seed, widths = WIDTHS) {
  const next = uniform(seed)
  let cost = 1
  const start = findMapping('interleaved').create({}).matrix(widths)
  return climb([start], {
    costOf: () => (next() < 0.3 ? (cost *= 0.99) : 2),
    isLive: () => true,
    trials: 150,
  })
}

test('every move keeps a mapping one to one, and its .map file reads back the same', () => {
  fc.assert(
    fc.property(fc.nat(), between(0, 2), between(0, 1), (seed, bankgroup, rank) => {
      const matrix = wandered(seed, { ...WIDTHS, bankgroup, rank })
      for (const each of [matrix, withRowsOnBanks(matrix), withTopBitOnBank(matrix)])
        expect(isOneToOne(each)).toBe(true)
      expect(readMapFile(toMapFile(matrix), 'found.map')).toEqual(matrix)
    }),
    { numRuns: 30 },
  )
})

test('a climb ends where no move helps, and never above its best start', () => {
  const start = findMapping('rbc').create({}).matrix(WIDTHS)
  const lacking = (matrix) => 1 + [20, 23].filter((bit) => !matrix.bank.flat().includes(bit)).length
  const found = climb([start], { costOf: lacking, isLive: () => true, trials: 1e9 })
  expect([lacking(start), lacking(found)]).toEqual([3, 1])
  expect(climb([start, found], { costOf: lacking, isLive: () => false, trials: 1e9 })).toBe(found)
})

test('Icarus Verilog runs the exported module, and gets our coordinates for random addresses', (context) => {
  if (!process.env.CI && spawnSync('iverilog', ['-V']).error) context.skip('needs Icarus Verilog')
  const box = sandbox()
  for (const [matrix, burstBytes] of [
    [wandered(1), 64],
    [wandered(2, { ...WIDTHS, channel: 0, rank: 0, bankgroup: 0, bank: 3 }), 32],
  ]) {
    const present = FIELDS.filter((field) => matrix[field].length > 0)
    const bits = countAddressBits(matrix) + Math.log2(burstBytes)
    const next = uniform(3)
    const addresses = Array.from({ length: 500 }, () => Math.floor(next() * 2 ** bits))
    const bench = `module bench;
      logic [${bits - 1}:0] address;
      ${present.map((field) => `wire [${matrix[field].length - 1}:0] ${field};`).join('\n')}
      bankwise_mapping mapping (.*);
      initial begin
        ${addresses.map((address) => `address = ${bits}'d${address}; #1 $display("${present.map(() => '%0d')}", ${present});`).join('\n')}
      end
    endmodule`
    const sources = [
      box.write('mapping.sv', toSystemVerilog(matrix, burstBytes)),
      box.write('bench.sv', bench),
    ]
    expect(
      spawnSync('iverilog', ['-g2012', '-Wall', '-o', box.path('bench'), ...sources], {
        encoding: 'utf8',
      }),
    ).toMatchObject({ status: 0, stderr: '' })
    const lines = execFileSync('vvp', [box.path('bench')], { encoding: 'utf8' })
      .trim()
      .split('\n')
    const decoder = new AddressDecoder(matrix, 1)
    const expected = addresses.map((address) => {
      const place = placeAt(matrix, Math.floor(address / burstBytes))
      decoder.decode(Math.floor(address / burstBytes))
      expect([decoder.row, decoder.column]).toEqual([place.row, place.column])
      return present.map((field) => place[field]).join()
    })
    expect(lines).toEqual(expected)
    expect(FIELDS.flatMap((field) => matrix[field]).some((sources) => sources.length > 1)).toBe(
      true,
    )
  }
})
