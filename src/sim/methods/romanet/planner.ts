import { CITATIONS } from '../citations'
import { ceilDiv } from '../../base/math'
import { definePart } from '../../base/part'
import { choice, fields, flag } from '../../base/schema'
import { type Tensor, TENSORS } from '../../workload/tensor'
import type { SpatialAxis } from '../../plan/axis'
import type { Nest } from '../../plan/nest'
import { HALOS } from '../../plan/plan'
import { noteTiledImages } from '../../plan/planning/batch'
import { buildLoopOrder } from '../../plan/planning/orders'
import type { Planner } from '../../plan/planning/problem'
import { leastTraffic } from '../../plan/planning/selection'
import { coverStrideGaps, SEARCH_STEP, searchTiles } from '../../plan/planning/tile-search'

/** The six reuse priorities of the paper's Table I, as loop nests. */
export const ROMANET_ORDERS = (
  [
    ['input', 'weight', 'output'],
    ['input', 'output', 'weight'],
    ['weight', 'input', 'output'],
    ['weight', 'output', 'input'],
    ['output', 'input', 'weight'],
    ['output', 'weight', 'input'],
  ] as const
).map(buildLoopOrder)

/** The MACs that use each element (Eq. 4-6). */
export function reuseFactors({ extents, rows, columns, taps }: Nest): Record<Tensor, number> {
  const overlap = ({ window }: SpatialAxis): number => ceilDiv(window.kernel, window.stride)
  return {
    input: overlap(rows) * overlap(columns) * extents.filters,
    weight: extents.images * extents.rows * extents.columns,
    output: taps * extents.channels,
  }
}

/** Algorithm 2: the tensors from most to least reused. */
export function reusePriority(nest: Nest): Tensor[] {
  const factors = reuseFactors(nest)
  return TENSORS.toSorted((a, b) => factors[b] - factors[a])
}

export const romanet = definePart({
  name: 'romanet',
  description: 'Searches tile sizes under six loop nests, and keeps the halo of input tiles.',
  citation: CITATIONS.romanet,
  options: fields({
    halo: choice(HALOS)
      .default('slide')
      .describe('slide keeps the overlap of neighbouring tiles on chip.'),
    nests: choice(['all', 'ranked'])
      .default('all')
      .describe("ranked tries only the layer's own ranking."),
    step: SEARCH_STEP.default(1).describe('Of the tile search, in elements.'),
    skipGaps: flag()
      .optional()
      .describe('Lets small tiles win by leaving out the inputs that a stride skips.'),
  }),
  create({ halo, nests, step, skipGaps }): Planner {
    return noteTiledImages((problem) => {
      const orders =
        nests === 'all' ? ROMANET_ORDERS : [buildLoopOrder(reusePriority(problem.nest))]
      const counted = skipGaps ? problem.nest : coverStrideGaps(problem.nest)
      return leastTraffic(problem, searchTiles(problem, orders, halo, step), counted)
    })
  },
})
