import type { Hardware } from './hardware'
import { channelsFirst, filtersFirst, xyzizo, xyzozi, xziyzo, xzoyzi, zixyzo } from './orders'
import type { Shape } from './shape'
import type { Counts, Extent, Tile } from './tile'

/**
 * The five loop orders that the paper keeps, innermost loop first. X and Y are output columns and
 * rows, Zi is input channels, and Zo is filters.
 */
export const ORDERS = ['xyzizo', 'xziyzo', 'xyzozi', 'xzoyzi', 'zixyzo'] as const
export type Order = (typeof ORDERS)[number]

/** How a loop order tiles a layer, and what one tile costs. */
export interface Schedule {
  /**
   * The largest tile of a region whose partial sums fit their SRAM (Eq. 10), so that none spill.
   */
  cutTile(region: Extent, hardware: Hardware): Extent
  countTile(tile: Tile): Counts
  /** Whether the array needs the inputs of one pixel at a time, and not those of a row. */
  readonly byPixel: boolean
}

/** How many of `wanted` pieces fit the partial-sum SRAM, if each has `sums` sums. */
function fitSums({ sumSram, bits }: Hardware, sums: number, wanted: number): number {
  return sumSram.fitting(sums * bits.partialSum, wanted)
}

function countUnitFilters(region: Extent, hardware: Hardware): number {
  return Math.min(hardware.columns, region.filters)
}

/** The tile for an order that holds the partial sums of one output row of one filter group. */
function fitOneRow(region: Extent, hardware: Hardware): Extent {
  const columns = fitSums(hardware, countUnitFilters(region, hardware), region.columns)
  return { columns, rows: region.rows, filters: region.filters }
}

/** The tile for an order that holds the partial sums of all output rows of one filter group. */
function fitAllRows(region: Extent, hardware: Hardware): Extent {
  const { columns, filters } = fitOneRow(region, hardware)
  return {
    columns,
    rows: fitSums(hardware, columns * countUnitFilters(region, hardware), region.rows),
    filters,
  }
}

/** The filters whose partial sums fit for `pixels` outputs: all, or else whole filter groups. */
function fitFilters(pixels: number, region: Extent, hardware: Hardware): number {
  const unit = countUnitFilters(region, hardware)
  const filters = fitSums(hardware, pixels, region.filters)
  return filters === region.filters ? filters : Math.floor(filters / unit) * unit
}

function fitRowsThenFilters(region: Extent, hardware: Hardware): Extent {
  const { columns, rows } = fitAllRows(region, hardware)
  return { columns, rows, filters: fitFilters(columns * rows, region, hardware) }
}

function fitFiltersThenRows(region: Extent, hardware: Hardware): Extent {
  const { columns } = fitOneRow(region, hardware)
  const filters = fitFilters(columns, region, hardware)
  return { columns, rows: fitSums(hardware, columns * filters, region.rows), filters }
}

export type ScheduleName = Order | 'channelsFirst' | 'filtersFirst'

export const SCHEDULES: Record<ScheduleName, Schedule> = {
  xyzizo: { cutTile: fitAllRows, countTile: xyzizo, byPixel: false },
  xziyzo: { cutTile: fitOneRow, countTile: xziyzo, byPixel: false },
  xyzozi: { cutTile: fitRowsThenFilters, countTile: xyzozi, byPixel: false },
  xzoyzi: { cutTile: fitFiltersThenRows, countTile: xzoyzi, byPixel: false },
  zixyzo: { cutTile: (region) => region, countTile: zixyzo, byPixel: true },
  channelsFirst: { cutTile: fitAllRows, countTile: channelsFirst, byPixel: true },
  filtersFirst: { cutTile: fitRowsThenFilters, countTile: filtersFirst, byPixel: true },
}

/**
 * The schedule that runs an order on a layer. An FC layer has no Y loop, which leaves two: Zi
 * inside Zo, or outside it.
 */
export function chooseSchedule(order: Order, { fullyConnected, columns }: Shape): ScheduleName {
  if (!fullyConnected) return order
  const channelsInside = order.indexOf('zi') < order.indexOf('zo')
  if (columns === 1) return channelsInside ? 'channelsFirst' : 'filtersFirst'
  return channelsInside ? 'xyzizo' : 'xyzozi'
}
