import type { Plan, Tiling } from '../plan'
import type { Problem } from './problem'
import { ROMANET_ORDERS } from '../../methods/romanet/planner'
import { leastTraffic } from './selection'
import { searchTiles } from './tile-search'

/**
 * Plans a layer without MACs, whose groups are its channels, in whole words of a layout. A tile that
 * takes a few channels of a word moves the bursts of all, which a count of elements does not see.
 * `usual` stays if it cuts no word, or if no word fits.
 */
export function planInWholeWords(problem: Problem, usual: Plan, wordChannels: number): Plan {
  const roundDown = (groups: number): number =>
    groups === problem.nest.extents.groups ? groups : groups - (groups % wordChannels)
  if (roundDown(usual.tile.groups) === usual.tile.groups) return usual
  function* listTilings(): Generator<Tiling> {
    for (const tiling of searchTiles(problem, ROMANET_ORDERS, usual.halo)) {
      const groups = roundDown(tiling.tile.groups)
      if (groups > 0) yield { ...tiling, tile: { ...tiling.tile, groups } }
    }
  }
  return leastTraffic(problem, listTilings()) ?? usual
}
