import { grouped, sum } from '../base/math'
import { type Accelerator, bufferBytes } from '../chip/accelerator'
import { TENSORS } from '../workload/tensor'
import { isResident, type Nest, slidingAxis } from './nest'
import { largestBlock, LOOPS, type Operand, OPERANDS, type Plan } from './plan'
import { finishesInArray, roomNeeded } from './room'
import { UNIT_NAMES, countSplitUnits, unitsTaken } from './split'
import { keptChannels } from './sweeps'

/** Why a plan cannot run: empty if it covers every MAC exactly once and fits its buffers. */
export function validatePlan(nest: Nest, plan: Plan, accelerator: Accelerator): string[] {
  if (plan.fusedInto !== undefined) return []
  const coverage = coverageFaults(nest, plan)
  if (coverage.length > 0) return coverage
  const dataflow = accelerator.array.dataflows.includes(plan.dataflow)
    ? []
    : [`The array cannot run ${plan.dataflow}.`]
  const kept = OPERANDS.flatMap((operand) => keptFaults(nest, plan, operand, accelerator))
  if (kept.length > 0) return [...dataflow, ...kept]
  return [
    ...dataflow,
    ...bufferingFaults(nest, plan),
    ...roomFaults(nest, plan, accelerator),
    ...splitFaults(nest, plan, accelerator),
  ]
}

function bufferingFaults(nest: Nest, { buffers, tile, dataflow, kept }: Plan): string[] {
  const finishes = finishesInArray(nest, tile, dataflow)
  const output = buffers.output.buffering
  const faults: [boolean, string][] = [
    [
      output === 'stream' && !finishes,
      'The output cannot stream: only sums that are finished in the array can.',
    ],
    [
      nest.fused === 'pool' && !finishes,
      'A pooling cannot be fused: only sums that are finished in the array can be pooled there.',
    ],
    [output === 'ring', 'The output cannot be a ring.'],
    ...OPERANDS.map((operand): [boolean, string] => [
      buffers[operand].buffering === 'ring' && kept?.[operand] !== undefined,
      `The ${operand} is a ring, which keeps just its last tile.`,
    ]),
    ...TENSORS.map((tensor): [boolean, string] => [
      buffers[tensor].buffering === 'resident' && !isResident(nest, tensor),
      `The ${tensor} is to be resident, but no plan keeps it on chip.`,
    ]),
  ]
  return faults.flatMap(([found, fault]) => (found ? fault : []))
}

function splitFaults(nest: Nest, plan: Plan, accelerator: Accelerator): string[] {
  const { split, buffers } = plan
  if (!split) {
    return nest.onChip.held.length > 0 || buffers.output.buffering === 'resident'
      ? ['With feature maps on chip, the plan needs a split of the whole SRAM.']
      : []
  }
  const { count, bytes } = countSplitUnits(accelerator, split.unit)
  const taken = sum(Object.values(unitsTaken(nest, plan, bytes)))
  return taken > count
    ? [
        `The rooms and the maps on chip take ${grouped(taken)} ${UNIT_NAMES[split.unit]} of ${grouped(bytes)} bytes, and there are ${grouped(count)}.`,
      ]
    : []
}

/** A step can do with a window only if it is done with each channel before it needs the next. */
function keptFaults(nest: Nest, plan: Plan, operand: Operand, { array }: Accelerator): string[] {
  const { tile, dataflow, buffers } = plan
  const { across } = plan.kept?.[operand] ?? {}
  const kept = keptChannels(nest, plan, operand)
  const all = nest.extents.channels
  if (across !== undefined && !LOOPS.includes(across)) return [`There is no loop over ${across}.`]
  if (!Number.isInteger(kept) || kept < 0 || kept > all)
    return [`The ${kept} channels kept of the ${operand} are not a whole number from 0 to ${all}.`]
  if (kept === all) return []
  const oneFold =
    tile.images * largestBlock(tile).rows * tile.columns <= array.rows &&
    tile.filters <= array.columns
  const conditions: [boolean, string][] = [
    [buffers[operand].buffering === 'stream', 'it streams'],
    [tile.channels === all, 'each tile has all the channels'],
    [operand === 'weight' || !slidingAxis(nest, plan), 'it keeps no halo'],
    [dataflow === 'weight-stationary' || oneFold, "the array holds all of a step's sums"],
  ]
  return conditions.flatMap(([holds, condition]) =>
    holds ? [] : `The ${operand} can pass through a window only if ${condition}.`,
  )
}

/**
 * Whole tiles and a remainder partition a loop. If the order then holds each loop once, the steps
 * are the product of those partitions, and every MAC lies in exactly one.
 */
export function coverageFaults(nest: Nest, { tile, order }: Omit<Plan, 'buffers'>): string[] {
  const faults = order
    .filter((loop) => !LOOPS.includes(loop))
    .map((loop) => `There is no loop over ${loop}.`)
  for (const loop of LOOPS) {
    const times = order.filter((entry) => entry === loop).length
    if (times !== 1) faults.push(`The order has the loop over ${loop} ${times} times, not once.`)
    const extent = nest.extents[loop]
    if (!Number.isInteger(tile[loop]) || tile[loop] < 1 || tile[loop] > extent) {
      faults.push(`A tile of ${tile[loop]} ${loop} is not a whole number from 1 to ${extent}.`)
    }
  }
  const { firstRows = 1 } = tile
  if (!Number.isInteger(firstRows) || firstRows < 1 || firstRows > nest.extents.rows) {
    faults.push(
      `A first tile of ${firstRows} rows is not a whole number from 1 to ${nest.extents.rows}.`,
    )
  }
  return faults
}

function roomFaults(nest: Nest, plan: Plan, accelerator: Accelerator): string[] {
  return TENSORS.flatMap((tensor) => {
    const { buffering, roomBytes } = plan.buffers[tensor]
    const needed = roomNeeded(nest, plan, tensor, buffering, accelerator)
    const available = bufferBytes(accelerator, tensor)
    if (!plan.split && roomBytes > available) {
      return [
        `The ${tensor} room of ${grouped(roomBytes)} bytes exceeds its buffer of ${grouped(available)}.`,
      ]
    }
    if (needed > roomBytes) {
      return [`The ${tensor} tiles need ${grouped(needed)} bytes, and have ${grouped(roomBytes)}.`]
    }
    return []
  })
}
