import { grouped, sum } from '../../sim/base/math'
import { CAUSES, type Cause } from '../../sim/methods/rolling/explain/bank-cycles'
import type { BankReport, BankSplit } from '../../sim/methods/rolling/explain/bank-report'
import { UNIT_NAMES } from '../../sim/plan/split'
import { shortLayerName } from '../../sim/workload/names'
import { COLORS } from '../figure/palette'
import type { BarFigure, PlotFigure } from '../figure/figure'
import { barsFor } from '../figure/spec'
import { labelPerBatch } from './per-batch'
import { formatDifference, formatValue, chooseScale, significant } from './units'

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

type Row = [label: string, value: string]

export function bankRows(report: BankReport): Row[] {
  const { cycles, steps, activationBanks, banks, batch } = report
  return [
    ['Banks for activations, weights', `${activationBanks}, ${banks - activationBanks}`],
    ...(batch > 1 ? [['Images that all counts are for', grouped(batch)] as Row] : []),
    ['Cycles', grouped(cycles)],
    ['Steps', grouped(steps)],
    ['Stalled', formatValue(1 - steps / cycles, 'fraction')],
    ['Words filled', grouped(report.fills)],
    ['Writes deferred', grouped(report.deferred)],
    ['Words stored', grouped(report.outputWords)],
    ['Faults found by the checker', grouped(report.violations)],
  ]
}

const CAUSE_LABELS: Record<Cause, string> = {
  timelineWaits: "The timeline's stalls on the DRAM, and filling the array",
  otherGroups: 'Groups after the first tile, which are not simulated',
  shortSums: 'Sums shorter than the array, which the timeline rounds up',
  channelPadding: 'Channels padded to whole words',
  pixelGrouping: 'Pixels grouped otherwise',
  simulationWaits: "The simulation's stalls on its own channels and ports",
}

/** A header, and the way from the cycles that a comparison charges the layer to those of the simulation. */
export function listCycleAccount({ fromTimeline, cycles, batch }: BankReport): Row[] {
  const { timelineCycles, arrayCycles, changes } = fromTimeline
  const start = timelineCycles ?? arrayCycles
  return [
    ['From the timeline to the simulation', labelPerBatch('Cycles', batch)],
    [
      timelineCycles === null ? 'Array cycles of the run, which is not timed' : 'Timeline',
      grouped(start),
    ],
    ...CAUSES.filter((cause) => changes[cause] !== 0).map((cause): Row => [
      CAUSE_LABELS[cause],
      formatDifference(changes[cause], 'count'),
    ]),
    [`Simulation, ${significant(cycles / start, 3)} times as many`, grouped(cycles)],
  ]
}
