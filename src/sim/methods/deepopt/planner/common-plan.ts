import { largestWhere } from '../../../base/math'
import type { Dataflow } from '../../../chip/accelerator'
import { perTensor, type Tensor, TENSORS } from '../../../workload/tensor'
import { countCompute } from '../../../plan/compute'
import { bitsMoved, countTraffic } from '../../../plan/counter'
import { countBlockWeights } from '../../../plan/nest'
import {
  type BufferUse,
  type Kept,
  type Loop,
  LOOPS,
  type Operand,
  OPERANDS,
  type PerLoop,
  type Plan,
} from '../../../plan/plan'
import { roomNeeded } from '../../../plan/room'
import { passes } from '../../../plan/sweeps'
import { validatePlan } from '../../../plan/validator'
import { moveImages } from '../../../plan/planning/batch'
import { type Problem, UNIT_TILE } from '../../../plan/planning/problem'
import { tileSizes } from '../../../plan/planning/tile-sizes'
import type { Hardware } from '../model/hardware'
import { type ScheduleName, SCHEDULES } from '../model/schedules'
import { pickDirections, type Shape } from '../model/shape'

type Direction = 'x' | 'y' | 'zo'

/** How a schedule becomes loops of the common model. Each step goes through all the channels. */
interface Steps {
  /** Outermost first. */
  readonly loops: readonly Direction[]
  /** Whether a step is one output row, and not a whole tile. */
  readonly byRow: boolean
  /** Whether it has all the tile's filters, and not one group of them. */
  readonly allFilters: boolean
  readonly dataflow: Dataflow
}

const BY_FILTER_GROUP: Steps = {
  loops: ['x', 'y', 'zo'],
  byRow: false,
  allFilters: false,
  dataflow: 'weight-stationary',
}
const BY_TILE: Steps = { ...BY_FILTER_GROUP, loops: ['zo', 'x', 'y'], allFilters: true }

export const STEPS: Record<ScheduleName, Steps> = {
  xyzizo: BY_FILTER_GROUP,
  xziyzo: { ...BY_FILTER_GROUP, loops: ['x', 'zo', 'y'], byRow: true },
  xyzozi: BY_TILE,
  xzoyzi: BY_TILE,
  zixyzo: {
    loops: ['zo', 'y', 'x'],
    byRow: true,
    allFilters: false,
    dataflow: 'output-stationary',
  },
  channelsFirst: { ...BY_FILTER_GROUP, dataflow: 'output-stationary' },
  filtersFirst: BY_TILE,
}

/** The plan with this tile whose buffers keep as much as fits, or `null` if it cannot run. */
function planWith(
  problem: Problem,
  steps: Steps,
  order: readonly Loop[],
  tile: PerLoop,
): Plan | null {
  const { nest, accelerator, limits, buffering } = problem
  const { dataflow, byRow } = steps
  const bare = { tile, order, dataflow, halo: byRow ? 'slide' : 'none' } as const
  const keptOf = (operand: Operand): Kept | undefined => {
    const fits = (kept: Kept): boolean =>
      roomNeeded(nest, { ...bare, kept: { [operand]: kept } }, operand, 'stream', accelerator) <=
      limits[operand]
    const everyStep = passes(nest, bare, operand, LOOPS.length)
    const usual = passes(nest, bare, operand)
    if (operand === 'input' && byRow && usual > 1 && fits({ across: 'filters' }))
      return { across: 'filters' }
    if (fits({})) return undefined
    const channels =
      usual < everyStep ? largestWhere(tile.channels, (some) => fits({ channels: some })) : 0
    return { channels }
  }
  const entries = OPERANDS.map((operand) => [operand, keptOf(operand)] as const).filter(
    ([, kept]) => kept,
  )
  const kept: Plan['kept'] = Object.fromEntries(entries)
  const passing = (tensor: Tensor): boolean =>
    tensor !== 'output' && kept[tensor]?.channels !== undefined
  const tiling = {
    ...bare,
    ...(entries.length > 0 && { kept }),
    halo: passing('input') ? 'none' : bare.halo,
  } as const
  const buffers = perTensor((tensor): BufferUse => {
    const streams = tensor !== 'output' && (buffering === 'single' || passing(tensor))
    const use = streams ? 'stream' : buffering
    return { buffering: use, roomBytes: roomNeeded(nest, tiling, tensor, use, accelerator) }
  })
  const plan = { ...tiling, buffers }
  const windowsFit = TENSORS.every(
    (tensor) => !passing(tensor) || buffers[tensor].roomBytes <= limits[tensor],
  )
  return windowsFit && validatePlan(nest, plan, accelerator).length === 0 ? plan : null
}

