import { countSliceElements, type Slices } from './compiler'

/** The part of a buffer's slices that holds real elements. The rest is padding. */
export interface Extent {
  /** The position of an image's first real row and column. */
  readonly top: number
  readonly left: number
  readonly height: number
  readonly width: number
  /** The distance from one image to the next, in buffer rows. */
  readonly pitch: number
}

/** Tracks one single port in each buffer row, as the last cycle in which it was used. */
export function createPorts(rows: number): Float64Array {
  return new Float64Array(rows).fill(-1)
}

/**
 * One tensor's region in every row of the row-wise buffer.
 *
 * All rows of the array use the same address. An address past the end of the slice takes the
 * diagonal path to the next buffer row. An element that was never written reads as NaN.
 */
export class RowBuffer {
  diagonalReads = 0
  diagonalWrites = 0
  /** In a unified buffer, the input and the output share this array, and so their ports. */
  ports: Float64Array
  readonly length: number
  private readonly values: Float64Array

  constructor(
    readonly rows: number,
    readonly slices: Slices,
    private readonly extent?: Extent,
  ) {
    this.length = countSliceElements(slices)
    this.values = new Float64Array(rows * this.length).fill(NaN)
    this.ports = createPorts(rows)
  }

  /** Padding yields 0. */
  read(cycle: number, row: number, address: number): number {
    if (address >= this.length) this.diagonalReads++
    const at = this.accessElement(cycle, row, address)
    return at < 0 ? 0 : this.values[at]!
  }

  write(cycle: number, row: number, address: number, value: number): void {
    if (address >= this.length) this.diagonalWrites++
    const at = this.accessElement(cycle, row, address)
    if (at < 0) throw new RangeError(`Row ${row} writes into the padding, at address ${address}.`)
    this.values[at] = value
  }

  /**
   * Accesses an element for a transfer to or from external memory, without using a port. `row`
   * counts from the top of the image's first slice.
   */
  at(
    image: number,
    row: number,
    column: number,
    channel: number,
  ): { get(): number; set(value: number): void } {
    const { columns, channels } = this.slices
    const index =
      image * (this.extent?.pitch ?? 1) * this.length +
      (row * columns + column) * channels +
      channel
    if (index >= this.values.length)
      throw new RangeError('The slices need more rows than the buffer has.')
    return { get: () => this.values[index]!, set: (value) => void (this.values[index] = value) }
  }

  /**
   * Takes the port for this cycle and returns the element's index, or returns -1 in the padding.
   */
  private accessElement(cycle: number, row: number, address: number): number {
    const { length, extent, slices } = this
    if (address < 0 || address >= 2 * length)
      throw new RangeError(`Address ${address} is out of reach of slices of ${length}.`)
    if (extent) {
      const pixel = Math.floor(address / slices.channels)
      const y = (row % extent.pitch) * slices.rows + Math.floor(pixel / slices.columns) - extent.top
      const x = (pixel % slices.columns) - extent.left
      if (y < 0 || y >= extent.height || x < 0 || x >= extent.width) return -1
    }
    const used = row + Math.floor(address / length)
    if (used >= this.rows) throw new RangeError(`There is no buffer row ${used}.`)
    if (this.ports[used] === cycle)
      throw new RangeError(`Buffer row ${used} is used twice in cycle ${cycle}.`)
    this.ports[used] = cycle
    return row * length + address
  }
}
