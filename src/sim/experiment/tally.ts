import type { Accelerator } from '../chip/accelerator'
import type { Activity } from '../dram/activity'
import { dramEnergy, withIdleTime } from '../dram/energy'
import { type DramStats, statsInTurn, sumOf } from '../dram/stats'
import { burstBytes, chipsPerRank, type DramSystem, peakBandwidthGBps } from '../dram/system'
import { compulsoryElements } from '../plan/bounds'
import { chipEnergyPj, countCompute } from '../plan/compute'
import { countTraffic, elementsMoved } from '../plan/counter'
import { macsIn } from '../plan/nest'
import type { PlannedLayer } from '../plan/plan-network'
import type { LayerTiming } from './layer-runner'
import { type MetricName, METRICS, type Metrics } from './metrics'

type Summed =
  | 'macs'
  | 'elementsMoved'
  | 'compulsoryElements'
  | 'lowerBoundElements'
  | 'computeCycles'
  | 'latencyUs'
  | 'sramEnergyPj'
  | 'macEnergyPj'

/** The quantities that add up over layers. Rates are derived from them, never averaged. */
export interface Tally {
  readonly sums: Record<Summed | 'fallbackMacs', number>
  readonly dram: DramStats
  /** The DRAM's activity over the whole latency. */
  readonly activity: Activity
}

export function tallyLayer(
  { nest, plan, fallback }: PlannedLayer,
  { dram, latencyNs }: LayerTiming,
  lowerBoundElements: number,
  accelerator: Accelerator,
  system: DramSystem,
): Tally {
  const traffic = countTraffic(nest, plan)
  const compute = countCompute(nest, plan.tile, plan.dataflow, accelerator)
  const chip = chipEnergyPj(nest, traffic, compute, accelerator)
  const idleCycles = Math.max(0, latencyNs / system.device.tCkNs - dram.cycles)
  const macs = macsIn(nest, nest.extents)
  const sums = {
    macs,
    elementsMoved: elementsMoved(traffic),
    compulsoryElements: compulsoryElements(nest),
    lowerBoundElements,
    computeCycles: compute.cycles,
    latencyUs: latencyNs / 1000,
    sramEnergyPj: chip.sram,
    macEnergyPj: chip.mac,
    fallbackMacs: fallback ? macs : 0,
  }
  return { sums, dram, activity: withIdleTime(dram.activity, idleCycles, system) }
}

export function addTallies(a: Tally, b: Tally): Tally {
  return {
    sums: sumOf(a.sums, b.sums),
    dram: statsInTurn(a.dram, b.dram),
    activity: sumOf(a.activity, b.activity),
  }
}

export function metricsOf(
  { sums: { fallbackMacs, ...sums }, dram, activity }: Tally,
  system: DramSystem,
): Metrics {
  const metrics = requestMetrics(dram, system, activity)
  const { dramEnergyPj } = metrics
  return {
    ...metrics,
    ...sums,
    energyPj: dramEnergyPj === null ? null : dramEnergyPj + sums.sramEnergyPj + sums.macEnergyPj,
    fallbackShare: sums.macs > 0 ? fallbackMacs / sums.macs : 0,
  }
}

/** The metrics that every workload has. The others are `null`. */
export function requestMetrics(
  stats: DramStats,
  system: DramSystem,
  activity = stats.activity,
): Metrics {
  const { cycles, reads, writes, rowHits, rowMisses, rowConflicts } = stats
  const burst = burstBytes(system)
  const nanoseconds = cycles * system.device.tCkNs
  const energy = dramEnergy(activity, system.device, chipsPerRank(system))
  return {
    ...(Object.fromEntries(METRICS.names.map((name) => [name, null])) as Record<MetricName, null>),
    dramBytes: (reads + writes) * burst,
    dramReadBytes: reads * burst,
    dramWriteBytes: writes * burst,
    dramCycles: cycles,
    activates: activity.activates,
    rowHitRate: rowHits / (rowHits + rowMisses + rowConflicts),
    bandwidthGBps: ((activity.reads + activity.writes) * burst) / nanoseconds,
    peakBandwidthGBps: peakBandwidthGBps(system),
    latencyUs: nanoseconds / 1000,
    dramEnergyPj: energy && energy.total + (energy.readIo ?? 0) + (energy.writeTermination ?? 0),
  }
}
