import type { Accelerator, Dataflow } from '../../chip/accelerator'
import { fillCycles } from '../../chip/array'
import type { Tensor } from '../../workload/tensor'
import { chipEnergyPj, type ComputeCost } from '../../plan/compute'
import { countSteps, elementsMoved, type Traffic } from '../../plan/counter'
import {
  loadsAddend,
  type Nest,
  countBlockOutputs,
  slidingAxis,
  countTrips,
  sumWindows,
} from '../../plan/nest'
import type { BufferUse, Tile, Tiling } from '../../plan/plan'
import { changingLoops } from '../../plan/sweeps'
import type { Goal } from './goal'

/** One operation to plan. Its nest says which tensors are already on chip. */
export interface Task {
  readonly nest: Nest
  readonly accelerator: Accelerator
  /** The average bits of an element in DRAM, which are fewer if the layout compresses zeros. */
  readonly storedBits: Accelerator['bits']
  readonly goal: Goal
  /** Whether the scheme requires double buffering for every tensor. */
  readonly doubled: boolean
}

/** One way to run an operation, with the traffic and the compute that it causes. */
export interface Candidate {
  readonly tiling: Tiling
  readonly dataflow: Dataflow
  /** The buffering of the output. */
  readonly output: BufferUse['buffering']
  readonly traffic: Traffic
  readonly compute: ComputeCost
}

/**
 * The bytes that cross the DRAM bus for one element of each tensor, with unused parts of bursts.
 */
export interface BusBytes extends Record<Tensor | 'partialSum', number> {
  /**
   * The extra bytes that the input's producer writes, as each tile stores its own copy of its halo.
   */
  readonly haloBytes: number
}

/**
 * The ratio of bytes moved to bytes wanted for a tile of a feature map.
 *
 * A map is laid out in the tiles of its first reader, which are not known here. So assume an
 * untiled map, with channels first or last, whichever gives the tile longer contiguous runs. Each
 * run wastes half a burst.
 */
function estimateBurstOverhead(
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

export function estimateBusBytes(
  { nest, storedBits: bits, goal }: Task,
  tiling: Tiling,
  { inputReads }: Traffic,
): BusBytes {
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
    input:
      (bits.input / 8) * estimateBurstOverhead(nest, tile, 'channels', bits.input / 8, burstBytes),
    weight:
      bits.weight / 8 + burstBytes / (2 * tile.groups * tile.filters * tile.channels * nest.taps),
    output:
      (bits.output / 8) * estimateBurstOverhead(nest, tile, 'filters', bits.output / 8, burstBytes),
    partialSum: bits.partialSum / 8 + burstBytes / (2 * countBlockOutputs(tile)),
    haloBytes:
      inputReads > 0 && !nest.onChip.operands[0]
        ? input * (copies('rows') * copies('columns') - 1)
        : 0,
  }
}

/** The sustained bandwidth of the DRAM. */
export function computeBytesPerCycle({ costs }: Goal): number {
  return costs.peakBytesPerCycle * costs.efficiency
}

/** The DRAM bytes that pass through each tensor's buffer, and how many of them all are writes. */
function sumTensorBytes(
  { nest }: Task,
  { traffic }: Candidate,
  busBytes: BusBytes,
): Record<Tensor | 'written', number> {
  const addends = loadsAddend(nest) ? countBlockOutputs(nest.extents) : 0
  const spilled = traffic.partialSumSpills * busBytes.partialSum
  return {
    input: (traffic.inputReads - addends) * busBytes.input,
    weight: traffic.weightReads * busBytes.weight,
    output: (traffic.outputWrites + addends) * busBytes.output + 2 * spilled,
    written: traffic.outputWrites * busBytes.output + spilled,
  }
}

/**
 * Estimates the latency of an operation in closed form, assuming steps of equal size.
 *
 * A step takes the longer of its compute and its transfers. The loops are nested, so whenever a
 * tensor moves, so does every tensor that moves more often. That leaves at most four kinds of step:
 * those in which three, two, one or no tensors move.
 */
