import type {
  GridComponentOption,
  LegendComponentOption,
  TooltipComponentOption,
} from 'echarts/components'
import { type ChartOption, format } from './echarts'
import type { Figure } from './figure'
import { markReserved } from './reserved-words'

/** Where a figure is drawn. Sizes are in CSS pixels, 96 to the inch. */
export interface Canvas {
  readonly medium: 'light' | 'dark' | 'print'
  readonly width: number
  /** The height of the plot's area. The legend and the labels add to it. */
  readonly plotHeight: number
  readonly fontFamily: string
  readonly fontSize: number
  readonly smallFontSize: number
}

/** The ECharts option that draws a figure, and the height that it takes. */
export interface Drawn {
  readonly option: ChartOption
  readonly height: number
}

export const INKS = {
  print: { text: '#000', axis: '#000', grid: '#ddd', paper: '#fff' },
  light: { text: '#343a40', axis: '#adb5bd', grid: '#e9ecef', paper: '#fff' },
  dark: { text: '#d8dadd', axis: '#7b8087', grid: '#3b3e42', paper: '#2e2e2e' },
}
const LEGEND = { iconWidth: 18, iconHeight: 9, iconGap: 5, gap: 7 }

export function buildTextStyle({ fontFamily, fontSize, medium }: Canvas): {
  fontFamily: string
  fontSize: number
  color: string
  lineHeight: number
} {
  return { fontFamily, fontSize, color: INKS[medium].text, lineHeight: 1.15 * fontSize }
}

export function measureWidth(text: string, fontSize: number, { fontFamily }: Canvas): number {
  return format.getTextRect(markReserved(text), `${fontSize}px ${fontFamily}`).width
}

/** Shortens a text to a width. It loses its middle, as names often differ only at their ends. */
export function clipText(
  text: string,
  width: number,
  canvas: Canvas,
  size = canvas.fontSize,
): string {
  const letters = [...text]
  let short = text
  for (
    let kept = Math.min(letters.length, Math.floor(width / 2));
    kept > 1 && measureWidth(short, size, canvas) > width;
    kept--
  )
    short = `${letters.slice(0, Math.ceil(kept / 2)).join('')}…${letters.slice(-Math.floor(kept / 2)).join('')}`
  return short
}

/** Breaks a text into lines that stay within a width. A unit in brackets stays whole. */
export function wrapText(text: string, width: number, canvas: Canvas): string {
  const lines: string[] = []
  for (const word of text.match(/\([^()]{1,16}\)\S*|\S+/g) ?? []) {
    const longer = `${lines.at(-1)} ${word}`
    if (lines.length > 0 && measureWidth(longer, canvas.fontSize, canvas) <= width)
      lines[lines.length - 1] = longer
    else lines.push(clipText(word, width, canvas))
  }
  return lines.join('\n')
}

export function measureHeight(text: string | undefined, { fontSize }: Canvas): number {
  return text ? 1.2 * fontSize * text.split('\n').length : 0
}

function measureLegendRoom({ width }: Canvas): number {
  return width - LEGEND.iconWidth - 3 * LEGEND.gap
}

export function countLegendRows(names: Iterable<string>, canvas: Canvas): number {
  let rows = 0
  let used = Infinity
  for (const name of new Set(names)) {
    const text = Math.min(measureLegendRoom(canvas), measureWidth(name, canvas.fontSize, canvas))
    const item = LEGEND.iconWidth + LEGEND.iconGap + text + LEGEND.gap
    if (used + item > canvas.width) [rows, used] = [rows + 1, 0]
    used += item
  }
  return rows
}

interface Frame {
  readonly option: {
    animation: false
    textStyle: { fontFamily: string }
    grid: GridComponentOption
    legend: LegendComponentOption
    tooltip: TooltipComponentOption
  }
  /** What lies above and below the plot and its labels. */
  readonly margins: number
}

