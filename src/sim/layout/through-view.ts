import { invertPermutation, sum } from '../base/math'
import { spanLength } from '../plan/axis'
import { type Around, below, type View } from '../workload/view'
import { type Range, type Region, reshaped } from './region'

/** The region cut along one axis, with what `change` makes of that axis's range. */
function alongAxis(
  region: Region,
  { outer, inner }: Around,
  size: number,
  change: (range: Range) => Range[],
): Region[] {
  return reshaped(region, [outer, size, inner], (axis) => axis === 1).flatMap(
    ([outside, ranges, inside]) =>
      change(ranges![0]!).map((range) => [...outside!, range, ...inside!]),
  )
}

function reordered(region: Region, dims: readonly number[], order: readonly number[]): Region[] {
  return reshaped(region, dims, () => false).map((axes) => order.flatMap((axis) => axes[axis]!))
}

/** Calls `found` with the parts of feature maps that a region of a view stands for. */
export function resolve(
  view: View,
  region: Region,
  found: (map: number, region: Region) => void,
): void {
  if (typeof view === 'number') return found(view, region)
  if (view.kind === 'transpose') {
    const { dims, order } = view
    const back = invertPermutation(order)
    const seen = order.map((axis) => dims[axis]!)
    for (const part of reordered(region, seen, back)) resolve(view.of, part, found)
  } else if (view.kind === 'slice') {
    const { size: extent, start, step, count } = view
    const picked = (range: Range): Range[] =>
      step === 1
        ? [{ extent, start: start + range.start, end: start + range.end }]
        : Array.from({ length: spanLength(range) }, (_, i) => {
            const index = start + (range.start + i) * step
            return { extent, start: index, end: index + 1 }
          })
    for (const part of alongAxis(region, view, count, picked)) resolve(view.of, part, found)
  } else {
    const total = sum(view.parts.map(({ size }) => size))
    let offset = 0
    for (const { of, size: extent } of view.parts) {
      const clipped = (range: Range): Range[] => {
        const start = Math.max(0, range.start - offset)
        const end = Math.min(extent, range.end - offset)
        return start < end ? [{ extent, start, end }] : []
      }
      for (const part of alongAxis(region, view, total, clipped)) resolve(of, part, found)
      offset += extent
    }
  }
}

/** Where a region of one of its feature maps lies in a view. */
export type Embedding = (region: Region) => Region[]

/** The embedding of each map of a view that shows whole maps, each once; otherwise nothing. */
export function findEmbeddings(view: View): Map<number, Embedding> | undefined {
  if (typeof view === 'number') return new Map([[view, (region) => [region]]])
  if (view.kind === 'slice') return undefined
  const embeddings = new Map<number, Embedding>()
  const sizes = view.kind === 'concat' ? view.parts.map(({ size }) => size) : []
  for (const [index, { of }] of below(view).entries()) {
    const offset = sum(sizes.slice(0, index))
    const extent = sum(sizes)
    const lifted: Embedding = (region) =>
      view.kind === 'transpose'
        ? reordered(region, view.dims, view.order)
        : alongAxis(region, view, sizes[index]!, ({ start, end }) => [
            { extent, start: start + offset, end: end + offset },
          ])
    const inner = findEmbeddings(of)
    if (!inner) return undefined
    for (const [map, embed] of inner) {
      if (embeddings.has(map)) return undefined
      embeddings.set(map, (region) => embed(region).flatMap(lifted))
    }
  }
  return embeddings
}
