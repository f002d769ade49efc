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

/** The label of a search's values. They have no unit where they are relative to each network's optimum. */
export function searchLabel({ settings }: SearchResult, objective: Objective): string {
  return settings.combine === 'relative'
    ? `${OBJECTIVE_LABELS[objective].name} (relative)`
    : objectiveLabel(objective)
}

function formatDigits(value: number | null): string {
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
    formatDigits(value),
  ]
}

export function describeSearch({ designs, feasible, settings }: SearchResult): string {
  return `${grouped(designs)} designs fit ${settings.budgetMm2} mm², and ${grouped(feasible)} of them run every layer.`
}

/** A table of the best design for each objective. Like those below, it starts with its header. */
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

/** A table of each layer's cost in each loop order. The winner has a star. The last two rows are for one order throughout. */
export function orderRows(layers: readonly OrderValues[]): string[][] {
  const total = (chooseOrder: (layer: OrderValues) => Order | null): number | null => {
    const values = layers.map((layer) => {
      const order = chooseOrder(layer)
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
      ...ORDERS.map((order) => (order === winner ? '* ' : '') + formatDigits(values[order])),
    ]),
    ['All layers', ...fixed.map(formatDigits)],
    [
      'Over the winners',
      ...fixed.map((value) => (value && best ? formatValue(value / best - 1, 'fraction') : '∞')),
    ],
  ]
}
