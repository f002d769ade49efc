import { CITATIONS } from '../citations'
import { DEFAULT_PARTS, addMethod } from '../method'
import { deepopt } from './planner'

addMethod({
  planners: [deepopt],
  schemes: [
    {
      ...DEFAULT_PARTS,
      name: 'deepopt',
      description: 'Takes the best of five loop orders for each layer, and streams its operands.',
      citation: CITATIONS.deepopt,
      planner: 'deepopt',
    },
  ],
})
