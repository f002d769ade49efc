import { expect, test } from 'vitest'
import { listBitMaps, decodeTyped } from '../../src/shared/text/bit-map'
import { banksFigure } from '../../src/shared/figure/of-detail'
import { MappedDram } from '../../src/sim/dram/mapped-dram'
import { DRAM_SETTINGS, buildDramSystem } from '../../src/sim/dram/system'
import { MAPPINGS } from '../../src/sim/methods'

const DDR4 = 'DDR4-2400R-4Gb-x8'

function openDram(settings) {
  const system = buildDramSystem(DRAM_SETTINGS.parse(settings))
  const dram = new MappedDram(system, MAPPINGS.get('xor').create({}))
  return { dram, pseudoChannels: system.device.organisation.pseudoChannels }
}

function decode(typed, detail) {
  return decodeTyped(typed, listBitMaps('own', detail), detail.burstBytes)
}

test.each([
  [{ device: DDR4 }, 16, 'Bg3 Ba3'],
  [{ device: DDR4, channels: 2, ranks: 2 }, 64, 'Ch1 Ra1 Bg3 Ba3'],
  [{ device: 'DDR3-1600K-2Gb-x8' }, 8, 'Ba7'],
  [{ device: 'HBM2-2000-4Gb-x64' }, 32, 'Bg7 Ba3'],
])("on %j, a bar's name decodes to an address that the bar counts", (settings, count, last) => {
  const { dram, pseudoChannels } = openDram(settings)
  const draw = () => banksFigure({ detail: dram.detail(), batch: null, pseudoChannels })
  const { categories } = draw()
  expect([categories.length, categories.at(-1)]).toEqual([count, last])
  // Bank n gets n + 1 reads.
  categories.forEach((name, index) => {
    const detail = dram.detail()
    const [{ byte }] = decode(name, detail).rows
    for (let read = 0; read <= index; read++) dram.offer(byte / detail.burstBytes, false, 0)
  })
  dram.engine.drain()
  const { bars } = draw()
  const requests = categories.map((_, at) => bars.reduce((sum, { values }) => sum + values[at], 0))
  expect(requests).toEqual(categories.map((_, index) => index + 1))
})

test.each([
  [
    'bank 9',
    'There is no bank 9: banks count from 0 to 3 in each of 4 bank groups. Counted through the groups, that is bankgroup 2, bank 1.',
  ],
  ['bank 16', 'There is no bank 16: banks count from 0 to 3 in each of 4 bank groups.'],
  ['bank group 4', 'There is no bank group 4: bank groups count from 0 to 3.'],
  ['row 32768', 'There is no row 32,768: rows count from 0 to 32,767.'],
  ['rank 1', 'There is no rank 1: the DRAM has only rank 0.'],
  ['0x100000000', "It lies past the DRAM's capacity. The last address is 0xffffffff."],
  ['bank 1, bank 2', expect.stringMatching(/names each field once/)],
])('the decoder refuses "%s" with its cause', (typed, problem) => {
  expect(decode(typed, openDram({ device: DDR4 }).dram.detail())).toEqual({ rows: [], problem })
})

test('a mapping that leaves a bit out is blamed, and not the DRAM', () => {
  const whole = openDram({ device: DDR4 }).dram.detail()
  const half = { ...whole, matrix: { ...whole.matrix, row: whole.matrix.row.with(-1, []) } }
  const maps = [...listBitMaps('whole', whole), ...listBitMaps('half', half)]
  for (const [typed, what] of [
    ['row 20000', 'place'],
    ['0x80000000', 'address'],
  ]) {
    expect(decodeTyped(typed, maps, 64)).toMatchObject({
      rows: [{ label: 'whole' }],
      problem: `The DRAM has this ${what}, but the mapping of half does not reach it.`,
    })
  }
})
