// A planner. Try it: bankwise plugin add planner.mjs; bankwise compare alexnet --schemes strips,romanet
import { definePlanner, leastTraffic, UNIT_TILE, wholeNumber } from 'bankwise'

const ORDERS = [
  ['images', 'groups', 'rows', 'columns', 'filters', 'channels'],
  ['images', 'groups', 'filters', 'rows', 'columns', 'channels'],
]

export default definePlanner({
  name: 'strips',
  description: 'Cuts each layer into strips of whole rows, with as many filters as fit.',
  options: { rows: wholeNumber(1, 4096).default(4) },
  create:
    ({ rows }) =>
    (problem) => {
      const { extents } = problem.nest
      const strip = {
        ...UNIT_TILE,
        rows: Math.min(rows, extents.rows),
        columns: extents.columns,
        channels: extents.channels,
      }
      const tile = problem.grow(strip, 'filters')
      if (!tile) return problem.decline('a strip with all its channels does not fit')
      // This picks the order and the dataflow, and gives each tensor its room.
      return leastTraffic(
        problem,
        ORDERS.map((order) => ({ tile, order, halo: 'slide' })),
      )
    },
})
