import type { Hardware } from './hardware'
import type { Shape } from './shape'
import { countUnitChannels } from './tile'

const DIRECTIONS = ['x', 'y', 'zi', 'zo'] as const
type Direction = (typeof DIRECTIONS)[number]

/** Bits of SRAM traffic in each cycle. */
export interface Accesses {
  readonly weights: number
  readonly inputs: number
  readonly sums: number
}

/**
 * The SRAM traffic for each choice of innermost direction and of the data that stays in the array
 * along it (the paper's Table 2). In `window`, partial sums stay only for one kernel window, which
 * is possible along X, Y or Zo.
 */
export function innermostAccesses(
  shape: Shape,
  hardware: Hardware,
): Record<'x' | 'window' | 'zi' | 'zo', Accesses> {
  const { kernelRows, kernelColumns, channels, filters, columns } = shape
  const { bits } = hardware
  const unitChannels = countUnitChannels(shape, hardware.rows)
  const unitFilters = Math.min(hardware.columns, filters)
  const weights = kernelColumns * unitChannels * unitFilters * bits.weight
  const inputs = kernelColumns * unitChannels * bits.input // Eq. 3
  const sumsOnce = (unitFilters * bits.partialSum) / kernelRows // Eq. 6
  const sumsEachRow = (2 * kernelRows - 1) * sumsOnce // Eq. 5
  return {
    x: { weights: weights / columns, inputs, sums: sumsEachRow }, // Eq. 2
    window: { weights, inputs, sums: sumsOnce },
    zi: { weights, inputs, sums: sumsOnce / (channels / unitChannels) },
    zo: { weights, inputs: inputs / (filters / unitFilters), sums: sumsEachRow }, // Eq. 7
  }
}

/**
 * Whether Zo can be ruled out as the innermost direction (Eq. 8). It can if keeping partial sums
 * along Zo is no better than Zi, and keeping inputs along Zo is worse than X.
 */
export function prunesZo(shape: Shape, hardware: Hardware): boolean {
  const { x, window, zi, zo } = innermostAccesses(shape, hardware)
  const total = ({ weights, inputs, sums }: Accesses): number => weights + inputs + sums
  return total(zi) <= total(window) && total(x) < total(zo)
}

function listPermutations(items: readonly Direction[]): Direction[][] {
  if (items.length === 1) return [[...items]]
  return items.flatMap((first, index) =>
    listPermutations(items.toSpliced(index, 1)).map((rest) => [first, ...rest]),
  )
}

/** The pruning rules of Sections 2.3 to 2.6. An order lists its innermost direction first. */
const RULES: readonly {
  reason: string
  prunes(findDepth: (direction: Direction) => number): boolean
}[] = [
  {
    reason: 'Zo innermost reads the SRAMs more than X or Zi does',
    prunes: (findDepth) => findDepth('zo') === 0,
  },
  {
    reason: 'Y inside X mirrors an order with X inside Y',
    prunes: (findDepth) => findDepth('y') < findDepth('x'),
  },
  {
    reason: "Zi and Zo both inside Y need all the layer's weights for each output row",
    prunes: (findDepth) => Math.max(findDepth('zi'), findDepth('zo')) < findDepth('y'),
  },
]

/** The search tree of Fig. 2: what each rule removes from the 24 orders, and what it leaves. */
export function pruning(): { reason: string; pruned: string[]; left: string[] }[] {
  let orders = listPermutations(DIRECTIONS)
  const names = (some: Direction[][]): string[] => some.map((order) => order.join(''))
  return RULES.map((rule) => {
    const pruned = orders.filter((order) => rule.prunes((direction) => order.indexOf(direction)))
    orders = orders.filter((order) => !pruned.includes(order))
    return { reason: rule.reason, pruned: names(pruned), left: names(orders) }
  })
}
