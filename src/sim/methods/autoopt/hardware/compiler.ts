import { POINT_WINDOW, windowReach, type Window } from '../../../workload/network'
import type { Direction, Level, Program } from './generator'

/**
 * The layout of a feature map, or of a tile, in the row-wise buffer. Each buffer row holds one
 * horizontal slice, ordered by row, column and channel.
 */
export interface Slices {
  /** The slice height (sh). */
  readonly rows: number
  readonly columns: number
  readonly channels: number
}

/** Where a tile's data starts within its slices. Padding takes up addresses too. */
export interface Place {
  readonly slices: Slices
  readonly row: number
  readonly column: number
  readonly channel: number
  /** The distance from one group to the next, in channels. */
  readonly groupStride: number
}

export interface Windows {
  readonly vertical: Window
  readonly horizontal: Window
}

/** One step of the array: a range of output columns for a range of filters. */
export interface TileJob extends Windows {
  /** The fused pooling, in the paper's CONVPOOL operation. */
  readonly pool?: Windows | undefined
  /** The output rows that each row of the array makes (q). */
  readonly outputRows: number
  /** The output rows of one image. */
  readonly outputHeight: number
  readonly outputColumns: number
  readonly groups: number
  readonly channels: number
  readonly filters: number
  readonly input: Place
  readonly output: Place
  /** The residual input, in the paper's CONVRES operation. */
  readonly addend?: Place | undefined
}

/** The name of each tensor's address generator. */
export const GENERATORS = {
  input: 'DAC-I',
  weight: 'DAC-W',
  output: 'DAC-O',
  addend: 'DAC-X',
} as const

export interface Programs {
  readonly input: Program
  readonly weight: Program
  readonly output: Program
  readonly addend?: Program
}

export function nameOperation({ pool, addend }: TileJob): string {
  if (pool) return 'CONVPOOL'
  return addend ? 'CONVRES' : 'CONV'
}

/** The elements in a slice (SL). An address of SL or more refers to the next buffer row. */
export function countSliceElements({ rows, columns, channels }: Slices): number {
  return rows * columns * channels
}

function computeStartAddress({ slices, row, column, channel }: Place): number {
  return (row * slices.columns + column) * slices.channels + channel
}

/**
 * Throws unless the job fits its slices. The diagonal path reaches only the next buffer row, so no
 * window or output may extend further.
 */
function requireReach({ vertical, pool, outputRows, input, output, addend }: TileJob): void {
  const { stride, ...window } = pool?.vertical ?? POINT_WINDOW
  const step = vertical.stride * stride
  const reach = windowReach(vertical) + (windowReach(window) - 1) * vertical.stride
  if (input.slices.rows !== outputRows * step)
    throw new RangeError(
      `Slices of ${input.slices.rows} rows do not make ${outputRows} output rows each.`,
    )
  if (input.row + reach - step > input.slices.rows)
    throw new RangeError(
      `A window of ${reach} rows reaches past the next slice of ${input.slices.rows}.`,
    )
  for (const { slices, row } of addend ? [output, addend] : [output]) {
    if (slices.rows !== outputRows || row > outputRows)
      throw new RangeError(
        `${outputRows} output rows below ${row} of padding do not fit slices of ${slices.rows}.`,
      )
  }
}

/**
 * Compiles the address programs of one step. Addresses count elements from the start of each
 * tensor's region in a buffer row.
 */
export function compile(job: TileJob): Programs {
  requireReach(job)
  const { vertical, horizontal, pool, groups, channels, input } = job
  const { vertical: poolDown = POINT_WINDOW, horizontal: poolAcross = POINT_WINDOW } = pool ?? {}
  const counts: Record<Direction, number> = {
    outputRow: Math.min(job.outputRows, job.outputHeight),
    outputColumn: job.outputColumns,
    group: groups,
    poolRow: poolDown.kernel,
    poolColumn: poolAcross.kernel,
    channel: channels,
    kernelRow: vertical.kernel,
    kernelColumn: horizontal.kernel,
  }
  const levels = (increments: Partial<Record<Direction, number>>, all = counts): Level[] =>
    (Object.entries(increments) as [Direction, number][])
      .filter(([direction]) => direction !== 'group' || groups > 1)
      .map(([direction, increment]) => ({ direction, count: all[direction], increment }))
  const compileResults = (place: Place): Program => ({
    start: computeStartAddress(place),
    levels: levels(
      {
        outputRow: place.slices.columns * place.slices.channels,
        outputColumn: place.slices.channels,
        group: place.groupStride,
        channel: 1,
      },
      { ...counts, channel: job.filters },
    ),
  })
  const pixel = input.slices.channels
  const line = input.slices.columns * pixel
  const taps = vertical.kernel * horizontal.kernel
  return {
    input: {
      start: computeStartAddress(input),
      levels: levels({
        outputRow: poolDown.stride * vertical.stride * line,
        outputColumn: poolAcross.stride * horizontal.stride * pixel,
        group: input.groupStride,
        poolRow: poolDown.dilation * vertical.stride * line,
        poolColumn: poolAcross.dilation * horizontal.stride * pixel,
        channel: 1,
        kernelRow: vertical.dilation * line,
        kernelColumn: horizontal.dilation * pixel,
      }),
    },
    weight: {
      start: 0,
      levels: levels({
        outputRow: 0,
        outputColumn: 0,
        group: channels * taps,
        poolRow: 0,
        poolColumn: 0,
        channel: taps,
        kernelRow: horizontal.kernel,
        kernelColumn: 1,
      }),
    },
    output: compileResults(job.output),
    ...(job.addend && { addend: compileResults(job.addend) }),
  }
}
