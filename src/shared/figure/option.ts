import { buildBarsOption } from './bars'
import type { Figure } from './figure'
import type { Canvas, Drawn } from './frame'
import { buildHeatOption } from './heat'
import { buildPointsOption } from './points'
import { markOption } from './reserved-words'
import { buildSpansOption } from './spans'

function buildByKind(figure: Figure, canvas: Canvas): Drawn {
  if ('bars' in figure) return buildBarsOption(figure, canvas)
  if ('series' in figure) return buildPointsOption(figure, canvas)
  return 'cells' in figure ? buildHeatOption(figure, canvas) : buildSpansOption(figure, canvas)
}

export function buildChartOption(figure: Figure, canvas: Canvas): Drawn {
  const { option, height } = buildByKind(figure, canvas)
  return { option: markOption(option), height }
}
