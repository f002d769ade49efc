import { ceilDiv } from '../../../base/math'
import { type Accelerator, bufferBytes } from '../../../chip/accelerator'
import type { Span } from '../../../plan/axis'
import {
  type Box,
  perAxis,
  type TiledAxis,
  tileGrid,
  type TileGrid,
  wholeAxis,
} from '../../../plan/boxes'
import { slidingAxis } from '../../../plan/nest'
import { TILES_HELD } from '../../../plan/plan'
import type { Masks } from '../../../workload/sparsity/masks'
import { type Access, countTiles, type Cut, tileAt } from '../../../layout/access'
import { type AxisOrder, ELEMENT_ORDERS } from '../../../layout/orders'
import type { RunCollector } from '../../../layout/requests'
import type { Storage, StoredTensor, Storer } from '../../../layout/routed'
import { TiledTensor } from '../../../layout/tiled-tensor'
import { tiledStorer } from '../../../layout/tile'
import { type BlockFormat, blockSides, streamStarts } from './format'
import { SparseTensor } from './sparse-tensor'
import { countContents, gridStrides, nonZerosPerBlock, type StridedMask } from './tally'

export const BASES = ['adaptive', 'tile', 'map'] as const
export const WEIGHT_ORDERS = ['tile', 'depth', 'filters'] as const

export interface SparseOptions {
  readonly basis: (typeof BASES)[number]
  readonly orders: readonly AxisOrder[]
  readonly weightOrder: (typeof WEIGHT_ORDERS)[number]
  readonly blockLength: number
  readonly packed: boolean
}

/** DASC stores by map for windows of this side or more. */
const LEAST_MAP_WINDOW = 3

/** As a matrix, weights have a row for each filter, and a column for each channel and tap. */
const MATRIX_ORDERS: Record<'depth' | 'filters', AxisOrder> = {
  depth: ['images', 'groups', 'channels', 'rows', 'columns'],
  filters: ['images', 'groups', 'channels', 'columns', 'rows'],
}
/** The same two over the axes of a layer's own grid. */
const GRID_ORDERS: typeof MATRIX_ORDERS = {
  depth: ELEMENT_ORDERS['channels-first'],
  filters: ['images', 'groups', 'rows', 'columns', 'channels'],
}

function uncut(grid: TileGrid): TileGrid {
  return perAxis((axis) => wholeAxis(grid[axis].extent))
}

function termsOf({ start, end }: Span, taps: number): Span {
  return { start: start * taps, end: end * taps }
}

function matrixGrid({ images, groups, rows, columns, channels }: TileGrid): TileGrid {
  const taps = columns.extent
  const terms: TiledAxis = {
    ...rows,
    extent: rows.extent * taps,
    span: (trip) => termsOf(rows.span(trip), taps),
  }
  return { images, groups, rows: channels, columns: terms, channels: wholeAxis(1) }
}

/** A weight's box always has all the taps. */
export function matrixBox({ images, groups, rows, columns, channels }: Box): Box {
  return {
    images,
    groups,
    rows: channels,
    columns: termsOf(rows, columns.end),
    channels: { start: 0, end: 1 },
  }
}

class SparseWeights extends SparseTensor {
  override locate(box: Box, into: RunCollector): void {
    super.locate(matrixBox(box), into)
  }
}

/** Encodes what has zeros. Partial sums, and tensors without zeros, have no Index or NZ. */
export class SparseStorer implements Storer<StoredTensor> {
  private readonly tiled: Storer<TiledTensor>

  constructor(
    private readonly options: SparseOptions,
    private readonly masks: Masks,
    private readonly accelerator: Accelerator,
    private readonly burstBytes: number,
  ) {
    this.tiled = tiledStorer(burstBytes, options.orders)
  }

  featureMap(owner: Access, elementBits: number): Storage<StoredTensor> {
    const { burstBytes, masks } = this
    const { orders } = this.options
    const byMap = this.isMapBased(owner)
    const grid = byMap ? uncut(owner.grid) : owner.grid
    const mask = masks.ofView(owner.view)
    if (!mask && !byMap) return this.tiled.featureMap(owner, elementBits)
    if (!mask) return { tensor: new TiledTensor(grid, [], { elementBits, burstBytes }), orders }
    const zeros = { mask, strides: gridStrides(grid) }
    const format = this.formatOf(grid, elementBits)
    const tensor = new SparseTensor(grid, owner.order, { format, burstBytes, zeros: () => zeros })
    return {
      tensor,
      orders,
      ownBox: byMap ? this.withoutKeptBlocks(owner, zeros, format) : undefined,
    }
  }

