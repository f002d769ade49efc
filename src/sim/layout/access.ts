import { AXES, type Box, perAxis, tileGrid, type TileGrid } from '../plan/boxes'
import type { Loop } from '../plan/plan'
import type { PlannedLayer } from '../plan/plan-network'
import { sweepsOf, sweptGrid } from '../plan/sweeps'
import type { Tensor } from '../workload/tensor'
import { batched, transposed, type View } from '../workload/view'
import { type Region, reshaped } from './region'

/** How one layer cuts up one of its tensors. */
export interface Cut {
  readonly tensor: Tensor
  readonly grid: TileGrid
  readonly order: readonly Loop[]
  /** Absent for a network input that no layer reads whole. */
  readonly planned?: PlannedLayer
}

/** One layer's reading or writing of feature maps. Its grid is a reshape of its view. */
export interface Access extends Cut {
  readonly view: View
}

export interface LayerAccesses {
  readonly inputs: readonly Access[]
  /** Only where a feature map stands in for the weights. */
  readonly weight: Access | undefined
  readonly output: Access
}

export function cutOf(planned: PlannedLayer, tensor: Tensor, operand = 0): Cut {
  const { nest, plan } = planned
  const tiles = tileGrid(nest, plan, tensor, operand)
  const grid = tensor === 'output' ? tiles : sweptGrid(tiles, tensor, sweepsOf(nest, plan, tensor))
  return { tensor, grid, order: plan.order, planned }
}

export function accessesOf(planned: PlannedLayer, batch: number): LayerAccesses {
  const { sources, multiplier, target } = planned.layer
  const access = (view: View, tensor: Tensor, operand = 0): Access => {
    const cut = cutOf(planned, tensor, operand)
    const all = batched(view, batch)
    if (multiplier === undefined) return { ...cut, view: all }
    // Such a layer counts the images among its groups, inside its rows and columns.
    const { rows, columns, groups, channels } = cut.grid
    const dims = [batch, rows.extent * columns.extent, (groups.extent / batch) * channels.extent]
    return { ...cut, view: transposed(all, dims, [1, 0, 2]) }
  }
  return {
    inputs: sources.map((view, operand) => access(view, 'input', operand)),
    weight: multiplier === undefined ? undefined : access(multiplier, 'weight'),
    output: access(target, 'output'),
  }
}

export function extentsOf(grid: TileGrid): number[] {
  return AXES.map((axis) => grid[axis].extent)
}

export function regionOf(box: Box, grid: TileGrid): Region {
  return AXES.map((axis) => ({
    extent: grid[axis].extent,
    start: box[axis].start,
    end: box[axis].end,
  }))
}

export function boxesOf(region: Region, grid: TileGrid): Box[] {
  return reshaped(region, extentsOf(grid), () => true).map((axes) =>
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
