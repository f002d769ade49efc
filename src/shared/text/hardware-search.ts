import { grouped, sum } from '../../sim/base/math'
import type { OrderValues } from '../../sim/methods/deepopt/hardware-search/layers'
import type { RatedDesign, SearchResult } from '../../sim/methods/deepopt/hardware-search/search'
import { type Objective, OBJECTIVES } from '../../sim/methods/deepopt/model/cost'
import { type Order, ORDERS } from '../../sim/methods/deepopt/model/schedules'
import { shortLayerName } from '../../sim/workload/names'
import { formatValue, significant } from './units'

export const OBJECTIVE_LABELS: Record<Objective, { name: string; unit: string }> = {
  energy: { name: 'Energy', unit: 'J' },
  delay: { name: 'Delay', unit: 'cycles' },
  ed: { name: 'E·D', unit: 'J·cycles' },
  e2d: { name: 'E²·D', unit: 'J²·cycles' },
  ed2: { name: 'E·D²', unit: 'J·cycles²' },
}

export function objectiveLabel(objective: Objective): string {
  const { name, unit } = OBJECTIVE_LABELS[objective]
  return `${name} (${unit})`
}

/** Weighed against each network's optimum, a metric has no unit. */
export function searchLabel({ settings }: SearchResult, objective: Objective): string {
  return settings.combine === 'relative'
    ? `${OBJECTIVE_LABELS[objective].name} (relative)`
    : objectiveLabel(objective)
}

function digits(value: number | null): string {
  if (value === null) return '∞'
  return value >= 1e-2 && value < 1e4 ? significant(value, 4) : value.toExponential(3)
}

export function describeDesign({
  rows,
  columns,
  weightKiB,
  inputKiB,
  outputKiB,
}: RatedDesign): string {
  return `${rows} × ${columns}, ${weightKiB} / ${inputKiB} / ${outputKiB} KiB`
}

export const DESIGN_HEADER = ['Array', 'Weights, KiB', 'Inputs, KiB', 'Sums, KiB', 'Area, mm²']

export function designCells(design: RatedDesign): string[] {
  const { rows, columns, weightKiB, inputKiB, outputKiB, areaMm2, value } = design
  return [
    `${rows} × ${columns}`,
    ...[weightKiB, inputKiB, outputKiB].map(String),
    areaMm2.toFixed(2),
    digits(value),
  ]
}

export function describeSearch({ designs, feasible, settings }: SearchResult): string {
  return `${grouped(designs)} designs fit ${settings.budgetMm2} mm², and ${grouped(feasible)} of them run every layer.`
}

/** The header and then the rows, as are the tables below. */
export function optimaRows(result: SearchResult): string[][] {
  const rows = OBJECTIVES.map((objective) => {
    const { best, worst } = result.metrics[objective]
    return [
      searchLabel(result, objective),
      ...designCells(best),
      formatValue(worst && worst.value / best.value, 'ratio'),
    ]
  })
  return [['Best for', ...DESIGN_HEADER, 'Value', 'Worst / best'], ...rows]
}

/** The designs that `penalties` has rows for. */
export function penaltyLabels({ networks }: SearchResult): string[] {
  return [...networks.map(({ name }) => name), 'the set']
}

export function penaltyRows(result: SearchResult, objective: Objective): string[][] {
  const { own, best, penalties } = result.metrics[objective]
  const labels = penaltyLabels(result)
  const rows = [...own, best].map((design, index) => [
    labels[index]!,
    describeDesign(design),
    ...penalties[index]!.map((share) =>
      share === null ? 'cannot run' : formatValue(share, 'fraction'),
    ),
  ])
  return [['Best for', 'Design', ...labels.slice(0, -1)], ...rows]
}

/** The winner of each layer has a star. The last two rows are for one order throughout. */
export function orderRows(layers: readonly OrderValues[]): string[][] {
  const total = (orderOf: (layer: OrderValues) => Order | null): number | null => {
    const values = layers.map((layer) => {
      const order = orderOf(layer)
      return (order && layer.values[order]) ?? Infinity
    })
    return values.includes(Infinity) ? null : sum(values)
  }
  const best = total(({ winner }) => winner)
  const fixed = ORDERS.map((order) => total(() => order))
  return [
    ['Layer', ...ORDERS],
    ...layers.map(({ name, values, winner }) => [
      shortLayerName(name),
      ...ORDERS.map((order) => (order === winner ? '* ' : '') + digits(values[order])),
    ]),
    ['All layers', ...fixed.map(digits)],
    [
      'Over the winners',
      ...fixed.map((value) => (value && best ? formatValue(value / best - 1, 'fraction') : '∞')),
    ],
  ]
}
