import { sum } from '../base/math'
import { tileGrid } from '../plan/boxes'
import { loadsAddend } from '../plan/nest'
import type { Operand } from '../plan/plan'
import type { PlannedLayer } from '../plan/planning/plan-network'
import { passes, type Sweep, listSweeps, sweptGrid } from '../plan/sweeps'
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
    sum(listSweeps(nest, plan, data).map((sweep) => sweep.passes * perPass(data, operand, sweep)))
  const { onChip } = nest
  const inputs = sum(
    nest.operands.map((_, operand) => (onChip.operands[operand] ? 0 : readsOf('input', operand))),
  )
  const addends = loadsAddend(nest) ? placement.burstsPerPass(layer, 'addend', 0) : 0
  const outputs = onChip.output === 'kept' ? 0 : placement.burstsPerPass(layer, 'output', 0)
  const weights = nest.weighted && !onChip.weight ? readsOf('weight', 0) : 0
  const spills = passes(nest, plan, 'output') - 1
  const sums = spills > 0 ? spills * placement.burstsPerPass(layer, 'partialSum', 0) : 0
  return {
    reads: inputs + weights + addends + sums,
    writes: outputs + sums,
  }
}
