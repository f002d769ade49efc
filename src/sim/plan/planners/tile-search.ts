import { ceilDiv } from '../../base/math'
import type { Halo, Loop, Tiling } from '../plan'
import { type Problem, UNIT_TILE } from './problem'

/** The smallest tile for each number of trips, ascending. Traffic depends mainly on the trips. */
export function tileSizes(extent: number): number[] {
  const sizes: number[] = []
  for (let size = extent; size > 0;) {
    sizes.push(size)
    size = size === 1 ? 0 : ceilDiv(extent, ceilDiv(extent, size - 1))
  }
  return sizes.reverse()
}

/**
 * ROMANet's Algorithm 1: every height, width and filter count of a tile, under each order. The
 * paper leaves the channels open, so they take what room is left, and then the groups do.
 */
export function* searchTiles(
  problem: Problem,
  orders: readonly (readonly Loop[])[],
  halo: Halo,
): Generator<Tiling> {
  const { extents } = problem.nest
  const [widths, filterCounts] = [tileSizes(extents.columns), tileSizes(extents.filters)]
  for (const rows of tileSizes(extents.rows)) {
    for (const columns of widths) {
      for (const filters of filterCounts) {
        const deepest = problem.grow({ ...UNIT_TILE, rows, columns, filters }, 'channels')
        const tile = deepest && problem.grow(deepest, 'groups')
        if (!tile) break
        for (const order of orders) yield { tile, order, halo }
      }
    }
  }
}
