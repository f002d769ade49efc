import type { Accelerator, Dataflow } from '../chip/accelerator'
import { arrayWork, type ArrayWork } from '../chip/array'
import { macPj, sramPjPerBit } from '../chip/energy'
import { bitsMoved, type Traffic } from './counter'
import { macsIn, type Nest, outputsIn, tripsOf } from './nest'
import { LOOPS, type PerLoop } from './plan'

export interface ComputeCost {
  /** On a full pipeline: the time to fill the array depends on the timeline. */
  readonly cycles: number
  /** What the array reads from and writes to the SRAM, before any transfer. */
  readonly sramBits: number
}

/** The work of one step over a block of these sizes, one group after another. */
export function stepWork(
  nest: Nest,
  block: PerLoop,
  dataflow: Dataflow,
  { array }: Accelerator,
): ArrayWork {
  if (!nest.weighted) {
    const outputs = outputsIn(block)
    const inputReads = outputs * nest.taps * nest.operands
    return { cycles: 0, inputReads, weightReads: 0, sumAccesses: outputs }
  }
  const work = arrayWork(array, dataflow, {
    pixels: block.images * block.rows * block.columns,
    filters: block.filters,
    terms: block.channels * nest.taps,
  })
  return {
    cycles: work.cycles * block.groups,
    inputReads: work.inputReads * block.groups,
    weightReads: work.weightReads * block.groups,
    sumAccesses: work.sumAccesses * block.groups,
  }
}

/** The sum of `stepWork` over all steps, in closed form. */
export function countCompute(
  nest: Nest,
  tile: PerLoop,
  dataflow: Dataflow,
  accelerator: Accelerator,
): ComputeCost {
  const { bits } = accelerator
  let cycles = 0
  let sramBits = 0
  for (const { block, steps } of blocksOf(nest, tile)) {
    const work = stepWork(nest, block, dataflow, accelerator)
    cycles += steps * work.cycles
    sramBits += steps * work.inputReads * bits.input
    sramBits += steps * work.weightReads * bits.weight
    sramBits += steps * work.sumAccesses * bits.partialSum
  }
  // A sum begun in an earlier step is read once more, and its last write is at the output's width.
  const outputs = outputsIn(nest.extents)
  sramBits += (tripsOf(nest, tile, 'channels') - 1) * outputs * bits.partialSum
  sramBits += outputs * (bits.output - bits.partialSum)
  return { cycles, sramBits }
}

/** The distinct sizes of a step, full or remainder along each loop, and how many steps have each. */
function blocksOf(nest: Nest, tile: PerLoop): { block: PerLoop; steps: number }[] {
  let blocks = [{ block: tile, steps: 1 }]
  for (const loop of LOOPS) {
    const full = Math.floor(nest.extents[loop] / tile[loop])
    const rest = nest.extents[loop] % tile[loop]
    const remainders =
      rest > 0
        ? blocks.map(({ block, steps }) => ({ block: { ...block, [loop]: rest }, steps }))
        : []
    for (const entry of blocks) entry.steps *= full
    blocks = blocks.concat(remainders)
  }
  return blocks
}

/** Each transfer writes or reads the SRAM once, besides what the array does. */
export function chipEnergyPj(
  nest: Nest,
  traffic: Traffic,
  compute: ComputeCost,
  accelerator: Accelerator,
): { sram: number; mac: number } {
  return {
    sram: (compute.sramBits + bitsMoved(traffic, accelerator.bits)) * sramPjPerBit(accelerator),
    mac: macsIn(nest, nest.extents) * macPj(accelerator),
  }
}
