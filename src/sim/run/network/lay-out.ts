import { sum } from '../../base/math'
import type { Accelerator } from '../../chip/accelerator'
import { burstBytes, buildDramSystem } from '../../dram/system'
import { sideBySide } from '../../layout/isolated'
import type { Layout, Placement } from '../../layout/layout'
import { bitsMoved, countSteps, countTraffic, type Traffic } from '../../plan/counter'
import { type PlannedLayer, planNetwork } from '../../plan/planning/plan-network'
import type { Layer, Network } from '../../workload/network'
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

/** What an element of each of a layer's tensors takes in the DRAM on average. */
export function storedBitsUnder(
  { expectedBits }: Layout,
  masks: Masks,
  { bits }: Accelerator,
): (layer: Layer) => Accelerator['bits'] {
  if (!expectedBits) return () => bits
  masks.requireWithinLimits()
  return (layer) => {
    const densities = masks.densitiesOf(layer)
    return { ...bits, ...perTensor((tensor) => expectedBits(densities[tensor], bits[tensor])) }
  }
}

/** Plans a network and places its tensors, refusing one that is past a limit. */
export function layOut(network: Network, { accelerator, dram, scheme }: RunSettings): LaidOut {
  const { planner, buffering, layout } = createStages(scheme)
  const burst = burstBytes(buildDramSystem(dram))
  const masks = new Masks(network, accelerator.batch)
  const storedBits = storedBitsUnder(layout, masks, accelerator)
  const layers = planNetwork(network, accelerator, planner, buffering, {
    storedBitsOf: storedBits,
    link: buildDramLink(accelerator, dram),
    wordChannels: layout.countWordChannels?.(accelerator),
    fusion: scheme.fusion,
    residency: scheme.residency,
  })
  const requests = layers.map(({ layer, nest, plan }) => {
    const bytes = bitsMoved(countTraffic(nest, plan), storedBits(layer)) / 8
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
