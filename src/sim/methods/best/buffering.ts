import { boxVolume } from '../../plan/boxes'
import { countSteps } from '../../plan/counter'
import { OPERANDS, type Plan } from '../../plan/plan'
import { cyclesWith } from '../../plan/timing'
import { walk } from '../../plan/walker'
import { bytesPerCycle, sumWeightedCost, type Task, weighCosts } from './estimate'
import type { Priced } from './layer-search'
import { type Bufferings, Space } from './space'

/** A plan of more steps keeps its estimate, and the leanest buffers. */
const MOST_STEPS = 2048

/** For each operand in turn, takes the buffering under which the timeline is shortest. */
function buffered(task: Task, space: Space, candidate: Priced): { plan: Plan; price: number } {
  const { nest, accelerator } = task
  const { tiling, dataflow, output, traffic } = candidate
  const planWith = (bufferings: Bufferings): Plan => ({
    ...tiling,
    dataflow,
    ...space.allot(tiling.tile, dataflow, bufferings),
  })
  let bufferings = { ...space.leanest(tiling.tile, dataflow), output }
  if (countSteps(nest, tiling.tile) > MOST_STEPS)
    return { plan: planWith(bufferings), price: candidate.price }

  const steps = [...walk(nest, tiling)]
  const weights = weighCosts(task, tiling, traffic)
  const cyclesOf = (tried: Bufferings): number =>
    cyclesWith(
      nest,
      planWith(tried),
      accelerator,
      ({ data, box }) =>
        (boxVolume(box) * weights[data === 'addend' ? 'output' : data]) / bytesPerCycle(task.goal),
      steps,
    )
  let cycles = cyclesOf(bufferings)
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
      const time = space.fits(tiling.tile, dataflow, tried) ? cyclesOf(tried) : Infinity
      if (time < cycles) [bufferings, cycles] = [tried, time]
    }
  }
  return { plan: planWith(bufferings), price: sumWeightedCost(task, candidate, weights, cycles) }
}

/** The best of a shortlist, by the timeline with transfers at a fixed rate. */
export function bestBuffered(task: Task, shortlist: readonly Priced[]): Plan {
  const space = new Space(task)
  return shortlist
    .map((candidate) => buffered(task, space, candidate))
    .reduce((best, other) => (other.price < best.price ? other : best)).plan
}
