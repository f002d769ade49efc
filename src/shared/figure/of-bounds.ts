import { type BoundView, LIMITS } from '../../sim/explain/bounds'
import type { PlotFigure, PlotSeries } from './figure'
import { COLORS } from './palette'

const LOOKS = {
  compute: { name: 'Compute binds', color: COLORS[2], mark: 'circle' },
  bandwidth: { name: 'Bandwidth binds', color: COLORS[0], mark: 'square' },
  capacity: { name: 'Capacity binds', color: COLORS[5], mark: 'triangle' },
} as const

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
