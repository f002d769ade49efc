import PdfDocument from 'pdfkit'
import { format, init, setPlatformAPI } from '../../shared/figure/echarts'
import { WIDTH_INCHES } from '../../shared/figure/options'
import type { Figure } from '../../shared/figure/figure'
import { buildChartOption } from '../../shared/figure/option'
import { unmarkReserved } from '../../shared/figure/reserved-words'
import { type Canvas, measureHeight, wrapText } from '../../shared/figure/frame'
import { panelLetter, type Sheet } from '../../shared/api/saved'
import { type Font, FONTS } from './fonts'

export const PIXELS_PER_INCH = 96
export const PIXELS_PER_POINT = PIXELS_PER_INCH / 72

/** A figure at its printed size, in CSS pixels. */
export interface RenderedPage {
  readonly svg: string
  readonly width: number
  readonly height: number
  readonly font: Font
}

const rulers = new Map<string, PDFKit.PDFDocument>()

// Without a browser, ECharts would only estimate the width of text.
setPlatformAPI({
  measureText(text, font = '') {
    const { path } = Object.values(FONTS).find(({ name }) => font.includes(name)) ?? FONTS.ieee
    const ruler = rulers.get(path) ?? new PdfDocument({ font: path })
    rulers.set(path, ruler)
    const size = Number(/([\d.]+)px/.exec(font)?.[1] ?? 12)
    return { width: ruler.fontSize(size).widthOfString(unmarkReserved(text)) }
  },
})

export type Page = Pick<Sheet, 'style' | 'columns' | 'plotInches' | 'across'>

export interface Panel {
  readonly figure: Figure
  readonly caption?: string | undefined
}

const GUTTER = 6
/** A narrower panel has no room for a plot beside its axis. */
const NARROWEST = 1.5 * PIXELS_PER_INCH

function renderPanel(figure: Figure, canvas: Canvas): { body: string; height: number } {
  const { option, height } = buildChartOption(figure, canvas)
  const chart = init(null, null, { renderer: 'svg', ssr: true, width: canvas.width, height })
  try {
    chart.setOption(option)
    // The style sheet is only for hovering.
    return {
      body: chart.renderToSVGString().replace(/^<svg[^>]*>|<style[^]*<\/style>|<\/svg>$/g, ''),
      height,
    }
  } finally {
    chart.dispose()
  }
}

/** Lays out panels in rows, as one SVG. Several panels are lettered, each under its plot. */
export function renderPage(
  panels: readonly Panel[],
  { style, columns, plotInches, across }: Page,
): RenderedPage {
  const font = FONTS[style]
  const width = WIDTH_INCHES[style][columns] * PIXELS_PER_INCH
  const perRow = Math.min(across, panels.length, Math.floor(width / NARROWEST))
  const canvas: Canvas = {
    medium: 'print',
    width: (width - GUTTER * (perRow - 1)) / perRow,
    plotHeight: plotInches * PIXELS_PER_INCH,
    fontFamily: font.family,
    fontSize: 9 * PIXELS_PER_POINT,
    // Just over 8 pt, so that no rounding takes it under.
    smallFontSize: 10.7,
  }
  const parts: string[] = []
  let top = 0
  for (let first = 0; first < panels.length; first += perRow) {
    const row = panels.slice(first, first + perRow).map(({ figure, caption = '' }, index) => {
      const letter = panels.length > 1 ? `(${panelLetter(first + index)}) ` : ''
      return {
        ...renderPanel(figure, canvas),
        caption: wrapText(letter + caption, canvas.width - 4, canvas),
      }
    })
    const height = Math.max(...row.map((panel) => panel.height))
    row.forEach(({ body, caption }, index) => {
      const lines = caption
        .split('\n')
        .filter(Boolean)
        .map(
          (line, at) =>
            `<text x="${canvas.width / 2}" y="${height + (1 + 1.2 * at) * canvas.fontSize}" text-anchor="middle" font-size="${canvas.fontSize}" font-family="${font.family}">${format.encodeHTML(line)}</text>`,
        )
      parts.push(
        `<g transform="translate(${index * (canvas.width + GUTTER)} ${top})">${body}${lines.join('')}</g>`,
      )
    })
    top +=
      height +
      Math.max(...row.map(({ caption }) => measureHeight(caption, canvas) + (caption ? GUTTER : 0)))
  }
  const height = Math.ceil(top)
  const size = `width="${width}" height="${height}"`
  const svg = `<svg ${size} viewBox="0 0 ${width} ${height}" xmlns="http://www.w3.org/2000/svg"><rect ${size} fill="#fff"/>${parts.join('')}</svg>`
  // XML has no way to write these.
  return { svg: unmarkReserved(svg).replace(/(?![\n\t])\p{Cc}/gu, ' '), width, height, font }
}

/** The page as a file that opens at its printed size. */
export function toSvg({ svg, width, height }: RenderedPage): string {
  const inches = (pixels: number): string => `${Number((pixels / PIXELS_PER_INCH).toFixed(4))}in`
  return svg.replace(
    /^<svg width="[^"]*" height="[^"]*"/,
    `<svg width="${inches(width)}" height="${inches(height)}"`,
  )
}
