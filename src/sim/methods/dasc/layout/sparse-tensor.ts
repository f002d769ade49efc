import { InputError } from '../../../base/errors'
import { ceilDiv, grouped, product, sum } from '../../../base/math'
import { spanLength } from '../../../plan/axis'
import { AXES, type Axis, type Box, perAxis, type TileGrid } from '../../../plan/boxes'
import type { Loop } from '../../../plan/plan'
import { MAX_MASK_ELEMENTS } from '../../../workload/limits'
import { type AxisOrder, ELEMENT_ORDERS } from '../../../layout/orders'
import {
  type Hit,
  orderStoredAxes,
  type PieceAxis,
  buildPieceAxes,
} from '../../../layout/piece-axis'
import type { RunCollector } from '../../../layout/requests'
import type { StoredTensor } from '../../../layout/routed'
import {
  countStreamBits,
  type BlockFormat,
  getBlockSides,
  type Contents,
  numberBlocks,
  STREAMS,
  computeStreamOffsets,
} from './format'
import { countContents, countNonZerosPerBlock, buildPrefixSums, type StridedMask } from './tally'

const MAX_RECORDS = 2 ** 24

export interface SparseStorage {
  readonly format: BlockFormat
  readonly burstBytes: number
  /**
   * Supplies the mask. After construction it is called only to locate part of a record, so a tensor
   * that moves in whole records need not keep its mask in memory.
   */
  readonly zeros: () => StridedMask
}

/**
 * A tensor stored as one encoded record for each tile of a grid. Records are in order of first use,
 * and each is aligned to a burst. To move part of a record, the accelerator is assumed to know the
 * offsets of its blocks.
 */
export class SparseTensor implements StoredTensor {
  base = 0
  readonly bursts: number
  private order: AxisOrder = ELEMENT_ORDERS['channels-last']
  private readonly axes: Record<Axis, PieceAxis>
  private readonly nesting: Axis[]
  /** The offset of each record, in bursts. */
  private readonly offsets: Float64Array
  private readonly prefixes = new Map<number, (block: number) => Contents>()
  private zeros: StridedMask | undefined

  constructor(
    grid: TileGrid,
    loops: readonly Loop[],
    readonly storage: SparseStorage,
    zeros = storage.zeros(),
  ) {
    this.axes = buildPieceAxes(grid)
    this.nesting = orderStoredAxes(grid, loops)
    const pieces = AXES.map((axis) => this.axes[axis].pieces)
    const records = product(pieces.map(({ length }) => length))
    const elements = product(pieces.map((spans) => sum(spans.map(spanLength))))
    if (records > MAX_RECORDS || elements > MAX_MASK_ELEMENTS) {
      throw new InputError(
        `A sparse tensor has ${grouped(elements)} elements in ${grouped(records)} tiles, halos included; the limits are ${grouped(MAX_MASK_ELEMENTS)} and ${grouped(MAX_RECORDS)}. Enlarge the buffers.`,
      )
    }
    const { format, burstBytes } = storage
    this.offsets = new Float64Array(records + 1)
    for (let record = 0; record < records; record++) {
      const contents = countContents(
        countNonZerosPerBlock(zeros, this.findRecordBox(record), this.order, format),
      )
      const bursts = ceilDiv(computeStreamOffsets(contents, format).end, 8 * burstBytes)
      this.offsets[record + 1] = this.offsets[record]! + bursts
    }
    this.bursts = this.offsets[records]!
  }

  /** The order of the blocks in a record. It changes no record's size. */
  get elementOrder(): AxisOrder {
    return this.order
  }

  set elementOrder(order: AxisOrder) {
    if (order !== this.order) this.prefixes.clear()
    this.order = order
  }

  get records(): { box: Box; burst: number }[] {
    return Array.from(this.offsets.subarray(0, -1), (offset, record) => ({
      box: this.findRecordBox(record),
      burst: this.base + offset,
    }))
  }

