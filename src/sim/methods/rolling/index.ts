import { CITATIONS } from '../citations'
import { DEFAULT_PARTS, addMethod } from '../method'
import { rows } from './layout'
import { rolling } from './planner'

addMethod({
  planners: [rolling],
  layouts: [rows],
  schemes: [
    {
      ...DEFAULT_PARTS,
      name: 'rolling',
      description:
        'Splits the banks anew for each layer, and refills them as rings while the array computes.',
      citation: CITATIONS.rolling,
      planner: 'rolling',
      layout: 'rows',
      layoutOptions: { padded: true },
    },
  ],
})
