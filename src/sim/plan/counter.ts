import type { Widths } from '../chip/accelerator'
import {
  loadsAddend,
  type Nest,
  countBlockOutputs,
  overOperands,
  slidingAxis,
  countTrips,
  countBlockWeights,
  sumWindows,
} from './nest'
import { LOOPS, type Operand, type Tile, type Tiling } from './plan'
import { keptChannels, passes } from './sweeps'

/** The elements that cross between DRAM and chip. */
export interface Traffic {
  /** With the other term of a fused addition. */
  readonly inputReads: number
  readonly weightReads: number
  readonly outputWrites: number
  /** Unfinished sums that are written out. Each is read back once. */
  readonly partialSumSpills: number
}

/** A tiling's traffic in closed form. `walk` gives the same, transfer by transfer. */
export function countTraffic(nest: Nest, tiling: Tiling): Traffic {
  const { images, groups, channels } = nest.extents
  const { onChip } = nest
  const sliding = slidingAxis(nest, tiling)
  const fetched = (axis: 'rows' | 'columns'): number => {
    const totals = sumWindows(nest, tiling.tile, axis)
    return axis === sliding ? totals.union : totals.sum
  }
  // A repeated operand comes with every tile of the others.
  const plane = overOperands(
    nest,
    { groups, rows: fetched('rows'), columns: fetched('columns') },
    (loop) => countTrips(nest, tiling.tile, loop),
    onChip.operands,
  )
  const outputs = countBlockOutputs(nest.extents)
  const weights = onChip.weight ? 0 : countBlockWeights(nest, nest.extents)
  return {
    inputReads:
      channelPasses(nest, tiling, 'input') * images * plane + (loadsAddend(nest) ? outputs : 0),
    weightReads: channelPasses(nest, tiling, 'weight') * (weights / channels),
    outputWrites: onChip.output === 'kept' ? 0 : outputs,
    partialSumSpills: (passes(nest, tiling, 'output') - 1) * outputs,
  }
}

/** The passes over an operand, added up over its channels. */
function channelPasses(nest: Nest, tiling: Tiling, operand: Operand): number {
  const kept = keptChannels(nest, tiling, operand)
  const rest = nest.extents.channels - kept
  const ofRest = rest > 0 ? rest * passes(nest, tiling, operand, LOOPS.length) : 0
  return kept * passes(nest, tiling, operand) + ofRest
}

export function elementsMoved(traffic: Traffic): number {
  const { inputReads, weightReads, outputWrites, partialSumSpills } = traffic
  return inputReads + weightReads + outputWrites + 2 * partialSumSpills
}

export function bitsMoved(traffic: Traffic, bits: Widths): number {
  return (
    traffic.inputReads * bits.input +
    traffic.weightReads * bits.weight +
    traffic.outputWrites * bits.output +
    2 * traffic.partialSumSpills * bits.partialSum
  )
}

export function countSteps(nest: Nest, tile: Tile): number {
  return LOOPS.reduce((steps, loop) => steps * countTrips(nest, tile, loop), 1)
}
