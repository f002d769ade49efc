import { product } from '../base/math'
import { spanLength, type Span } from '../plan/axis'
import { listSegments } from './segments'

/** A span of an axis of this extent. */
export interface Range extends Span {
  readonly extent: number
}

/** A block of a row-major tensor: a range of each axis, outermost first. */
export type Region = readonly Range[]

const ONLY: Range = { extent: 1, start: 0, end: 1 }

/**
 * A region's elements as regions of a reshape to `dims`, each given axis by axis. An axis that only
 * merges some of the region's keeps them apart, which saves cutting the region into its rows,
 * unless it is to be `flat`. A flat axis is exactly one range.
 */
export function reshaped(
  region: Region,
  dims: readonly number[],
  flat: (axis: number) => boolean,
): Region[][] {
  const extents = region.map(({ extent }) => extent)
  let results: Region[][] = [dims.map(() => [ONLY])]
  for (const { from, to } of listSegments(extents, dims)) {
    const ranges = from.map((axis) => region[axis]!)
    if (to.length === 1 && (from.length === 1 || !flat(to[0]!))) {
      for (const result of results) result[to[0]!] = ranges
      continue
    }
    const sizes = to.map((axis) => dims[axis]!)
    const parts = flatSpans(ranges).flatMap((span) => spanToRegions(span, sizes))
    results = results.flatMap((result) =>
      parts.map((part) => {
        const filled = [...result]
        to.forEach((axis, index) => (filled[axis] = [part[index]!]))
        return filled
      }),
    )
  }
  return results
}

/** A region as ranges of one flat index. */
function flatSpans(region: Region): Span[] {
  let spans: Span[] = [{ start: 0, end: 1 }]
  for (const { extent, start, end } of region) {
    spans = spans.flatMap((outer) =>
      end - start === extent
        ? { start: outer.start * extent, end: outer.end * extent }
        : Array.from({ length: spanLength(outer) }, (_, i) => {
            const origin = (outer.start + i) * extent
            return { start: origin + start, end: origin + end }
          }),
    )
  }
  return spans
}

/** A range of the flat index of a tensor, as regions of it. */
function spanToRegions(span: Span, [extent, ...inner]: readonly number[]): Region[] {
  if (extent === undefined) return [[]]
  const size = product(inner)
  const regions: Region[] = []
  for (let at = span.start; at < span.end;) {
    const index = Math.floor(at / size)
    const start = at - index * size
    // Whole indices of this axis go together; a ragged end goes alone.
    const count = start === 0 ? Math.max(1, Math.floor((span.end - at) / size)) : 1
    const end = Math.min(size, span.end - index * size)
    const range = { extent, start: index, end: index + count }
    for (const rest of spanToRegions({ start, end }, inner)) regions.push([range, ...rest])
    at = (index + count) * size
  }
  return regions
}
