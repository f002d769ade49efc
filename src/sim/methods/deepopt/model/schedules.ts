import type { Hardware } from './hardware'
import { channelsFirst, filtersFirst, xyzizo, xyzozi, xziyzo, xzoyzi, zixyzo } from './orders'
import type { Shape } from './shape'
import type { Counts, Extent, Tile } from './tile'

/** Innermost first: X and Y are output columns and rows, Zi input channels and Zo filters. */
export const ORDERS = ['xyzizo', 'xziyzo', 'xyzozi', 'xzoyzi', 'zixyzo'] as const
export type Order = (typeof ORDERS)[number]

export interface Schedule {
  /** The largest tile of a region whose unfinished sums fit their SRAM (Eq. 10). Sums never spill. */
  tileOf(region: Extent, hardware: Hardware): Extent
  countsOf(tile: Tile): Counts
  /** Whether the array needs the inputs of one pixel at a time, and not those of a row. */
  readonly byPixel: boolean
}

/** How many of `wanted` pieces of so many sums fit. */
function room({ sumSram, bits }: Hardware, sums: number, wanted: number): number {
  return sumSram.fitting(sums * bits.partialSum, wanted)
}

function unitFiltersOf(region: Extent, hardware: Hardware): number {
  return Math.min(hardware.columns, region.filters)
}

/** One row of one filter group is unfinished at a time. */
function rowAtATime(region: Extent, hardware: Hardware): Extent {
  const columns = room(hardware, unitFiltersOf(region, hardware), region.columns)
  return { columns, rows: region.rows, filters: region.filters }
}

/** All the rows of one filter group are. */
function planeAtATime(region: Extent, hardware: Hardware): Extent {
  const { columns, filters } = rowAtATime(region, hardware)
  return {
    columns,
    rows: room(hardware, columns * unitFiltersOf(region, hardware), region.rows),
    filters,
  }
}

/** All the filters for which so many pixels fit, or else whole groups of them. */
function filtersFor(pixels: number, region: Extent, hardware: Hardware): number {
  const unit = unitFiltersOf(region, hardware)
  const filters = room(hardware, pixels, region.filters)
  return filters === region.filters ? filters : Math.floor(filters / unit) * unit
}

function rowsThenFilters(region: Extent, hardware: Hardware): Extent {
  const { columns, rows } = planeAtATime(region, hardware)
  return { columns, rows, filters: filtersFor(columns * rows, region, hardware) }
}

function filtersThenRows(region: Extent, hardware: Hardware): Extent {
  const { columns } = rowAtATime(region, hardware)
  const filters = filtersFor(columns, region, hardware)
  return { columns, rows: room(hardware, columns * filters, region.rows), filters }
}

export type ScheduleName = Order | 'channelsFirst' | 'filtersFirst'

export const SCHEDULES: Record<ScheduleName, Schedule> = {
  xyzizo: { tileOf: planeAtATime, countsOf: xyzizo, byPixel: false },
  xziyzo: { tileOf: rowAtATime, countsOf: xziyzo, byPixel: false },
  xyzozi: { tileOf: rowsThenFilters, countsOf: xyzozi, byPixel: false },
  xzoyzi: { tileOf: filtersThenRows, countsOf: xzoyzi, byPixel: false },
  zixyzo: { tileOf: (region) => region, countsOf: zixyzo, byPixel: true },
  channelsFirst: { tileOf: planeAtATime, countsOf: channelsFirst, byPixel: true },
  filtersFirst: { tileOf: rowsThenFilters, countsOf: filtersFirst, byPixel: true },
}

/** An FC layer has no Y, which leaves two schedules: Zi inside Zo, or outside it. */
export function scheduleName(order: Order, { fullyConnected, columns }: Shape): ScheduleName {
  if (!fullyConnected) return order
  const channelsInside = order.indexOf('zi') < order.indexOf('zo')
  if (columns === 1) return channelsInside ? 'channelsFirst' : 'filtersFirst'
  return channelsInside ? 'xyzizo' : 'xyzozi'
}
