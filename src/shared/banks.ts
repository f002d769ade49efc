import { grouped, sum } from '../sim/base/math'
import type { BankReport, BankSplit } from '../sim/experiment/bank-report'
import { UNIT_NAMES } from '../sim/plan/split'
import { shortLayerName } from '../sim/workload/names'
import { COLORS } from './figure/palette'
import type { BarFigure, PlotFigure } from './figure/figure'
import { barsFor } from './figure/spec'
import { formatValue, scaleFor } from './units'

export const SIDE_COLORS = { activations: COLORS[0], weights: COLORS[1] }

export const ROOMS = [
  { key: 'input', name: 'Inputs', color: SIDE_COLORS.activations, hatch: 'none' },
  { key: 'weight', name: 'Weights', color: SIDE_COLORS.weights, hatch: 'rising' },
  { key: 'output', name: 'Outputs', color: COLORS[2], hatch: 'falling' },
  { key: 'waiting', name: 'Other maps', color: COLORS[3], hatch: 'level' },
] as const

export function describeUnits({ unit, count, bytes }: BankSplit): string {
  return `${grouped(count)} ${UNIT_NAMES[unit]} of ${grouped(bytes)} bytes`
}

export function splitFigure({ unit, layers }: BankSplit): BarFigure {
  const bars = ROOMS.map(({ key, ...look }) => ({
    ...look,
    values: layers.map(({ taken }) => taken?.[key] || null),
  })).filter(({ values }) => values.some(Boolean))
  const names = layers.map(({ name }) => shortLayerName(name))
  const label = UNIT_NAMES[unit].replace(/^./, (first) => first.toUpperCase())
  return { ...barsFor('count', label, names, bars), sequenceLabel: 'Layer', stacked: true }
}

/** The share of each side's words that are still to be read. */
export function occupancyFigure({
  samples,
  depths,
  activationBanks,
  cycles,
}: BankReport): PlotFigure {
  const { divisor, name } = scaleFor('count', cycles)
  const points = (...banks: [number, number?]): [number, number][] =>
    samples.map(({ cycle, words }) => [
      cycle / divisor,
      (100 * sum(words.slice(...banks))) / sum(depths.slice(...banks)),
    ])
  return {
    xLabel: name ? `Cycles (${name})` : 'Cycles',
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

export function bankRows(report: BankReport): [label: string, value: string][] {
  const { cycles, steps, activationBanks, banks } = report
  return [
    ['Banks for activations, weights', `${activationBanks}, ${banks - activationBanks}`],
    ['Cycles', grouped(cycles)],
    ['Steps', grouped(steps)],
    ['Stalled', formatValue(1 - steps / cycles, 'fraction')],
    ['Words filled', grouped(report.fills)],
    ['Writes deferred', grouped(report.deferred)],
    ['Words stored', grouped(report.outputWords)],
    ['Faults found by the checker', grouped(report.violations)],
  ]
}
