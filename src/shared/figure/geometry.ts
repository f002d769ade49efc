import type { BarFigure } from './figure'
import { type Canvas, clipText, measureHeight, measureWidth, wrapText } from './frame'

/** How the names of categories stand along an axis. */
export interface Labels {
  readonly texts: readonly string[]
  readonly rotate: number
  readonly height: number
  /** The room of each category. */
  readonly band: number
  /** Whether they are numbers, of which some may be left out. */
  readonly numbered: boolean
}

/** The share of a category's band that its bars fill. */
export const BAR_SHARE = 0.72
export const MAX_BAR_WIDTH = 64
const VALUE_AXIS_WIDTH = 52
const LONGEST_LABEL = 130
/** From so many letters' heights on, a long word is cut short rather than turned. */
const WIDE_BAND = 7
const MOST_LINES = 4

export function measureWidest(texts: readonly string[], size: number, canvas: Canvas): number {
  return texts.reduce((most, text) => Math.max(most, measureWidth(text, size, canvas)), 0)
}

export function layOutLabels(
  {
    categories,
    categoryLabel,
    sequenceLabel,
    offset = 0,
  }: Pick<BarFigure, 'categories' | 'categoryLabel' | 'sequenceLabel' | 'offset'>,
  canvas: Canvas,
  axisWidth = VALUE_AXIS_WIDTH,
): Labels {
  const { fontSize, smallFontSize } = canvas
  const band = (canvas.width - axisWidth) / Math.max(1, categories.length)
  const level = { rotate: 0, height: 1.6 * fontSize, band, numbered: false }
  if (categoryLabel !== undefined || measureWidest(categories, fontSize, canvas) <= band - 6)
    return { ...level, texts: categories }
  if (sequenceLabel !== undefined && band < smallFontSize * 1.1)
    return {
      ...level,
      numbered: true,
      texts: categories.map((_, index) => String(offset + index + 1)),
    }
  const words = categories.flatMap((name) => name.split(' '))
  if (band > WIDE_BAND * fontSize || measureWidest(words, fontSize, canvas) <= band - 6) {
    const texts = categories.map((name) => wrapText(name, band - 6, canvas))
    const tallest = Math.max(...texts.map((text) => measureHeight(text, canvas)))
    if (tallest <= MOST_LINES * 1.2 * fontSize)
      return { ...level, texts, height: tallest + 0.4 * fontSize }
  }
  const rotate = band > 2 * smallFontSize ? 45 : 90
  const longest = LONGEST_LABEL * (canvas.medium === 'print' ? 1 : 1.5)
  const texts = categories.map((name) => clipText(name, longest, canvas, smallFontSize))
  return {
    ...level,
    texts,
    rotate,
    height:
      measureWidest(texts, smallFontSize, canvas) * Math.sin((rotate * Math.PI) / 180) + fontSize,
  }
}

/** What an axis adds to its labels' style. Turned ones that would run into each other are left out. */
export function buildLabelStyle({ rotate, band }: Labels, { smallFontSize }: Canvas): object {
  return rotate === 0
    ? {}
    : {
        rotate,
        fontSize: smallFontSize,
        hideOverlap: false,
        interval: Math.ceil(smallFontSize / band) - 1,
      }
}
