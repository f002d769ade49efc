import { POINT_WINDOW, type Window } from '../../../workload/network'
import type { RowBuffer } from './buffer'
import type { Programs, TileJob } from './compiler'
import { AddressGenerator } from './generator'

export interface Rooms {
  readonly input: RowBuffer
  /** Buffer row j has the kernel of column j. */
  readonly weight: RowBuffer
  readonly output: RowBuffer
  readonly addend?: RowBuffer | undefined
}

/** What the array must know to mask results. It finds all data by the generators' addresses. */
export interface Bounds {
  readonly images: number
  /** The rows of the array from one image to the next. */
  readonly pitch: number
  /** Of the convolution before its pooling, and the first pooled column of this tile. */
  readonly unpooled: { readonly height: number; readonly width: number }
  readonly firstColumn: number
}

/** A row of the array that has a result to make, and the output row that this is. */
interface Busy {
  readonly row: number
  readonly y: number
}

/**
 * An output-stationary array without its systolic skew. In a cycle, each row reads one input and each
 * column one weight. Results leave a row one a cycle, beside the next pixel's reads unless the
 * input and output share their ports.
 */
export class FunctionalArray {
  cycle = 0
  /** The results that have yet to leave, a column at a time. */
  private leaving: { busy: readonly Busy[]; values: Float64Array[]; column: number } | undefined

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
      const busy = busyRows(job, bounds, input.index('outputRow'))
      const values = this.pixel(job, rooms, bounds, busy, { input, weight }, tick)
      for (let column = 0; addend && column < job.filters; column++, addend.advance(), tick()) {
        busy.forEach(
          ({ row }, at) =>
            (values[at]![column]! += rooms.addend!.read(this.cycle, row, addend.address)),
        )
      }
      flush()
      this.leaving = { busy, values, column: 0 }
      if (rooms.output.ports === rooms.input.ports) flush()
    }
    flush()
  }

  /** One output of each element: the greatest of the sums under a pooling window, or just one sum. */
  private pixel(
    job: TileJob,
    rooms: Rooms,
    bounds: Bounds,
    busy: readonly Busy[],
    { input, weight }: Record<'input' | 'weight', AddressGenerator>,
    tick: () => void,
  ): Float64Array[] {
    const { vertical: down = POINT_WINDOW, horizontal: across = POINT_WINDOW } = job.pool ?? {}
    const terms = job.channels * job.vertical.kernel * job.horizontal.kernel
    const greatest = busy.map(() => new Float64Array(job.filters).fill(-Infinity))
    const x = bounds.firstColumn + input.index('outputColumn')
    const weights = new Float64Array(job.filters)
    for (let tap = 0; tap < down.kernel * across.kernel; tap++) {
      const poolRow = input.index('poolRow')
      const poolColumn = input.index('poolColumn')
      const sums = busy.map(() => new Float64Array(job.filters))
      for (let term = 0; term < terms; term++, input.advance(), weight.advance(), tick()) {
        weights.forEach(
          (_, column) => (weights[column] = rooms.weight.read(this.cycle, column, weight.address)),
        )
        busy.forEach(({ row }, at) => {
          const value = rooms.input.read(this.cycle, row, input.address)
          weights.forEach((factor, column) => (sums[at]![column]! += value * factor))
        })
      }
      if (!isInside(across, x, poolColumn, bounds.unpooled.width)) continue
      busy.forEach(({ y }, at) => {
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
    leaving.busy.forEach(({ row }, at) =>
      room.write(this.cycle, row, generator.address, leaving.values[at]![leaving.column]!),
    )
    generator.advance()
    if (++leaving.column === filters) this.leaving = undefined
  }
}

/** The padding of a pooling takes no part in its maximum. */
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
function busyRows(
  { outputRows, outputHeight }: TileJob,
  { images, pitch }: Bounds,
  outputRow: number,
): Busy[] {
  return Array.from({ length: images * pitch }, (_, row) => ({
    row,
    y: (row % pitch) * outputRows + outputRow,
  })).filter(({ y }) => y < outputHeight)
}
