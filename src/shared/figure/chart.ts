import type { BarSeriesOption, CustomSeriesOption } from 'echarts/charts'
import { formatValue, significant } from '../units'
import { type ChartOption, format } from './echarts'
import {
  BAR_SHARE,
  type Canvas,
  type Geometry,
  geometryOf,
  LEGEND,
  legendTextWidth,
  MAX_BAR_WIDTH,
  textWidth,
} from './geometry'
import type { Hatch } from './palette'
import type { FigureSpec, Series } from './spec'

export const INKS = {
  print: { text: '#000', axis: '#000', grid: '#ddd' },
  screen: { text: '#343a40', axis: '#adb5bd', grid: '#e9ecef' },
}
/** Thinner bars have no room for an outline or hatching. */
const THIN_BAR = 5
const STRIPES = { dashArrayX: [1, 0], dashArrayY: [1, 4], color: 'rgba(0,0,0,0.6)' }
const DECALS: Record<Hatch, NonNullable<BarSeriesOption['itemStyle']>['decal']> = {
  none: undefined,
  rising: { ...STRIPES, rotation: -Math.PI / 4 },
  falling: { ...STRIPES, rotation: Math.PI / 4 },
  level: STRIPES,
  dots: { ...STRIPES, dashArrayX: [1, 3], dashArrayY: [1, 3] },
}
const REFERENCE_LINES = [
  { dash: undefined, icon: 'path://M0 0h18v1.2h-18z' },
  { dash: [3, 2], icon: 'path://M0 0h4v1.2h-4zM7 0h4v1.2h-4zM14 0h4v1.2h-4z' },
]

/** The ECharts option that draws a figure on a canvas, and the height that it takes. */
export function chartOf(
  figure: FigureSpec,
  canvas: Canvas,
): { option: ChartOption; height: number } {
  const geometry = geometryOf(figure, canvas)
  const { labels, numbered, legendHeight } = geometry
  const { fontFamily, fontSize, smallFontSize } = canvas
  const ink = INKS[canvas.medium]
  const text = { fontFamily, fontSize, color: ink.text }
  const axisLine = { show: true, lineStyle: { color: ink.axis, width: 0.75 } }
  const bounds = { left: 2, right: 4, top: legendHeight, bottom: 2 }
  const option: ChartOption = {
    animation: false,
    textStyle: text,
    grid: { ...bounds, outerBounds: bounds, outerBoundsMode: 'auto', outerBoundsContain: 'all' },
    legend: {
      top: 2,
      left: 'center',
      padding: 0,
      selectedMode: false,
      itemWidth: LEGEND.iconWidth,
      itemHeight: LEGEND.iconHeight,
      itemGap: LEGEND.gap,
      textStyle: text,
      formatter: (name) =>
        format.truncateText(name, legendTextWidth(canvas), `${fontSize}px ${fontFamily}`, '…'),
      data: [
        ...figure.bars.map(({ name }) => ({
          name,
          icon: 'rect',
          itemStyle: { borderWidth: canvas.medium === 'print' ? 0.5 : 0 },
        })),
        // An empty name starts a new row.
        ...(geometry.legendSplit ? [''] : []),
        ...figure.references.map(({ name }, index) => ({
          name,
          icon: REFERENCE_LINES[index]?.icon,
        })),
      ],
    },
    xAxis: {
      type: 'category',
      data: [...labels.texts],
      name: numbered ? figure.sequenceLabel : figure.categoryLabel,
      nameLocation: 'middle',
      nameGap: 1.7 * fontSize,
      nameTextStyle: text,
      axisLine,
      axisTick: { show: numbered, alignWithLabel: true, length: 3 },
      axisLabel: {
        ...text,
        margin: 5,
        rotate: labels.rotate,
        ...(labels.rotate > 0 && {
          fontSize: smallFontSize,
          width: labels.width,
          overflow: 'truncate',
          ellipsis: '…',
        }),
        ...(!numbered &&
          !figure.categoryLabel && {
            interval: 0,
            hideOverlap: labels.rotate === 90 && figure.sequenceLabel === undefined,
          }),
      },
    },
    yAxis: {
      type: 'value',
      name: geometry.valueLabel,
      nameLocation: 'middle',
      nameGap: 2.2 * fontSize,
      nameTextStyle: text,
      boundaryGap: [0, figure.unit === 'fraction' ? 0 : '8%'],
      // The next round number after a full share would be 120%.
      max: ({ max }) => (figure.unit === 'fraction' && max > 80 && max <= 100 ? 100 : null),
      splitNumber: 4,
      axisLine,
      axisLabel: { ...text, margin: 5 },
      splitLine: { lineStyle: { color: ink.grid, width: 0.5 } },
    },
    tooltip: {
      show: canvas.medium === 'screen',
      trigger: 'axis',
      axisPointer: { type: 'shadow', shadowStyle: { color: 'rgba(0,0,0,0.04)' } },
      confine: true,
      formatter: (items) => tooltip(figure, [items].flat()[0]?.dataIndex ?? 0),
    },
    series: [
      ...(figure.floors ? [blankSeries(scaled({ values: figure.floors }, figure))] : []),
      ...barSeries(figure, canvas, geometry),
      ...(figure.captions ? [captionSeries(figure.captions, canvas)] : []),
      ...referenceSeries(figure, canvas, geometry),
    ],
  }
  return { option, height: geometry.height }
}

