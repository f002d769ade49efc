import type { LineSeriesOption, ScatterSeriesOption } from 'echarts/charts'
import { significant } from '../text/units'
import { type ChartOption, format } from './echarts'
import type { PlotFigure, PlotSeries } from './figure'
import {
  buildAxis,
  type Canvas,
  type Drawn,
  buildFrame,
  measureHeight,
  INKS,
  countLegendRows,
  buildLogScale,
  formatTick,
} from './frame'

const LINES = { line: 'solid', dashed: 'dashed', steps: 'solid' } as const
/** Each one's size in lines of text. Only a path keeps its shape in a legend. */
const SYMBOLS = {
  circle: { size: 0.9, symbol: 'circle' },
  dot: { size: 0.3, symbol: 'circle' },
  ring: { size: 1.5, symbol: 'circle' },
  triangle: { size: 0.9, symbol: 'path://M0 2L1 0L2 2z' },
  wedge: { size: 0.9, symbol: 'path://M0 0L1 2L2 0z' },
  diamond: { size: 0.95, symbol: 'path://M0 1L1 0L2 1L1 2z' },
  square: { size: 0.7, symbol: 'path://M0 0h2v2h-2z' },
  plus: { size: 0.95, symbol: 'path://M1 0h1v1h1v1h-1v1h-1v-1h-1v-1h1z' },
  star: { size: 1.1, symbol: 'path://M3 0L4 2L6 3L4 4L3 6L2 4L0 3L2 2z' },
  hourglass: { size: 0.8, symbol: 'path://M0 0h2L0 2h2z' },
}
/** Past so many points in all, symbols shrink. */
const CROWD = 150
/** A line with more points than this has a marker on only some. */
const MOST_MARKERS = 16

function buildSeries(
  { name, color, mark, marker, marked, points }: PlotSeries,
  { logarithmic, logarithmicX }: PlotFigure,
  size: number,
  canvas: Canvas,
): LineSeriesOption | ScatterSeriesOption {
  const ink = INKS[canvas.medium].text
  const data = points.map(([x, y]) =>
    (logarithmic && y <= 0) || (logarithmicX && x <= 0) ? [NaN, NaN] : [x, y],
  )
  const common = {
    name,
    color,
    data,
    emphasis: { scale: 1.4, itemStyle: { opacity: 1, borderColor: ink, borderWidth: 1.5 } },
  }
  if (mark === 'line' || mark === 'dashed' || mark === 'steps') {
    const every = Math.ceil(points.length / MOST_MARKERS)
    return {
      ...common,
      type: 'line',
      symbol: marker ? SYMBOLS[marker].symbol : 'none',
      symbolSize: (_, { dataIndex }) =>
        marker && dataIndex % every === 0 ? 0.7 * SYMBOLS[marker].size * size : 0,
      step: mark === 'steps' && 'end',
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
    ...(marked && { itemStyle: { opacity: 1, borderColor: ink, borderWidth: 0.06 * size } }),
    ...(mark === 'ring' && {
      silent: true,
      itemStyle: { color: 'none', borderColor: color, borderWidth: 0.75 },
    }),
  }
}

export function buildPointsOption(figure: PlotFigure, canvas: Canvas): Drawn {
  const { series, countsAlongX: count, logarithmic, logarithmicX, least } = figure
  const frame = buildFrame(
    figure,
    series.length > 1
      ? countLegendRows(
          series.map(({ name }) => name),
          canvas,
        )
      : 0,
    canvas,
  )
  const symbols = series.flatMap(({ mark, points }) =>
    mark in SYMBOLS && mark !== 'dot' ? points : [],
  )
  const symbolSize = canvas.fontSize * (symbols.length > CROWD ? 0.6 : 1)
  const xAxis = buildAxis('x', figure.xLabel, canvas)
  const yAxis = buildAxis('y', figure.valueLabel, canvas)
  const along = (axis: 0 | 1): number[] =>
    series.flatMap(({ points }) => points.map((point) => point[axis]))
  const logLabel = { ...xAxis.axisLabel, formatter: formatTick }
  const option: ChartOption = {
    ...frame.option,
    xAxis: logarithmicX
      ? { ...xAxis, ...buildLogScale(along(0)), axisLabel: logLabel }
      : {
          ...xAxis,
          type: 'value',
          splitNumber: 4,
          scale: figure.fitted,
          ...(count && {
            min: 0,
            max: count + 1,
            minInterval: 1,
            axisLabel: { ...xAxis.axisLabel, showMinLabel: false, showMaxLabel: false },
          }),
        },
    yAxis: logarithmic
      ? {
          ...yAxis,
          ...(least ? { type: 'log', min: least, logBase: 2 } : buildLogScale(along(1))),
          axisLabel: { ...logLabel, showMinLabel: least === undefined },
        }
      : { ...yAxis, type: 'value', splitNumber: 4, scale: figure.fitted, max: figure.most },
    tooltip: {
      ...frame.option.tooltip,
      formatter(item) {
        const { seriesIndex = 0, dataIndex } = [item].flat()[0]!
        const { name, points } = series[seriesIndex]!
        const [x, y, label = name] = points[dataIndex]!
        const lines = [
          `${figure.xLabel}: ${formatTick(x)}`,
          `${figure.valueLabel}: ${significant(y, 4)}`,
        ]
        return [`<b>${format.encodeHTML(label)}</b>`, ...lines.map(format.encodeHTML)].join('<br>')
      },
    },
    series: series.map((each) => buildSeries(each, figure, symbolSize, canvas)),
  }
  return {
    option,
    height: Math.ceil(
      frame.margins + canvas.plotHeight + 1.8 * canvas.fontSize + measureHeight(xAxis.name, canvas),
    ),
  }
}
