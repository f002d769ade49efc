import type { DramCosts } from '../chip/link'
import type { Activity } from './energy/activity'
import { dramEnergy, withIdleTime, withIo } from './energy/energy'
import { burstBytes, chipsPerRank, type DramSystem, peakBandwidthGBps } from './system'

const NOTHING: Activity = {
  activates: 0,
  precharges: 0,
  reads: 0,
  writes: 0,
  refreshes: 0,
  activeCycles: 0,
  prechargedCycles: 0,
}

/** What long transfers lose to activations and to turning the bus round, besides refresh. */
const OVERHEAD = 0.015

/** The DRAM as a search of plans sees it, from an accelerator with this clock. */
export function dramCosts(system: DramSystem, clockMHz: number): DramCosts {
  const { device } = system
  const energyOf = (activity: Activity): number => {
    const energy = dramEnergy(activity, device, chipsPerRank(system))
    return energy ? withIo(energy) : 0
  }
  const burst = burstBytes(system)
  const standby = (state: Partial<Activity>, refresh: boolean): number => {
    const before = { ...NOTHING, ...state }
    return (
      energyOf(withIdleTime(before, 1000 / clockMHz / device.tCkNs, { ...system, refresh })) -
      energyOf(before)
    )
  }
  const { BL, RFC, RPab, REFI } = device.timingCycles
  return {
    peakBytesPerCycle: (1000 * peakBandwidthGBps(system)) / clockMHz,
    efficiency: 1 - OVERHEAD - (system.refresh ? (RFC + RPab) / REFI : 0),
    burstBytes: burst,
    burstCycles: (BL * device.tCkNs * clockMHz) / 1000,
    readPjPerByte: energyOf({ ...NOTHING, reads: 1 }) / burst,
    writePjPerByte: energyOf({ ...NOTHING, writes: 1 }) / burst,
    standbyPjPerCycle: standby({ activeCycles: 1 }, system.refresh),
    leastStandbyPjPerCycle: Math.min(
      standby({ activeCycles: 1 }, false),
      standby({ prechargedCycles: 1 }, false),
    ),
  }
}
