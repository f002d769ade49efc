// The common model as programs call it. They give the widths with the accelerator, while the
// simulator reads them from each layer's nest.

import type { Accelerator, Dataflow } from '../../sim/chip/accelerator'
import * as routed from '../../sim/layout/routed'
import * as compute from '../../sim/plan/compute'
import { buildNest, type Nest, ONE_IMAGE } from '../../sim/plan/nest'
import type { Plan, Tile } from '../../sim/plan/plan'
import type { PlannedLayer } from '../../sim/plan/planning/plan-network'
import * as validator from '../../sim/plan/validator'
import type { Layer } from '../../sim/workload/network'

/** A layer as a nest of loops. Its own widths are 8 bits, and the functions here use the accelerator's instead. */
export function nestOf(layer: Layer, batch: number): Nest {
  return buildNest(layer, { ...ONE_IMAGE, batch })
}

/** The array's cycles and SRAM accesses under one tile and dataflow, at the accelerator's widths. */
export function countCompute(
  nest: Nest,
  tile: Tile,
  dataflow: Dataflow,
  accelerator: Accelerator,
): compute.ComputeCost {
  return compute.countCompute({ ...nest, bits: accelerator.bits }, tile, dataflow, accelerator)
}

/** Why a plan cannot run on the accelerator, at its widths. Empty if it can. */
export function validatePlan(nest: Nest, plan: Plan, accelerator: Accelerator): string[] {
  return validator.validatePlan({ ...nest, bits: accelerator.bits }, plan, accelerator)
}

/** Gives each tensor one home, at the accelerator's widths, and leads every layer's transfers there. */
export class RoutedPlacement<T extends routed.StoredTensor> extends routed.RoutedPlacement<T> {
  constructor(
    layers: readonly PlannedLayer[],
    { bits, batch }: Pick<Accelerator, 'bits' | 'batch'>,
    burstBytes: number,
    storer: routed.Storer<T>,
  ) {
    const resolved = layers.map((layer) => ({ ...layer, nest: { ...layer.nest, bits } }))
    super(resolved, { batch }, burstBytes, storer)
  }
}
