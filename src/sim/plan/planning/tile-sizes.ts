import { ceilDiv } from '../../base/math'

/** The smallest tile for each number of trips, ascending. Traffic depends mainly on the trips. */
export function tileSizes(extent: number): number[] {
  const sizes: number[] = []
  for (let size = extent; size > 0;) {
    sizes.push(size)
    size = size === 1 ? 0 : ceilDiv(extent, ceilDiv(extent, size - 1))
  }
  return sizes.reverse()
}
