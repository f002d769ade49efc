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
import { type BlockFormat, getBlockSides, computeStreamOffsets } from './format'
import { SparseTensor } from './sparse-tensor'
import { countContents, computeGridStrides, countNonZerosPerBlock, type StridedMask } from './tally'

/**
 * How feature maps are stored. `tile` has a record for each tile, with its own copy of the halo.
 * `map` stores the whole map once. `adaptive` chooses by the size of the kernel.
 */
export const BASES = ['adaptive', 'tile', 'map'] as const
export const WEIGHT_ORDERS = ['tile', 'depth', 'filters'] as const

export interface SparseOptions {
  readonly basis: (typeof BASES)[number]
  readonly orders: readonly AxisOrder[]
  readonly weightOrder: (typeof WEIGHT_ORDERS)[number]
  readonly blockLength: number
  readonly packed: boolean
}

/** DASC uses the map-based layout for kernels of this size or larger. */
const LEAST_MAP_WINDOW = 3

/**
 * The two block orders of the weights, which are encoded as a matrix with a row for each filter and
 * a column for each channel and tap.
 */
const MATRIX_ORDERS: Record<'depth' | 'filters', AxisOrder> = {
  depth: ['images', 'groups', 'channels', 'rows', 'columns'],
  filters: ['images', 'groups', 'channels', 'columns', 'rows'],
}
/** The same two orders for dense weights, in the axes of the layer's own grid. */
const GRID_ORDERS: typeof MATRIX_ORDERS = {
  depth: ELEMENT_ORDERS['channels-first'],
  filters: ['images', 'groups', 'rows', 'columns', 'channels'],
}

function removeTiling(grid: TileGrid): TileGrid {
  return perAxis((axis) => wholeAxis(grid[axis].extent))
}

function expandTaps({ start, end }: Span, taps: number): Span {
  return { start: start * taps, end: end * taps }
}

function buildMatrixGrid({ images, groups, rows, columns, channels }: TileGrid): TileGrid {
  const taps = columns.extent
  const terms: TiledAxis = {
    ...rows,
    extent: rows.extent * taps,
    span: (trip) => expandTaps(rows.span(trip), taps),
  }
  return { images, groups, rows: channels, columns: terms, channels: wholeAxis(1) }
}

/** Converts a box of weights to the axes of the matrix. Such a box always has all the taps. */
export function toMatrixBox({ images, groups, rows, columns, channels }: Box): Box {
  return {
    images,
    groups,
    rows: channels,
    columns: expandTaps(rows, columns.end),
    channels: { start: 0, end: 1 },
  }
}

class SparseWeights extends SparseTensor {
  override locate(box: Box, into: RunCollector): void {
    super.locate(toMatrixBox(box), into)
  }
}

/**
 * Stores tensors that have zeros in DASC's format. Partial sums and tensors without zeros stay
 * dense, with no Index or NZ stream.
 */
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
    const grid = byMap ? removeTiling(owner.grid) : owner.grid
    const mask = masks.ofView(owner.view)
    if (!mask && !byMap) return this.tiled.featureMap(owner, elementBits)
    if (!mask) return { tensor: new TiledTensor(grid, [], { elementBits, burstBytes }), orders }
    const zeros = { mask, strides: computeGridStrides(grid) }
    const format = this.chooseFormat(grid, elementBits)
    const tensor = new SparseTensor(grid, owner.order, { format, burstBytes, zeros: () => zeros })
    return {
      tensor,
      orders,
      ownBox: byMap ? this.skipKeptBlocks(owner, zeros, format) : undefined,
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
      const tensor = new TiledTensor(removeTiling(cut.grid), [], { elementBits, burstBytes })
      return { tensor, orders: [GRID_ORDERS[order]] }
    }
    const grid = buildMatrixGrid(weightOrder === 'tile' ? cut.grid : removeTiling(cut.grid))
    const filters = grid.rows.extent
    const terms = grid.columns.extent
    const strides = { images: 0, groups: filters * terms, rows: terms, columns: 1, channels: 0 }
    const zeros = (): StridedMask => ({ mask: masks.ofWeights(layer)!, strides })
    const storage = { format: this.chooseFormat(grid, elementBits), burstBytes, zeros }
    return {
      tensor: new SparseWeights(grid, cut.order, storage, { mask, strides }),
      orders: [MATRIX_ORDERS[order]],
    }
  }

  partialSums(cut: Cut, elementBits: number): Storage<StoredTensor> {
    return this.tiled.partialSums(cut, elementBits)
  }

  /**
   * Whether to store a feature map whole. Only a reader's tiles overlap, so a map that is laid out
   * in its writer's tiles stays tile-based.
   */
  private isMapBased({ planned, tensor }: Access): boolean {
    const { basis } = this.options
    if (!planned || tensor !== 'input' || basis === 'tile') return false
    const { vertical, horizontal } = planned.layer
    return basis === 'map' || Math.max(vertical.kernel, horizontal.kernel) >= LEAST_MAP_WINDOW
  }

  /** Clips the block to the tensor's size, so that a vector or a thin matrix is not padded. */
  private chooseFormat({ rows, columns }: TileGrid, elementBits: number): BlockFormat {
    const { blockLength, packed } = this.options
    const side = ({ extent }: TiledAxis): number => Math.min(blockLength, extent)
    return { block: { rows: side(rows), columns: side(columns) }, elementBits, packed }
  }

  /**
   * Returns a function that trims from a sliding tile the blocks that are already on chip.
   *
   * A tile may end inside a block, which the next tile then needs too. That block can stay on chip
   * only if every input window, rounded out to whole blocks and encoded, fits the buffer. Otherwise
   * this returns `undefined`.
   */
  private skipKeptBlocks(
    owner: Access,
    zeros: StridedMask,
    format: BlockFormat,
  ): Storage<never>['ownBox'] {
    const { nest, plan } = owner.planned!
    const sliding = slidingAxis(nest, plan)
    if (!sliding || nest.operands.length > 1 || plan.kept?.input) return undefined
    const sides = getBlockSides(format)
    const windows = tileGrid(nest, { ...plan, halo: 'none' }, 'input')
    const roundToBlocks = (box: Box): Box =>
      perAxis((axis) => ({
        start: Math.floor(box[axis].start / sides[axis]) * sides[axis],
        end: Math.min(windows[axis].extent, ceilDiv(box[axis].end, sides[axis]) * sides[axis]),
      }))
    const { buffering, roomBytes } = plan.buffers.input
    const roomBits =
      (8 * (plan.split ? roomBytes : bufferBytes(this.accelerator, 'input'))) /
      TILES_HELD[buffering]
    for (let tile = 0; tile < countTiles(windows); tile++) {
      const perBlock = countNonZerosPerBlock(
        zeros,
        roundToBlocks(tileAt(windows, tile)),
        this.options.orders[0]!,
        format,
      )
      if (computeStreamOffsets(countContents(perBlock), format).end > roomBits) return undefined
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
