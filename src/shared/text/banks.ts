import { grouped } from '../../sim/base/math'
import { CAUSES, type Cause } from '../../sim/methods/rolling/explain/bank-cycles'
import type { BankReport, BankSplit } from '../../sim/methods/rolling/explain/bank-report'
import { UNIT_NAMES } from '../../sim/plan/split'
import { labelPerBatch } from './per-batch'
import { formatDifference, formatValue, significant } from './units'

export function describeUnits({ unit, count, bytes }: BankSplit): string {
  return `${grouped(count)} ${UNIT_NAMES[unit]} of ${grouped(bytes)} bytes`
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
