import type { OrderValues } from '../../sim/methods/deepopt/hardware-search/layers'
import type { RatedDesign, SearchResult } from '../../sim/methods/deepopt/hardware-search/search'
import type { Objective } from '../../sim/methods/deepopt/model/cost'
import { ORDERS } from '../../sim/methods/deepopt/model/schedules'
import { shortLayerName } from '../../sim/workload/names'
import {
  describeDesign,
  OBJECTIVE_LABELS,
  penaltyLabels,
  searchLabel,
} from '../text/hardware-search'
import { COLORS, assignLooks } from './palette'
import type { BarFigure, PlotFigure, PlotSeries } from './figure'
import { buildBarFigure } from './bar-figure'

const ORDER_MARKS = ['circle', 'triangle', 'diamond', 'square', 'wedge'] as const

export function spaceFigure(result: SearchResult, objective: Objective): PlotFigure {
  const { sample, front, best } = result.metrics[objective]
  const toPoint = (design: RatedDesign): PlotSeries['points'][number] => [
    design.areaMm2,
    design.value,
    describeDesign(design),
  ]
  return {
    xLabel: 'Area (mm²)',
    valueLabel: searchLabel(result, objective),
    logarithmic: true,
    series: [
      { name: 'Designs', color: '#bbb', mark: 'dot', points: sample },
      { name: 'Pareto front', color: COLORS[0], mark: 'steps', points: front.map(toPoint) },
      { name: 'Best', color: COLORS[5], mark: 'diamond', points: [toPoint(best)] },
    ],
  }
}

/** Each order's cost over the winner's, whose symbols lie at 1 and are outlined. */
export function ordersFigure(layers: readonly OrderValues[], objective: Objective): PlotFigure {
  const series = [false, true].flatMap((marked) =>
    ORDERS.map((name, index) => ({
      name,
      color: COLORS[index]!,
      mark: ORDER_MARKS[index]!,
      marked,
      points: layers.flatMap(({ values, winner, ...layer }, number) => {
        const value = values[name]
        const least = winner && values[winner]
        if (value === null || least === null || marked !== (name === winner)) return []
        return [[number + 1, value / least, `${shortLayerName(layer.name)}: ${name}`] as const]
      }),
    })),
  )
  const valueLabel = `${OBJECTIVE_LABELS[objective].name} over the winner's`
  return {
    xLabel: 'Layer',
    valueLabel,
    logarithmic: true,
    least: 0.85,
    countsAlongX: layers.length,
    series,
  }
}

export function penaltyFigure(result: SearchResult, objective: Objective): BarFigure {
  const labels = penaltyLabels(result)
  const names = labels.map(
    (label, index) => `For ${label}${labels.indexOf(label) < index ? ` (${index + 1})` : ''}`,
  )
  const looks = assignLooks(names)
  const bars = result.metrics[objective].penalties.map((values, index) => ({
    name: names[index]!,
    values,
    ...looks.get(names[index]!)!,
  }))
  return buildBarFigure(
    'fraction',
    `${OBJECTIVE_LABELS[objective].name} penalty`,
    labels.slice(0, -1),
    bars,
  )
}
