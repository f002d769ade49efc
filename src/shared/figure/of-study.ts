import type { StudyBars, StudyPoints } from '../../sim/study/study'
import { COLORS, assignLooks } from './palette'
import type { Figure } from './figure'
import { buildBarFigure } from './bar-figure'

export function buildStudyFigure(figure: StudyBars | StudyPoints): Figure {
  const { title, valueLabel } = figure
  if ('points' in figure) {
    const series = [
      { name: title, color: COLORS[0], mark: 'circle', points: figure.points } as const,
    ]
    return { xLabel: figure.xLabel, valueLabel, series }
  }
  const looks = assignLooks(figure.series.map(({ name }) => name))
  const bars = figure.series.map((series) => ({ ...series, ...looks.get(series.name)! }))
  const { unit = 'fraction', categoryLabel, sequenceLabel, stacked, references = [] } = figure
  return {
    ...buildBarFigure(unit, valueLabel, figure.categories, bars),
    categoryLabel,
    sequenceLabel,
    stacked,
    references,
  }
}
