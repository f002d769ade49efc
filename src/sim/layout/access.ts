import type { Widths } from '../chip/accelerator'
import { AXES, type Box, perAxis, tileGrid, type TileGrid } from '../plan/boxes'
import { findAddend, findTargetMap } from '../plan/operations'
import type { Loop } from '../plan/plan'
import type { PlannedLayer } from '../plan/planning/plan-network'
import { listSweeps, sweptGrid } from '../plan/sweeps'
import type { Tensor } from '../workload/tensor'
import { batched, transposed, type View } from '../workload/view'
import { type Region, reshaped } from './region'

/** How one layer cuts up one of its tensors. */
export interface Cut {
  readonly tensor: Tensor
  readonly grid: TileGrid
  readonly order: readonly Loop[]
  /** Absent for an addend, and for a network input that no layer reads whole. */
  readonly planned?: PlannedLayer
}

/** One layer's reading or writing of feature maps. Its grid is a reshape of its view. */
export interface Access extends Cut {
  readonly view: View
  /** Those of its layer. */
  readonly bits: Widths
}

/** Each is absent where the layer has no such feature map, or does not go to the DRAM for it. */
export interface LayerAccesses {
  readonly inputs: readonly (Access | undefined)[]
  /** Only where a feature map stands in for the weights. */
  readonly weight: Access | undefined
  readonly addend: Access | undefined
  readonly output: Access | undefined
}

export function cutTensor(planned: PlannedLayer, tensor: Tensor, operand = 0): Cut {
  const { nest, plan } = planned
  const tiles = tileGrid(nest, plan, tensor, operand)
  const grid =
    tensor === 'output' ? tiles : sweptGrid(tiles, tensor, listSweeps(nest, plan, tensor))
  return { tensor, grid, order: plan.order, planned }
}

export function listAccesses(planned: PlannedLayer, batch: number): LayerAccesses {
  const { sources, multiplier } = planned.layer
  const { onChip, bits } = planned.nest
  const access = (view: View, cut: Cut): Access => {
    const all = batched(view, batch)
    if (multiplier === undefined) return { ...cut, bits, view: all }
    // Such a layer counts the images among its groups, inside its rows and columns.
    const { rows, columns, groups, channels } = cut.grid
    const dims = [batch, rows.extent * columns.extent, (groups.extent / batch) * channels.extent]
    return { ...cut, bits, view: transposed(all, dims, [1, 0, 2]) }
  }
  const addend = findAddend(planned)
  const output = cutTensor(planned, 'output')
  return {
    inputs: sources.map((view, operand) =>
      onChip.operands[operand] ? undefined : access(view, cutTensor(planned, 'input', operand)),
    ),
    weight:
      multiplier === undefined || onChip.weight
        ? undefined
        : access(multiplier, cutTensor(planned, 'weight')),
    addend:
      addend === undefined || onChip.addend
        ? undefined
        : access(addend, { tensor: 'input', grid: output.grid, order: output.order }),
    output: onChip.output === 'kept' ? undefined : access(findTargetMap(planned), output),
  }
}

export function listExtents(grid: TileGrid): number[] {
  return AXES.map((axis) => grid[axis].extent)
}

export function boxToRegion(box: Box, grid: TileGrid): Region {
  return AXES.map((axis) => ({
    extent: grid[axis].extent,
    start: box[axis].start,
    end: box[axis].end,
  }))
}

export function regionToBoxes(region: Region, grid: TileGrid): Box[] {
  return reshaped(region, listExtents(grid), () => true).map((axes) =>
    perAxis((axis) => axes[AXES.indexOf(axis)]![0]!),
  )
}

export function countTiles(grid: TileGrid): number {
  return AXES.reduce((count, axis) => count * grid[axis].trips, 1)
}

/** The tile with this number, from 0 up to `countTiles`. */
export function tileAt(grid: TileGrid, number: number): Box {
  let rest = number
  return perAxis((name) => {
    const axis = grid[name]
    const trip = rest % axis.trips
    rest = Math.floor(rest / axis.trips)
    return axis.span(trip)
  })
}
