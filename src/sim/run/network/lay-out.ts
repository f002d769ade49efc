import { sum } from '../../base/math'
import type { Surroundings } from '../../plan/planning/layer-planner'
import { burstBytes, buildDramSystem } from '../../dram/system'
import { sideBySide } from '../../layout/isolated'
import type { Layout, Placement } from '../../layout/layout'
import { bitsMoved, countSteps, countTraffic, type Traffic } from '../../plan/counter'
import { type PlannedLayer, planNetwork } from '../../plan/planning/plan-network'
import type { Network } from '../../workload/network'
import { Masks } from '../../workload/sparsity/masks'
import { perTensor } from '../../workload/tensor'
import type { RunSettings } from '../../experiment/expand'
import { requireWithinLimit } from '../limits'
import { buildDramLink, createStages } from '../../experiment/stages'

export interface LaidOut {
  readonly layers: readonly PlannedLayer[]
  /** For each layer, a low estimate of its requests. */
  readonly requests: readonly number[]
  readonly placement: Placement
  /** For each layer, the elements that it moves under this layout. */
  readonly traffic: readonly Traffic[]
  readonly masks: Masks
}

/** For a layout that leaves zeros out: the average widths at which it stores a layer's tensors. */
export function estimateCompression(
  { expectedBits }: Layout,
  masks: Masks,
): Surroundings['compress'] {
  if (!expectedBits) return undefined
  masks.requireWithinLimits()
  return (layer, bits) => {
    const densities = masks.densitiesOf(layer)
    return { ...bits, ...perTensor((tensor) => expectedBits(densities[tensor], bits[tensor])) }
  }
}

/** Plans a network and places its tensors, refusing one that is past a limit. */
export function layOut(network: Network, { accelerator, dram, scheme }: RunSettings): LaidOut {
  const { planner, buffering, layout } = createStages(scheme)
  const burst = burstBytes(buildDramSystem(dram))
  const masks = new Masks(network, accelerator.batch)
  const compress = estimateCompression(layout, masks)
  const layers = planNetwork(network, accelerator, planner, buffering, {
    compress,
    link: buildDramLink(accelerator, dram),
    wordChannels: layout.countWordChannels?.(accelerator),
    fusion: scheme.fusion,
    residency: scheme.residency,
  })
  const requests = layers.map(({ layer, nest, plan }) => {
    const bytes = bitsMoved(countTraffic(nest, plan), compress?.(layer, nest.bits) ?? nest.bits) / 8
    return Math.max(bytes / burst, countSteps(nest, plan.tile))
  })
  if (dram.model === 'engine') requireWithinLimit(sum(requests), dram, 'enlarge the buffers')
  const place = (some: readonly PlannedLayer[]): Placement =>
    layout(some, accelerator, burst, masks)
  const placement = network.isolated ? sideBySide(layers.map((one) => place([one]))) : place(layers)
  const traffic = layers.map(
    ({ nest, plan }, index) => placement.trafficOf?.(index) ?? countTraffic(nest, plan),
  )
  return { layers, requests, placement, traffic, masks }
}
