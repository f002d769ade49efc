import type { FieldWidths } from '../mapping/mapping'
import type { Device } from './device'

export const SCHEDULERS = ['fr-fcfs', 'first-ready', 'fcfs'] as const
export type Scheduler = (typeof SCHEDULERS)[number]

export const MAX_RANKS = 64
const BUS_BITS = 64

/** One channel of a device's chips, and its controller. */
export interface DramSystem {
  readonly device: Device
  readonly ranks: number
  readonly scheduler: Scheduler
}

export function chipsPerRank(device: Device): number {
  return BUS_BITS / device.organisation.widthBits
}

export function burstBytes(device: Device): number {
  return (BUS_BITS / 8) * device.organisation.burstLength
}

export function banksPerRank({ organisation }: Device): number {
  return organisation.bankGroups * organisation.banksPerGroup
}

export function rankBytes(device: Device): number {
  const { rows, columns } = device.organisation
  return banksPerRank(device) * rows * columns * (BUS_BITS / 8)
}

/** Bytes per nanosecond, which is GB/s. */
export function peakBandwidthGBps(device: Device): number {
  return burstBytes(device) / (device.timingCycles.BL * device.tCkNs)
}

export function fieldWidths({ device, ranks }: DramSystem): FieldWidths {
  const { bankGroups, banksPerGroup, rows, columns, burstLength } = device.organisation
  return {
    channel: 0,
    rank: Math.log2(ranks),
    bankgroup: Math.log2(bankGroups),
    bank: Math.log2(banksPerGroup),
    row: Math.log2(rows),
    column: Math.log2(columns / burstLength),
  }
}