/**
 * The same steps with their weights shared among a batch, in each way that fits: the images' loop in
 * any place, several images in a tile, and only as many filters as the weight buffer keeps whole.
 */
export function listBatchPlans(problem: Problem, name: ScheduleName, alone: Plan): Plan[] {
  const { nest, accelerator, limits } = problem
  const { order, tile } = alone
  // A step goes through all the channels, so their loop stays innermost.
  const orders = order.filter((loop) => loop !== 'images').map((loop) => moveImages(order, loop))
  const unit = Math.min(accelerator.array.columns, tile.filters)
  const unitBits = countBlockWeights(nest, { ...tile, filters: unit }) * nest.bits.weight
  const filtersKept = unit * Math.max(1, Math.floor((8 * limits.weight) / unitBits))
  const filterCounts = filtersKept < tile.filters ? [tile.filters, filtersKept] : [tile.filters]
  return tileSizes(nest.extents.images)
    .flatMap((images) => filterCounts.map((filters) => ({ ...tile, images, filters })))
    .flatMap((sizes) => orders.flatMap((each) => planWith(problem, STEPS[name], each, sizes) ?? []))
}

/**
 * An array that is only output-stationary has a pixel on each of its rows, which one output row may not
 * fill. A step then takes the rows that give the fewest cycles without more traffic.
 */
function joinRows(
  { nest, accelerator }: Problem,
  byRow: Plan,
  loop: Loop,
  planOf: (tile: PerLoop) => Plan | null,
): Plan {
  const countBits = (plan: Plan): number => bitsMoved(countTraffic(nest, plan), nest.bits)
  const countCycles = ({ tile, dataflow }: Plan): number =>
    countCompute(nest, tile, dataflow, accelerator).cycles
  return tileSizes(nest.extents[loop])
    .flatMap((rows) => planOf({ ...byRow.tile, [loop]: rows }) ?? [])
    .filter((plan) => countBits(plan) <= countBits(byRow))
    .reduce((best, plan) => (countCycles(plan) < countCycles(best) ? plan : best), byRow)
}

/**
 * A schedule as a common plan. All its tiles are like DeepOpt's first, shrunk where a window of that
 * does not fit: first its rows, then its filters, then its columns.
 */
export function commonPlan(
  problem: Problem,
  shape: Shape,
  hardware: Hardware,
  name: ScheduleName,
): Plan | null {
  const { extents } = problem.nest
  const steps = STEPS[name]
  const { x, y } = pickDirections(problem.nest)
  const inner = [
    ...steps.loops.map((direction) => ({ x, y, zo: 'filters' as const })[direction]),
    'channels' as const,
  ]
  const order = [...LOOPS.filter((loop) => !inner.includes(loop)), ...inner]
  const planOf = (tile: PerLoop): Plan | null => planWith(problem, steps, order, tile)

  const first = SCHEDULES[name].cutTile(shape, hardware)
  const unitFilters = Math.min(hardware.columns, shape.filters)
  let tile: PerLoop = {
    ...UNIT_TILE,
    channels: extents.channels,
    [x]: first.columns,
    [y]: steps.byRow ? 1 : first.rows,
    filters: steps.allFilters ? first.filters : unitFilters,
  }
  for (const [loop, unit] of [
    [y, 1],
    ['filters', unitFilters],
    [x, 1],
  ] as const) {
    if (planOf(tile)) break
    const units = largestWhere(
      Math.floor(tile[loop] / unit),
      (some) => !!planOf({ ...tile, [loop]: some * unit }),
    )
    tile = { ...tile, [loop]: Math.max(1, units) * unit }
  }
  const shrunk = planOf(tile)
  if (!shrunk) return null
  const onlyOutputStationary = !problem.accelerator.array.dataflows.includes('weight-stationary')
  const plan = steps.byRow && onlyOutputStationary ? joinRows(problem, shrunk, y, planOf) : shrunk
  tile = plan.tile
  // Several groups share a tile only if each still keeps as many channels on chip as it would
  // alone.
  const keepsAsMuch = (groups: number): boolean => {
    const other = planOf({ ...tile, groups })
    return other !== null && JSON.stringify(other.kept) === JSON.stringify(plan.kept)
  }
  const passing = OPERANDS.some((operand) => plan.kept?.[operand]?.channels !== undefined)
  return passing ? plan : planOf({ ...tile, groups: largestWhere(extents.groups, keepsAsMuch) })
}
