import { choice, fields, flag } from '../../base/schema'
import { HALOS } from '../../plan/plan'
import { TILED_IMAGES_NOTE } from '../../plan/planning/batch'
import { CITATIONS } from '../citations'
import { definePlannerPart } from '../planner-part'
import { planForLeastTraffic } from './plan-layer'
import { SEARCH_STEP } from './tile-search'

export const romanet = definePlannerPart({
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
  traits: () => ({ batchNote: TILED_IMAGES_NOTE }),
  create: (options) => ({ planLayer: (problem) => planForLeastTraffic(problem, options) }),
})
