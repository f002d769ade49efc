import { ceilDiv, gcd } from '../../base/math'
import type { SpatialAxis } from '../../plan/axis'
import { tileSizes } from '../../plan/planning/tile-sizes'

/** An axis up to this long is searched exhaustively: every tile size with every first tile. */
const SMALL = 12

/** Picks at most `most` evenly spaced entries of an ascending list, including both ends. */
function thinOut(sizes: readonly number[], most: number): number[] {
  if (sizes.length <= most) return [...sizes]
  return Array.from(
    { length: most },
    (_, at) => sizes[Math.round((at * (sizes.length - 1)) / (most - 1))]!,
  )
}

/**
 * The tile sizes to try along a loop, largest first: the smallest size for each trip count, and the
 * same in multiples of `unit`, which fill the array. Each kind is thinned out to `most` sizes.
 */
export function listSizes(extent: number, unit: number, most: number): number[] {
  const whole = tileSizes(ceilDiv(extent, unit)).map((units) => Math.min(extent, units * unit))
  return [...new Set([...thinOut(tileSizes(extent), most), ...thinOut(whole, most)])].sort(
    (a, b) => b - a,
  )
}

/**
 * The fewest items of length `size` that fill `lanes` lanes a whole number of times. For example,
 * 32 channels of 9 taps fill 32 rows exactly 9 times.
 */
export function chooseSizeUnit(lanes: number, size: number): number {
  return lanes / gcd(lanes, size)
}

/** A tiling of one spatial axis, in outputs. The first tile may differ from the others. */
export interface Cut {
  readonly size: number
  readonly first: number
}

/**
 * The tilings to try for the height or the width. With `uneven`, the first tile may differ. Such a
 * tiling is dropped if one already listed is no worse in trips, inputs loaded and largest tile.
 */
export function listCuts(axis: SpatialAxis, unit: number, most: number, uneven: boolean): Cut[] {
  const { outputs, window } = axis
  const all = Array.from({ length: outputs <= SMALL ? outputs : 0 }, (_, index) => outputs - index)
  const even = (all.length > 0 ? all : listSizes(outputs, unit, most)).map((size) => ({
    size,
    first: size,
  }))
  if (!uneven) return even
  // Top padding takes no room, so the first tile may be that much taller.
  const taller = ceilDiv(window.padBefore, window.stride)
  const others =
    all.length > 0
      ? all.flatMap((size) => all.map((first) => ({ size, first })))
      : even.map(({ size }) => ({
          size: Math.max(1, size - 1),
          first: Math.min(outputs, size - 1 + Math.max(1, taller)),
        }))
  const measureCut = ({ size, first }: Cut): number[] => {
    const { sum, union, largest } = axis.totals(size, first)
    return [1 + ceilDiv(outputs - first, size), sum, union, largest, Math.max(size, first)]
  }
  const cuts = [...even]
  const known = cuts.map(measureCut)
  for (const cut of others) {
    const own = measureCut(cut)
    if (known.some((other) => other.every((need, at) => need <= own[at]!))) continue
    cuts.push(cut)
    known.push(own)
  }
  return cuts.sort((a, b) => b.size - a.size)
}
