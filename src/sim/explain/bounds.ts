import { estimateDramCosts } from '../dram/costs'
import { buildDramSystem } from '../dram/system'
import type { LayerBound } from '../plan/cost-bounds'
import { type Objective, OBJECTIVES } from '../methods/best/goal'
import type { Network } from '../workload/network'
import { isDense, layerBounds, sumBounds } from '../search/bounds'
import { pickObjectiveMetric } from '../search/objective'
import type { RunSettings } from '../experiment/expand'
import type { Metrics } from '../run/metrics'
import type { RunResult } from '../run/result'

/**
 * What limits a layer: the array (`compute`), traffic that no SRAM could save (`bandwidth`), or
 * traffic that more SRAM would save (`capacity`).
 */
export const LIMITS = ['compute', 'bandwidth', 'capacity'] as const
export type Limit = (typeof LIMITS)[number]

export interface Distance {
  readonly value: number | null
  readonly bound: number | null
  /** The value over its bound, less 1. `null` without a value, or where the bound is 0. */
  readonly gap: number | null
}

export interface BoundRow {
  readonly name: string
  readonly objectives: Readonly<Record<Objective, Distance>>
  /** `null` for a layer that neither computes nor moves anything. */
  readonly limit: Limit | null
  /** Its place on the roofline. `null` without MACs, traffic or latency. */
  readonly macsPerByte: number | null
  readonly macsPerCycle: number | null
}

/** How far a run is from the limit of its hardware. */
export interface BoundView {
  /** The images that its values and bounds are for. */
  readonly batch: number
  readonly peakMacsPerCycle: number
  readonly peakBytesPerCycle: number
  /** The whole run. Its `limit` is the one under which most of the time is spent. */
  readonly total: BoundRow
  readonly layers: readonly BoundRow[]
  readonly notes: readonly string[]
}

export function boundView(
  network: Network,
  settings: RunSettings,
  result: Pick<RunResult, 'metrics' | 'layers'>,
): BoundView {
  const { array, batch, clockMHz } = settings.accelerator
  const { peakBytesPerCycle } = estimateDramCosts(buildDramSystem(settings.dram), clockMHz)
  const fused = new Map(
    result.layers.flatMap(({ plan }, index) =>
      plan.fuses === undefined ? [] : [[index, plan.fuses] as const],
    ),
  )
  const bounds = layerBounds(network, settings, fused)
  const buildRow = (
    name: string,
    metrics: Metrics,
    own: readonly LayerBound[],
    limit: Limit | null,
  ): BoundRow => {
    const least = sumBounds(own, settings)
    const { macs, dramBytes, latencyUs, energyPj } = metrics
    const distance = (objective: Objective): Distance => {
      // Results of earlier versions lack the product.
      const value =
        objective === 'edp'
          ? energyPj && energyPj * latencyUs!
          : metrics[pickObjectiveMetric(objective, true)]
      const bound = value === null ? null : least[objective]
      return { value, bound, gap: bound ? value! / bound - 1 : null }
    }
    return {
      name,
      objectives: Object.fromEntries(
        OBJECTIVES.map((objective) => [objective, distance(objective)]),
      ) as BoundRow['objectives'],
      limit,
      macsPerByte: macs && dramBytes ? macs / dramBytes : null,
      macsPerCycle: macs && latencyUs ? macs / (latencyUs * clockMHz) : null,
    }
  }
  const spent = new Map(LIMITS.map((limit) => [limit, 0]))
  const layers = result.layers.map(({ name, metrics }, index) => {
    const bound = bounds[index]!
    const computing = metrics.computeCycles!
    const moving = metrics.dramBytes! / peakBytesPerCycle
    const unavoidable = bound.unavoidableBytes / peakBytesPerCycle
    if (computing + moving === 0) return buildRow(name, metrics, [bound], null)
    const waitsFor = unavoidable >= Math.max(computing, moving / 2) ? 'bandwidth' : 'capacity'
    const limit = computing >= moving ? 'compute' : waitsFor
    spent.set(limit, spent.get(limit)! + Math.max(computing, moving))
    return buildRow(name, metrics, [bound], limit)
  })
  const mostly = LIMITS.reduce((a, b) => (spent.get(b)! > spent.get(a)! ? b : a))
  return {
    batch,
    peakMacsPerCycle: array.rows * array.columns,
    peakBytesPerCycle,
    total: buildRow('Total', result.metrics, bounds, mostly),
    layers,
    notes: isDense(network, settings)
      ? []
      : ['The layout leaves zeros out, so the bounds count no traffic.'],
  }
}
