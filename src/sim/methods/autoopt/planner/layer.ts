import { ceilDiv, largestWhere } from '../../../base/math'
import type { Accelerator } from '../../../chip/accelerator'
import { fillCycles } from '../../../chip/array'
import { spanLength } from '../../../plan/axis'
import { isResident, loadsAddend, type Nest } from '../../../plan/nest'
import { tileSizes } from '../../../plan/planning/tile-sizes'
import { type Geometry, inputColumns } from './geometry'
import { type Priority, runSteps, type Steps, type UnitRecorder } from './schedule'
import { isNoSlower, type RowBytes, type Space, subBlocksTaken } from './spaces'

/** The accelerator and the rules of one search. */
export interface Machine {
  readonly accelerator: Accelerator
  /** The bandwidth of each of the three channels to memory, which is also their total. */
  readonly bitsPerCycle: number
  readonly subBlocks: number
  /** The bytes of a sub-block in one buffer row. */
  readonly subBlockBytes: number
  /** The weight in the objective of a cycle of input load, weight load, compute and store. */
  readonly weights: Readonly<Record<'input' | 'weight' | 'compute' | 'store', number>>
  readonly spaces: readonly Space[]
  readonly priorities: readonly Priority[]
  /** The paper's baseline takes the first tiles that fit. */
  readonly fewestTiles: boolean
  /** The channels in a word of the layout, and the bits to which every transfer is rounded up. */
  readonly words?: { readonly channels: number; readonly blockBits: number } | undefined
}

/** One operation, with what is on chip. */
export interface Task {
  readonly geometry: Geometry
  readonly nest: Nest
  /** The output rows that each row of the array computes (q). */
  readonly outputRows: number
  /** The sub-blocks that resident weights, and maps kept for later layers, leave free. */
  readonly free: number
  /** Whether its own weights are among the resident ones. */
  readonly hasWeights: boolean
  /** The bytes in a buffer row of a resident input and output. */
  readonly residentInput: number
  readonly residentOutput: number
}

export interface Cut {
  readonly space: Space
  readonly priority: Priority
  /** The output columns of a tile (tw). */
  readonly width: number
  readonly groups: number
}

export interface Choice extends Cut {
  readonly task: Task
  readonly cycles: number
}

function loadedOperands({ operands, onChip }: Nest): number {
  return operands.length - onChip.operands.filter(Boolean).length
}

export function rowBytes(task: Task, width: number, groups: number): RowBytes {
  const { geometry, nest, outputRows } = task
  const { bits } = nest
  const channels = groups * nest.extents.channels
  const results = outputRows * width * groups * geometry.tileFilters
  const slice = outputRows * geometry.rows.window.stride * inputColumns(geometry, width) * channels
  const addend = loadsAddend(nest) ? results : 0
  return {
    input:
      task.residentInput + Math.ceil(((slice * loadedOperands(nest) + addend) * bits.input) / 8),
    weight:
      nest.weighted && !task.hasWeights ? Math.ceil((channels * nest.taps * bits.weight) / 8) : 0,
    output:
      task.residentOutput || Math.ceil((results * Math.max(bits.output, addend && bits.input)) / 8),
  }
}

/** A slice may have room for more output rows than the layer has. */
function rowsMade({ outputRows, geometry }: Task): number {
  return Math.min(outputRows, geometry.rows.outputs)
}

/** Results leave a row of the array one a cycle. */
function pixelCycles({ geometry, nest }: Task, filters: number, unified: boolean): number {
  const words = geometry.terms + (nest.fused === 'add' ? filters : 0)
  return unified ? words + filters : Math.max(words, filters)
}

function buildSteps(
  task: Task,
  machine: Machine,
  { space, width, groups }: Omit<Cut, 'priority'>,
): Steps {
  const { geometry, nest } = task
  const { rows, columns, tileFilters } = geometry
  const { extents } = nest
  const { weights, bitsPerCycle, accelerator } = machine
  const { bits } = nest
  const perInput = weights.input / bitsPerCycle
  const perStore = weights.store / bitsPerCycle
  const outputColumn = extents.images * rows.outputs
  const inputColumn = extents.images * rows.inputs * extents.channels * loadedOperands(nest)
  const kernel = nest.weighted && !task.hasWeights ? extents.channels * nest.taps : 0
  const inputTiles = ceilDiv(columns.outputs, width)
  const inputs = Array.from({ length: inputTiles }, (_, tile) =>
    spanLength(columns.inputSpan(width, tile)),
  )
  const adds = loadsAddend(nest)
  const stores = nest.onChip.output !== 'kept'
  return {
    groupTiles: ceilDiv(extents.groups, groups),
    inputTiles,
    weightTiles: ceilDiv(extents.filters, tileFilters),
    fillTimes(groupTile, inputTile, weightTile, into) {
      const packed = Math.min(groups, extents.groups - groupTile * groups)
      const pixels = Math.min(width, columns.outputs - inputTile * width)
      const filters = Math.min(tileFilters, extents.filters - weightTile * tileFilters)
      const results = outputColumn * pixels * packed * filters
      const compute = rowsMade(task) * pixels * packed * pixelCycles(task, filters, space.unified)
      into.input = inputColumn * inputs[inputTile]! * packed * bits.input * perInput
      into.addend = adds ? results * bits.input * perInput : 0
      into.weight = (kernel * packed * filters * bits.weight * weights.weight) / bitsPerCycle
      into.compute = (compute + fillCycles(accelerator.array)) * weights.compute
      into.store = stores ? results * bits.output * perStore : 0
    },
  }
}

