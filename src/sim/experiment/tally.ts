import type { Accelerator } from '../chip/accelerator'
import { dramEnergy, withIdleTime } from '../dram/energy'
import { burstBytes, chipsPerRank, type DramSystem, peakBandwidthGBps } from '../dram/system'
import { compulsoryElements } from '../plan/bounds'
import { chipEnergyPj, countCompute } from '../plan/compute'
import { countTraffic, elementsMoved } from '../plan/counter'
import { macsIn } from '../plan/nest'
import type { PlannedLayer } from '../plan/plan-network'
import type { LayerTiming } from './layer-runner'
import type { MetricName, Metrics } from './metrics'

type Derived =
  'dramBytes' | 'rowHitRate' | 'bandwidthGBps' | 'peakBandwidthGBps' | 'energyPj' | 'fallbackShare'

/** The quantities that add up over layers. Rates are derived from them, never averaged. */
export type Tally = Record<
  Exclude<MetricName, Derived> | 'busBursts' | 'rowHits' | 'rowAccesses' | 'fallbackMacs',
  number
>

export function tallyLayer(
  { nest, plan, fallback }: PlannedLayer,
  { dram, latencyNs }: LayerTiming,
  lowerBoundElements: number,
  accelerator: Accelerator,
  { device, ranks }: DramSystem,
): Tally {
  const traffic = countTraffic(nest, plan)
  const compute = countCompute(nest, plan.tile, plan.dataflow, accelerator)
  const chip = chipEnergyPj(nest, traffic, compute, accelerator)
  const idleCycles = Math.max(0, latencyNs / device.tCkNs - dram.cycles)
  const activity = withIdleTime(dram.activity, idleCycles, device, ranks)
  const energy = dramEnergy(activity, device, chipsPerRank(device))
  const macs = macsIn(nest, nest.extents)
  return {
    macs,
    elementsMoved: elementsMoved(traffic),
    compulsoryElements: compulsoryElements(nest),
    lowerBoundElements,
    dramReadBytes: dram.reads * burstBytes(device),
    dramWriteBytes: dram.writes * burstBytes(device),
    dramCycles: dram.cycles,
    activates: dram.activity.activates,
    computeCycles: compute.cycles,
    latencyUs: latencyNs / 1000,
    dramEnergyPj: energy.total + energy.readIo + energy.writeTermination,
    sramEnergyPj: chip.sram,
    macEnergyPj: chip.mac,
    busBursts: dram.activity.reads + dram.activity.writes,
    rowHits: dram.rowHits,
    rowAccesses: dram.rowHits + dram.rowMisses + dram.rowConflicts,
    fallbackMacs: fallback ? macs : 0,
  }
}

export function addTallies(a: Tally, b: Tally): Tally {
  const total = { ...a }
  for (const key of Object.keys(total) as (keyof Tally)[]) total[key] += b[key]
  return total
}

export function metricsOf(tally: Tally, { device }: DramSystem): Metrics {
  const { busBursts, rowHits, rowAccesses, fallbackMacs, ...sums } = tally
  return {
    ...sums,
    dramBytes: sums.dramReadBytes + sums.dramWriteBytes,
    rowHitRate: rowHits / rowAccesses,
    bandwidthGBps: (busBursts * burstBytes(device)) / (sums.dramCycles * device.tCkNs),
    peakBandwidthGBps: peakBandwidthGBps(device),
    energyPj: sums.dramEnergyPj + sums.sramEnergyPj + sums.macEnergyPj,
    fallbackShare: sums.macs > 0 ? fallbackMacs / sums.macs : 0,
  }
}
