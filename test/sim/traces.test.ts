import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { InputError } from '../../src/sim/base/errors'
import { validate } from '../../src/sim/base/schema'
import { DRAM_SETTINGS } from '../../src/sim/dram/system'
import { runRequests } from '../../src/sim/run/requests/simulate'
import { fieldOrder } from '../../src/sim/mapping/field-order'
import { REQUEST_WRITERS } from '../../src/sim/workload/trace/formats'
import { parsePattern } from '../../src/sim/workload/trace/pattern'
import { startsAsTrace } from '../../src/sim/workload/workload'
import { between } from '../support/arbitraries'
import { chunksOf } from '../support/dram'
import { TINY_NETWORK } from '../support/product'

/** The requests that reach the engine, as "R1" or "W2@30": direction, burst and any arrival. */
async function run(content, settings = {}, chunkBytes = 65_536) {
  const requests = []
  const request = (burst, write, arrival) =>
    requests.push(`${write ? 'W' : 'R'}${burst}${arrival ? `@${arrival}` : ''}`)
  const source = parsePattern(String(content)) ?? {
    kind: 'stream',
    name: 't',
    open: () => chunksOf(content, chunkBytes),
  }
  const { notes } = await runRequests(
    source,
    validate(DRAM_SETTINGS, settings),
    { matrix: fieldOrder('row:bank:bankgroup:column') },
    { taps: () => ({ request }) },
  )
  return { requests: requests.join(' '), notes: notes.join(' ') }
}

test.each([
  ['0x40 R\n80 W\nc0\n', 'R1 W2 R3'],
  ['LD 64\nST 0x80\n', 'R1 W2'],
  ['R 0,0,1,2,3,4\nW 0,0,0,0,0,1\n', `R${3 * 2048 + 2 * 512 + 128 + 4} W1`],
  ['0x40 READ 30\n0x80\tP_MEM_WR   160\nC0 IFETCH 161\n', 'R1@30 W2@160 R3@161'],
  ['3 R 0x40 0x4005d0\n0 W 0x80\n', 'R1 W2'],
  ['0 W 0x80\n3 R 0x40 0x4005d0\n', 'W2 R1'],
  ['3 64\n8 128 0xc0\n', 'R1 R2 W3'],
  ['3 64 R\n8 128 W\n', 'R1 W2'],
])('%j is recognised', async (text, requests) => {
  expect((await run(text)).requests).toBe(requests)
  expect(startsAsTrace(Buffer.from(text))).toBe(true)
})

test('a network is not taken for a trace', () => {
  expect(startsAsTrace(Buffer.from(`# 1 2\n${TINY_NETWORK}`))).toBe(false)
})

describe('a trace as people save it reads as the clean one, however it is cut into chunks', () => {
  const clean = '0x40 R\n0x80 W\n0xC0 R\n'
  test.each([
    ['no last line end', clean.trim()],
    ['CRLF', clean.replaceAll('\n', '\r\n')],
    ['CR', clean.replaceAll('\n', '\r')],
    ['a byte-order mark', `\uFEFF${clean}`],
    ['UTF-16', Buffer.from(`\uFEFF${clean}`, 'utf16le')],
    [
      'comments, gaps and lower case',
      `# trace\n\n${clean.toLowerCase().replaceAll(' ', ' \t').replace('\n', ' # first\n\n')}`,
    ],
  ])('%s', async (_, content) => {
    for (const chunkBytes of [4, 7, 1000])
      expect((await run(content, {}, chunkBytes)).requests).toBe('R1 W2 R3')
  })
})

test.each(Object.keys(REQUEST_WRITERS))(
  'requests written for %s read back the same',
  async (format) => {
    const text = [
      [64, false],
      [2 ** 32 - 64, true],
    ].map(([address, write]) => REQUEST_WRITERS[format](address, write, 0))
    expect((await run(text.join(''))).requests).toBe(`R1 W${2 ** 26 - 1}`)
  },
)

test.each([
  ['0x40 R\r\njunk\r\n', /^t:2: Expected "ADDRESS \[R\|W\]".*"junk"/],
  ['hello, world\n', /^t:1: .* is no line of a trace/],
  ['0x40 R\n-64 R\n', /^t:2: /],
  ['0x40 R\n0xffffffffffffffff R\n', /^t:2: The address lies past/],
  ['0x40 R\n\n0x100000000 R\n', /^t:3: The address 0x100000000 lies past .* 4,294,967,296 bytes/],
  ['0x40 R\n0x10000000000000000 R\n', /^t:2: Expected/],
  ['0x40 R 1 2\n0x40 R 1 2 3 4 5\n', /^t:1: /],
  ['0x40 READ 1\n0x40 RAED 2\n', /^t:2: /],
  ['0x40 READ 99999999999999\n', /^t:1: The cycle is past/],
  ['1 0100\n', /^t:1: A leading 0/],
  ['R 0,1,0,0,0,0\n', /^t:1: The DRAM has no place/],
  ['# nothing\n', /holds no requests/],
  ['0'.repeat(10_000), /line of more than/],
])('%j is refused', async (text, message) => {
  await expect(run(text, {}, 5)).rejects.toThrow(message)
})

test('addresses past the capacity wrap or are placed on request, and in CPU traces wrap', async () => {
  const far = '0x100000040 R\n0xffffffffffffffc0 W\n0x100000080 R\n'
  expect(await run(far, { addresses: 'wrap' })).toEqual({
    requests: `R1 W${2 ** 26 - 1} R2`,
    notes: expect.stringMatching(/3 addresses .* wrapped/),
  })
  expect((await run(far, { addresses: 'first-touch' })).requests).toBe('R1 W127 R2')
  expect(await run(`0 ${2 ** 46 + 64}\n`)).toEqual({
    requests: 'R1',
    notes: expect.stringMatching(/virtual addresses, which wrap/),
  })
})

test('a damaged trace ends in a result or a refusal', async () => {
  const whole = Buffer.from('0x40 READ 3\n0x1f80 WRITE 4\n')
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(between(0, whole.length - 1), between(0, 255)), { maxLength: 4 }),
      async (changes) => {
        const bytes = Buffer.from(whole)
        for (const [at, byte] of changes) bytes[at] = byte
        await run(bytes, { engine: 'reference' }).catch((error) =>
          expect(error).toBeInstanceOf(InputError),
        )
      },
    ),
    { numRuns: 500 },
  )
})

test('patterns follow their options', async () => {
  expect((await run('sequential:requests=3')).requests).toBe('R0 R1 R2')
  expect(
    (await run('Strided:requests=4, strideBytes=128, footprintBytes=384, writes=1')).requests,
  ).toBe('W0 W2 W4 W0')
  const random = async (seed) =>
    (await run(`random:requests=1e3,writes=0.25,seed=${seed}`)).requests
  expect(await random(1)).toBe(await random(1))
  expect(await random(1)).not.toBe(await random(2))
  expect((await random(1)).match(/W/g).length / 1000).toBeCloseTo(0.25, 1)
  expect(() => parsePattern('random:request=5')).toThrow(/Did you mean "requests"/)
})
