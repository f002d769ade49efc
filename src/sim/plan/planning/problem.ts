import { grouped, largestWhere } from '../../base/math'
import { type Accelerator, bufferBytes, type Dataflow, sramBytes } from '../../chip/accelerator'
import { type DramLink, PLAIN_LINK } from '../../chip/link'
import { perTensor, type Tensor, TENSORS } from '../../workload/tensor'
import type { Nest } from '../nest'
import { type Buffering, type Loop, type PerLoop, type Plan, TILES_HELD } from '../plan'
import { finishesInArray, tileBytes } from '../room'

/** Gives a plan for the layer, or `null` if the method has none that fits. */
export type PlanLayer = (problem: Problem) => Plan | null

export const UNIT_TILE: PerLoop = {
  images: 1,
  groups: 1,
  rows: 1,
  columns: 1,
  channels: 1,
  filters: 1,
}

/** One layer to plan on one accelerator: which tiles fit. */
export class Problem {
  /** The bytes that one tile of each tensor may take. */
  readonly limits: Readonly<Record<Tensor, number>>
  /** Why the planner has no plan, if it said so. */
  declined: string | undefined

  constructor(
    readonly nest: Nest,
    readonly accelerator: Accelerator,
    readonly buffering: Buffering,
    /** What an element takes in the DRAM on average. On chip it takes its full width. */
    readonly storedBits = nest.bits,
    readonly link: DramLink = PLAIN_LINK,
    /** The SRAM that a method may split anew. */
    readonly totalBytes = sramBytes(accelerator),
  ) {
    this.limits = perTensor((tensor) => bufferBytes(accelerator, tensor) / TILES_HELD[buffering])
  }

  /** No tile has more outputs than this. */
  get mostOutputs(): number {
    return Math.floor((8 * this.limits.output) / this.nest.bits.output)
  }

  decline(reason: string): null {
    this.declined = reason
    return null
  }

  fitsWith(tile: PerLoop, dataflow: Dataflow): boolean {
    if (this.nest.fused === 'pool' && !finishesInArray(this.nest, tile, dataflow)) return false
    const bytes = tileBytes(this.nest, tile, dataflow)
    const { input, weight, output } = this.limits
    return bytes.input <= input && bytes.weight <= weight && bytes.output <= output
  }

  fits(tile: PerLoop): boolean {
    return this.accelerator.array.dataflows.some((dataflow) => this.fitsWith(tile, dataflow))
  }

  /** The tile made as large as fits along one loop, or `null` if no size of that loop fits. */
  grow(tile: PerLoop, loop: Exclude<Loop, 'rows' | 'columns'>): PerLoop | null {
    const size = largestWhere(this.nest.extents[loop], (value) =>
      this.fits({ ...tile, [loop]: value }),
    )
    return size > 0 ? { ...tile, [loop]: size } : null
  }

  buffersFor(tile: PerLoop, dataflow: Dataflow): Plan['buffers'] {
    const { buffering } = this
    const bytes = tileBytes(this.nest, tile, dataflow)
    return perTensor((tensor) => ({ buffering, roomBytes: bytes[tensor] * TILES_HELD[buffering] }))
  }

  /** The bytes that the smallest tile needs and has, for each buffer that cannot hold it. */
  shortfall(): string {
    const options = this.accelerator.array.dataflows.map((flow) => this.buffersFor(UNIT_TILE, flow))
    const twice = this.buffering === 'double' ? ' for two tiles' : ''
    return TENSORS.flatMap((tensor) => {
      const needed = Math.min(...options.map((buffers) => buffers[tensor].roomBytes))
      const available = bufferBytes(this.accelerator, tensor)
      if (needed <= available) return []
      return `the ${tensor} buffer needs ${grouped(needed)} bytes${twice} and has ${grouped(available)} available (accelerator.buffers.${tensor}KiB)`
    }).join('; ')
  }
}
