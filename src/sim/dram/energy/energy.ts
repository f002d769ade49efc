import { sum } from '../../base/math'
import type { Activity } from './activity'
import type { Device, Supply } from '../standards/device'
import { STANDARDS } from '../standards/standards'
import { type DramSystem, ranksPerChannel } from '../system'

export interface DramEnergyPj {
  /** The sum of the seven core parts, without I/O. */
  readonly total: number
  readonly activate: number
  readonly precharge: number
  readonly read: number
  readonly write: number
  readonly refresh: number
  readonly activeBackground: number
  readonly prechargedBackground: number
  /** `null` where the standard has no published constants. */
  readonly readIo: number | null
  readonly writeTermination: number | null
}

/** Computes energy by Micron's current-based formulas, as DRAMPower 4.1 applies them. V x mA x ns is pJ. */
export function computeDramEnergy(
  activity: Activity,
  device: Device,
  chips: number,
): DramEnergyPj | null {
  if (device.supplies.length === 0) return null
  const { RAS, RC, BL, RFC } = device.timingCycles
  const nanoseconds = (cycles: number): number => cycles * device.tCkNs * chips
  const drawn = (cycles: number, current: (supply: Supply) => number): number =>
    nanoseconds(cycles) * sum(device.supplies.map((supply) => supply.volts * current(supply)))
  const core = {
    activate: drawn(activity.activates * RAS, (s) => s.IDD0 - s.IDD3N),
    precharge: drawn(activity.precharges * (RC - RAS), (s) => s.IDD0 - s.IDD2N),
    read: drawn(activity.reads * BL, (s) => s.IDD4R - s.IDD3N),
    write: drawn(activity.writes * BL, (s) => s.IDD4W - s.IDD3N),
    refresh: drawn(activity.refreshes * RFC, (s) => s.IDD5 - s.IDD3N),
    activeBackground: drawn(activity.activeCycles, (s) => s.IDD3N),
    prechargedBackground: drawn(activity.prechargedCycles, (s) => s.IDD2N),
  }
  // Each byte lane has a strobe, and a mask for writes.
  const lanes = device.organisation.widthBits / 8
  const { pinMilliwatts } = STANDARDS[device.standard]
  return {
    total: sum(Object.values(core)),
    ...core,
    readIo: pinMilliwatts
      ? nanoseconds(activity.reads * BL) * 9 * lanes * pinMilliwatts.read
      : null,
    writeTermination: pinMilliwatts
      ? nanoseconds(activity.writes * BL) * 10 * lanes * pinMilliwatts.write
      : null,
  }
}

/** Adds exchanges of rows to the activity. Each opens and closes two rows, which no log shows. */
export function withExchanges(activity: Activity, exchanges: number): Activity {
  const { activates, precharges } = activity
  return {
    ...activity,
    activates: activates + 2 * exchanges,
    precharges: precharges + 2 * exchanges,
  }
}

/**
 * The activity with `idleCycles` more of every rank, for the time in which the DRAM waits for
 * compute. Refresh goes on, and banks stay open for the same share of the time as before.
 */
export function withIdleTime(activity: Activity, idleCycles: number, system: DramSystem): Activity {
  const { activeCycles, prechargedCycles } = activity
  const idle = idleCycles * system.channels * ranksPerChannel(system)
  const activeShare = activeCycles / Math.max(1, activeCycles + prechargedCycles)
  return {
    ...activity,
    refreshes: activity.refreshes + (system.refresh ? idle / system.device.timingCycles.REFI : 0),
    activeCycles: activeCycles + idle * activeShare,
    prechargedCycles: prechargedCycles + idle * (1 - activeShare),
  }
}

export function sumEnergyWithIo({ total, readIo, writeTermination }: DramEnergyPj): number {
  return total + (readIo ?? 0) + (writeTermination ?? 0)
}