  weights(cut: Cut, elementBits: number): Storage<StoredTensor> {
    const { burstBytes, masks } = this
    const { weightOrder } = this.options
    const { layer } = cut.planned!
    const mask = masks.ofWeights(layer)
    if (!mask && weightOrder === 'tile') return this.tiled.weights(cut, elementBits)
    const order = weightOrder === 'tile' ? 'depth' : weightOrder
    if (!mask) {
      const tensor = new TiledTensor(uncut(cut.grid), [], { elementBits, burstBytes })
      return { tensor, orders: [GRID_ORDERS[order]] }
    }
    const grid = matrixGrid(weightOrder === 'tile' ? cut.grid : uncut(cut.grid))
    const filters = grid.rows.extent
    const terms = grid.columns.extent
    const strides = { images: 0, groups: filters * terms, rows: terms, columns: 1, channels: 0 }
    const zeros = (): StridedMask => ({ mask: masks.ofWeights(layer)!, strides })
    const storage = { format: this.formatOf(grid, elementBits), burstBytes, zeros }
    return {
      tensor: new SparseWeights(grid, cut.order, storage, { mask, strides }),
      orders: [MATRIX_ORDERS[order]],
    }
  }

  partialSums(cut: Cut, elementBits: number): Storage<StoredTensor> {
    return this.tiled.partialSums(cut, elementBits)
  }

  /** Only a reader's windows overlap, so a map that lies as its writer cuts it stays in tiles. */
  private isMapBased({ planned, tensor }: Access): boolean {
    const { basis } = this.options
    if (!planned || tensor !== 'input' || basis === 'tile') return false
    const { vertical, horizontal } = planned.layer
    return basis === 'map' || Math.max(vertical.kernel, horizontal.kernel) >= LEAST_MAP_WINDOW
  }

  /** A block is no longer than its tensor, so that a matrix or a vector is not padded. */
  private formatOf({ rows, columns }: TileGrid, elementBits: number): BlockFormat {
    const { blockLength, packed } = this.options
    const side = ({ extent }: TiledAxis): number => Math.min(blockLength, extent)
    return { block: { rows: side(rows), columns: side(columns) }, elementBits, packed }
  }

  /**
   * A sliding tile may end inside a block. That block is not fetched again if every window, rounded
   * out to whole blocks, fits its buffer as it is encoded.
   */
  private withoutKeptBlocks(
    owner: Access,
    zeros: StridedMask,
    format: BlockFormat,
  ): Storage<never>['ownBox'] {
    const { nest, plan } = owner.planned!
    const sliding = slidingAxis(nest, plan)
    if (!sliding || nest.operands.length > 1 || plan.kept?.input) return undefined
    const sides = blockSides(format)
    const windows = tileGrid(nest, { ...plan, halo: 'none' }, 'input')
    const outwards = (box: Box): Box =>
      perAxis((axis) => ({
        start: Math.floor(box[axis].start / sides[axis]) * sides[axis],
        end: Math.min(windows[axis].extent, ceilDiv(box[axis].end, sides[axis]) * sides[axis]),
      }))
    const { buffering, roomBytes } = plan.buffers.input
    const roomBits =
      (8 * (plan.split ? roomBytes : bufferBytes(this.accelerator, 'input'))) /
      TILES_HELD[buffering]
    for (let tile = 0; tile < countTiles(windows); tile++) {
      const perBlock = nonZerosPerBlock(
        zeros,
        outwards(tileAt(windows, tile)),
        this.options.orders[0]!,
        format,
      )
      if (streamStarts(countContents(perBlock), format).end > roomBits) return undefined
    }

    const axis = owner.grid[sliding]
    const firstNew = new Map<number, number>()
    for (let trip = 1; trip < axis.trips; trip++) {
      const before = windows[sliding].span(trip - 1)
      const kept =
        before.end > before.start ? ceilDiv(before.end, sides[sliding]) * sides[sliding] : 0
      const { start, end } = axis.span(trip)
      if (start < end) firstNew.set(start, Math.min(end, Math.max(start, kept)))
    }
    return (box) => {
      const { start, end } = box[sliding]
      return start < end ? { ...box, [sliding]: { start: firstNew.get(start) ?? start, end } } : box
    }
  }
}
