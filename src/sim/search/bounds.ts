import { sum } from '../base/math'
import { estimateDramCosts } from '../dram/costs'
import { buildDramSystem } from '../dram/system'
import type { RunSettings } from '../experiment/expand'
import { createStages } from '../experiment/stages'
import type { Objective } from '../methods/best/goal'
import { computeCostBounds, type LayerBound } from '../plan/cost-bounds'
import type { Fusions } from '../plan/operations'
import type { Network } from '../workload/network'

/** Whether every element is stored. The bounds count traffic only then. */
export function isDense(network: Network, { scheme }: RunSettings): boolean {
  return !network.sparsity || !createStages(scheme).layout.expectedBits
}

/** A lower bound for each layer, on the run's accelerator and DRAM. */
export function layerBounds(
  network: Network,
  settings: RunSettings,
  fused?: Fusions,
): LayerBound[] {
  const { accelerator, dram } = settings
  return computeCostBounds(
    network,
    accelerator,
    estimateDramCosts(buildDramSystem(dram), accelerator.clockMHz),
    {
      dense: isDense(network, settings),
      fused,
    },
  )
}

/** The bound on each objective that follows from some layers' bounds. */
export function sumBounds(
  bounds: readonly LayerBound[],
  { accelerator }: RunSettings,
): Record<Objective, number> {
  const total = (key: keyof LayerBound): number => sum(bounds.map((bound) => bound[key]))
  const energy = total('energyPj')
  const latency = total('cycles') / accelerator.clockMHz
  return { edp: energy * latency, energy, latency, traffic: total('elements') }
}

export function totalBound(network: Network, settings: RunSettings, objective: Objective): number {
  return sumBounds(layerBounds(network, settings), settings)[objective]
}
