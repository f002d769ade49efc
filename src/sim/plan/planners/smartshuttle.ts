import { CITATIONS } from '../../base/citations'
import { definePart } from '../../base/part'
import { choice, fields } from '../../base/schema'
import { type Halo, HALOS, type PerLoop, type Tiling } from '../plan'
import { OUTPUT_REUSE, WEIGHT_REUSE } from './orders'
import { type Planner, type Problem, UNIT_TILE } from './problem'
import { leastTraffic } from './selection'
import { searchTiles } from './tile-search'

type Growth = 'filters' | 'groups' | 'channels' | 'square'

/**
 * SmartShuttle as ROMANet describes it: outputs or weights are reused, and the filters of a tile
 * are maximised first. The order of growth after the filters is a reconstruction.
 */
const STRATEGIES = [
  {
    order: OUTPUT_REUSE,
    growth: ['filters', 'groups', 'square', 'channels'],
  },
  {
    order: WEIGHT_REUSE,
    growth: ['filters', 'groups', 'channels', 'square'],
  },
] as const

const OPTIONS = fields({
  halo: choice(HALOS)
    .default('none')
    .describe('slide keeps the overlap of neighbouring tiles on chip.'),
})

/** Padding can make a larger tile's window the smaller one, so every side is tried. */
function growSquare(problem: Problem, tile: PerLoop): PerLoop {
  const { rows, columns } = problem.nest.extents
  for (let side = Math.min(Math.max(rows, columns), problem.mostOutputs); side > 1; side--) {
    const square = { ...tile, rows: Math.min(side, rows), columns: Math.min(side, columns) }
    if (problem.fits(square)) return square
  }
  return tile
}

function greedyTilings(problem: Problem, halo: Halo): Tiling[] {
  if (!problem.fits(UNIT_TILE)) return []
  const grow = (tile: PerLoop, growth: Growth): PerLoop =>
    growth === 'square' ? growSquare(problem, tile) : (problem.grow(tile, growth) ?? tile)
  return STRATEGIES.map(({ order, growth }) => ({
    tile: growth.reduce(grow, UNIT_TILE),
    order,
    halo,
  }))
}

export const smartshuttle = definePart({
  name: 'smartshuttle',
  description: 'Grows a tile greedily, filters first, and reuses either outputs or weights.',
  citation: CITATIONS.smartshuttle,
  options: OPTIONS,
  create({ halo }): Planner {
    return (problem) => leastTraffic(problem, greedyTilings(problem, halo))
  },
})

export const smartshuttleSearched = definePart({
  name: 'smartshuttle-searched',
  description: "SmartShuttle's two loop nests under ROMANet's tile search.",
  citation: CITATIONS.smartshuttle,
  options: OPTIONS,
  create({ halo }): Planner {
    const orders = STRATEGIES.map(({ order }) => order)
    return (problem) => leastTraffic(problem, searchTiles(problem, orders, halo))
  },
})
