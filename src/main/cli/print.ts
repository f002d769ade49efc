import stringWidth from 'string-width'
import { plain, toPlainJson } from '../terminal'

export { plain }

export interface JsonFlag {
  readonly json?: boolean
}

/** Prints `value` as JSON if asked to, and otherwise the text for people. */
export function print({ json }: JsonFlag, value: object, text: () => string): void {
  process.stdout.write(`${json ? toPlainJson(value) : text()}\n`)
}

export function warn(warnings: readonly string[]): void {
  for (const warning of warnings) console.error(`Warning: ${plain(warning)}`)
}

/** Aligned columns. Those from `firstNumeric` on are set flush right. */
export function table(rows: readonly (readonly string[])[], firstNumeric = Infinity): string {
  const cells = rows.map((row) => row.map(plain))
  const widths: number[] = []
  for (const row of cells) {
    row.forEach(
      (cell, column) => (widths[column] = Math.max(widths[column] ?? 0, stringWidth(cell))),
    )
  }
  const padded = (cell: string, column: number): string => {
    const padding = ' '.repeat(widths[column]! - stringWidth(cell))
    return column >= firstNumeric ? padding + cell : cell + padding
  }
  return cells.map((row) => row.map(padded).join('  ').trimEnd()).join('\n')
}
