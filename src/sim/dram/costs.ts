import type { DramCosts } from '../chip/link'
import type { Activity } from './energy/activity'
import { computeDramEnergy, withIdleTime, sumEnergyWithIo } from './energy/energy'
import { burstBytes, chipsPerRank, type DramSystem, peakBandwidthGBps } from './system'

const NO_ACTIVITY: Activity = {
  activates: 0,
  precharges: 0,
  reads: 0,
  writes: 0,
  refreshes: 0,
  activeCycles: 0,
  prechargedCycles: 0,
}

/** The share of time that long transfers lose to activations and bus turnarounds, refresh aside. */
const OVERHEAD = 0.015

/** The DRAM's bandwidth and energies for a planner, in the cycles of an accelerator with this clock. */
export function estimateDramCosts(system: DramSystem, clockMHz: number): DramCosts {
  const { device } = system
  const computeEnergyPj = (activity: Activity): number => {
    const energy = computeDramEnergy(activity, device, chipsPerRank(system))
    return energy ? sumEnergyWithIo(energy) : 0
  }
  const burst = burstBytes(system)
  const standby = (state: Partial<Activity>, refresh: boolean): number => {
    const before = { ...NO_ACTIVITY, ...state }
    return (
      computeEnergyPj(
        withIdleTime(before, 1000 / clockMHz / device.tCkNs, { ...system, refresh }),
      ) - computeEnergyPj(before)
    )
  }
  const { BL, RFC, RPab, REFI } = device.timingCycles
  return {
    peakBytesPerCycle: (1000 * peakBandwidthGBps(system)) / clockMHz,
    efficiency: 1 - OVERHEAD - (system.refresh ? (RFC + RPab) / REFI : 0),
    burstBytes: burst,
    burstCycles: (BL * device.tCkNs * clockMHz) / 1000,
    readPjPerByte: computeEnergyPj({ ...NO_ACTIVITY, reads: 1 }) / burst,
    writePjPerByte: computeEnergyPj({ ...NO_ACTIVITY, writes: 1 }) / burst,
    standbyPjPerCycle: standby({ activeCycles: 1 }, system.refresh),
    leastStandbyPjPerCycle: Math.min(
      standby({ activeCycles: 1 }, false),
      standby({ prechargedCycles: 1 }, false),
    ),
  }
}
