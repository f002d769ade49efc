import { significant } from '../text/units'
import { type ChartOption, format } from './echarts'
import type { HeatFigure } from './figure'
import {
  buildAxis,
  type Canvas,
  clipText,
  type Drawn,
  buildFrame,
  measureHeight,
  buildTextStyle,
  wrapText,
} from './frame'
import { layOutLabels, buildLabelStyle, measureWidest } from './geometry'

/** ColorBrewer's YlGnBu. It darkens steadily, and so reads in greyscale too. */
const RAMP = ['#ffffcc', '#a1dab4', '#41b6c4', '#2c7fb8', '#253494']
/** From this share of the ramp on, white text is the easier to read. */
const DARK = 0.68

export function buildHeatOption(figure: HeatFigure, canvas: Canvas): Drawn {
  const { columns, rows, cells, legend } = figure
  const { width, fontSize, smallFontSize, plotHeight } = canvas
  const text = buildTextStyle(canvas)
  const values = cells.flat().filter((value) => value !== null)
  const min = Math.min(...values, Infinity)
  const max = Math.max(...values, -Infinity)
  const title = wrapText(figure.valueLabel, width - 8, canvas)
  const scaleHeight = legend === 'none' || values.length === 0 ? 0 : 1.5 * fontSize
  const frame = buildFrame(figure, 0, canvas, measureHeight(title, canvas) + scaleHeight)
  const xAxis = buildAxis('x', figure.xLabel, canvas)
  const yAxis = buildAxis('y', figure.yLabel, canvas)
  const rowWidth = Math.min(0.3 * width, measureWidest(rows, fontSize, canvas) + 12)
  const areNumbers = columns.every((column) => Number.isFinite(Number(column)))
  const labels = layOutLabels(
    { categories: columns, categoryLabel: areNumbers ? '' : undefined },
    canvas,
    rowWidth + 3.5 * fontSize,
  )
  const hasRoom =
    plotHeight / rows.length > smallFontSize &&
    labels.band >
      measureWidest(
        values.map((value) => significant(value, 3)),
        smallFontSize,
        canvas,
      ) +
        3
  const option: ChartOption = {
    ...frame.option,
    title: {
      text: title,
      top: 0,
      left: 'center',
      padding: 1,
      textStyle: { ...text, fontWeight: 'normal' },
    },
    visualMap: {
      show: scaleHeight > 0,
      type: 'continuous',
      orient: 'horizontal',
      top: measureHeight(title, canvas) + 2,
      left: 'center',
      padding: 0,
      itemWidth: 8,
      itemHeight: Math.min(160, 0.4 * width),
      hoverLink: false,
      min: values.length > 0 ? min : 0,
      max: max > min ? max : min + 1,
      text: [significant(max, 3), significant(min, 3)],
      textGap: 5,
      textStyle: text,
      inRange: { color: max > min ? RAMP : [RAMP[0]!, RAMP[0]!] },
    },
    xAxis: {
      ...xAxis,
      type: 'category',
      data: [...labels.texts],
      axisLabel: {
        ...xAxis.axisLabel,
        ...(!areNumbers && { interval: 0, hideOverlap: false }),
        ...buildLabelStyle(labels, canvas),
      },
    },
    yAxis: {
      ...yAxis,
      type: 'category',
      data: rows.map((row) => clipText(row, rowWidth, canvas)),
      nameGap: fontSize,
    },
    tooltip: {
      ...frame.option.tooltip,
      formatter(item) {
        const [column, row, value] = [item].flat()[0]!.value as [number, number, number]
        return [
          `${figure.xLabel}: ${columns[column]}`,
          `${figure.yLabel}: ${rows[row]}`,
          `${figure.valueLabel}: ${significant(value, 4)}`,
        ]
          .map(format.encodeHTML)
          .join('<br>')
      },
    },
    series: {
      type: 'heatmap',
      progressive: 0,
      emphasis: { itemStyle: { borderColor: text.color, borderWidth: 2 } },
      label: {
        ...text,
        show: hasRoom,
        fontSize: smallFontSize,
        textBorderWidth: 0,
        formatter: ({ value }) => significant((value as number[])[2]!, 3),
      },
      data: cells.flatMap((row, y) =>
        row.map((value, x) => ({
          value: [x, y, value ?? '-'],
          label: { color: (value ?? min) - min > DARK * (max - min) ? '#fff' : '#000' },
        })),
      ),
    },
  }
  return {
    option,
    height: Math.ceil(
      frame.margins + plotHeight + labels.height + measureHeight(xAxis.name, canvas),
    ),
  }
}
