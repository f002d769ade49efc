import { sliceLength, type Slices } from './compiler'

/** Which of the places in a buffer's slices hold real elements. The others are padding. */
export interface Extent {
  /** The place of the first real row and column of an image. */
  readonly top: number
  readonly left: number
  readonly height: number
  readonly width: number
  /** The buffer rows from one image to the next. */
  readonly pitch: number
}

/** The single port of some sub-blocks in each buffer row: the last cycle in which it was used. */
export function createPorts(rows: number): Float64Array {
  return new Float64Array(rows).fill(-1)
}

/**
 * One tensor's room in every buffer row. All rows of the array run the same addresses, and one past
 * the slice takes the diagonal path to the buffer row below. What was never written reads as NaN.
 */
export class RowBuffer {
  diagonalReads = 0
  diagonalWrites = 0
  /** A unified input and output have the same. */
  ports: Float64Array
  readonly length: number
  private readonly values: Float64Array

  constructor(
    readonly rows: number,
    readonly slices: Slices,
    private readonly extent?: Extent,
  ) {
    this.length = sliceLength(slices)
    this.values = new Float64Array(rows * this.length).fill(NaN)
    this.ports = createPorts(rows)
  }

  /** Padding yields 0. */
  read(cycle: number, row: number, address: number): number {
    if (address >= this.length) this.diagonalReads++
    const at = this.reach(cycle, row, address)
    return at < 0 ? 0 : this.values[at]!
  }

  write(cycle: number, row: number, address: number, value: number): void {
    if (address >= this.length) this.diagonalWrites++
    const at = this.reach(cycle, row, address)
    if (at < 0) throw new RangeError(`Row ${row} writes into the padding, at address ${address}.`)
    this.values[at] = value
  }

  /** For the transfers to and from external memory: a place, counted from the top of its image's slices. */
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

  /** The index of an element, or -1 in the padding. */
  private reach(cycle: number, row: number, address: number): number {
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