/** The grid, legend and tooltip that all kinds of chart share. `head` is any room that is kept free on top. */
export function buildFrame(
  { legend = 'top' }: Figure,
  rows: number,
  canvas: Canvas,
  head = 0,
): Frame {
  const { fontSize, medium } = canvas
  const text = buildTextStyle(canvas)
  const ink = INKS[medium]
  const legendHeight = legend === 'none' ? 0 : rows * (fontSize + LEGEND.gap)
  const bounds = {
    left: 2,
    right: 4,
    top: head + 0.3 * fontSize + (legend === 'top' ? legendHeight : 0),
    bottom: 2 + (legend === 'bottom' ? legendHeight : 0),
  }
  return {
    margins: bounds.top + bounds.bottom,
    option: {
      animation: false,
      textStyle: { fontFamily: text.fontFamily },
      grid: { ...bounds, outerBounds: bounds, outerBoundsMode: 'auto', outerBoundsContain: 'all' },
      legend: {
        show: legendHeight > 0,
        [legend === 'bottom' ? 'bottom' : 'top']: 2,
        left: 'center',
        padding: 0,
        selectedMode: false,
        itemWidth: LEGEND.iconWidth,
        itemHeight: LEGEND.iconHeight,
        itemGap: LEGEND.gap,
        textStyle: { ...text, lineHeight: fontSize },
        formatter: (name) => clipText(name, measureLegendRoom(canvas), canvas),
      },
      tooltip: {
        show: medium !== 'print',
        confine: true,
        transitionDuration: 0,
        backgroundColor: ink.paper,
        borderColor: ink.axis,
        textStyle: { color: ink.text, fontSize },
        extraCssText: 'max-width: 420px; white-space: normal; overflow-wrap: anywhere',
      },
    },
  }
}

interface Axis {
  name: string
  nameLocation: 'middle'
  nameGap: number
  nameTextStyle: ReturnType<typeof buildTextStyle>
  axisLine: { show: true; onZero: false; lineStyle: { color: string; width: number } }
  axisLabel: ReturnType<typeof buildTextStyle> & { margin: number; hideOverlap: boolean }
  splitLine: { lineStyle: { color: string; width: number } }
}

/** An axis whose name fits along it. */
export function buildAxis(direction: 'x' | 'y', name: string, canvas: Canvas): Axis {
  const { fontSize, width, plotHeight, medium } = canvas
  const text = buildTextStyle(canvas)
  const ink = INKS[medium]
  return {
    name: wrapText(name, direction === 'x' ? 0.75 * width : plotHeight, canvas),
    nameLocation: 'middle',
    nameGap: (direction === 'x' ? 1.8 : 2.2) * fontSize,
    nameTextStyle: text,
    axisLine: { show: true, onZero: false, lineStyle: { color: ink.axis, width: 0.75 } },
    axisLabel: { ...text, margin: 5, hideOverlap: true },
    splitLine: { lineStyle: { color: ink.grid, width: 0.5 } },
  }
}

export function formatTick(value: number): string {
  return value === 0 || (Math.abs(value) >= 1e-2 && Math.abs(value) < 1e5)
    ? String(Number(value.toPrecision(6)))
    : value.toExponential(2).replace(/\.?0*e\+?/, 'e')
}

/** A logarithmic axis. Its ticks double for sizes and narrow ranges of plain numbers, and are otherwise powers of ten. */
export function buildLogScale(
  values: readonly number[],
  startsBelow = false,
): { type: 'log'; logBase: number; min: number; max: number } {
  const shown = values.filter((value) => value > 0)
  const [least, most] =
    shown.length > 0
      ? [shown.reduce((a, b) => Math.min(a, b)), shown.reduce((a, b) => Math.max(a, b))]
      : [1, 10]
  const doubles =
    least >= 0.125 &&
    most < 1e5 &&
    (most / least <= 32 || shown.every((value) => Number.isInteger(Math.log2(value))))
  const [logBase, log] = doubles ? [2, Math.log2] : [10, Math.log10]
  const low = Math.floor(log(least) - (startsBelow ? 0.1 : 0))
  return {
    type: 'log',
    logBase,
    min: logBase ** low,
    max: logBase ** Math.max(low + 1, Math.ceil(log(most) + (startsBelow ? 0.1 : 0))),
  }
}
