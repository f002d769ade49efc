import type { CustomSeriesOption } from 'echarts/charts'
import type { SpanFigure } from './figure'
import {
  buildAxis,
  type Canvas,
  type Drawn,
  buildFrame,
  measureHeight,
  countLegendRows,
} from './frame'

const LANE_SHARE = 0.8

export function buildSpansOption(figure: SpanFigure, canvas: Canvas): Drawn {
  const {
    lanes,
    kinds,
    range: [min, max],
  } = figure
  const frame = buildFrame(
    figure,
    countLegendRows(
      kinds.map(({ name }) => name),
      canvas,
    ),
    canvas,
  )
  const xAxis = buildAxis('x', figure.xLabel, canvas)
  const cut = (time: number): number => Math.max(min, Math.min(max, time))
  const series = kinds.map(({ name, color, spans }): CustomSeriesOption => ({
    type: 'custom',
    name,
    color,
    progressive: 0,
    data: spans.map(([lane = 0, from = 0]) => [cut(from), lane]),
    renderItem({ dataIndex }, api) {
      const [lane = 0, from = 0, to = 0, below = 0, share = 1] = spans[dataIndex]!
      const [x = 0, middle = 0] = api.coord([cut(from), lane])
      const [end = 0] = api.coord([cut(to), lane])
      const height = LANE_SHARE * (api.size!([0, 1]) as number[])[1]!
      const shape = {
        x,
        y: middle + height * (0.5 - below - share),
        width: end - x,
        height: height * share,
      }
      return { type: 'rect', shape, style: { fill: color } }
    },
  }))
  return {
    option: {
      ...frame.option,
      xAxis: {
        ...xAxis,
        type: 'value',
        min,
        max,
        splitNumber: 4,
        axisLabel: { ...xAxis.axisLabel, showMinLabel: min === 0, showMaxLabel: false },
      },
      yAxis: { ...buildAxis('y', '', canvas), type: 'category', data: [...lanes], inverse: true },
      series,
    },
    height: Math.ceil(
      frame.margins + canvas.plotHeight + 1.8 * canvas.fontSize + measureHeight(xAxis.name, canvas),
    ),
  }
}
