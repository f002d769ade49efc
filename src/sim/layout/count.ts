import { sum } from '../base/math'
import { tileGrid } from '../plan/boxes'
import type { Operand } from '../plan/plan'
import type { PlannedLayer } from '../plan/plan-network'
import { passes, type Sweep, sweepsOf, sweptGrid } from '../plan/sweeps'
import type { Placement } from './layout'
import { burstsOver } from './route'

/** Bursts that are read and written. */
export interface RequestCounts {
  readonly reads: number
  readonly writes: number
}

/** A layer's requests without walking its steps: a tile has the same bursts each time it moves. */
export function countRequests(
  placement: Placement,
  layer: number,
  { nest, plan }: PlannedLayer,
): RequestCounts {
  const perPass = (data: Operand, operand: number, sweep: Sweep): number => {
    if (!sweep.channels) return placement.burstsPerPass(layer, data, operand)
    const grid = sweptGrid(tileGrid(nest, plan, data, operand), data, [sweep])
    return burstsOver(
      {
        cut: { tensor: data, grid, order: plan.order },
        locate: (box, into) =>
          placement.locate(layer, { direction: 'read', data, operand, box }, into),
      },
      Infinity,
    )
  }
  const readsOf = (data: Operand, operand: number): number =>
    sum(sweepsOf(nest, plan, data).map((sweep) => sweep.passes * perPass(data, operand, sweep)))
  const inputs = sum(nest.operands.map((_, operand) => readsOf('input', operand)))
  const weights = nest.weighted ? readsOf('weight', 0) : 0
  const spills = passes(nest, plan, 'output') - 1
  const sums = spills > 0 ? spills * placement.burstsPerPass(layer, 'partialSum', 0) : 0
  return {
    reads: inputs + weights + sums,
    writes: placement.burstsPerPass(layer, 'output', 0) + sums,
  }
}
