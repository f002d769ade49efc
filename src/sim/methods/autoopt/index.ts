import { CITATIONS } from '../citations'
import { DEFAULT_PARTS, addMethod } from '../method'
import { autoopt } from './planner'

addMethod({
  planners: [autoopt],
  schemes: [
    {
      ...DEFAULT_PARTS,
      name: 'autoopt',
      description:
        'Searches 24 ways to use row-wise buffers, keeps maps on chip, and fuses pooling and additions.',
      citation: CITATIONS.autoopt,
      planner: 'autoopt',
      layout: 'rows',
    },
  ],
})
