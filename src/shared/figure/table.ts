import type { Figure } from './figure'

/** The numbers of a figure, in the units of its axes. */
export interface FigureTable {
  /** What the numbers are, unless the header says so. */
  readonly title: string | null
  readonly header: readonly string[]
  readonly rows: readonly (readonly (string | number | null)[])[]
}

export function buildFigureTable(figure: Figure): FigureTable {
  const { valueLabel } = figure
  if ('bars' in figure) {
    const series = [...figure.bars, ...figure.references]
    const scaled = (value?: number | null): number | null =>
      typeof value === 'number' ? value / figure.scale.divisor : null
    return {
      title: valueLabel,
      header: [
        figure.xLabel ?? figure.categoryLabel ?? figure.sequenceLabel ?? '',
        ...series.map(({ name }) => name),
      ],
      rows: figure.categories.map((name, index) => [
        name,
        ...series.map(({ values }) => scaled(values[index])),
      ]),
    }
  }
  if ('cells' in figure) {
    const { xLabel, yLabel, columns, rows, cells } = figure
    return {
      title: `${valueLabel} by ${xLabel}`,
      header: [yLabel, ...columns],
      rows: rows.map((name, index) => [name, ...cells[index]!]),
    }
  }
  if ('kinds' in figure) {
    const rows = figure.kinds.flatMap(({ name, spans }) =>
      spans.map(([, from = 0, to = 0, , share = 1]) => [name, from, to, share]),
    )
    return { title: figure.xLabel, header: ['Kind', 'From', 'To', 'Share'], rows }
  }
  const rows = figure.series
    .filter(({ mark }) => mark !== 'ring')
    .flatMap(({ name, points }) => points.map(([x, y]) => [name, x, y]))
  return { title: null, header: ['Series', figure.xLabel, valueLabel], rows }
}
