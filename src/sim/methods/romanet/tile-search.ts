import { tileSizes } from '../../plan/planning/tile-sizes'
import { groupBy } from '../../base/group-by'
import { ceilDiv } from '../../base/math'
import { wholeNumber } from '../../base/schema'
import { windowReach } from '../../workload/network'
import { SpatialAxis } from '../../plan/axis'
import type { Nest } from '../../plan/nest'
import type { Halo, Loop, Tiling } from '../../plan/plan'
import { batchOrder, sharesWeights } from '../../plan/planning/batch'
import { type Problem, UNIT_TILE } from '../../plan/planning/problem'

/** The paper's step, in inputs along height and width, and in filters. */
export const SEARCH_STEP = wholeNumber(1, 2 ** 24)

/**
 * On an axis with more outputs than this, padding clips too few tiles to be worth trying every
 * size.
 */
const MOST_SCANNED = 4096

/**
 * Rounds a tile's outputs up to a size that the search visits, as its input grows by `step` at a
 * time.
 */
function onStep(size: number, step: number, stride = 1): number {
  return step <= stride
    ? size
    : 1 + Math.floor((step * ceilDiv((size - 1) * stride, step)) / stride)
}

function steppedSizes(extent: number, step: number, stride?: number): number[] {
  const sizes = tileSizes(extent).map((size) => onStep(size, step, stride))
  return [...new Set(sizes)].filter((size) => size <= extent)
}

/** Where padding clips the tiles, a larger one with as many trips may read less or need less room. */
function spatialSizes(axis: SpatialAxis, step: number): number[] {
  const { outputs, sampling, window } = axis
  const stride = sampling === 'window' ? window.stride : 1
  const regular = sampling === 'window' && window.padBefore + window.padAfter === 0
  if (regular || outputs > MOST_SCANNED) return steppedSizes(outputs, step, stride)
  const sizes = Array.from({ length: outputs }, (_, index) => index + 1).filter(
    (size) => onStep(size, step, stride) === size,
  )
  const noWorse = (a: number, b: number): boolean =>
    (['sum', 'union', 'largest'] as const).every(
      (key) => axis.totals(a)[key] <= axis.totals(b)[key],
    )
  return [...groupBy(sizes, (size) => ceilDiv(outputs, size)).values()].flatMap((alike) =>
    alike.filter((size) => !alike.some((smaller) => smaller < size && noWorse(smaller, size))),
  )
}

/**
 * The nest as ROMANet counts it: input tiles cover the whole map (Eq. 7 and 8), and so also what a
 * stride skips. Otherwise tiles of one pixel would win by leaving that out, and starve the array.
 */
export function coverStrideGaps(nest: Nest): Nest {
  const cover = (axis: SpatialAxis): SpatialAxis => {
    const { inputs, outputs, window, sampling } = axis
    return sampling === 'window' && window.stride > windowReach(window)
      ? new SpatialAxis(inputs, outputs, { ...window, kernel: window.stride, dilation: 1 })
      : axis
  }
  return nest.weighted ? { ...nest, rows: cover(nest.rows), columns: cover(nest.columns) } : nest
}

/** How many tiles Algorithm 1 visits under one order. `searchTiles` skips those that cannot win. */
export function gridPoints({ extents, rows, columns }: Nest, step: number): number {
  const along = ({ outputs, window }: SpatialAxis): number =>
    1 + Math.floor(((outputs - 1) * window.stride) / step)
  return along(rows) * along(columns) * ceilDiv(extents.filters, step)
}

/**
 * ROMANet's Algorithm 1: every height, width and filter count of a tile, under each order, and in a
 * batch every count of images. The paper leaves the channels open, so they take what room is left,
 * and then the groups do.
 */
export function* searchTiles(
  problem: Problem,
  nests: readonly (readonly Loop[])[],
  halo: Halo,
  step = 1,
): Generator<Tiling> {
  const { nest } = problem
  const orders = nests.map((order) => batchOrder(nest, order))
  const widths = spatialSizes(nest.columns, step)
  const filterCounts = steppedSizes(nest.extents.filters, step)
  const imageCounts = sharesWeights(nest) ? tileSizes(nest.extents.images) : [1]
  for (const rows of spatialSizes(nest.rows, step)) {
    for (const columns of widths) {
      for (const images of imageCounts) {
        for (const filters of filterCounts) {
          const deepest = problem.grow({ ...UNIT_TILE, images, rows, columns, filters }, 'channels')
          const tile = deepest && problem.grow(deepest, 'groups')
          if (!tile) break
          for (const order of orders) yield { tile, order, halo }
        }
      }
    }
  }
}
