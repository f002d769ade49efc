import type { Halo, Plan } from '../../plan/plan'
import { buildLoopOrder, REUSE_ORDERS } from '../../plan/planning/orders'
import type { Problem } from '../../plan/planning/problem'
import { leastTraffic } from '../../plan/planning/selection'
import { reusePriority } from '../../plan/reuse'
import { coverStrideGaps, searchTiles } from './tile-search'

interface Options {
  readonly halo: Halo
  readonly nests?: 'all' | 'ranked'
  readonly step?: number | undefined
  readonly skipGaps?: boolean | undefined
}

/**
 * ROMANet's method for one layer. Each of the six reuse priorities of Table I is a loop order
 * (Fig. 14), under which Algorithm 1 searches the tile that moves the least. `ranked` keeps to the
 * priority that Algorithm 2 gives from the reuse factors of Eq. 4-6.
 */
export function planForLeastTraffic(
  problem: Problem,
  { halo, nests, step, skipGaps }: Options,
): Plan | null {
  const { nest } = problem
  const orders = nests === 'ranked' ? [buildLoopOrder(reusePriority(nest))] : REUSE_ORDERS
  const counted = skipGaps ? nest : coverStrideGaps(nest)
  return leastTraffic(problem, searchTiles(problem, orders, halo, step), counted)
}
