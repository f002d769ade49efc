import { inContext, InputError } from '../../base/errors'
import { quoted } from '../../base/lines'
import { NetworkBuilder, roundedUp } from '../builder'
import type { Graph } from '../file'
import { plainName, UniqueNames } from '../names'
import { POINT_WINDOW, type SkippedNode, type Window } from '../network'
import { matrixDims } from '../operand'
import { SparsityBuilder } from '../sparsity/apply'
import { parseRatio } from '../sparsity/settings'
import { type Column, type Columns, identifyColumns, namesColumns } from './columns'
import { type Row, parseRows } from './rows'

const isNumeric = (cell: string): boolean =>
  /^[+-]?\d[\d.,'’ _]*(e[+-]?\d+)?$/i.test(cell.normalize('NFKC'))

/** Reads a SCALE-Sim topology, in the form for convolutions or for matrix products. */
export function readTopology(text: string, fileName: string): Graph {
  const rows = withoutMargin(parseRows(text, fileName))
  const { header, body } = split(rows)
  const first = body.find((row) => row.cells.length > 1)
  if (!first) throw new InputError(`${fileName} has no layers below its header.`)
  const sizes = [...first.cells.slice(1), ''].findIndex((cell) => !isNumeric(cell))
  const columns = inContext(`${fileName}:${(header ?? first).line}`, () =>
    identifyColumns(header?.cells ?? [], sizes),
  )

  const builder = new NetworkBuilder()
  const names = new UniqueNames()
  const skipped: SkippedNode[] = []
  const ratios: { line: number; cell: string }[] = []
  for (const row of body) {
    const { cells, line } = row
    const given = cells[columns.name ?? -1] ?? ''
    if (cells.length === 1 && !isNumeric(cells[0]!)) {
      const name = plainName(cells[0]!, 'title')
      skipped.push({ name, operator: 'title', reason: 'a row without sizes' })
    } else if (/^(grand |sub)?totals?:?$/i.test(given)) {
      skipped.push({ name: given, operator: 'total', reason: 'a sum of other rows' })
    } else if (cells.join() !== header?.cells.join()) {
      const name = names.take(given, `layer${builder.layerCount + 1}`)
      inContext(`${fileName}:${line}`, () => addLayer(builder, name, row, columns))
      ratios.push({ line, cell: cells[columns.sparsity.index] ?? '' })
    }
  }
  const layers = inContext(fileName, () => builder.finish())
  const partial = layers.filter(
    ({ vertical, horizontal }) => vertical.padAfter + horizontal.padAfter,
  )
  // A plain number there could be a sparsity or a density, and so is not read.
  const isRead = ratios.every(({ cell }) => !cell || parseRatio(cell))
  const sparsity = new SparsityBuilder(layers)
  for (const [index, { line, cell }] of ratios.entries()) {
    if (isRead && cell)
      inContext(`${fileName}:${line}`, () => sparsity.setLayer(layers[index]!, cell))
  }
  const unused = columns.unused.filter((heading) => !isRead || heading !== columns.sparsity.heading)
  const notes = notesOn({ ...columns, unused }, header, partial.length)
  return { layers, skipped, notes, ...sparsity.finish() }
}

/** A spreadsheet's table may start in its second column. */
function withoutMargin(rows: readonly Row[]): Row[] {
  const starts = rows
    .filter(({ cells }) => cells.length > 3)
    .map(({ cells }) => cells.findIndex(Boolean))
  const margin = starts.reduce((least, start) => Math.min(least, start), starts[0] ?? 0)
  return rows.map(({ line, cells }) => ({
    line,
    cells: cells.slice(Math.min(margin, cells.findIndex(Boolean))),
  }))
}

/** The header names the columns or else is the last full row above the numbers. Titles go. */
function split(rows: readonly Row[]): { header: Row | undefined; body: readonly Row[] } {
  const numbers = rows.findIndex(({ cells }) => cells.slice(1).filter(isNumeric).length >= 3)
  const above = numbers < 0 ? rows : rows.slice(0, numbers)
  const named = above.findIndex(({ cells }) => namesColumns(cells))
  const hasNoNumbers = ({ cells }: Row): boolean => cells.length > 3 && !cells.some(isNumeric)
  const at = named >= 0 ? named : above.findLastIndex(hasNoNumbers)
  return { header: rows[at], body: rows.slice(at + 1) }
}

function sizeIn({ cells }: Row, { heading, index }: Column): number {
  const cell = (cells[index] ?? '').normalize('NFKC')
  if (/^[1-9]\d{0,2}\.\d{3}$/.test(cell)) {
    throw new InputError(
      `${heading} is ${quoted(cell)}, which may be a decimal or have a thousands separator. Write digits only.`,
    )
  }
  // Thousands separators, and the decimals that a spreadsheet adds to a whole number.
  const digits = /^\d{1,3}(?:([,'’ _])\d{3}(?:\1\d{3})*)(\.0+)?$/.test(cell)
    ? cell.replace(/[,'’ _]/g, '')
    : cell.replace(/,0{1,2}$/, '')
  const size = /^\+?\d+(\.\d+)?(e\+?\d+)?$/i.test(digits) ? Number(digits) : NaN
  if (Number.isInteger(size) && size > 0) return size
  const found = cell ? `is ${quoted(cell)}` : 'is missing'
  throw new InputError(`${heading} ${found}. Expected a whole number above 0.`)
}

function addLayer(builder: NetworkBuilder, name: string, row: Row, columns: Columns): void {
  const sizes = columns.sizes.map((column) => sizeIn(row, column))
  // An unquoted 1,200 shifts the rest. SCALE-Sim's first version reads a second stride there, which
  // is harmless if it is the same.
  const last = Math.max(columns.width, ...columns.sizes.map(({ index }) => index + 1))
  const extra = row.cells[last] ?? ''
  if (isNumeric(extra) && Number(extra) !== sizes[6]) {
    throw new InputError(
      'It has more numbers than the header has columns. Remove any thousands separator, or give the column a heading, such as "Stride Width".',
    )
  }
  if (columns.form === 'gemm') {
    const [m, n, k] = sizes as [number, number, number]
    builder.product(name, 'matmul', builder.newInput(matrixDims(m, k)), { filters: n, groups: 1 })
    return
  }
  const [height = 0, width = 0, rows = 0, taps = 0, channels = 0, filters = 0, stride = 0] = sizes
  if (rows > height || taps > width) {
    throw new InputError(
      `Its filter of ${rows} x ${taps} is larger than its input of ${height} x ${width}.`,
    )
  }
  const window = (kernel: number, step: number, size: number): Window =>
    roundedUp({ ...POINT_WINDOW, kernel, stride: step }, size)
  const across = columns.strideWidth ? sizeIn(row, columns.strideWidth) : stride
  const windows = {
    vertical: window(rows, stride, height),
    horizontal: window(taps, across, width),
  }
  // SCALE-Sim runs a row named so as one layer for each channel.
  const groups = name.includes('DP') ? channels : 1
  const from = builder.newInput([1, height, width, channels])
  builder.conv(name, from, windows, { filters: groups * filters, groups })
}

function notesOn(
  { unused, reordered }: Columns,
  header: Row | undefined,
  partial: number,
): string[] {
  const listed = unused.slice(0, 10).map((heading) => `"${plainName(heading, '?')}"`)
  return [
    'A layer table has no edges, so each layer reads an input of its own.',
    partial > 0 &&
      `As in SCALE-Sim, a partial last window counts. That adds an output row or column in ${partial} of the layers.`,
    !header && 'The table has no header, so its first row is a layer. SCALE-Sim would drop it.',
    reordered && 'The columns are read by their headings. SCALE-Sim would go by their position.',
    unused.length > 0 &&
      `These columns are not used, and the counts are dense and for one image: ${listed.join(', ')}.`,
  ].filter((note) => note !== false)
}
