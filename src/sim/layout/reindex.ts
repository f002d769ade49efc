import { product } from '../base/math'
import { lengthOf, type Span } from '../plan/axis'
import { AXES, type Axis, type Box, type TileGrid } from '../plan/boxes'

/**
 * A box of one layer's view of a feature map, as boxes of another's. The two may group the
 * channels differently, or reshape the map; elements keep their row-major, channels-last order.
 */
export function reindex(box: Box, from: TileGrid, to: TileGrid): Box[] {
  const firstChange = AXES.findIndex((axis) => from[axis].extent !== to[axis].extent)
  if (firstChange < 0) return [box]
  const axes = AXES.slice(firstChange)
  return flatSpans(box, axes, from).flatMap((span) => boxesOf(span, axes, to, box))
}

/** The box along `axes` as ranges of one flat index. */
function flatSpans(box: Box, axes: readonly Axis[], grid: TileGrid): Span[] {
  let spans: Span[] = [{ start: 0, end: 1 }]
  for (const axis of axes) {
    const { extent } = grid[axis]
    const { start, end } = box[axis]
    spans = spans.flatMap((outer) =>
      end - start === extent
        ? { start: outer.start * extent, end: outer.end * extent }
        : Array.from({ length: lengthOf(outer) }, (_, i) => {
            const origin = (outer.start + i) * extent
            return { start: origin + start, end: origin + end }
          }),
    )
  }
  return spans
}

/** A range of the flat index over `axes` as boxes; the other axes come from `rest`. */
function boxesOf(span: Span, axes: readonly Axis[], grid: TileGrid, rest: Box): Box[] {
  const [axis, ...inner] = axes
  if (lengthOf(span) === 0) return []
  if (!axis) return [rest]
  const size = product(inner.map((name) => grid[name].extent))
  const boxes: Box[] = []
  for (let at = span.start; at < span.end;) {
    const index = Math.floor(at / size)
    const start = at - index * size
    // Whole indices of this axis go together; a ragged end goes alone.
    const count = start === 0 ? Math.max(1, Math.floor((span.end - at) / size)) : 1
    const end = Math.min(size, span.end - index * size)
    const outer = { ...rest, [axis]: { start: index, end: index + count } }
    boxes.push(...boxesOf({ start, end }, inner, grid, outer))
    at = (index + count) * size
  }
  return boxes
}
