import { grouped } from '../base/math'
import { type Accelerator, bufferBytes } from '../chip/accelerator'
import { TENSORS } from '../workload/tensor'
import type { Nest } from './nest'
import { LOOPS, type Plan, TILES_HELD } from './plan'
import { finishesInArray, tileBytes } from './room'

/** Why a plan cannot run: empty if it covers every MAC exactly once and fits its buffers. */
export function validatePlan(nest: Nest, plan: Plan, accelerator: Accelerator): string[] {
  const coverage = coverageFaults(nest, plan)
  if (coverage.length > 0) return coverage
  const dataflow = accelerator.array.dataflows.includes(plan.dataflow)
    ? []
    : [`The array cannot run ${plan.dataflow}.`]
  return [...dataflow, ...streamFaults(nest, plan), ...roomFaults(nest, plan, accelerator)]
}

function streamFaults(nest: Nest, { buffers, tile, dataflow }: Plan): string[] {
  return TENSORS.filter((tensor) => buffers[tensor].buffering === 'stream')
    .filter((tensor) => tensor !== 'output' || !finishesInArray(nest, tile, dataflow))
    .map((tensor) => `The ${tensor} cannot stream: only sums that are finished in the array can.`)
}

/**
 * Whole tiles and a remainder partition a loop. If the order then holds each loop once, the steps
 * are the product of those partitions, and every MAC lies in exactly one.
 */
function coverageFaults(nest: Nest, { tile, order }: Plan): string[] {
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
  return faults
}

function roomFaults(nest: Nest, plan: Plan, accelerator: Accelerator): string[] {
  const bytes = tileBytes(nest, plan.tile, plan.dataflow, accelerator.bits)
  return TENSORS.flatMap((tensor) => {
    const { buffering, roomBytes } = plan.buffers[tensor]
    const needed = bytes[tensor] * TILES_HELD[buffering]
    const available = bufferBytes(accelerator, tensor)
    if (roomBytes > available) {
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
