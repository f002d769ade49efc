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

/** The paper's accelerator at three sets of bit widths, as it gives none. */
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

export function countMoved(layers: readonly PlannedLayer[]): number {
  return sum(layers.map(({ nest, plan }) => elementsMoved(countTraffic(nest, plan))))
}

export function countCompulsory(layers: readonly PlannedLayer[]): number {
  return sum(layers.map(({ nest }) => compulsoryElements(nest)))
}

/** The elements that these plans would move if no overlap were ever fetched twice, which a buffer of one tile cannot do. */
export function countMovedWithIdealHalo(layers: readonly PlannedLayer[]): number {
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

/** The saving over a baseline, in percent. */
export function computeSaving(ours: number, baseline: number): number {
  return 100 * (1 - ours / baseline)
}
