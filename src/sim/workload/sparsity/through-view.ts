import { product, sum } from '../../base/math'
import { below, type View } from '../view'
import { gathered, type Mask, transposedMask } from './mask'

/** The mask of a view, from those of its feature maps. `undefined` stands for no zeros. */
export function maskThrough(
  view: View,
  ofMap: (map: number) => Mask | undefined,
): Mask | undefined {
  if (typeof view === 'number') return ofMap(view)
  const parts = below(view).map(({ of, dims }) => ({ mask: maskThrough(of, ofMap), dims }))
  if (parts.every(({ mask }) => !mask)) return undefined
  if (view.kind === 'transpose') return transposedMask(parts[0]!.mask!, view.dims, view.order)
  const { outer, inner } = view
  if (view.kind === 'slice') {
    const strides = [view.size * inner, view.step * inner, 1]
    return gathered(parts[0]!.mask!, [outer, view.count, inner], strides, view.start * inner)
  }
  const joined = new Uint8Array(sum(parts.map(({ dims }) => product(dims)))).fill(1)
  for (let index = 0, at = 0; index < outer; index++) {
    for (const { mask, dims } of parts) {
      const length = dims[1]! * inner
      if (mask) joined.set(mask.subarray(index * length, (index + 1) * length), at)
      at += length
    }
  }
  return joined
}
