import type { BarSeriesOption, CustomSeriesOption } from 'echarts/charts'
import { formatValue, significant } from '../text/units'
import { type ChartOption, format } from './echarts'
import type { BarFigure, Series } from './figure'
import {
  buildAxis,
  type Canvas,
  type Drawn,
  buildFrame,
  measureHeight,
  INKS,
  countLegendRows,
  buildLogScale,
  measureWidth,
  formatTick,
} from './frame'
import { BAR_SHARE, layOutLabels, buildLabelStyle, MAX_BAR_WIDTH } from './geometry'
import type { Hatch } from './palette'

/** Thinner bars have no room for an outline or hatching. */
const THIN_BAR = 5
const STRIPES = { dashArrayX: [1, 0], dashArrayY: [1, 4], color: 'rgba(0,0,0,0.6)' }
const DECALS: Record<Hatch, NonNullable<BarSeriesOption['itemStyle']>['decal']> = {
  none: undefined,
  rising: { ...STRIPES, rotation: -Math.PI / 4 },
  falling: { ...STRIPES, rotation: Math.PI / 4 },
  level: STRIPES,
  dots: { ...STRIPES, dashArrayX: [1, 3], dashArrayY: [1, 3] },
  upright: { ...STRIPES, dashArrayY: [1, 2], rotation: Math.PI / 2 },
  steep: { ...STRIPES, dashArrayY: [2, 2], rotation: Math.PI / 2.6 },
  dashes: { ...STRIPES, dashArrayX: [3, 3], dashArrayY: [2, 3] },
}
const REFERENCE_LINES = [
  { dash: undefined, icon: 'path://M0 0h18v1.2h-18z' },
  { dash: [3, 2], icon: 'path://M0 0h4v1.2h-4zM7 0h4v1.2h-4zM14 0h4v1.2h-4z' },
]

export function buildBarsOption(figure: BarFigure, canvas: Canvas): Drawn {
  const { bars, references, logarithmic, unit } = figure
  const labels = layOutLabels(figure, canvas)
  const { numbered } = labels
  const barWidth = Math.min(
    MAX_BAR_WIDTH,
    (labels.band * BAR_SHARE) / (figure.stacked ? 1 : bars.length),
  )
  const countRows = (series: readonly Series[]): number =>
    countLegendRows(
      series.map(({ name }) => name),
      canvas,
    )
  // The references then start a row of their own.
  const split = countRows([...bars, ...references]) > 1 && references.length > 0
  const frame = buildFrame(
    figure,
    split ? countRows(bars) + countRows(references) : countRows(bars),
    canvas,
  )
  const xAxis = buildAxis(
    'x',
    figure.xLabel ?? (numbered ? figure.sequenceLabel : figure.categoryLabel) ?? '',
    canvas,
  )
  const yAxis = buildAxis('y', figure.valueLabel, canvas)
  const log =
    logarithmic &&
    buildLogScale(
      [...bars, ...references].flatMap((series) => scaleValues(series, figure).map(Number)),
      true,
    )
  const option: ChartOption = {
    ...frame.option,
    legend: {
      ...frame.option.legend,
      data: [
        ...bars.map(({ name }) => ({
          name,
          icon: 'rect',
          itemStyle: { borderWidth: canvas.medium === 'print' ? 0.5 : 0 },
        })),
        ...(split ? [''] : []),
        ...references.map(({ name }, index) => ({ name, icon: REFERENCE_LINES[index]?.icon })),
      ],
    },
    xAxis: {
      ...xAxis,
      type: 'category',
      data: [...labels.texts],
      axisTick: { show: numbered, alignWithLabel: true, length: 3 },
      axisLabel: {
        ...xAxis.axisLabel,
        ...(!numbered && !figure.categoryLabel && { interval: 0, hideOverlap: false }),
        ...buildLabelStyle(labels, canvas),
      },
    },
    yAxis: log
      ? {
          ...yAxis,
          ...log,
          startValue: log.min,
          axisLabel: { ...yAxis.axisLabel, formatter: formatTick },
        }
      : {
          ...yAxis,
          type: 'value',
          boundaryGap: [0, unit === 'fraction' ? 0 : '8%'],
          // The next round number after a full share would be 120%.
          max: ({ max }) => (unit === 'fraction' && max > 80 && max <= 100 ? 100 : null),
          splitNumber: 4,
        },
    tooltip: {
      ...frame.option.tooltip,
      trigger: 'axis',
      axisPointer: { type: 'shadow', shadowStyle: { color: 'rgba(128,128,128,0.1)' } },
      formatter: (items) => formatTooltip(figure, [items].flat()[0]?.dataIndex ?? 0),
    },
    series: [
      ...(figure.floors ? [buildBlankSeries(scaleValues({ values: figure.floors }, figure))] : []),
      ...buildBarSeries(figure, canvas, barWidth),
      ...(figure.captions ? [buildCaptionSeries(figure.captions, canvas)] : []),
      ...buildReferenceSeries(figure, canvas, barWidth),
    ],
  }
  return {
    option,
    height: Math.ceil(
      frame.margins + canvas.plotHeight + labels.height + measureHeight(xAxis.name, canvas),
    ),
  }
}