export function estimateCycles(task: Task, candidate: Candidate, busBytes: BusBytes): number {
  const { nest, accelerator, doubled } = task
  const { tiling, output, compute, traffic } = candidate
  const bytes = sumTensorBytes(task, candidate, busBytes)
  const [input, weight, results] = (['input', 'weight', 'output'] as const).map((tensor) => {
    let times = 1
    for (let depth = changingLoops(nest, tiling, tensor) - 1; depth >= 0; depth--)
      times *= countTrips(nest, tiling.tile, tiling.order[depth]!)
    return { times, cyclesEach: bytes[tensor] / computeBytesPerCycle(task.goal) / times }
  }) as [Transfers, Transfers, Transfers]
  const fill = nest.weighted ? fillCycles(accelerator.array) : 0
  // Whether the array stalls while outputs move.
  const stops = output === 'single' || (output === 'resident' && traffic.partialSumSpills > 0)
  const steps = countSteps(nest, tiling.tile)
  const overlapped = (stops ? [input, weight] : [input, weight, results]).sort(
    (a, b) => a.times - b.times,
  )
  let cycles = fill
  let counted = 0
  let moving = overlapped.reduce((total, { cyclesEach }) => total + cyclesEach, 0)
  for (const { times, cyclesEach } of [...overlapped, { times: steps, cyclesEach: 0 }]) {
    cycles += (times - counted) * Math.max(compute.cycles / steps, moving)
    counted = times
    moving -= cyclesEach
  }
  if (stops) cycles += results.times * (results.cyclesEach + fill) - fill
  else if (output !== 'stream') cycles += results.cyclesEach
  return doubled ? cycles + input.cyclesEach + weight.cyclesEach : cycles
}

/** How often a tensor's tile moves, and how long one transfer takes. */
interface Transfers {
  readonly times: number
  readonly cyclesEach: number
}

/**
 * The cost that the search minimises: a weighted sum of energy, cycles and traffic, for a candidate
 * that takes `cycles`. The objective sets the weights.
 */
export function sumWeightedCost(
  task: Task,
  candidate: Candidate,
  busBytes: BusBytes,
  cycles: number,
): number {
  const { nest, accelerator, goal } = task
  const { costs, costWeights } = goal
  const bytes = sumTensorBytes(task, candidate, busBytes)
  const { sram, mac } = chipEnergyPj(
    nest,
    candidate.traffic,
    candidate.compute,
    accelerator,
    candidate.output === 'stream',
  )
  const read = bytes.input + bytes.weight + bytes.output - bytes.written
  const dram =
    read * costs.readPjPerByte + (bytes.written + busBytes.haloBytes) * costs.writePjPerByte
  // Assume that the producer hides half of the time to write the halos behind its compute.
  const time = cycles + busBytes.haloBytes / computeBytesPerCycle(goal) / 2
  const energyPj = sram + mac + dram + time * costs.standbyPjPerCycle
  return (
    costWeights.perPj * energyPj +
    costWeights.perCycle * time +
    costWeights.perElement * countStoredElements(task, candidate.traffic)
  )
}

/** The elements moved, less the zeros that a sparse layout leaves out. */
function countStoredElements({ storedBits, nest: { bits } }: Task, traffic: Traffic): number {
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

/**
 * A lower bound on `sumWeightedCost` for any candidate with this traffic and at least this much
 * compute.
 */
export function computeCostBound(
  task: Task,
  traffic: Traffic,
  compute: { cycles: number; energyPj: number },
): number {
  const { costs, costWeights } = task.goal
  const { input, weight, output, partialSum } = task.storedBits
  const spilled = (traffic.partialSumSpills * partialSum) / 8
  const read =
    (traffic.inputReads * Math.min(input, output) + traffic.weightReads * weight) / 8 + spilled
  const written = (traffic.outputWrites * output) / 8 + spilled
  const cycles = Math.max(compute.cycles, (read + written) / computeBytesPerCycle(task.goal))
  const energyPj =
    compute.energyPj +
    read * costs.readPjPerByte +
    written * costs.writePjPerByte +
    cycles * costs.standbyPjPerCycle
  return (
    costWeights.perPj * energyPj +
    costWeights.perCycle * cycles +
    costWeights.perElement * countStoredElements(task, traffic)
  )
}