function scheduleCut(
  task: Task,
  machine: Machine,
  cut: Cut,
  record?: UnitRecorder,
): ReturnType<typeof runSteps> {
  const copies = { ...cut.space, residentOutput: task.residentOutput > 0 }
  return runSteps(buildSteps(task, machine, cut), cut.priority, copies, record)
}

/**
 * A cut's cycles: until the last store ends, or until all its bytes have passed at the total
 * bandwidth, if that is later.
 */
export function countTaskCycles(
  task: Task,
  machine: Machine,
  cut: Cut,
  record?: UnitRecorder,
): number {
  const { end, transfers } = scheduleCut(task, machine, cut, record)
  return Math.max(end, transfers)
}

/** A lower bound on the compute cycles of any cut of this width or a narrower one. */
function computeBound(task: Task, { accelerator, weights }: Machine, width: number): number {
  const { columns, tileFilters } = task.geometry
  const { groups, filters } = task.nest.extents
  const full = Math.floor(filters / tileFilters)
  const rest = filters % tileFilters
  const pixel =
    full * pixelCycles(task, tileFilters, false) + (rest && pixelCycles(task, rest, false))
  const steps = ceilDiv(columns.outputs, width) * ceilDiv(filters, tileFilters)
  return (
    weights.compute *
    (rowsMade(task) * columns.outputs * groups * pixel + steps * fillCycles(accelerator.array))
  )
}

/**
 * The spaces worth trying for a task. A tensor that is resident, or absent, needs no second copy.
 */
function listSpaces({ nest, hasWeights }: Task, { spaces }: Machine): Space[] {
  return spaces
    .filter((space) => space.residentWeights === hasWeights)
    .map((space) => ({
      ...space,
      doubleInput: space.doubleInput && !isResident(nest, 'input'),
      doubleOutput: space.doubleOutput && !isResident(nest, 'output'),
      doubleWeight: space.doubleWeight && nest.weighted,
    }))
}

/**
 * The paper never cuts the channels of a pooling or a depthwise layer, and its cycles count elements. But a tile that takes
 * a few channels of a word moves all of it. So whole words are taken where they cost less than the time that this wastes.
 */
export function cheapestCut(task: Task, machine: Machine): Choice | null {
  const { groups, channels } = task.nest.extents
  // The channels of a pixel that move together are a word, or a block of the link if that is less.
  const words = machine.words ?? { channels: 1, blockBits: 1 }
  const word = Math.min(groups, words.channels, ceilDiv(words.blockBits, task.nest.bits.input))
  const usual = searchCuts(task, machine, 1)
  if (!usual || channels > 1 || usual.groups === groups || usual.groups % word === 0) return usual
  const whole = searchCuts(task, machine, word)
  // A span of channels that starts anywhere reaches, on average, this many more than it takes.
  const wastedShare = (word - 1) / usual.groups
  const { transfers } = scheduleCut(task, machine, usual)
  return whole && whole.cycles < usual.cycles + wastedShare * transfers ? whole : usual
}

/** Algorithm 2 for one operation: the cheapest space, width and priority that fit. Ties go to fewer tiles. */
function searchCuts(task: Task, machine: Machine, groupStep: number): Choice | null {
  const { geometry, nest } = task
  const { outputs } = geometry.columns
  const untiled =
    task.residentInput > 0 ||
    task.residentOutput > 0 ||
    nest.onChip.addend ||
    nest.onChip.operands.includes(true)
  const spaces = listSpaces(task, machine)
  let best: Choice | null = null
  for (const width of untiled ? [outputs] : tileSizes(outputs).reverse()) {
    if (best && (machine.fewestTiles || computeBound(task, machine, width) >= best.cycles)) break
    const tried: Space[] = []
    for (const space of spaces) {
      if (tried.some((other) => isNoSlower(other, space))) continue
      const fits = (some: number): boolean =>
        subBlocksTaken(space, rowBytes(task, width, some), machine.subBlockBytes) <= task.free
      const most = largestWhere(nest.extents.groups, fits)
      const groups = most === nest.extents.groups ? most : most - (most % groupStep)
      if (groups === 0) continue
      if (groups === nest.extents.groups) tried.push(space)
      const alike = width === outputs || geometry.tileFilters === nest.extents.filters
      for (const priority of alike ? machine.priorities.slice(0, 1) : machine.priorities) {
        const cut = { space, priority, width, groups }
        const cycles = countTaskCycles(task, machine, cut)
        if (cycles < (best?.cycles ?? Infinity)) best = { ...cut, task, cycles }
      }
    }
  }
  return best
}
