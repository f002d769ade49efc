import type { Hardware } from './hardware'
import type { Shape } from './shape'

/**
 * The size of a tile in output columns, rows and filters (g, e and f). It has all input channels.
 */
export interface Extent {
  readonly columns: number
  readonly rows: number
  readonly filters: number
}

/**
 * Accesses in elements, and times in cycles. The authors do not round every ratio, so some are
 * fractional.
 */
export interface Counts {
  sramWeights: number
  sramInputs: number
  sramSums: number
  dramWeights: number
  dramInputs: number
  dramOutputs: number
  computeCycles: number
  stallCycles: number
  writeCycles: number
}

/**
 * The channels that the array processes at once (C_uv of Eq. 1). Each takes as many array rows as
 * its kernel has columns.
 */
export function countUnitChannels({ kernelColumns, channels }: Shape, arrayRows: number): number {
  return Math.min(Math.floor(arrayRows / kernelColumns), channels)
}

/**
 * The quantities from which each loop order computes the cost of one tile.
 *
 * A channel group and a filter group are the channels and the filters that the array processes at
 * once. A block is the weights of one channel group in one filter group.
 */
export class Tile implements Extent {
  /** The size of a channel group (C_uv) and of a filter group (F_uv). */
  readonly unitChannels: number
  readonly unitFilters: number
  /** The number of channel groups (C / C_uv) and of filter groups (f / F_uv), not rounded. */
  readonly channelGroups: number
  readonly filterGroups: number
  /** The input window, halo and padding included. */
  readonly width: number
  readonly height: number
  /** The bits of one channel of one filter. */
  readonly kernelBits: number
  /** The bits of one input row of one channel group. */
  readonly lineBits: number

  constructor(
    readonly shape: Shape,
    readonly hardware: Hardware,
    readonly columns: number,
    readonly rows: number,
    readonly filters: number,
  ) {
    this.unitChannels = countUnitChannels(shape, hardware.rows)
    this.unitFilters = Math.min(hardware.columns, filters)
    this.channelGroups = shape.channels / this.unitChannels
    this.filterGroups = filters / this.unitFilters
    this.width = (columns - 1) * shape.columnStride + shape.kernelColumns
    this.height = (rows - 1) * shape.rowStride + shape.kernelRows
    this.kernelBits = shape.kernelRows * shape.kernelColumns * hardware.bits.weight
    this.lineBits = this.width * this.unitChannels * hardware.bits.input
  }

  get inputs(): number {
    return this.width * this.height * this.shape.channels
  }

  get inputsFit(): boolean {
    return this.hardware.inputSram.holds(this.inputs * this.hardware.bits.input)
  }

  /** The bits of one block of weights. */
  get blockBits(): number {
    return this.kernelBits * this.unitChannels * this.unitFilters
  }

  /** The bits of one filter group's weights, over all channels. */
  get filterGroupBits(): number {
    return this.kernelBits * this.shape.channels * this.unitFilters
  }

  /** The input bits that one channel group needs for the first output row. */
  get firstRowBits(): number {
    return this.shape.kernelRows * this.lineBits
  }

  /** The new input bits that it needs for each further output row. */
  get nextRowBits(): number {
    return this.shape.rowStride * this.lineBits
  }

  /** The cycles to compute one output row with one block. They hide the load for the next row. */
  get rowCycles(): number {
    return this.columns * this.shape.kernelRows
  }

  loadCycles(bits: number): number {
    const { blockBits, bitsPerCycle } = this.hardware.link
    return Math.ceil((Math.ceil(bits / blockBits) * blockBits) / bitsPerCycle)
  }

  /** The cycles that the array stalls for a load that overlaps `hiding` cycles of compute. */
  stall(bits: number, hiding = this.rowCycles): number {
    return Math.max(0, this.loadCycles(bits) - hiding)
  }

  /** The cycles that the DRAM is idle when such a load ends before the compute does. */
  slack(bits: number, hiding = this.rowCycles): number {
    return Math.max(0, hiding - this.loadCycles(bits))
  }

  /** The counts common to the orders with X innermost. Each order overwrites those that differ. */
  countDefaults(): Counts {
    const { shape, columns, rows, filters } = this
    const { kernelRows, kernelColumns, channels } = shape
    const channelPasses = Math.ceil(this.channelGroups)
    const filterPasses = Math.ceil(this.filterGroups)
    const weights = kernelRows * kernelColumns * channels * filters
    const outputs = columns * rows * filters
    // At a stride of 1, the inputs of a row pass through the array once.
    const readsPerRow = shape.columnStride === 1 ? this.width : columns * kernelColumns
    return {
      sramWeights: weights * rows,
      sramInputs: kernelRows * channels * rows * filterPasses * readsPerRow,
      sramSums: outputs * (2 * kernelRows * channelPasses - 1),
      dramWeights: weights,
      dramInputs: this.inputs,
      dramOutputs: outputs,
      computeCycles: columns * rows * kernelRows * channelPasses * filterPasses,
      stallCycles: 0,
      writeCycles: this.loadCycles(outputs * this.hardware.bits.input),
    }
  }
}
