import type { Accelerator, Dataflow } from '../../chip/accelerator'
import { fillCycles } from '../../chip/array'
import type { Tensor } from '../../workload/tensor'
import { chipEnergyPj, type ComputeCost } from '../../plan/compute'
import { countSteps, elementsMoved, type Traffic } from '../../plan/counter'
import {
  loadsAddend,
  type Nest,
  outputsIn,
  slidingAxis,
  countTrips,
  sumWindows,
} from '../../plan/nest'
import type { BufferUse, Tile, Tiling } from '../../plan/plan'
import { changingLoops } from '../../plan/sweeps'
import type { Goal } from './goal'

/** One operation to plan, with what is on chip. */
export interface Task {
  readonly nest: Nest
  readonly accelerator: Accelerator
  /** What an element takes in the DRAM on average. */
  readonly storedBits: Accelerator['bits']
  readonly goal: Goal
  /** Whether every buffer must be double. */
  readonly doubled: boolean
}

export interface Candidate {
  readonly tiling: Tiling
  readonly dataflow: Dataflow
  readonly output: BufferUse['buffering']
  readonly traffic: Traffic
  readonly compute: ComputeCost
}

/** The bytes that an element of each tensor costs on the bus, and what the writer of the input pays for its halos. */
export interface Weights extends Record<Tensor | 'partialSum', number> {
  readonly haloBytes: number
}

/**
 * A map lies as its first reader cuts it, which is not known here. A tile is taken to waste half a
 * burst for each of the runs that it has in a whole map, whether channels come first or last.
 */
function waste(
  { extents }: Nest,
  tile: Tile,
  loop: 'channels' | 'filters',
  elementBytes: number,
  burstBytes: number,
): number {
  const depth = tile[loop] * (tile[loop] === extents[loop] ? tile.groups : 1)
  const isDeep = depth === extents[loop] * extents.groups
  const plane = tile.columns * (tile.columns === extents.columns ? tile.rows : 1)
  const run =
    isDeep || plane === extents.rows * extents.columns ? depth * plane : Math.max(depth, plane)
  return 1 + burstBytes / (2 * run * elementBytes)
}

export function weighCosts(
  { nest, storedBits: bits, goal }: Task,
  tiling: Tiling,
  { inputReads }: Traffic,
): Weights {
  const { tile } = tiling
  const { burstBytes } = goal.costs
  const sliding = slidingAxis(nest, tiling)
  const copies = (axis: 'rows' | 'columns'): number => {
    const { sum, union } = sumWindows(nest, tile, axis)
    return axis === sliding || union === 0 ? 1 : sum / union
  }
  const { images, groups, channels } = nest.extents
  const input =
    (images * groups * channels * nest.rows.inputs * nest.columns.inputs * bits.input) / 8
  return {
    input: (bits.input / 8) * waste(nest, tile, 'channels', bits.input / 8, burstBytes),
    weight:
      bits.weight / 8 + burstBytes / (2 * tile.groups * tile.filters * tile.channels * nest.taps),
    output: (bits.output / 8) * waste(nest, tile, 'filters', bits.output / 8, burstBytes),
    partialSum: bits.partialSum / 8 + burstBytes / (2 * outputsIn(tile)),
    haloBytes:
      inputReads > 0 && !nest.onChip.operands[0]
        ? input * (copies('rows') * copies('columns') - 1)
        : 0,
  }
}

export function bytesPerCycle({ costs }: Goal): number {
  return costs.peakBytesPerCycle * costs.efficiency
}

/** The bytes through each tensor's room, and those of them that are written. */
function bytesOf(
  { nest }: Task,
  { traffic }: Candidate,
  weights: Weights,
): Record<Tensor | 'written', number> {
  const addends = loadsAddend(nest) ? outputsIn(nest.extents) : 0
  const spilled = traffic.partialSumSpills * weights.partialSum
  return {
    input: (traffic.inputReads - addends) * weights.input,
    weight: traffic.weightReads * weights.weight,
    output: (traffic.outputWrites + addends) * weights.output + 2 * spilled,
    written: traffic.outputWrites * weights.output + spilled,
  }
}