function scaled({ values }: Pick<Series, 'values'>, { scale }: FigureSpec): (number | null)[] {
  return values.map((value) => (value === null ? null : value / scale.divisor))
}

function barSeries(figure: FigureSpec, canvas: Canvas, { barWidth }: Geometry): BarSeriesOption[] {
  const engraved = canvas.medium === 'print' && barWidth >= THIN_BAR
  const labelled = !figure.stacked && barWidth >= textWidth('00.00', canvas.smallFontSize, canvas)
  return figure.bars.map((bar) => ({
    type: 'bar',
    name: bar.name,
    stack: figure.stacked ? 'all' : undefined,
    data: scaled(bar, figure),
    barGap: labelled ? '12%' : 0,
    barCategoryGap: `${100 * (1 - BAR_SHARE)}%`,
    barMaxWidth: MAX_BAR_WIDTH,
    emphasis: { disabled: true },
    itemStyle: {
      color: bar.color,
      ...(engraved && { borderColor: '#000', borderWidth: 0.5, decal: DECALS[bar.hatch] }),
    },
    label: {
      ...labelStyle(canvas),
      show: labelled,
      position: 'outside',
      formatter: ({ value }) => (typeof value === 'number' ? significant(value, 3) : ''),
    },
  }))
}

function labelStyle({ fontFamily, smallFontSize, medium }: Canvas): BarSeriesOption['label'] {
  // The PDF converter would paint a halo over the text.
  return {
    distance: 2,
    fontFamily,
    fontSize: smallFontSize,
    color: INKS[medium].text,
    textBorderWidth: 0,
  }
}

/** A part of the stack that is not painted. */
function blankSeries(data: (number | null)[]): BarSeriesOption {
  return { type: 'bar', stack: 'all', data, silent: true, itemStyle: { color: 'none' } }
}

function captionSeries(captions: readonly string[], canvas: Canvas): BarSeriesOption {
  return {
    ...blankSeries(captions.map(() => 0)),
    label: {
      ...labelStyle(canvas),
      show: true,
      position: 'top',
      formatter: ({ dataIndex }) => captions[dataIndex]!,
    },
  }
}

function referenceSeries(
  figure: FigureSpec,
  canvas: Canvas,
  { barWidth }: Geometry,
): CustomSeriesOption[] {
  const reach = 0.6 * barWidth * figure.bars.length
  const color = INKS[canvas.medium].text
  return figure.references.map((reference, index) => ({
    type: 'custom',
    name: reference.name,
    data: scaled(reference, figure).flatMap((value, category) =>
      value === null ? [] : [[category, value]],
    ),
    encode: { x: 0, y: 1 },
    itemStyle: { color },
    silent: true,
    z: 3,
    renderItem(_, api) {
      const [x = 0, y = 0] = api.coord([api.value(0), api.value(1)])
      return {
        type: 'line',
        shape: { x1: x - reach, y1: y, x2: x + reach, y2: y },
        style: {
          stroke: color,
          lineWidth: barWidth < THIN_BAR ? 0.7 : 1.2,
          lineDash: REFERENCE_LINES[index]?.dash,
        },
      }
    },
  }))
}

function tooltip(
  { categories, bars, references, unit, floors }: FigureSpec,
  category: number,
): string {
  const shown = floors ? bars.filter(({ values }) => values[category] !== null) : bars
  const rows = [...shown, ...references].map(({ name, values }) => {
    const value = formatValue(values[category], unit)
    return `<tr><td>${format.encodeHTML(name)}</td><td style="text-align:right;padding-left:1.5em">${value}</td></tr>`
  })
  return `<b>${format.encodeHTML(categories[category] ?? '')}</b><table>${rows.join('')}</table>`
}