  locate(box: Box, into: RunCollector): void {
    const chosen = {} as Record<Axis, Hit>
    const hits = perAxis((axis) =>
      this.axes[axis][into.write ? 'findCopies' : 'findOneCopy'](box[axis]),
    )
    const descend = (depth: number, record: number): void => {
      const axis = this.nesting[depth]
      if (!axis) return this.locateInRecord(record, chosen, into)
      for (const hit of hits[axis]) {
        chosen[axis] = hit
        descend(depth + 1, record * this.axes[axis].pieces.length + hit.piece)
      }
    }
    descend(0, 0)
  }

  private findRecordBox(record: number): Box {
    const box = {} as Record<Axis, Box[Axis]>
    let rest = record
    for (const axis of this.nesting.toReversed()) {
      const { pieces } = this.axes[axis]
      box[axis] = pieces[rest % pieces.length]!
      rest = Math.floor(rest / pieces.length)
    }
    return box
  }

  /**
   * Adds the bursts for the wanted part of a record. Each run of consecutive blocks needs one range
   * in each of the three streams, rounded outwards to whole bursts.
   */
  private locateInRecord(record: number, hits: Record<Axis, Hit>, into: RunCollector): void {
    const first = this.base + this.offsets[record]!
    if (AXES.every((axis) => hits[axis].length === hits[axis].pieceLength)) {
      return into.add(first, this.base + this.offsets[record + 1]!)
    }
    const { format, burstBytes } = this.storage
    const before = this.getPrefixSums(record)
    const { edges, blocks } = listBlockRuns(hits, this.order, format)
    const contents = edges.map(before)
    const starts = computeStreamOffsets(before(blocks), format)
    for (const stream of STREAMS) {
      for (let edge = 0; edge < edges.length; edge += 2) {
        const start = starts[stream] + countStreamBits(stream, contents[edge]!, format)
        const end = starts[stream] + countStreamBits(stream, contents[edge + 1]!, format)
        if (end === start) continue
        into.add(first + Math.floor(start / (8 * burstBytes)), first + ceilDiv(end, 8 * burstBytes))
      }
    }
  }

  private getPrefixSums(record: number): (block: number) => Contents {
    let prefix = this.prefixes.get(record)
    if (!prefix) {
      this.zeros ??= this.storage.zeros()
      const perBlock = countNonZerosPerBlock(
        this.zeros,
        this.findRecordBox(record),
        this.order,
        this.storage.format,
      )
      this.prefixes.set(record, (prefix = buildPrefixSums(perBlock)))
    }
    return prefix
  }
}

/**
 * Finds the runs of consecutive blocks that hold wanted elements. `edges` has the start and the
 * exclusive end of each run, ascending. `blocks` is the number in the whole record.
 */
function listBlockRuns(
  hits: Record<Axis, Hit>,
  order: AxisOrder,
  format: BlockFormat,
): { edges: number[]; blocks: number } {
  const sides = getBlockSides(format)
  const lengths = perAxis((axis) => hits[axis].pieceLength)
  const { counts, strides, blocks } = numberBlocks(lengths, order, format)
  const wanted = order.map((axis) => {
    const { offset, length } = hits[axis]
    return { start: Math.floor(offset / sides[axis]), end: ceilDiv(offset + length, sides[axis]) }
  })
  // The innermost axis that is wanted only in part. Each run spans all the axes inside it.
  const last = Math.max(
    0,
    order.findLastIndex((axis, depth) => spanLength(wanted[depth]!) < counts[axis]),
  )
  const edges: number[] = []
  const visit = (depth: number, block: number): void => {
    const { start, end } = wanted[depth]!
    const stride = strides[order[depth]!]
    if (depth === last) edges.push(block + start * stride, block + end * stride)
    else for (let index = start; index < end; index++) visit(depth + 1, block + index * stride)
  }
  visit(0, 0)
  return { edges, blocks }
}
