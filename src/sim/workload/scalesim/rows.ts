import { CsvError, parse } from 'csv-parse/browser/esm/sync'
import { InputError } from '../../base/errors'
import { grouped } from '../../base/math'
import { MAX_LAYERS } from '../limits'

/** The cells of one line, trimmed, without the empty ones at its end. */
export interface Row {
  readonly line: number
  readonly cells: readonly string[]
}

const SEPARATORS = [',', ';', '\t', '|']
/** A name and the three sizes of a matrix product. */
const FEWEST_CELLS = 4
const SNIFFED_LINES = 200
const MAX_LINE_LENGTH = 65_536

/** The separator that cuts the most lines into cells. A title or a name may hold another. */
function detectSeparator(text: string): string | undefined {
  const lines = text
    .split('\n')
    .filter((line) => /^\s*[^\s#]/.test(line))
    .slice(0, SNIFFED_LINES)
    // YAML has commas too.
    .filter((line) => !/[{[]|^\s*-\s|^\s*\w+:\s/.test(line.replace(/\[\w*\]/g, '')))
  const cut = (separator: string): number =>
    lines.filter((line) => line.trim().split(separator).length >= FEWEST_CELLS).length
  // Of equals the first wins, as tabs also serve to align cells between commas.
  const best = SEPARATORS.reduce((most, other) => (cut(other) > cut(most) ? other : most))
  return cut(best) > 0 ? best : undefined
}

export function isTable(text: string): boolean {
  return (
    !/^[ \t]*["']?(layers|workloads)["']?[ \t]*:/m.test(text) && detectSeparator(text) !== undefined
  )
}

/** The rows of a table as spreadsheets and people save it, without comments and empty rows. */
export function parseRows(text: string, fileName: string): Row[] {
  const delimiter = detectSeparator(text) ?? ','
  // Blank and comment lines keep their place, so that lines count right.
  const lines = text
    .split('\n')
    .map((line) => (/^\s*(#|sep=.\s*$)|^[\s,;|]*$/.test(line) ? '' : line))
  const long = lines.findIndex((line) => line.length > MAX_LINE_LENGTH)
  if (long >= 0) throw new InputError(`${fileName}:${long + 1}: This line is too long for a layer.`)
  if (lines.filter((line) => /\w/.test(line)).length > MAX_LAYERS + SNIFFED_LINES) {
    throw new InputError(`${fileName} has more than ${grouped(MAX_LAYERS)} rows, the limit.`)
  }
  const rows: Row[] = []
  try {
    parse(lines.join('\n'), {
      delimiter,
      record_delimiter: '\n',
      relax_column_count: true,
      relax_quotes: true,
      skip_empty_lines: true,
      ltrim: delimiter !== '\t',
      on_record(record: string[], { lines: line }) {
        const cells = record.map((cell) => cell.trim())
        const end = cells.findLastIndex(Boolean) + 1
        if (end > 0) rows.push({ line, cells: cells.slice(0, end) })
        return null
      },
    })
  } catch (error) {
    if (!(error instanceof CsvError)) throw error
    const line = (rows.at(-1)?.line ?? 0) + 1
    throw new InputError(`${fileName}:${line}: A quote from this line on is not closed.`)
  }
  return rows
}
