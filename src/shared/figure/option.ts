import { buildBarsOption } from './bars'
import type { Figure } from './figure'
import type { Canvas, Drawn } from './frame'
import { buildHeatOption } from './heat'
import { buildPointsOption } from './points'
import { buildSpansOption } from './spans'

export function buildChartOption(figure: Figure, canvas: Canvas): Drawn {
  if ('bars' in figure) return buildBarsOption(figure, canvas)
  if ('series' in figure) return buildPointsOption(figure, canvas)
  return 'cells' in figure ? buildHeatOption(figure, canvas) : buildSpansOption(figure, canvas)
}
