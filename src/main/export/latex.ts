import type { FigureTable } from '../../shared/figure/table'
import { significant } from '../../shared/text/units'

/** Replacements that work in LaTeX's own fonts and encoding. A row that began with [ or * would be read as an option of the \\ before it. */
const ESCAPES: Partial<Record<string, string>> = {
  '\\': '\\textbackslash{}',
  '~': '\\textasciitilde{}',
  '^': '\\textasciicircum{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  '|': '\\textbar{}',
  '"': '\\texttt{"}',
  '`': '\\textasciigrave{}',
  '[': '{[}',
  '*': '{*}',
  µ: '$\\mu$',
  μ: '$\\mu$',
  '×': '$\\times$',
  '·': '$\\cdot$',
  '²': '$^2$',
  '→': '$\\to$',
  '−': '$-$',
}

export function escapeLatex(text: string): string {
  return text
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .replace(
      /./gu,
      (character) =>
        ESCAPES[character] ?? ('&%$#_{}'.includes(character) ? `\\${character}` : character),
    )
    .replace(/-(?=-)/g, '-{}')
}

function formatCell(value: string | number | null): string {
  if (typeof value === 'string') return escapeLatex(value)
  if (value === null) return '--'
  return (Number.isInteger(value) ? value.toLocaleString('en-US') : significant(value, 4)).replace(
    '-',
    '$-$',
  )
}

/** A `tabular` to put into a `table` of one's own. Its figure's warnings come first, as comments. */
export function toLatex(
  { title, header, rows }: FigureTable,
  warnings: readonly string[] = [],
): string {
  const line = (cells: FigureTable['rows'][number]): string =>
    `  ${cells.map(formatCell).join(' & ')} \\\\`
  const { length } = header
  const over =
    title === null
      ? []
      : [
          `  & \\multicolumn{${length - 1}}{c}{${escapeLatex(title)}} \\\\`,
          `  \\cmidrule(l){2-${length}}`,
        ]
  return [
    '% Needs \\usepackage{booktabs}.',
    ...warnings.map((warning) => `% Warning: ${warning.replace(/[\s\p{Cc}^]+/gu, ' ')}`),
    `\\begin{tabular}{l${'r'.repeat(length - 1)}}`,
    '  \\toprule',
    ...over,
    // After a rule, a bracket would start its trimming.
    line(header).replace(/^ {2}\(/, '  {}('),
    '  \\midrule',
    ...rows.map(line),
    '  \\bottomrule',
    '\\end{tabular}',
    '',
  ].join('\n')
}
