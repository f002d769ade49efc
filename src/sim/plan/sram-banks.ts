import { ceilDiv } from '../base/math'
import { type Accelerator, bufferBytes } from '../chip/accelerator'
import { perTensor, type Tensor } from '../workload/tensor'
import { spanLength, type SpatialAxis } from './axis'
import { type Nest, countBlockOutputs } from './nest'
import { type Plan, TILES_HELD } from './plan'
import { finishesInArray } from './room'
import { countSplitUnits } from './split'

/** How a plan uses the banks of one buffer. */
export interface BankUse {
  readonly banks: number
  /** The share of its fullest bank that the tiles take. Above 1, they fit the buffer but not this placement. */
  readonly fullest: number
  /** The share of the array's accesses that need two rows of one bank. `null` where the array makes none. */
  readonly conflicts: number | null
}

/** The elements that are looked at. A larger tile is sampled. */
const MOST_ELEMENTS = 2 ** 18
const GOLDEN = (Math.sqrt(5) - 1) / 2

/** A bank is as wide as lets all banks together feed the array's edge in one cycle. */
interface Banks {
  readonly count: number
  readonly wordElements: number
}

export interface SramPlace {
  readonly bank: number
  readonly row: number
}

/** A tile fills one row of every bank before the next. */
export function placeOfElement(element: number, { count, wordElements }: Banks): SramPlace {
  const word = Math.floor(element / wordElements)
  return { bank: word % count, row: Math.floor(word / count) }
}

/** A filter stays in one bank, which feeds its column of the array. */
export function placeOfWeight(
  filter: number,
  term: number,
  filters: number,
  banks: Banks,
): SramPlace {
  const { count, wordElements } = banks
  const sharing = ceilDiv(filters, count)
  const element = term * sharing + Math.floor(filter / count)
  return { bank: filter % count, row: Math.floor(element / wordElements) }
}

/** Each of `sweeps` passes over `items`, `lanes` of them a cycle. An item in the padding has no place. */
interface Pattern {
  readonly sweeps: number
  readonly items: number
  placeOf(sweep: number, item: number): SramPlace | undefined
}

function conflictShare(pattern: Pattern, lanes: number): number {
  const folds = ceilDiv(pattern.items, lanes)
  const accesses = pattern.sweeps * folds
  const samples = Math.min(accesses, ceilDiv(MOST_ELEMENTS, lanes))
  let conflicts = 0
  for (let sample = 0; sample < samples; sample++) {
    const access = samples === accesses ? sample : Math.floor(((sample * GOLDEN) % 1) * accesses)
    const first = (access % folds) * lanes
    const rows = new Map<number, number>()
    for (let item = first; item < Math.min(pattern.items, first + lanes); item++) {
      const place = pattern.placeOf(Math.floor(access / folds), item)
      if (!place) continue
      if ((rows.get(place.bank) ?? place.row) !== place.row) {
        conflicts++
        break
      }
      rows.set(place.bank, place.row)
    }
  }
  return conflicts / samples
}

/** The array takes a pixel's terms together, or one term of many pixels. The tile lies to suit that. */
function inputPattern(nest: Nest, { tile, dataflow }: Plan, banks: Banks): Pattern {
  const { channels } = tile
  const [height, width] = [
    nest.rows.inputSpan(tile.rows, 0, tile.firstRows),
    nest.columns.inputSpan(tile.columns, 0),
  ].map(spanLength) as [number, number]
  const input = ({ window }: SpatialAxis, output: number, tap: number): number =>
    output * window.stride + tap * window.dilation - window.padBefore
  const byPixel = dataflow === 'weight-stationary'
  const placeOf = (pixel: number, term: number): SramPlace | undefined => {
    const tap = Math.floor(term / channels)
    const channel = term % channels
    const across = nest.columns.window.kernel
    const y = input(nest.rows, Math.floor(pixel / tile.columns), Math.floor(tap / across))
    const x = input(nest.columns, pixel % tile.columns, tap % across)
    if (y < 0 || y >= height || x < 0 || x >= width) return undefined
    return placeOfElement(
      byPixel ? (y * width + x) * channels + channel : (channel * height + y) * width + x,
      banks,
    )
  }
  const pixels = tile.rows * tile.columns
  const terms = channels * nest.taps
  return byPixel
    ? { sweeps: pixels, items: terms, placeOf }
    : { sweeps: terms, items: pixels, placeOf: (term, pixel) => placeOf(pixel, term) }
}

/** For the first step of a plan. The array's cycles do not depend on it. */
export function bankUse(nest: Nest, plan: Plan, accelerator: Accelerator): Record<Tensor, BankUse> {
  const { tile, dataflow } = plan
  const { array, buffers } = accelerator
  const { bits } = nest
  const terms = tile.channels * nest.taps
  const sumBits = finishesInArray(nest, tile, dataflow)
    ? bits.output
    : Math.max(bits.output, bits.partialSum)
  return perTensor((tensor) => {
    if (plan.split) {
      const { bytes } = countSplitUnits(accelerator, plan.split.unit)
      const banks = ceilDiv(plan.buffers[tensor].roomBytes, bytes)
      return {
        banks,
        fullest: plan.buffers[tensor].roomBytes / (Math.max(1, banks) * bytes),
        conflicts: null,
      }
    }
    const count = Math.max(1, Math.floor(buffers[`${tensor}KiB`] / buffers.bankKiB))
    const lanes = tensor === 'input' ? array.rows : array.columns
    const banks = { count, wordElements: ceilDiv(lanes, count) }
    const { buffering, roomBytes } = plan.buffers[tensor]
    const held = TILES_HELD[buffering]
    if (roomBytes === 0) return { banks: count, fullest: 0, conflicts: null }

    const buffer = bufferBytes(accelerator, tensor)
    // Only whole tiles have a placement in the banks.
    if (tensor !== 'output' && plan.kept?.[tensor])
      return { banks: count, fullest: roomBytes / buffer, conflicts: null }

    const elementBits = tensor === 'output' ? sumBits : bits[tensor]
    const rowsFor = (elements: number): number => ceilDiv(elements, count * banks.wordElements)
    const rows = {
      input: rowsFor((8 * roomBytes) / held / elementBits),
      weight: rowsFor(ceilDiv(tile.groups * tile.filters, count) * count * terms),
      output: rowsFor(countBlockOutputs(tile)),
    }[tensor]
    const pattern = {
      input: inputPattern(nest, plan, banks),
      weight: {
        sweeps: terms,
        items: tile.filters,
        placeOf: (term: number, filter: number) =>
          placeOfWeight(filter, term, tile.groups * tile.filters, banks),
      },
      output: {
        sweeps: tile.rows * tile.columns,
        items: tile.filters,
        placeOf: (pixel: number, filter: number) =>
          placeOfElement(pixel * tile.filters + filter, banks),
      },
    }[tensor]
    const modelled = nest.weighted && nest.rows.sampling === 'window' && nest.fused !== 'pool'
    return {
      banks: count,
      fullest: (held * rows * banks.wordElements * elementBits * count) / (8 * buffer),
      conflicts: modelled ? conflictShare(pattern, lanes) : null,
    }
  })
}
