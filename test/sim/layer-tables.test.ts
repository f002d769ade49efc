import { describe, expect, test } from 'vitest'
import { readAccelerator } from '../../src/sim/chip/accelerator-file'
import { readNetwork } from '../../src/sim/workload/read-network'
import { summarize } from '../../src/sim/workload/summary'
import { startsAsTrace } from '../../src/sim/workload/workload'
import { CONV_TABLE, GEMM_TABLE, SCALESIM_CONFIG } from '../support/samples'

const read = (content) => readNetwork(Buffer.from(content), 'net.csv')
const countsOf = (content) =>
  summarize(read(content)).layers.map(({ name, output, groups, macs }) => [
    name,
    ...Object.values(output),
    groups,
    macs,
  ])

test('a partial last window counts, and a row named DP is depthwise', () => {
  expect(countsOf(CONV_TABLE)).toEqual([
    ['Stem', 15, 10, 16, 1, 15 * 10 * 16 * 45],
    ['Block_DP', 13, 8, 16, 16, 13 * 8 * 16 * 9],
    ['Head', 1, 1, 10, 1, 16_640],
  ])
  expect(read(CONV_TABLE).notes.join()).toMatch(/no edges.*partial last window .* in 1 of/)
})

test('a product is M x K by K x N, and repeated names are told apart', () => {
  expect(countsOf(GEMM_TABLE.replace('h,', 'g,'))).toEqual([
    ['g', 4, 1, 8, 1, 512],
    ['g#2', 1200, 1, 32, 1, 307_200],
  ])
})

describe.each([
  ['convolutions', CONV_TABLE],
  ['products', GEMM_TABLE],
])('a table of %s reads as the clean one with', (_, clean) => {
  const [header] = clean.split('\n')
  test.each([
    ['no final commas', clean.replaceAll(',\n', '\n').trim()],
    ['CRLF and a byte-order mark', `\uFEFF${clean.replaceAll('\n', '\r\n')}`],
    ['CR', clean.replaceAll('\n', '\r')],
    ['UTF-16 and tabs', Buffer.from(`\uFEFF${clean.replaceAll(',', '\t')}`, 'utf16le')],
    ['semicolons, announced', `sep=;\n${clean.replaceAll(',', ';')}`],
    ['a legacy code page', Buffer.from(`Réseau\n${clean.replaceAll(' ', '\u00A0')}`, 'latin1')],
    ['titles', `2024 results\nModel: ours, small, v2, final,,\n\n${clean}`],
    ['empty rows and comments', clean.replaceAll('\n', '\n,,,,\n\n# a, b, c, d\n')],
    ['headings in capitals', clean.replace(header, header.toUpperCase())],
    ['a row of totals', `${clean}Total,9,9,9,9,9,9,9`],
    ['its header again', `${clean}${header}\n`],
    ['quotes', clean.replace(/[^,\n]+/g, (cell) => `"${cell}"`)],
    ['a margin', clean.replace(/^(?=.)/gm, ',')],
    ['formatted numbers', clean.replace(/ ?\b(1)(\d{3}),/, '"$1,$2",').replace('16,', '16.00,')],
    ['remarks after the last comma', clean.replace(/(?<=\d,)\n/g, '#dw\n')],
    ['no header', clean.replace(`${header}\n`, '')],
  ])('%s', (_, content) => {
    expect(startsAsTrace(Buffer.from(content))).toBe(false)
    expect(read(content).layers).toEqual(read(clean).layers)
  })
})

test('headings that name every column decide, and the result says so', () => {
  const moved = read('K,M,Name,N,Sparsity\n16,4,g,8,2:4\n8,1200,h,32,1:4')
  expect(moved.layers).toEqual(read(GEMM_TABLE).layers)
  expect(moved.notes.join()).toMatch(/read by their headings/)
  expect(countsOf('name,H,W,R,S,C,M,U\nc,8,6,3,1,2,4,1')).toEqual([['c', 6, 6, 4, 1, 864]])
})

test('a second stride is read where the header has one', () => {
  const header =
    'Layer name,IFMAP height,IFMAP width,Filter height,Filter width,Channels,Num filter,Stride height,Stride width'
  expect(countsOf(`${header}\nc,9,9,1,1,1,1,2,4`)).toEqual([['c', 5, 3, 1, 1, 15]])
})

test.each([
  [GEMM_TABLE.replace('1200', '1.200'), /net.csv:3: M is "1.200", which may be a decimal/],
  [GEMM_TABLE.replace('8,16', '8.5,16'), /net.csv:2: N is "8.5". Expected a whole number/],
  [GEMM_TABLE.replace('32,8', '32'), /net.csv:3: K is missing/],
  [GEMM_TABLE.replace('1200', '1,200'), /net.csv:3: .*more numbers than the header has columns/],
  [GEMM_TABLE.replace('h', '"h'), /net.csv:3: A quote/],
  [CONV_TABLE.replace('32, 20', '4, 20'), /net.csv:2: Its filter of 5 x 3 is larger/],
  ['Layer,M,N,K\n', /no layers below its header/],
  ['a,b,c,d,e,f\nx,1,2,3,4,5', /net.csv:1: Expected a name and M, N, K, or/],
  ['LayerID, Total Cycles, Stall Cycles, Util\n0,1,2,3', /a report of SCALE-Sim's/],
  [SCALESIM_CONFIG, /hardware, not a network/],
])('a fault is refused with its cause (%#)', (content, message) => {
  expect(() => read(content)).toThrow(message)
})

test("SCALE-Sim's hardware is laid over the default accelerator, with a note", () => {
  const hardware = (text) => readAccelerator(text, 'x.cfg', 'x')
  expect(hardware(SCALESIM_CONFIG)).toMatchObject({
    array: { rows: 8, columns: 24, dataflows: ['output-stationary'] },
    buffers: { inputKiB: 48, weightKiB: 96, outputKiB: 16 },
    clockMHz: 1000,
    notes: [expect.stringMatching(/those of "default"/)],
  })
  expect(() => hardware(SCALESIM_CONFIG.replace(': os', ': is'))).toThrow(
    /x.cfg:10: .*input-stationary/,
  )
  expect(() => hardware(SCALESIM_CONFIG.replace('24', '8,24'))).toThrow(
    /x.cfg:6: .*Expected a number/,
  )
})

test('a column of N:M gives the weights their zeros, also as a spreadsheet saves it', () => {
  const table = (heading, ...cells) =>
    read(
      `Layer,M,N,K,${heading}\n${cells.map((cell, row) => `g${row},4,8,16,${cell},\n`).join('')}`,
    )
  const { sparsity } = table('Sparsity', '2:4', '1:1', '', '1:8')
  expect(Object.values(sparsity.weights)).toEqual([
    { kind: 'structured', kept: 2, of: 4 },
    { kind: 'structured', kept: 1, of: 8 },
  ])
  expect(table('', '2:04', '01:01:00', '', '1:08:00 AM').sparsity).toEqual(sparsity)
  expect(() => table('Sparsity', '2:4', '5:4')).toThrow(/:3: .*Layer "g1": 5:4 is no density/)
  const unclear = table('Sparsity', '0.5')
  expect([unclear.sparsity, unclear.notes.at(-1)]).toEqual([
    undefined,
    expect.stringMatching(/not used.*"Sparsity"/),
  ])
})
