import { ceilDiv, product, sum } from '../base/math'
import { spanLength } from '../plan/axis'
import { AXES, type Axis, type Box, type TileGrid } from '../plan/boxes'
import type { Loop } from '../plan/plan'
import { ELEMENT_ORDERS } from './orders'
import { type Hit, orderStoredAxes, type PieceAxis, buildPieceAxes } from './piece-axis'
import type { RunCollector } from './requests'
import type { StoredTensor } from './routed'

interface Storage {
  readonly elementBits: number
  readonly burstBytes: number
}

/**
 * A tensor stored as its owner moves it: the tiles back to back in order of first use, each
 * starting on a burst.
 */
export class TiledTensor implements StoredTensor {
  /** Inside a tile. */
  elementOrder = ELEMENT_ORDERS['channels-last']
  base = 0
  readonly bursts: number
  private readonly axes: Record<Axis, PieceAxis>
  private readonly nesting: Axis[]
  /** By depth and by the volume of the enclosing pieces: the bursts before each piece. */
  private readonly offsets = AXES.map(() => new Map<number, Float64Array>())
  private readonly burstBits: number

  constructor(
    readonly grid: TileGrid,
    order: readonly Loop[],
    private readonly storage: Storage,
  ) {
    this.burstBits = 8 * storage.burstBytes
    this.axes = buildPieceAxes(grid)
    this.nesting = orderStoredAxes(grid, order)
    this.bursts = this.burstsBelow(0, 1)
  }

  /** The first tile as an image, whose lines are its innermost axis with more than one element. */
  get firstTile(): { height: number; width: number } {
    const lengths = this.elementOrder.map((axis) => spanLength(this.grid[axis].span(0)))
    const width = lengths.findLast((length) => length > 1) ?? 1
    return { height: product(lengths) / width, width }
  }

  locate(box: Box, into: RunCollector): void {
    const hits = this.nesting.map((axis) =>
      into.write ? this.axes[axis].findCopies(box[axis]) : this.axes[axis].findOneCopy(box[axis]),
    )
    const inner = this.elementOrder.map((axis) => this.nesting.indexOf(axis))
    const chosen: Hit[] = []
    const descend = (depth: number, volume: number, burst: number): void => {
      if (depth === AXES.length) {
        this.locateInTile(
          burst,
          inner.map((index) => chosen[index]!),
          into,
        )
        return
      }
      const offsets = this.offsetsAt(depth, volume)
      for (const hit of hits[depth]!) {
        chosen[depth] = hit
        descend(depth + 1, volume * hit.pieceLength, burst + offsets[hit.piece]!)
      }
    }
    descend(0, 1, this.base)
  }

  /** The bursts of the owner's moving each of its tiles once. A repeated tile counts each time. */
  burstsPerPass(): number {
    let tilesByVolume = new Map([[1, 1]])
    for (const name of AXES) {
      const axis = this.grid[name]
      const next = new Map<number, number>()
      for (let trip = 0; trip < axis.trips; trip++) {
        const length = spanLength(axis.span(trip))
        for (const [volume, tiles] of tilesByVolume) {
          next.set(volume * length, (next.get(volume * length) ?? 0) + tiles)
        }
      }
      tilesByVolume = next
    }
    return sum(
      [...tilesByVolume].map(([volume, tiles]) => tiles * this.burstsBelow(AXES.length, volume)),
    )
  }

  /** `hits` gives the wanted part of the tile along each axis, outermost first. */
  private locateInTile(tileBurst: number, hits: readonly Hit[], into: RunCollector): void {
    const { burstBits } = this
    const strides: number[] = []
    let firstBit = 0
    let runBits = this.storage.elementBits
    let outerAxes = hits.length
    for (let axis = hits.length - 1, stride = runBits; axis >= 0; axis--) {
      const { offset, length, pieceLength } = hits[axis]!
      strides[axis] = stride
      firstBit += offset * stride
      // A gap shorter than a burst skips no burst, so the runs on both sides of it are one.
      if (outerAxes === axis + 1 && (length === 1 || stride - runBits < burstBits)) {
        runBits += (length - 1) * stride
        outerAxes = axis
      }
      stride *= pieceLength
    }
    const emit = (axis: number, bit: number): void => {
      if (axis === outerAxes) {
        into.add(
          tileBurst + Math.floor(bit / burstBits),
          tileBurst + ceilDiv(bit + runBits, burstBits),
        )
        return
      }
      for (let i = 0; i < hits[axis]!.length; i++) emit(axis + 1, bit + i * strides[axis]!)
    }
    emit(0, firstBit)
  }

  private burstsBelow(depth: number, volume: number): number {
    if (depth === AXES.length) return ceilDiv(volume * this.storage.elementBits, this.burstBits)
    return this.offsetsAt(depth, volume).at(-1)!
  }

  private offsetsAt(depth: number, volume: number): Float64Array {
    let offsets = this.offsets[depth]!.get(volume)
    if (!offsets) {
      const { pieces } = this.axes[this.nesting[depth]!]
      offsets = new Float64Array(pieces.length + 1)
      for (const [index, piece] of pieces.entries()) {
        offsets[index + 1] =
          offsets[index]! + this.burstsBelow(depth + 1, volume * spanLength(piece))
      }
      this.offsets[depth]!.set(volume, offsets)
    }
    return offsets
  }
}
