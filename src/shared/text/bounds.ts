import { grouped } from '../../sim/base/math'
import { pickObjectiveMetric } from '../../sim/search/objective'
import { type BoundRow, type BoundView, LIMITS } from '../../sim/explain/bounds'
import { METRICS } from '../../sim/run/metrics'
import type { Objective } from '../../sim/methods/best/goal'
import { shortLayerName } from '../../sim/workload/names'
import { COLORS } from '../figure/palette'
import type { PlotFigure, PlotSeries } from '../figure/figure'
import { labelMetricPerBatch, labelPerBatch } from './per-batch'
import type { Run } from '../api/records'
import { formatValue } from './units'

const LOOKS = {
  compute: { name: 'Compute binds', color: COLORS[2], mark: 'circle' },
  bandwidth: { name: 'Bandwidth binds', color: COLORS[0], mark: 'square' },
  capacity: { name: 'Capacity binds', color: COLORS[5], mark: 'triangle' },
} as const

/** That of the run's search, or else the widest that it has a value for. */
export function chooseObjective({ search, metrics }: Run): Objective {
  if (search) return search.objective
  if (metrics!.latencyUs === null) return 'traffic'
  return metrics!.energyPj === null ? 'latency' : 'edp'
}

export function boundHeader({ batch }: BoundView, objective: Objective): string[] {
  const value = labelMetricPerBatch(METRICS.get(pickObjectiveMetric(objective, true)), batch)
  return ['Layer', value, labelPerBatch('Lower bound', batch), 'Gap', 'Bound by']
}

/** The view's own notes, and one for the layers that its table leaves out. */
export function listBoundNotes({ layers, notes }: BoundView): string[] {
  const idle = layers.filter(({ limit }) => !limit).length
  const leftOut = `Layers left out, as they take no array cycles and move no data of their own: ${grouped(idle)}.`
  return idle > 0 ? [...notes, leftOut] : [...notes]
}

export function boundCells({ name, objectives, limit }: BoundRow, objective: Objective): string[] {
  const { value, bound, gap } = objectives[objective]
  const { unit } = METRICS.get(pickObjectiveMetric(objective, true))
  return [
    shortLayerName(name),
    formatValue(value, unit),
    formatValue(bound, unit),
    formatValue(gap, 'fraction'),
    limit ?? '',
  ]
}

/** Each layer with MACs under the roof that the array and the bus make. `null` if the run was not timed, or has none. */
export function rooflineFigure({
  layers,
  peakMacsPerCycle,
  peakBytesPerCycle,
}: BoundView): PlotFigure | null {
  const series = LIMITS.map((limit): PlotSeries => {
    const points = layers.flatMap(({ name, macsPerByte: x, macsPerCycle: y, ...row }) =>
      row.limit === limit && x !== null && y !== null ? [[x, y, name] as const] : [],
    )
    return { ...LOOKS[limit], points }
  }).filter(({ points }) => points.length > 0)
  if (series.length === 0) return null
  const ridge = peakMacsPerCycle / peakBytesPerCycle
  const xs = series.flatMap(({ points }) => points.map(([x]) => x))
  const left = xs.reduce((a, b) => Math.min(a, b), ridge) / 2
  const right = xs.reduce((a, b) => Math.max(a, b), ridge) * 2
  const roof = [left, ridge, right].map(
    (x) => [x, Math.min(peakMacsPerCycle, x * peakBytesPerCycle)] as const,
  )
  return {
    xLabel: 'MACs for each byte of DRAM traffic',
    valueLabel: 'MACs a cycle',
    logarithmic: true,
    logarithmicX: true,
    series: [{ name: 'Roof', color: COLORS[7], mark: 'line', points: roof }, ...series],
  }
}
