import type { z } from 'zod'
import { CITATIONS } from '../citations'
import { grouped, largestWhere } from '../../base/math'
import { definePlannerPart } from '../planner-part'
import { choice, fields, flag, positiveNumber, wholeNumber } from '../../base/schema'
import { windowReach } from '../../workload/network'
import type { SpatialAxis } from '../../plan/axis'
import { bitsMoved, countTraffic } from '../../plan/counter'
import { type Halo, HALOS, type PerLoop, type Plan, type Tiling } from '../../plan/plan'
import { batchOrder, TILED_IMAGES_NOTE, shareImagesEvenly } from '../../plan/planning/batch'
import { buildLoopOrder, WEIGHT_REUSE } from '../../plan/planning/orders'
import type { Problem } from '../../plan/planning/problem'
import { planForLeastTraffic } from '../romanet/plan-layer'
import { SEARCH_STEP } from '../romanet/tile-search'

/** The side of a block (block_L). */
export const BLOCK_LENGTH = wholeNumber(1, 15).default(2).describe("A block's side, in elements.")

const DATAFLOW = 'output-stationary'
const INPUT_REUSE = buildLoopOrder(['input', 'output', 'weight'])
const BITS_PER_KIB = 8 * 1024

/** Inputs and weights each have an Index and an NZ buffer. Left out, these never limit a tile. */
const FLAG_BUFFERS = fields({
  indexKiB: positiveNumber(2 ** 24)
    .optional()
    .describe('The buffer of index flags. If left out, it limits no tile.'),
  nzKiB: positiveNumber(2 ** 24)
    .optional()
    .describe('The buffer of NZ flags. If left out, it limits no tile.'),
  blockLength: BLOCK_LENGTH,
})
type FlagBuffers = z.infer<typeof FLAG_BUFFERS>

/** The elements that the Data, Index and NZ buffers all hold (N). One NZ bit covers a block. */
function capacity(problem: Problem, tensor: 'input' | 'weight', buffers: FlagBuffers): number {
  const { indexKiB = Infinity, nzKiB = Infinity, blockLength } = buffers
  const data = (8 * Math.floor(problem.limits[tensor])) / problem.nest.bits[tensor]
  const flags = BITS_PER_KIB * Math.min(indexKiB, nzKiB * blockLength ** 2)
  return Math.floor(Math.min(data, problem.buffering === 'double' ? flags / 2 : flags))
}

/** The outputs whose window fits a side (T + 1), before they are clamped to the layer. */
function outputsWithin({ window }: SpatialAxis, side: number): number {
  return 1 + Math.floor((side - windowReach(window)) / window.stride)
}

/** Input tiles are square, unless one axis ends sooner and so leaves room to the other. */
function outputsAlong(axis: SpatialAxis, other: SpatialAxis, area: number): number {
  const square = Math.floor(Math.sqrt(area))
  const transposed = axis.sampling === 'transposed'
  const across = transposed
    ? other.inputs
    : windowReach(other.window) + (other.outputs - 1) * other.window.stride
  const side = across <= square ? Math.floor(area / across) : square
  return transposed
    ? largestWhere(axis.outputs, (size) => axis.totals(size).largest <= side)
    : Math.min(axis.outputs, outputsWithin(axis, side))
}

/**
 * Algorithm 1: all the channels, as many filters as fit (T_c), and the largest window that does.
 * Groups, and then images, take the room that is left.
 */
function closedFormTile(problem: Problem, buffers: FlagBuffers): PerLoop | null {
  const { rows, columns, taps, extents } = problem.nest
  const { channels } = extents
  const inputs = capacity(problem, 'input', buffers)
  const weights = capacity(problem, 'weight', buffers)
  const area = Math.floor(inputs / channels)
  const tile = {
    images: 1,
    groups: 1,
    rows: outputsAlong(rows, columns, area),
    columns: outputsAlong(columns, rows, area),
    channels,
    filters: Math.min(extents.filters, Math.floor(weights / (taps * channels))),
  }
  const { bits } = problem.nest
  const lacking = (tensor: 'input' | 'weight', needed: number, held: number): null => {
    const bytes = (elements: number): string => grouped(Math.ceil((elements * bits[tensor]) / 8))
    return problem.decline(
      `with all ${grouped(channels)} channels in a tile, the ${tensor} buffer needs ${bytes(needed)} bytes and has ${bytes(held)} available`,
    )
  }
  if (tile.filters < 1) return lacking('weight', taps * channels, weights)
  if (tile.rows < 1 || tile.columns < 1) {
    const side = Math.max(windowReach(rows.window), windowReach(columns.window))
    return lacking('input', side * side * channels, inputs)
  }
  const window = rows.totals(tile.rows).largest * columns.totals(tile.columns).largest
  const groups = Math.min(
    extents.groups,
    Math.floor(inputs / (window * channels)),
    Math.floor(weights / (taps * channels * tile.filters)),
  )
  const images = Math.min(extents.images, Math.floor(inputs / (window * channels * groups)))
  return { ...tile, groups, images: shareImagesEvenly(problem.nest, images) }
}

function planInClosedForm(problem: Problem, halo: Halo, flagBuffers: FlagBuffers): Plan | null {
  if (!problem.accelerator.array.dataflows.includes(DATAFLOW)) {
    return problem.decline(`it is ${DATAFLOW}, which the array is not`)
  }
  const tile = closedFormTile(problem, flagBuffers)
  if (!tile) return null
  const cost = (tiling: Tiling): number =>
    bitsMoved(countTraffic(problem.nest, tiling), problem.storedBits)
  const tiling = [WEIGHT_REUSE, INPUT_REUSE]
    .map((order) => ({ tile, order: batchOrder(problem.nest, order), halo }))
    .reduce((best, other) => (cost(other) < cost(best) ? other : best))
  const output = { buffering: 'stream', roomBytes: 0 } as const
  return {
    ...tiling,
    dataflow: DATAFLOW,
    buffers: { ...problem.buffersFor(tile, DATAFLOW), output },
  }
}

export const dasc = definePlannerPart({
  name: 'dasc',
  description: 'Takes all channels and the largest square tile, in closed form. Outputs stream.',
  citation: CITATIONS.dasc,
  options: fields({
    halo: choice(HALOS)
      .default('slide')
      .describe('slide keeps the overlap of neighbouring tiles on chip.'),
    ...FLAG_BUFFERS.shape,
  }),
  traits: () => ({ batchNote: TILED_IMAGES_NOTE }),
  create: ({ halo, ...buffers }) => ({
    planLayer: (problem) => planInClosedForm(problem, halo, buffers),
  }),
})

export const drmap = definePlannerPart({
  name: 'drmap',
  description: "DASC's tiles without halo reuse, or searched ones.",
  citation: CITATIONS.drmap,
  options: fields({
    halo: choice(HALOS)
      .default('none')
      .describe('slide keeps the overlap of neighbouring tiles on chip.'),
    search: flag().default(false).describe("Takes ROMANet's tile search."),
    step: SEARCH_STEP.optional().describe('Of that search, in elements.'),
    ...FLAG_BUFFERS.shape,
  }),
  traits: () => ({ batchNote: TILED_IMAGES_NOTE }),
  create: ({ halo, search, step, ...buffers }) => ({
    planLayer: (problem) =>
      search || step
        ? planForLeastTraffic(problem, { halo, step, skipGaps: true })
        : planInClosedForm(problem, halo, buffers),
  }),
})
