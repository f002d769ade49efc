import type { Accelerator } from '../chip/accelerator'
import type { Activity } from '../dram/energy/activity'
import {
  computeDramEnergy,
  type DramEnergyPj,
  withExchanges,
  withIdleTime,
  sumEnergyWithIo,
} from '../dram/energy/energy'
import type { RunDetail } from '../dram/mapped-dram'
import { type DramStats, addStats, addCounts } from '../dram/stats'
import { burstBytes, chipsPerRank, type DramSystem, peakBandwidthGBps } from '../dram/system'
import type { RequestCounts } from '../layout/count'
import { chipEnergyPj, countCompute } from '../plan/compute'
import { elementsMoved, type Traffic } from '../plan/counter'
import type { PlannedLayer } from '../plan/planning/plan-network'
import type { LayerTiming } from './network/layer-runner'
import { type MetricName, METRICS, type Metrics } from './metrics'

type Summed =
  | 'macs'
  | 'elementsMoved'
  | 'compulsoryElements'
  | 'lowerBoundElements'
  | 'computeCycles'
  | 'sramEnergyPj'
  | 'macEnergyPj'

/** The costs of a plan that do not depend on the DRAM's timing. They add up over layers. */
export type PlanSums = Record<Summed | 'fallbackMacs', number>

/** The quantities that add up over layers. Rates are derived from them, never averaged. */
export interface Tally {
  readonly sums: PlanSums
  readonly latencyUs: number
  readonly dram: DramStats
  readonly groupChanges: number | null
  /** The DRAM's activity over the whole latency. */
  readonly activity: Activity
}

export function planSums(
  { nest, plan, fallback, absorbed }: PlannedLayer,
  traffic: Traffic,
  references: Pick<PlanSums, 'compulsoryElements' | 'lowerBoundElements'>,
  accelerator: Accelerator,
): PlanSums {
  const compute = countCompute(nest, plan.tile, plan.dataflow, accelerator)
  const streams = plan.buffers.output.buffering === 'stream'
  const chip = chipEnergyPj(nest, traffic, compute, accelerator, streams)
  return {
    macs: nest.macs,
    elementsMoved: elementsMoved(traffic),
    ...references,
    computeCycles: compute.cycles,
    sramEnergyPj: absorbed ? 0 : chip.sram,
    macEnergyPj: chip.mac,
    fallbackMacs: fallback ? nest.macs : 0,
  }
}

export function tallyLayer(
  sums: PlanSums,
  { dram, groupChanges, latencyNs }: LayerTiming,
  system: DramSystem,
): Tally {
  const idleCycles = Math.max(0, latencyNs / system.device.tCkNs - dram.cycles)
  const activity = withIdleTime(dram.activity, idleCycles, system)
  return { sums, latencyUs: latencyNs / 1000, dram, groupChanges, activity }
}

export function addTallies(a: Tally, b: Tally): Tally {
  return {
    sums: addCounts(a.sums, b.sums),
    latencyUs: a.latencyUs + b.latencyUs,
    dram: addStats(a.dram, b.dram),
    groupChanges: a.groupChanges === null ? null : a.groupChanges + (b.groupChanges ?? 0),
    activity: addCounts(a.activity, b.activity),
  }
}

export function planMetrics({ fallbackMacs, ...sums }: PlanSums): Partial<Metrics> {
  return { ...sums, fallbackShare: sums.macs > 0 ? fallbackMacs / sums.macs : 0 }
}

/** A layer that moves nothing has no rates. */
function rate(part: number, whole: number): number | null {
  return whole > 0 ? part / whole : null
}

export function groupChangeRate(
  changes: number | null,
  { reads, writes }: DramStats,
): number | null {
  return changes === null ? null : rate(changes, reads + writes)
}

export function computeMetrics(tally: Tally, system: DramSystem): Metrics {
  const { sums, latencyUs, dram, groupChanges, activity } = tally
  const metrics = requestMetrics(dram, system, activity)
  const { dramEnergyPj } = metrics
  const energyPj =
    dramEnergyPj === null ? null : dramEnergyPj + sums.sramEnergyPj + sums.macEnergyPj
  return {
    ...metrics,
    ...planMetrics(sums),
    groupChangeRate: groupChangeRate(groupChanges, dram),
    latencyUs,
    energyPj,
    edpPjUs: energyPj && energyPj * latencyUs,
  }
}

/** The metrics that follow from counting requests, without timing them. The others are `null`. */
export function trafficMetrics({ reads, writes }: RequestCounts, system: DramSystem): Metrics {
  const burst = burstBytes(system)
  return {
    ...(Object.fromEntries(METRICS.names.map((name) => [name, null])) as Record<MetricName, null>),
    dramBytes: (reads + writes) * burst,
    dramReadBytes: reads * burst,
    dramWriteBytes: writes * burst,
    dramRequests: reads + writes,
  }
}

/** The metrics that every workload has. The others are `null`. */
export function requestMetrics(
  stats: DramStats,
  system: DramSystem,
  activity = stats.activity,
): Metrics {
  const { cycles, rowHits, rowMisses, rowConflicts } = stats
  const burst = burstBytes(system)
  const nanoseconds = cycles * system.device.tCkNs
  const energy = computeDramEnergy(
    withExchanges(activity, stats.exchanges),
    system.device,
    chipsPerRank(system),
  )
  const dramEnergyPj = energy && sumEnergyWithIo(energy)
  return {
    ...trafficMetrics(stats, system),
    dramCycles: cycles,
    activates: activity.activates,
    rowHitRate: rate(rowHits, rowHits + rowMisses + rowConflicts),
    rowConflicts,
    bandwidthGBps: rate((activity.reads + activity.writes) * burst, nanoseconds),
    peakBandwidthGBps: peakBandwidthGBps(system),
    latencyUs: nanoseconds / 1000,
    dramEnergyPj,
    edpPjUs: dramEnergyPj && (dramEnergyPj * nanoseconds) / 1000,
    dramCommands: activity.activates + activity.precharges + activity.reads + activity.writes,
    rowMisses,
    cyclesPerRequest: rate(cycles, stats.reads + stats.writes),
    ...(energy && energyByCommand(energy)),
  }
}

function energyByCommand(energy: DramEnergyPj): Partial<Metrics> {
  return {
    activateEnergyPj: energy.activate,
    prechargeEnergyPj: energy.precharge,
    readEnergyPj: energy.read + (energy.readIo ?? 0),
    writeEnergyPj: energy.write + (energy.writeTermination ?? 0),
    refreshEnergyPj: energy.refresh,
    standbyEnergyPj: energy.activeBackground + energy.prechargedBackground,
  }
}

/** The metrics of moving rows, which only a mapping that changes at run time has. */
export function migrationMetrics(
  { exchanges, exchangeCycles, activity }: DramStats,
  system: DramSystem,
  { online }: RunDetail,
): Partial<Metrics> {
  if (!online) return {}
  const alone = withExchanges(addCounts(activity, activity, -1), exchanges)
  return {
    rowExchanges: exchanges,
    migrationCycles: exchangeCycles,
    migrationEnergyPj: computeDramEnergy(alone, system.device, chipsPerRank(system))?.total ?? null,
  }
}
