import { CITATIONS } from '../citations'
import { addMethod } from '../method'
import * as layouts from './layout'
import { DASC_MAPPINGS } from './mapping'
import { dasc, drmap } from './planner'

addMethod({
  planners: [dasc, drmap],
  layouts: [layouts.dasc, layouts.drmaps, layouts.drmap],
  mappings: DASC_MAPPINGS,
  schemes: [
    {
      name: 'dasc',
      description:
        'Tiles in closed form, stores block-sparse streams, and interleaves bank groups.',
      citation: CITATIONS.dasc,
      planner: 'dasc',
      layout: 'dasc',
      mapping: 'dasc',
    },
    {
      name: 'drmap',
      description:
        "DASC's baseline, reconstructed: a word for each flag, and one bank group at a time.",
      citation: CITATIONS.drmap,
      planner: 'drmap',
      layout: 'drmap',
      mapping: 'drmap',
    },
    {
      name: 'drmaps',
      description: 'The same baseline with its flags packed as bits.',
      citation: CITATIONS.dasc,
      planner: 'drmap',
      layout: 'drmaps',
      mapping: 'drmap',
    },
  ],
})