/**
 * The timeline in closed form, for steps of equal size. The steps in which a tensor moves are among
 * those of any tensor that moves more often, so there are at most four kinds of step.
 */
export function estimateCycles(task: Task, candidate: Candidate, weights: Weights): number {
  const { nest, accelerator, doubled } = task
  const { tiling, output, compute, traffic } = candidate
  const bytes = bytesOf(task, candidate, weights)
  const [input, weight, results] = (['input', 'weight', 'output'] as const).map((tensor) => {
    let times = 1
    for (let depth = changingLoops(nest, tiling, tensor) - 1; depth >= 0; depth--)
      times *= countTrips(nest, tiling.tile, tiling.order[depth]!)
    return { times, each: bytes[tensor] / bytesPerCycle(task.goal) / times }
  }) as [Moves, Moves, Moves]
  const fill = nest.weighted ? fillCycles(accelerator.array) : 0
  const stops = output === 'single' || (output === 'resident' && traffic.partialSumSpills > 0)
  const steps = countSteps(nest, tiling.tile)
  const overlapped = (stops ? [input, weight] : [input, weight, results]).sort(
    (a, b) => a.times - b.times,
  )
  let cycles = fill
  let counted = 0
  let moving = overlapped.reduce((total, { each }) => total + each, 0)
  for (const { times, each } of [...overlapped, { times: steps, each: 0 }]) {
    cycles += (times - counted) * Math.max(compute.cycles / steps, moving)
    counted = times
    moving -= each
  }
  if (stops) cycles += results.times * (results.each + fill) - fill
  else if (output !== 'stream') cycles += results.each
  return doubled ? cycles + input.each + weight.each : cycles
}

interface Moves {
  readonly times: number
  readonly each: number
}

/** What a candidate costs the objective if it takes so many cycles. */
export function sumWeightedCost(
  task: Task,
  candidate: Candidate,
  weights: Weights,
  cycles: number,
): number {
  const { nest, accelerator, goal } = task
  const { costs, prices } = goal
  const bytes = bytesOf(task, candidate, weights)
  const { sram, mac } = chipEnergyPj(
    nest,
    candidate.traffic,
    candidate.compute,
    accelerator,
    candidate.output === 'stream',
  )
  const read = bytes.input + bytes.weight + bytes.output - bytes.written
  const dram =
    read * costs.readPjPerByte + (bytes.written + weights.haloBytes) * costs.writePjPerByte
  // The writer of the halos may well hide half of their time.
  const time = cycles + weights.haloBytes / bytesPerCycle(goal) / 2
  const energyPj = sram + mac + dram + time * costs.standbyPjPerCycle
  return (
    prices.perPj * energyPj +
    prices.perCycle * time +
    prices.perElement * storedElements(task, candidate.traffic)
  )
}

/** Less the zeros that a layout leaves out. */
function storedElements({ storedBits, nest: { bits } }: Task, traffic: Traffic): number {
  if (storedBits === bits) return elementsMoved(traffic)
  const share = (tensor: Tensor): number => storedBits[tensor] / bits[tensor]
  const { inputReads, weightReads, outputWrites, partialSumSpills } = traffic
  return (
    inputReads * share('input') +
    weightReads * share('weight') +
    outputWrites * share('output') +
    2 * partialSumSpills
  )
}

/** No candidate with this traffic and at least this much compute is estimated to cost less. */
export function leastPrice(
  task: Task,
  traffic: Traffic,
  compute: { cycles: number; energyPj: number },
): number {
  const { costs, prices } = task.goal
  const { input, weight, output, partialSum } = task.storedBits
  const spilled = (traffic.partialSumSpills * partialSum) / 8
  const read =
    (traffic.inputReads * Math.min(input, output) + traffic.weightReads * weight) / 8 + spilled
  const written = (traffic.outputWrites * output) / 8 + spilled
  const cycles = Math.max(compute.cycles, (read + written) / bytesPerCycle(task.goal))
  const energyPj =
    compute.energyPj +
    read * costs.readPjPerByte +
    written * costs.writePjPerByte +
    cycles * costs.standbyPjPerCycle
  return (
    prices.perPj * energyPj +
    prices.perCycle * cycles +
    prices.perElement * storedElements(task, traffic)
  )
}
