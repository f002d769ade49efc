import { CITATIONS } from '../citations'
import { DEFAULT_PARTS, type Method } from '../method'
import { deepopt } from './planner'

export const DEEPOPT: Method = {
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
}