function scaleValues(
  { values }: Pick<Series, 'values'>,
  { scale, logarithmic }: BarFigure,
): (number | null)[] {
  return values.map((value) =>
    value === null || (logarithmic && value <= 0) ? null : value / scale.divisor,
  )
}

function buildBarSeries(figure: BarFigure, canvas: Canvas, barWidth: number): BarSeriesOption[] {
  const engraved = canvas.medium === 'print' && barWidth >= THIN_BAR
  const labelled =
    !figure.stacked && barWidth >= measureWidth('00.00', canvas.smallFontSize, canvas)
  return figure.bars.map((bar) => ({
    type: 'bar',
    name: bar.name,
    stack: figure.stacked ? 'all' : undefined,
    data: scaleValues(bar, figure),
    barGap: labelled ? '12%' : 0,
    barCategoryGap: `${100 * (1 - BAR_SHARE)}%`,
    barMaxWidth: MAX_BAR_WIDTH,
    emphasis: {
      itemStyle: { color: 'inherit', borderColor: INKS[canvas.medium].text, borderWidth: 2 },
    },
    itemStyle: {
      color: bar.color,
      ...(engraved && { borderColor: '#000', borderWidth: 0.5, decal: DECALS[bar.hatch] }),
    },
    label: {
      ...buildValueLabelStyle(canvas),
      show: labelled,
      position: 'outside',
      formatter: ({ value }) => (typeof value === 'number' ? significant(value, 3) : ''),
    },
  }))
}

function buildValueLabelStyle({
  fontFamily,
  smallFontSize,
  medium,
}: Canvas): BarSeriesOption['label'] {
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
function buildBlankSeries(data: (number | null)[]): BarSeriesOption {
  return { type: 'bar', stack: 'all', data, silent: true, itemStyle: { color: 'none' } }
}

function buildCaptionSeries(captions: readonly string[], canvas: Canvas): BarSeriesOption {
  return {
    ...buildBlankSeries(captions.map(() => 0)),
    label: {
      ...buildValueLabelStyle(canvas),
      show: true,
      position: 'top',
      formatter: ({ dataIndex }) => captions[dataIndex]!,
    },
  }
}

function buildReferenceSeries(
  figure: BarFigure,
  canvas: Canvas,
  barWidth: number,
): CustomSeriesOption[] {
  const reach = 0.6 * barWidth * figure.bars.length
  const color = INKS[canvas.medium].text
  return figure.references.map((reference, index) => ({
    type: 'custom',
    name: reference.name,
    data: scaleValues(reference, figure).flatMap((value, category) =>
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

function formatTooltip(
  { categories, bars, references, unit, floors }: BarFigure,
  category: number,
): string {
  const shown = floors ? bars.filter(({ values }) => values[category] !== null) : bars
  const rows = [...shown, ...references].map(({ name, values }) => {
    const value = formatValue(values[category], unit)
    return `<tr><td>${format.encodeHTML(name)}</td><td style="text-align:right;padding-left:1.5em">${value}</td></tr>`
  })
  return `<b>${format.encodeHTML(categories[category] ?? '')}</b><table>${rows.join('')}</table>`
}
