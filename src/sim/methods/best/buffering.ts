import { boxVolume } from '../../plan/boxes'
import { countSteps } from '../../plan/counter'
import { OPERANDS, type Plan } from '../../plan/plan'
import { cyclesWith } from '../../plan/timing'
import { walk } from '../../plan/walker'
import { computeBytesPerCycle, sumWeightedCost, type Task, estimateBusBytes } from './estimate'
import type { CostedCandidate } from './layer-search'
import { type Bufferings, SramSpace } from './space'

/** Above this many steps, a plan keeps its estimated cost and its smallest buffers. */
const MOST_STEPS = 2048

/**
 * Tries a ring and a double buffer for the input and then for the weights, and keeps whichever
 * gives the shortest timeline.
 */
function chooseBuffering(
  task: Task,
  space: SramSpace,
  candidate: CostedCandidate,
): { plan: Plan; cost: number } {
  const { nest, accelerator } = task
  const { tiling, dataflow, output, traffic } = candidate
  const buildPlan = (bufferings: Bufferings): Plan => ({
    ...tiling,
    dataflow,
    ...space.allocate(tiling.tile, dataflow, bufferings),
  })
  let bufferings = { ...space.chooseSmallestBufferings(tiling.tile, dataflow), output }
  if (countSteps(nest, tiling.tile) > MOST_STEPS)
    return { plan: buildPlan(bufferings), cost: candidate.cost }

  const steps = [...walk(nest, tiling)]
  const busBytes = estimateBusBytes(task, tiling, traffic)
  const countCycles = (tried: Bufferings): number =>
    cyclesWith(
      nest,
      buildPlan(tried),
      accelerator,
      ({ data, box }) =>
        (boxVolume(box) * busBytes[data === 'addend' ? 'output' : data]) /
        computeBytesPerCycle(task.goal),
      steps,
    )
  let cycles = countCycles(bufferings)
  const reads = { input: traffic.inputReads, weight: traffic.weightReads }
  for (const operand of OPERANDS) {
    if (
      bufferings[operand] !== 'stream' ||
      reads[operand] === 0 ||
      steps.length === 1 ||
      !nest.weighted
    )
      continue
    for (const buffering of ['ring', 'double'] as const) {
      const tried = { ...bufferings, [operand]: buffering }
      const time = space.fits(tiling.tile, dataflow, tried) ? countCycles(tried) : Infinity
      if (time < cycles) [bufferings, cycles] = [tried, time]
    }
  }
  return { plan: buildPlan(bufferings), cost: sumWeightedCost(task, candidate, busBytes, cycles) }
}

/**
 * Chooses the buffers of each shortlisted candidate, and returns the cheapest plan. Latency comes
 * from the step-by-step timeline, with transfers at a fixed bandwidth.
 */
export function chooseBestPlan(task: Task, shortlist: readonly CostedCandidate[]): Plan {
  const space = new SramSpace(task)
  return shortlist
    .map((candidate) => chooseBuffering(task, space, candidate))
    .reduce((best, other) => (other.cost < best.cost ? other : best)).plan
}
