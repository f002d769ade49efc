import type { LineSeriesOption, ScatterSeriesOption } from 'echarts/charts'
import { significant } from '../units'
import { chartOf, INKS } from './chart'
import { type ChartOption, format } from './echarts'
import { type Canvas, LEGEND, textWidth } from './geometry'
import type { FigureSpec } from './spec'

const LINES = { line: 'solid', dashed: 'dashed', steps: 'solid' } as const
/** Each one's size in lines of text. Only a path keeps its shape in a legend. */
const SYMBOLS = {
  circle: { size: 0.9, symbol: 'circle' },
  dot: { size: 0.3, symbol: 'circle' },
  triangle: { size: 0.9, symbol: 'path://M0 2L1 0L2 2z' },
  wedge: { size: 0.9, symbol: 'path://M0 0L1 2L2 0z' },
  diamond: { size: 0.95, symbol: 'path://M0 1L1 0L2 1L1 2z' },
  square: { size: 0.7, symbol: 'path://M0 0h2v2h-2z' },
}
/** Past so many points in all, symbols shrink. */
const CROWD = 150

export interface PlotSeries {
  readonly name: string
  readonly color: string
  readonly mark: keyof typeof LINES | keyof typeof SYMBOLS
  /** Outlined, and drawn over the others. It shares the legend's entry of its name. */
  readonly marked?: boolean
  readonly points: readonly (readonly [x: number, y: number, label?: string])[]
}

/** Lines and points over two value axes. */
export interface PlotSpec {
  readonly xLabel: string
  readonly valueLabel: string
  readonly logarithmic?: boolean
  readonly logarithmicX?: boolean
  /** For ratios: where such an axis starts. It then doubles from tick to tick. */
  readonly least?: number
  /** Where a linear value axis ends. */
  readonly most?: number
  /** Set where x numbers so many things from 1. */
  readonly countsAlongX?: number
  readonly series: readonly PlotSeries[]
}

export type Figure = FigureSpec | PlotSpec

function powerLabel(value: number): string {
  return value >= 1e-2 && value < 1e4 ? String(value) : value.toExponential(0).replace('+', '')
}

function legendRows({ series }: PlotSpec, canvas: Canvas): number {
  let [rows, used] = [1, 0]
  for (const name of new Set(series.map((each) => each.name))) {
    const width = LEGEND.iconWidth + LEGEND.iconGap + textWidth(name, canvas.fontSize, canvas)
    if (used > 0 && used + width > canvas.width) [rows, used] = [rows + 1, 0]
    used += width + LEGEND.gap
  }
  return rows
}

function seriesOf(
  { name, color, mark, marked, points }: PlotSeries,
  size: number,
): LineSeriesOption | ScatterSeriesOption {
  const common = { name, color, data: points.map(([x, y]) => [x, y]) }
  if (mark === 'line' || mark === 'dashed' || mark === 'steps') {
    const step = mark === 'steps' && 'end'
    return {
      ...common,
      type: 'line',
      symbol: 'none',
      step,
      z: 3,
      lineStyle: { width: 1.5, type: LINES[mark] },
    }
  }
  return {
    ...common,
    type: 'scatter',
    symbol: SYMBOLS[mark].symbol,
    symbolSize: SYMBOLS[mark].size * size * (marked ? 1.4 : 1),
    z: mark === 'dot' ? 2 : marked ? 5 : 4,
    ...(marked && { itemStyle: { opacity: 1, borderColor: '#000', borderWidth: 0.06 * size } }),
  }
}

/** The ECharts option that draws any figure on a canvas, and the height that it takes. */
export function optionOf(figure: Figure, canvas: Canvas): { option: ChartOption; height: number } {
  if ('bars' in figure) return chartOf(figure, canvas)
  const { fontFamily, fontSize, plotHeight } = canvas
  const ink = INKS[canvas.medium]
  const text = { fontFamily, fontSize, color: ink.text }
  const axis = (name: string, gap: number) =>
    ({
      type: 'value',
      name,
      nameLocation: 'middle',
      nameGap: gap * fontSize,
      nameTextStyle: text,
      splitNumber: 4,
      axisLine: { show: true, onZero: false, lineStyle: { color: ink.axis, width: 0.75 } },
      axisLabel: { ...text, margin: 5 },
      splitLine: { lineStyle: { color: ink.grid, width: 0.5 } },
    }) as const
  const hasLegend = figure.series.length > 1
  const rows = hasLegend ? legendRows(figure, canvas) : 0
  const top = 0.8 * fontSize + rows * (fontSize + LEGEND.gap)
  const symbols = figure.series.flatMap(({ mark, points }) =>
    mark in SYMBOLS && mark !== 'dot' ? points : [],
  )
  const symbolSize = fontSize * (symbols.length > CROWD ? 0.6 : 1)
  const { countsAlongX: count, logarithmic } = figure
  const yAxis = axis(figure.valueLabel, 2.2)
  const bounds = { left: 2, right: 8, top, bottom: 2 }
  const option: ChartOption = {
    animation: false,
    textStyle: text,
    grid: { ...bounds, outerBounds: bounds, outerBoundsMode: 'auto', outerBoundsContain: 'all' },
    legend: {
      show: hasLegend,
      top: 2,
      padding: 0,
      selectedMode: false,
      itemWidth: LEGEND.iconWidth,
      itemHeight: LEGEND.iconHeight,
      itemGap: LEGEND.gap,
      textStyle: text,
    },
    xAxis: {
      ...axis(figure.xLabel, 1.9),
      ...(figure.logarithmicX && {
        type: 'log',
        axisLabel: { ...yAxis.axisLabel, formatter: powerLabel },
      }),
      ...(count && {
        min: 0,
        max: count + 1,
        minInterval: 1,
        axisLabel: { ...yAxis.axisLabel, showMinLabel: false, showMaxLabel: false },
      }),
    },
    yAxis: logarithmic
      ? {
          ...yAxis,
          type: 'log',
          min: figure.least,
          logBase: figure.least ? 2 : 10,
          axisLabel: {
            ...yAxis.axisLabel,
            formatter: powerLabel,
            showMinLabel: figure.least === undefined,
          },
        }
      : { ...yAxis, max: figure.most },
    tooltip: {
      show: canvas.medium === 'screen',
      confine: true,
      formatter(item) {
        const { seriesIndex = 0, dataIndex } = [item].flat()[0]!
        const { name, points } = figure.series[seriesIndex]!
        const [x, y, label = name] = points[dataIndex]!
        return `<b>${format.encodeHTML(label)}</b><br>${significant(x, 4)}, ${significant(y, 3)}`
      },
    },
    series: figure.series.map((series) => seriesOf(series, symbolSize)),
  }
  return { option, height: Math.ceil(bounds.top + plotHeight + 3.2 * fontSize) }
}
