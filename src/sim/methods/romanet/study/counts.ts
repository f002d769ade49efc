import { sum } from '../../../base/math'
import { type Accelerator, resolveAccelerator } from '../../../chip/accelerator'
import { compulsoryElements } from '../../../plan/bounds'
import { countTraffic, elementsMoved } from '../../../plan/counter'
import { type PlannedLayer, planNetwork } from '../../../plan/planning/plan-network'
import { PLANNERS } from '../..'
import { passes } from '../../../plan/sweeps'
import { NETWORKS } from '../../../workload/bundled'
import { isolated } from '../../../workload/isolate'

export const KINDS = ['conv', 'fc'] as const

const EIGHT_BITS = { input: 8, weight: 8, output: 8 }

/** The paper gives no widths. */
export const ACCELERATORS = {
  '16 bits': resolveAccelerator({ preset: 'romanet' }),
  '8 bits': resolveAccelerator({ preset: 'romanet', bits: { ...EIGHT_BITS, partialSum: 8 } }),
  '8 bits, room for 16,384 sums': resolveAccelerator({
    preset: 'romanet',
    bits: { ...EIGHT_BITS, partialSum: 8 },
    buffers: { outputKiB: 16 },
  }),
}

/** The plans of a network's convolutions and FC layers. */
export function planStudyNetwork(
  network: string,
  planner: string,
  options: object = {},
  accelerator: Accelerator = ACCELERATORS['16 bits'],
): PlannedLayer[] {
  const layers = isolated(NETWORKS.get(network).load(), KINDS)
  return planNetwork(layers, accelerator, PLANNERS.get(planner).create(options), 'single')
}

export function moved(layers: readonly PlannedLayer[]): number {
  return sum(layers.map(({ nest, plan }) => elementsMoved(countTraffic(nest, plan))))
}

export function compulsory(layers: readonly PlannedLayer[]): number {
  return sum(layers.map(({ nest }) => compulsoryElements(nest)))
}

/** The same plans if no overlap were ever fetched twice, which a buffer of one tile cannot do. */
export function movedWithIdealHalo(layers: readonly PlannedLayer[]): number {
  return sum(
    layers.map(({ nest, plan }) => {
      const { images, groups, channels } = nest.extents
      const plane =
        nest.rows.totals(plan.tile.rows).union * nest.columns.totals(plan.tile.columns).union
      const inputReads = passes(nest, plan, 'input') * images * groups * channels * plane
      return elementsMoved({ ...countTraffic(nest, plan), inputReads })
    }),
  )
}

/** In percent. */
export function saving(ours: number, baseline: number): number {
  return 100 * (1 - ours / baseline)
}
