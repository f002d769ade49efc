import { sum } from '../../sim/base/math'
import type { BankReport, BankSplit } from '../../sim/methods/rolling/explain/bank-report'
import { UNIT_NAMES } from '../../sim/plan/split'
import { shortLayerName } from '../../sim/workload/names'
import { labelPerBatch } from '../text/per-batch'
import { chooseScale } from '../text/units'
import { buildBarFigure } from './bar-figure'
import type { BarFigure, PlotFigure } from './figure'
import { COLORS } from './palette'

export const SIDE_COLORS = { activations: COLORS[0], weights: COLORS[1] }

export const ROOMS = [
  { key: 'input', name: 'Inputs', color: SIDE_COLORS.activations, hatch: 'none' },
  { key: 'weight', name: 'Weights', color: SIDE_COLORS.weights, hatch: 'rising' },
  { key: 'output', name: 'Outputs', color: COLORS[2], hatch: 'falling' },
  { key: 'waiting', name: 'Other maps', color: COLORS[3], hatch: 'level' },
] as const

/** How each layer shares the banks among its tensors. */
export function splitFigure({ unit, layers }: BankSplit): BarFigure {
  const bars = ROOMS.map(({ key, ...look }) => ({
    ...look,
    values: layers.map(({ taken }) => taken?.[key] || null),
  })).filter(({ values }) => values.some(Boolean))
  const names = layers.map(({ name }) => shortLayerName(name))
  const label = UNIT_NAMES[unit].replace(/^./, (first) => first.toUpperCase())
  return { ...buildBarFigure('count', label, names, bars), sequenceLabel: 'Layer', stacked: true }
}

/** The share of each side's words that are still to be read. */
export function occupancyFigure({
  samples,
  depths,
  activationBanks,
  cycles,
  batch,
}: BankReport): PlotFigure {
  const { divisor, name } = chooseScale('count', cycles)
  const points = (...banks: [number, number?]): [number, number][] =>
    samples.map(({ cycle, words }) => [
      cycle / divisor,
      (100 * sum(words.slice(...banks))) / sum(depths.slice(...banks)),
    ])
  const label = labelPerBatch('Cycles', batch)
  return {
    xLabel: name ? `${label} (${name})` : label,
    valueLabel: 'Words in use (%)',
    most: 100,
    series: [
      {
        name: 'Activation banks',
        color: SIDE_COLORS.activations,
        mark: 'line',
        points: points(0, activationBanks),
      },
      {
        name: 'Weight banks',
        color: SIDE_COLORS.weights,
        mark: 'dashed',
        points: points(activationBanks),
      },
    ],
  }
}
