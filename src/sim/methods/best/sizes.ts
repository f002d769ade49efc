import { ceilDiv, gcd } from '../../base/math'
import type { SpatialAxis } from '../../plan/axis'
import { tileSizes } from '../../plan/planning/tile-sizes'

/** Up to this extent every size is tried, with every size of the first tile. */
const SMALL = 12

/** At most `most` of some ascending sizes, spread evenly, with both ends among them. */
function thinned(sizes: readonly number[], most: number): number[] {
  if (sizes.length <= most) return [...sizes]
  return Array.from(
    { length: most },
    (_, at) => sizes[Math.round((at * (sizes.length - 1)) / (most - 1))]!,
  )
}

/** The least size for each number of trips, and the same in whole `unit`s, which fill the array. Largest first. */
export function listSizes(extent: number, unit: number, most: number): number[] {
  const whole = tileSizes(ceilDiv(extent, unit)).map((units) => Math.min(extent, units * unit))
  return [...new Set([...thinned(tileSizes(extent), most), ...thinned(whole, most)])].sort(
    (a, b) => b - a,
  )
}

/** The items that make a multiple of `lanes`, each being `size` long. */
export function chooseSizeUnit(lanes: number, size: number): number {
  return lanes / gcd(lanes, size)
}

export interface Cut {
  readonly size: number
  readonly first: number
}

/** Cuts of height or width. Only those uneven ones are kept that no even one matches. */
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
  const needs = ({ size, first }: Cut): number[] => {
    const { sum, union, largest } = axis.totals(size, first)
    return [1 + ceilDiv(outputs - first, size), sum, union, largest, Math.max(size, first)]
  }
  const cuts = [...even]
  const known = cuts.map(needs)
  for (const cut of others) {
    const own = needs(cut)
    if (known.some((other) => other.every((need, at) => need <= own[at]!))) continue
    cuts.push(cut)
    known.push(own)
  }
  return cuts.sort((a, b) => b.size - a.size)
}
