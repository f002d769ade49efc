import type { Accelerator, Dataflow } from '../chip/accelerator'
import { arrayWork, type ArrayWork } from '../chip/array'
import { macPj, sramPjPerBit } from '../chip/energy'
import { bitsMoved, type Traffic } from './counter'
import { loadsAddend, type Nest, countBlockOutputs, countTrips } from './nest'
import { firstSize, LOOPS, type PerLoop, type Tile } from './plan'

export interface ComputeCost {
  /** On a full pipeline: the time to fill the array depends on the timeline. */
  readonly cycles: number
  /** What the array reads from and writes to the SRAM, before any transfer. */
  readonly sramBits: number
}

/** The terms that a step adds to each output. */
export function countSumTerms(nest: Nest, block: PerLoop): number {
  return block.channels * nest.rows.tapsPerOutput * nest.columns.tapsPerOutput
}

/** The work of one step over a block of these sizes, one group after another. */
export function stepWork(
  nest: Nest,
  block: PerLoop,
  dataflow: Dataflow,
  { array }: Accelerator,
): ArrayWork {
  if (!nest.weighted) {
    const outputs = countBlockOutputs(block)
    const inputReads = outputs * nest.taps * nest.operands.length
    return { cycles: 0, inputReads, weightReads: 0, sumAccesses: outputs }
  }
  const terms = countSumTerms(nest, block)
  const total = { cycles: 0, inputReads: 0, weightReads: 0, sumAccesses: 0 }
  for (const rows of groupPhases(block.rows, nest.rows.phases)) {
    for (const columns of groupPhases(block.columns, nest.columns.phases)) {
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
function groupPhases(outputs: number, phases: number): { phases: number; outputs: number }[] {
  if (phases === 1) return [{ phases, outputs }]
  const each = Math.floor(outputs / phases)
  const longer = outputs % phases
  return [
    { phases: longer, outputs: each + 1 },
    { phases: each > 0 ? phases - longer : 0, outputs: each },
  ]
}

/** The sum of `stepWork` over all steps, in closed form. */
export function countCompute(
  nest: Nest,
  tile: Tile,
  dataflow: Dataflow,
  accelerator: Accelerator,
): ComputeCost {
  const { bits } = nest
  let cycles = 0
  let sramBits = 0
  for (const { block, steps } of listStepSizes(nest, tile)) {
    const work = stepWork(nest, block, dataflow, accelerator)
    cycles += steps * work.cycles
    sramBits += steps * work.inputReads * bits.input
    sramBits += steps * work.weightReads * bits.weight
    sramBits += steps * work.sumAccesses * bits.partialSum
  }
  // A sum begun in an earlier step is read once more, and its last write is at the output's width.
  const outputs = countBlockOutputs(nest.extents)
  sramBits += (countTrips(nest, tile, 'channels') - 1) * outputs * bits.partialSum
  sramBits += outputs * (bits.output - bits.partialSum)
  if (nest.fused === 'add') sramBits += outputs * bits.input
  return { cycles, sramBits }
}

/** The distinct sizes of a step (first, full or remainder along each loop), and how many steps have each. */
function listStepSizes(nest: Nest, tile: Tile): { block: PerLoop; steps: number }[] {
  let blocks: { block: PerLoop; steps: number }[] = [{ block: tile, steps: 1 }]
  for (const loop of LOOPS) {
    const size = tile[loop]
    const first = firstSize(tile, loop)
    const odd = first === size ? 0 : first
    const even = nest.extents[loop] - odd
    const others = [odd, even % size]
      .filter((length) => length > 0)
      .flatMap((length) =>
        blocks.map(({ block, steps }) => ({ block: { ...block, [loop]: length }, steps })),
      )
    for (const entry of blocks) entry.steps *= Math.floor(even / size)
    blocks = blocks.concat(others)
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
  const { bits } = nest
  const outputs = countBlockOutputs(nest.extents)
  const addends = loadsAddend(nest) ? 2 * outputs * bits.input : 0
  const bypassed = outputsStream ? (outputs + traffic.outputWrites) * bits.output + addends : 0
  const macs = nest.fused === 'pool' ? outputs * countSumTerms(nest, nest.extents) : nest.macs
  return {
    sram: (compute.sramBits + bitsMoved(traffic, bits) - bypassed) * sramPjPerBit(accelerator),
    mac: macs * macPj(accelerator, bits),
  }
}
