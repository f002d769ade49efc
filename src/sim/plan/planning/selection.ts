import type { Dataflow } from '../../chip/accelerator'
import { fillCycles } from '../../chip/array'
import { chipEnergyPj, countCompute } from '../compute'
import { bitsMoved, countSteps, countTraffic, type Traffic } from '../counter'
import type { Plan, Tiling } from '../plan'
import type { Problem } from './problem'

interface Rated {
  readonly tiling: Tiling
  readonly dataflow: Dataflow
  readonly cycles: number
  readonly steps: number
}

/**
 * The plan that moves the fewest bits, among tilings that fit. Ties go to the fewest array cycles,
 * then to the fewest steps, then to the earlier candidate. A method that counts traffic differently
 * gives the nest that it counts.
 */
export function leastTraffic(
  problem: Problem,
  candidates: Iterable<Tiling>,
  counted = problem.nest,
): Plan | null {
  let best: Rated | undefined
  let fewestBits = Infinity
  let ratedTile: Tiling['tile'] | undefined
  for (const tiling of candidates) {
    const traffic = countTraffic(counted, tiling)
    const bits = bitsMoved(traffic, problem.nest.bits)
    // Another order of the same tile, at the same traffic, rates the same.
    if (bits > fewestBits || (bits === fewestBits && tiling.tile === ratedTile)) continue
    const rated = rate(problem, tiling, traffic)
    ratedTile = tiling.tile
    if (
      !best ||
      bits < fewestBits ||
      (rated.cycles - best.cycles || rated.steps - best.steps) < 0
    ) {
      best = rated
      fewestBits = bits
    }
  }
  if (!best) return null
  const { tiling, dataflow } = best
  return { ...tiling, dataflow, buffers: problem.buffersFor(tiling.tile, dataflow) }
}

/** Of the dataflows that the tile fits under, takes the lower on-chip energy times cycles. */
function rate(problem: Problem, tiling: Tiling, traffic: Traffic): Rated {
  const { nest, accelerator } = problem
  const steps = countSteps(nest, tiling.tile)
  // With single buffers a transfer stops the array before every step.
  const starts = problem.buffering === 'single' ? steps : 1
  const filling = nest.weighted ? starts * fillCycles(accelerator.array) : 0
  return accelerator.array.dataflows
    .filter((dataflow) => problem.fitsWith(tiling.tile, dataflow))
    .map((dataflow) => {
      const compute = countCompute(nest, tiling.tile, dataflow, accelerator)
      const { sram, mac } = chipEnergyPj(nest, traffic, compute, accelerator)
      const cycles = compute.cycles + filling
      return { tiling, dataflow, cycles, steps, cost: (sram + mac) * cycles }
    })
    .reduce((best, option) => (option.cost < best.cost ? option : best))
}
