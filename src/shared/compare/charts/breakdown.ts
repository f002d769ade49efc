import { sum } from '../../../sim/base/math'
import type { Traffic } from '../../../sim/plan/counter'
import type { MetricName } from '../../../sim/run/metrics'
import { buildBarFigure } from '../../figure/bar-figure'
import type { BarFigure } from '../../figure/figure'
import { assignLooks } from '../../figure/palette'
import { listLabelled, nameCaseAxis } from '../arrange'
import type { MetricTable } from '../metric-table'
import type { Plot } from '../plot'
import type { Row } from '../row'
import { checkBarCount, warnOfLongLabels } from './bars'
import type { Chart, Drawing } from './drawing'

const MOST_STACKS = 200

type PartReader = (row: Row) => number | null

interface Breakdown {
  readonly label: string
  /** The metric that the parts add up to. */
  readonly total: MetricName
  readonly parts: Readonly<Record<string, PartReader>>
}

function readMetric(name: MetricName): PartReader {
  return ({ metrics }) => metrics?.[name] ?? null
}

function sumTraffic(name: keyof Traffic, times = 1): PartReader {
  return ({ layers = [] }) =>
    layers.length > 0 && layers.every(({ traffic }) => traffic)
      ? times * sum(layers.map(({ traffic }) => traffic![name]))
      : null
}

export const PARTS: Record<NonNullable<Plot['breakdown']>, Breakdown> = {
  energy: {
    label: 'Energy by place',
    total: 'energyPj',
    parts: {
      DRAM: readMetric('dramEnergyPj'),
      SRAM: readMetric('sramEnergyPj'),
      MAC: readMetric('macEnergyPj'),
    },
  },
  dramEnergy: {
    label: 'DRAM energy by command',
    total: 'dramEnergyPj',
    parts: {
      Activation: readMetric('activateEnergyPj'),
      Precharge: readMetric('prechargeEnergyPj'),
      Read: readMetric('readEnergyPj'),
      Write: readMetric('writeEnergyPj'),
      Refresh: readMetric('refreshEnergyPj'),
      Standby: readMetric('standbyEnergyPj'),
    },
  },
  tensor: {
    label: 'Traffic by tensor',
    total: 'elementsMoved',
    parts: {
      Inputs: sumTraffic('inputReads'),
      Weights: sumTraffic('weightReads'),
      Outputs: sumTraffic('outputWrites'),
      // Each is written, and read back.
      'Partial sums': sumTraffic('partialSumSpills', 2),
    },
  },
}

interface Stack {
  readonly row: Row
  readonly label: string
  readonly id: string
  readonly height: number
  /** What takes a part to the stack's scale, which may be per image or over a baseline. */
  readonly factor: number
}

function listStacks(table: MetricTable): Stack[] {
  const { cases, series, metric } = table
  const join = (ofCase: string, ofSeries: string): string =>
    cases.length === 1 ? ofSeries : series.length === 1 ? ofCase : `${ofCase}: ${ofSeries}`
  return cases.flatMap((each) =>
    series.flatMap(({ name, id, value }) => {
      const row = each.rows.get(value)
      const height = table.value(each, value)
      if (!row || height === null) return []
      return {
        row,
        label: join(each.short, name),
        id: join(each.shortId, id),
        height,
        factor: height / (row.metrics![metric.name] || 1),
      }
    }),
  )
}

function drawBreakdown(table: MetricTable, plot: Plot): Drawing<BarFigure> {
  const stacks = listStacks(table)
  const known = Object.entries(PARTS[plot.breakdown ?? 'energy'].parts).map(([name, read]) => ({
    name,
    values: stacks.map(({ row, factor }) => factor * (read(row) ?? 0)),
  }))
  const rest = stacks.map(
    ({ height }, index) => height - sum(known.map(({ values }) => values[index]!)),
  )
  const hasRest = rest.some((left, index) => Math.abs(left) > 1e-6 * stacks[index]!.height)
  const parts = hasRest ? [...known, { name: 'Other', values: rest }] : known
  const looks = assignLooks(parts.map(({ name }) => name))
  const runs = stacks.map(({ row }) => [row.id])
  const bars = parts.map((part) => ({ ...part, ...looks.get(part.name)!, runs }))
  const categories = stacks.map(({ label }) => label)
  const figure = {
    ...buildBarFigure(table.unit, table.label, categories, bars),
    categoryIds: stacks.map(({ id }) => id),
    xLabel: nameCaseAxis(table),
    stacked: true,
  }
  const warnings = warnOfLongLabels(table, categories)
  return { figure, table, shown: listLabelled(table).map(({ path }) => path), warnings }
}

/** A stack of parts for each row. What the parts leave of its total is shown as "Other". */
export const BREAKDOWN_CHART: Chart<BarFigure> = {
  chooseMetric: ({ breakdown = 'energy' }) => PARTS[breakdown].total,
  listRowsNeedingLayers: ({ rows }, { breakdown }) =>
    breakdown === 'tensor' ? rows.slice(0, MOST_STACKS) : [],
  check: (table) => checkBarCount(listStacks(table).length, MOST_STACKS),
  draw: drawBreakdown,
}
