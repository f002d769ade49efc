import { POINT_WINDOW, type Window } from '../../../workload/network'
import type { RowBuffer } from './buffer'
import type { Programs, TileJob } from './compiler'
import { AddressGenerator } from './generator'

/** The region of the row-wise buffer that each tensor has. */
export interface Rooms {
  readonly input: RowBuffer
  /** Buffer row j holds the kernel for column j of the array. */
  readonly weight: RowBuffer
  readonly output: RowBuffer
  readonly addend?: RowBuffer | undefined
}

/**
 * The sizes that the array needs to mask results outside the feature map. It needs none to find
 * data, which it reads only through the generators' addresses.
 */
export interface Bounds {
  readonly images: number
  /** The distance from one image to the next, in rows of the array. */
  readonly pitch: number
  /** The size of the convolution's output before pooling. */
  readonly unpooled: { readonly height: number; readonly width: number }
  /** The tile's first output column, after pooling. */
  readonly firstColumn: number
}

/** A row of the array that has work, and the output row `y` that it computes. */
interface ActiveRow {
  readonly row: number
  readonly y: number
}

/**
 * A functional model of the output-stationary array, without the systolic skew.
 *
 * In each cycle, every row reads one input and every column one weight. Each row drains one result
 * per cycle. Draining overlaps the next pixel's reads, unless the input and the output share their
 * ports.
 */
export class FunctionalArray {
  cycle = 0
  /** The results that have yet to drain, one column per cycle. */
  private leaving:
    { active: readonly ActiveRow[]; values: Float64Array[]; column: number } | undefined

  run(job: TileJob, programs: Programs, rooms: Rooms, bounds: Bounds): void {
    const [input, weight, output] = [programs.input, programs.weight, programs.output].map(
      (program) => new AddressGenerator(program),
    ) as [AddressGenerator, AddressGenerator, AddressGenerator]
    const addend = programs.addend && new AddressGenerator(programs.addend)
    const tick = (): void => {
      this.drainOne(rooms.output, output, job.filters)
      this.cycle++
    }
    const flush = (): void => {
      while (this.leaving) tick()
    }
    while (!input.done) {
      const active = listActiveRows(job, bounds, input.index('outputRow'))
      const values = this.computePixel(job, rooms, bounds, active, { input, weight }, tick)
      for (let column = 0; addend && column < job.filters; column++, addend.advance(), tick()) {
        active.forEach(
          ({ row }, at) =>
            (values[at]![column]! += rooms.addend!.read(this.cycle, row, addend.address)),
        )
      }
      flush()
      this.leaving = { active, values, column: 0 }
      if (rooms.output.ports === rooms.input.ports) flush()
    }
    flush()
  }

  /**
   * Computes one output in each PE: a convolution sum, or the maximum of those in a pooling window.
   */
  private computePixel(
    job: TileJob,
    rooms: Rooms,
    bounds: Bounds,
    active: readonly ActiveRow[],
    { input, weight }: Record<'input' | 'weight', AddressGenerator>,
    tick: () => void,
  ): Float64Array[] {
    const { vertical: down = POINT_WINDOW, horizontal: across = POINT_WINDOW } = job.pool ?? {}
    const terms = job.channels * job.vertical.kernel * job.horizontal.kernel
    const greatest = active.map(() => new Float64Array(job.filters).fill(-Infinity))
    const x = bounds.firstColumn + input.index('outputColumn')
    const weights = new Float64Array(job.filters)
    for (let tap = 0; tap < down.kernel * across.kernel; tap++) {
      const poolRow = input.index('poolRow')
      const poolColumn = input.index('poolColumn')
      const sums = active.map(() => new Float64Array(job.filters))
      for (let term = 0; term < terms; term++, input.advance(), weight.advance(), tick()) {
        weights.forEach(
          (_, column) => (weights[column] = rooms.weight.read(this.cycle, column, weight.address)),
        )
        active.forEach(({ row }, at) => {
          const value = rooms.input.read(this.cycle, row, input.address)
          weights.forEach((factor, column) => (sums[at]![column]! += value * factor))
        })
      }
      if (!isInside(across, x, poolColumn, bounds.unpooled.width)) continue
      active.forEach(({ y }, at) => {
        if (!isInside(down, y, poolRow, bounds.unpooled.height)) return
        sums[at]!.forEach(
          (sum, column) => (greatest[at]![column] = Math.max(greatest[at]![column]!, sum)),
        )
      })
    }
    return greatest
  }

  private drainOne(room: RowBuffer, generator: AddressGenerator, filters: number): void {
    const { leaving } = this
    if (!leaving) return
    leaving.active.forEach(({ row }, at) =>
      room.write(this.cycle, row, generator.address, leaving.values[at]![leaving.column]!),
    )
    generator.advance()
    if (++leaving.column === filters) this.leaving = undefined
  }
}

/** Whether a pooling tap falls inside the map. Padding takes no part in the maximum. */
function isInside(
  { stride, dilation, padBefore }: Window,
  output: number,
  tap: number,
  size: number,
): boolean {
  const at = output * stride + tap * dilation - padBefore
  return at >= 0 && at < size
}

/** Rows past the last output row are masked. */
function listActiveRows(
  { outputRows, outputHeight }: TileJob,
  { images, pitch }: Bounds,
  outputRow: number,
): ActiveRow[] {
  return Array.from({ length: images * pitch }, (_, row) => ({
    row,
    y: (row % pitch) * outputRows + outputRow,
  })).filter(({ y }) => y < outputHeight)
}
