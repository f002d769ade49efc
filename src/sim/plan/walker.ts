import type { Tensor } from '../workload/tensor'
import { spanLength } from './axis'
import { type Box, perAxis, tileGrid, type TileGrid } from './boxes'
import { loadsAddend, type Nest, findTripSpan, countTrips } from './nest'
import { type Loop, LOOPS_OF, type Operand, perLoop, type PerLoop, type Tiling } from './plan'
import { type Sweep, listSweeps, sweptGrid } from './sweeps'

export interface Transfer {
  readonly direction: 'read' | 'write'
  /**
   * Unfinished sums are apart from finished outputs: they are wider, and lie elsewhere. An addend is
   * the other term of a fused addition.
   */
  readonly data: Tensor | 'partialSum' | 'addend'
  /** Which of the layer's sources an input comes from; otherwise 0. */
  readonly operand: number
  readonly box: Box
}

/** One tile of compute, with what must arrive before it and what leaves after it. */
export interface Step {
  /** The trip of each loop. */
  readonly at: PerLoop
  /** The size of this step along each loop. */
  readonly block: PerLoop
  readonly loads: readonly Transfer[]
  readonly store: Transfer | undefined
}

/** What a step may have to load. */
interface Source extends Pick<Sweep, 'heldThrough'> {
  readonly data: Operand
  readonly operand: number
  readonly grid: TileGrid
}

/** The tensor whose room a transfer uses. */
export function transferredTensor({ data }: Transfer): Tensor {
  return data === 'partialSum' || data === 'addend' ? 'output' : data
}

/** The steps of a tiling in order. A tile moves whenever the step before did not leave it on chip. */
export function* walk(nest: Nest, tiling: Tiling): Generator<Step> {
  const trips = perLoop((loop) => countTrips(nest, tiling.tile, loop))
  const sourcesOf = (data: Operand, operand: number): Source[] =>
    listSweeps(nest, tiling, data).map((sweep) => ({
      data,
      operand,
      grid: sweptGrid(tileGrid(nest, tiling, data, operand), data, [sweep]),
      heldThrough: sweep.heldThrough,
    }))
  const { onChip } = nest
  const sources = [
    ...nest.operands.flatMap((_, operand) =>
      onChip.operands[operand] ? [] : sourcesOf('input', operand),
    ),
    ...(nest.weighted && !onChip.weight ? sourcesOf('weight', 0) : []),
  ]
  const outputs = tileGrid(nest, tiling, 'output')

  let previous: PerLoop | undefined
  let at: PerLoop | undefined = perLoop(() => 0)
  while (at) {
    const here: PerLoop = at
    const next = advance(here, tiling.order, trips)
    const loads: Transfer[] = []
    if (here.channels > 0 && outputDiffers(here, previous)) {
      loads.push({ direction: 'read', data: 'partialSum', operand: 0, box: findBox(outputs, here) })
    }
    if (here.channels === 0 && loadsAddend(nest)) {
      loads.push({ direction: 'read', data: 'addend', operand: 0, box: findBox(outputs, here) })
    }
    for (const { data, operand, grid, heldThrough } of sources) {
      if (heldThrough.every((loop) => here[loop] === 0))
        loads.push({ direction: 'read', data, operand, box: findBox(grid, here) })
    }
    const data = here.channels === trips.channels - 1 ? 'output' : 'partialSum'
    const stays = data === 'output' && onChip.output === 'kept'
    const store: Transfer | undefined =
      !stays && outputDiffers(here, next)
        ? { direction: 'write', data, operand: 0, box: findBox(outputs, here) }
        : undefined
    const block = perLoop((loop) => spanLength(findTripSpan(nest, tiling.tile, loop, here[loop])))
    yield { at: here, block, loads, store }
    previous = here
    at = next
  }
}

function findBox(grid: TileGrid, at: PerLoop): Box {
  return perAxis((name) => {
    const axis = grid[name]
    return axis.span(axis.loop ? at[axis.loop] : 0)
  })
}

function outputDiffers(at: PerLoop, other: PerLoop | undefined): boolean {
  return !other || LOOPS_OF.output.some((loop) => at[loop] !== other[loop])
}

function advance(at: PerLoop, order: readonly Loop[], trips: PerLoop): PerLoop | undefined {
  const next = { ...at }
  for (let depth = order.length - 1; depth >= 0; depth--) {
    const loop = order[depth]!
    if (++next[loop] < trips[loop]) return next
    next[loop] = 0
  }
  return undefined
}
