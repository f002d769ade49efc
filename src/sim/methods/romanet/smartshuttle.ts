import { CITATIONS } from '../citations'
import { definePlannerPart } from '../planner-part'
import { choice, fields } from '../../base/schema'
import { type Halo, HALOS, type PerLoop, type Tiling } from '../../plan/plan'
import { batchOrder, TILED_IMAGES_NOTE, shareImagesEvenly } from '../../plan/planning/batch'
import { OUTPUT_REUSE, WEIGHT_REUSE } from '../../plan/planning/orders'
import { type Problem, UNIT_TILE } from '../../plan/planning/problem'
import { leastTraffic } from '../../plan/planning/selection'
import { coverStrideGaps, searchTiles } from './tile-search'

type Growth = 'filters' | 'groups' | 'channels' | 'square' | 'images'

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

function grow(problem: Problem, tile: PerLoop, growth: Growth): PerLoop {
  if (growth === 'square') return growSquare(problem, tile)
  const { nest, accelerator } = problem
  const grown = problem.grow(tile, growth) ?? tile
  if (growth === 'images') return { ...grown, images: shareImagesEvenly(nest, grown.images) }
  // Attention's images count as groups. They share nothing, and would only take the pixels' room.
  const ofOneImage = nest.extents.groups / (nest.extents.images === 1 ? accelerator.batch : 1)
  return { ...grown, groups: Math.min(grown.groups, ofOneImage) }
}

/**
 * The greedy rule has no place for images, so they are tried at each point of it. A tile may also
 * start from the whole inputs of several images, if those fit.
 */
function growBatchTiles(problem: Problem, growth: readonly Growth[]): PerLoop[] {
  const growFrom = (start: PerLoop, steps: readonly Growth[]): PerLoop =>
    steps.reduce((tile, step) => grow(problem, tile, step), start)
  const { images, rows, columns, channels } = problem.nest.extents
  if (images === 1) return [growFrom(UNIT_TILE, growth)]
  const tiles = Array.from({ length: growth.length + 1 }, (_, at) =>
    growFrom(UNIT_TILE, growth.toSpliced(growth.length - at, 0, 'images')),
  )
  const twoInputs = { ...UNIT_TILE, images: 2, rows, columns, channels }
  if (!problem.fits(twoInputs)) return tiles
  return [...tiles, growFrom(twoInputs, ['images', 'filters', 'groups'])]
}

function greedyTilings(problem: Problem, halo: Halo): Tiling[] {
  if (!problem.fits(UNIT_TILE)) return []
  return STRATEGIES.flatMap(({ order, growth }) =>
    growBatchTiles(problem, growth).map((tile) => ({
      tile,
      order: batchOrder(problem.nest, order),
      halo,
    })),
  )
}

export const smartshuttle = definePlannerPart({
  name: 'smartshuttle',
  description: 'Grows a tile greedily, filters first, and reuses either outputs or weights.',
  citation: CITATIONS.smartshuttle,
  options: OPTIONS,
  traits: () => ({
    notes: ["SmartShuttle's greedy rule is reconstructed from ROMANet's description of it."],
    batchNote: TILED_IMAGES_NOTE,
  }),
  create: ({ halo }) => ({
    planLayer: (problem) => leastTraffic(problem, greedyTilings(problem, halo)),
  }),
})

export const smartshuttleSearched = definePlannerPart({
  name: 'smartshuttle-searched',
  description: "SmartShuttle's two loop nests under ROMANet's tile search.",
  citation: CITATIONS.smartshuttle,
  options: OPTIONS,
  traits: () => ({ batchNote: TILED_IMAGES_NOTE }),
  create({ halo }) {
    const orders = STRATEGIES.map(({ order }) => order)
    return {
      planLayer: (problem) =>
        leastTraffic(problem, searchTiles(problem, orders, halo), coverStrideGaps(problem.nest)),
    }
  },
})
