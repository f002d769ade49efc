import type { Hardware } from './hardware'
import type { Shape } from './shape'

/** A block of outputs (g, e and f), which takes all the channels. */
export interface Extent {
  readonly columns: number
  readonly rows: number
  readonly filters: number
}

/** Elements and cycles. The authors' ratios make some of them fractional. */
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

/** The channels that the array takes at once (C_uv of Eq. 1): a kernel row of each lies along its rows. */
export function countUnitChannels({ kernelColumns, channels }: Shape, arrayRows: number): number {
  return Math.min(Math.floor(arrayRows / kernelColumns), channels)
}

/** The terms from which every order's cost of one tile is made. */
export class Tile implements Extent {
  /** C_uv and F_uv */
  readonly unitChannels: number
  readonly unitFilters: number
  /** C / C_uv and f / F_uv, not rounded. */
  readonly channelGroups: number
  readonly filterGroups: number
  /** The input window, halo and padding included. */
  readonly width: number
  readonly height: number
  /** The bits of one channel of one filter. */
  readonly kernelBits: number
  /** The bits of one input row of the channels that the array takes at once. */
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

  /** The weights that the array works with at once. */
  get blockBits(): number {
    return this.kernelBits * this.unitChannels * this.unitFilters
  }

  /** All the channels of the filters that it works with at once. */
  get filterGroupBits(): number {
    return this.kernelBits * this.shape.channels * this.unitFilters
  }

  /** The inputs of the first output row, and the new ones of each further row. */
  get firstRowBits(): number {
    return this.shape.kernelRows * this.lineBits
  }

  get nextRowBits(): number {
    return this.shape.rowStride * this.lineBits
  }

  /** The compute of one output row with one block, which hides the load for the next. */
  get rowCycles(): number {
    return this.columns * this.shape.kernelRows
  }

  loadCycles(bits: number): number {
    const { blockBits, bitsPerCycle } = this.hardware.link
    return Math.ceil((Math.ceil(bits / blockBits) * blockBits) / bitsPerCycle)
  }

  /** How long the array waits for a load that runs beside `hiding` cycles of compute. */
  stall(bits: number, hiding = this.rowCycles): number {
    return Math.max(0, this.loadCycles(bits) - hiding)
  }

  /** How long the DRAM then is idle. */
  slack(bits: number, hiding = this.rowCycles): number {
    return Math.max(0, hiding - this.loadCycles(bits))
  }

  /** What holds for the orders along X. Each changes what it does otherwise. */
  usualCounts(): Counts {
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
