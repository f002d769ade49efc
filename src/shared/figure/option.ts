import { barsOption } from './bars'
import type { Figure } from './figure'
import type { Canvas, Drawn } from './frame'
import { heatOption } from './heat'
import { pointsOption } from './points'
import { spansOption } from './spans'

export function buildChartOption(figure: Figure, canvas: Canvas): Drawn {
  if ('bars' in figure) return barsOption(figure, canvas)
  if ('series' in figure) return pointsOption(figure, canvas)
  return 'cells' in figure ? heatOption(figure, canvas) : spansOption(figure, canvas)
}
