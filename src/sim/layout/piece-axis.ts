import { spanLength, type Span } from '../plan/axis'
import { AXES, type Axis, perAxis, type TileGrid } from '../plan/boxes'
import type { Loop } from '../plan/plan'

/** The part of a wanted span that lies in one piece. */
export interface Hit {
  readonly piece: number
  readonly pieceLength: number
  /** From the start of the piece. */
  readonly offset: number
  readonly length: number
}

/** One axis of a stored tensor, cut into pieces. They overlap where tiles have a halo. */
export class PieceAxis {
  /** In the order of storage: the owner's spans, and then whatever those leave out. */
  readonly pieces: Span[] = []
  /** Indices of `pieces` along the axis. Starts and ends both ascend. */
  private readonly along: number[]

  constructor(extent: number, spans: readonly Span[]) {
    const gaps: Span[] = []
    let covered = 0
    for (const span of spans) {
      const last = this.pieces.at(-1)
      if (spanLength(span) === 0 || (last?.start === span.start && last.end === span.end)) continue
      if (span.start > covered) gaps.push({ start: covered, end: span.start })
      this.pieces.push(span)
      covered = span.end
    }
    if (covered < extent) gaps.push({ start: covered, end: extent })
    for (const gap of gaps) this.pieces.push(gap)
    this.along = [...this.pieces.keys()].sort(
      (a, b) => this.pieces[a]!.start - this.pieces[b]!.start,
    )
  }

  /** Every copy of the span, as a writer must update them. */
  findCopies(span: Span): Hit[] {
    return this.overlapping(span).map((piece) =>
      this.hit(piece, Math.max(span.start, this.pieces[piece]!.start), span.end),
    )
  }

  /** Each index of the span once, from as few pieces as hold it. */
  findOneCopy(span: Span): Hit[] {
    const candidates = this.overlapping(span)
    const exact = candidates.find(
      (piece) => this.pieces[piece]!.start === span.start && this.pieces[piece]!.end === span.end,
    )
    if (exact !== undefined) return [this.hit(exact, span.start, span.end)]
    const hits: Hit[] = []
    let at = span.start
    candidates.forEach((piece, index) => {
      const next = this.pieces[candidates[index + 1] ?? -1]
      if (at >= span.end || (next && next.start <= at)) return
      hits.push(this.hit(piece, at, span.end))
      at = this.pieces[piece]!.end
    })
    return hits
  }

  private hit(piece: number, start: number, end: number): Hit {
    const span = this.pieces[piece]!
    const length = Math.min(end, span.end) - start
    return { piece, pieceLength: spanLength(span), offset: start - span.start, length }
  }

  private overlapping({ start, end }: Span): number[] {
    let low = 0
    let high = start < end ? this.along.length : 0
    const limit = high
    while (low < high) {
      const middle = (low + high) >>> 1
      if (this.pieces[this.along[middle]!]!.end <= start) low = middle + 1
      else high = middle
    }
    const found: number[] = []
    for (; low < limit && this.pieces[this.along[low]!]!.start < end; low++)
      found.push(this.along[low]!)
    return found
  }
}

export function buildPieceAxes(grid: TileGrid): Record<Axis, PieceAxis> {
  return perAxis((name) => {
    const axis = grid[name]
    return new PieceAxis(
      axis.extent,
      Array.from({ length: axis.trips }, (_, trip) => axis.span(trip)),
    )
  })
}

/** The axes from the outermost of these loops to the innermost. */
export function orderStoredAxes(grid: TileGrid, order: readonly Loop[]): Axis[] {
  const depth = (axis: Axis): number => order.findIndex((loop) => loop === grid[axis].loop)
  return AXES.toSorted((a, b) => depth(a) - depth(b))
}
