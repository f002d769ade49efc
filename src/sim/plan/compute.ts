import type { Accelerator, Dataflow } from '../chip/accelerator'
import { arrayWork, type ArrayWork } from '../chip/array'
import { macPj, sramPjPerBit } from '../chip/energy'
import { bitsMoved, type Traffic } from './counter'
import { type Nest, outputsIn, tripsOf } from './nest'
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
    const inputReads = outputs * nest.taps * nest.operands.length
    return { cycles: 0, inputReads, weightReads: 0, sumAccesses: outputs }
  }
  const terms = block.channels * nest.rows.tapsPerOutput * nest.columns.tapsPerOutput
  const total = { cycles: 0, inputReads: 0, weightReads: 0, sumAccesses: 0 }
  for (const rows of phasesOf(block.rows, nest.rows.phases)) {
    for (const columns of phasesOf(block.columns, nest.columns.phases)) {
      const pixels = block.images * rows.outputs * columns.outputs
      const work = arrayWork(array, dataflow, { pixels, filters: block.filters, terms })
      const products = block.groups * rows.phases * columns.phases
      total.cycles += products * work.cycles
      total.inputReads += products * work.inputReads
      total.weightReads += products * work.weightReads
      total.sumAccesses += products * work.sumAccesses
    }
  }
  return total
}

/** Only outputs that use the same taps share a product: how many phases have how many outputs. */
function phasesOf(outputs: number, phases: number): { phases: number; outputs: number }[] {
  if (phases === 1) return [{ phases, outputs }]
  const [each, longer] = [Math.floor(outputs / phases), outputs % phases]
  return [
    { phases: longer, outputs: each + 1 },
    { phases: each > 0 ? phases - longer : 0, outputs: each },
  ]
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

/** Each transfer writes or reads the SRAM once, besides what the array does. Streams pass it by. */
export function chipEnergyPj(
  nest: Nest,
  traffic: Traffic,
  compute: ComputeCost,
  accelerator: Accelerator,
  outputsStream = false,
): { sram: number; mac: number } {
  const { bits } = accelerator
  const bypassed = outputsStream
    ? (outputsIn(nest.extents) + traffic.outputWrites) * bits.output
    : 0
  return {
    sram: (compute.sramBits + bitsMoved(traffic, bits) - bypassed) * sramPjPerBit(accelerator),
    mac: nest.macs * macPj(accelerator),
  }
}
