import { z } from 'zod'
import { atField, FieldError } from '../base/errors'
import { about } from '../base/form'
import { choice, fields, flag, isRecord, powerOfTwo, text, wholeNumber } from '../base/schema'
import type { FieldWidths } from '../mapping/matrix'
import { PAGE_POLICIES, SCHEDULERS } from './controller/policies'
import { policyChoice } from './controller/policy-choice'
import { DEFAULT_DEVICE, DEVICE, type Device, resolveDevice } from './standards/device'
import { STANDARDS } from './standards/standards'

/** `counter` gives traffic alone, without timing the requests. */
const DRAM_MODELS = ['engine', 'counter'] as const
export const ENGINES = ['fast', 'reference'] as const

const REFRESH_POLICY = 'all-bank'
const MAX_RANKS = 64
const queue = wholeNumber(1, 1024).default(32)

/** A device's name, or its fields. It is no union, since a union's error hides the faulty field. */
const DEVICE_CHOICE = z.unknown().transform((value, context): string | Device => {
  const result = isRecord(value) ? DEVICE.safeParse(value) : text(4096).safeParse(value)
  if (result.success) return result.data
  for (const { message, path } of result.error.issues)
    context.addIssue({ code: 'custom', message, path })
  return z.NEVER
})

export const DRAM_SETTINGS = fields({
  device: DEVICE_CHOICE.default(DEFAULT_DEVICE),
  channels: about(powerOfTwo(1, 32).default(1), 'Channels', 'Each has its own controller.'),
  ranks: about(
    powerOfTwo(1, MAX_RANKS).optional(),
    'Ranks',
    'If left out, as many as the workload needs.',
  ),
  busBits: about(
    powerOfTwo(4, 1024).optional(),
    'Bus width',
    "If left out, the standard's usual one.",
    'bits',
  ),
  scheduler: about(
    policyChoice(SCHEDULERS).default('fr-fcfs'),
    'Scheduler',
    'fr-fcfs serves row hits first.',
  ),
  pagePolicy: about(
    policyChoice(PAGE_POLICIES).default('open'),
    'Pages',
    'Whether a row stays open after its last hit.',
  ),
  readQueue: about(queue, 'Read queue', 'Of each controller.', 'requests'),
  writeQueue: about(queue, 'Write queue', 'Of each controller.', 'requests'),
  refresh: about(flag().default(true), 'Refresh', 'Whether the DRAM is refreshed.'),
  burst: about(
    flag().optional(),
    'Bursts',
    "Without them, each word takes a column command, at a burst's cost.",
  ),
  model: about(
    choice(DRAM_MODELS).default('engine'),
    'Model',
    'counter only counts requests, and times nothing.',
  ),
  engine: about(choice(ENGINES).default('fast'), 'Engine', 'Both give the same results.'),
  addresses: about(
    choice(['refuse', 'wrap', 'first-touch']).optional(),
    'Addresses past the end',
    "If left out, by the trace's format.",
  ),
  maxRequests: about(
    wholeNumber(1, Number.MAX_SAFE_INTEGER).default(2e9),
    'Request limit',
    'A run with more is refused.',
  ),
})

export type DramSettings = z.infer<typeof DRAM_SETTINGS>

/** The chips of a device, how they are wired, and their controllers. */
export interface DramSystem extends Required<Omit<DramSettings, 'device' | 'addresses'>> {
  readonly device: Device
  /** A name in REFRESH_POLICIES. No setting chooses it. */
  readonly refreshPolicy: string
}

export function maxRanks(device: Device): number {
  return device.organisation.pseudoChannels > 1 ? 1 : MAX_RANKS
}

export function buildDramSystem(settings: DramSettings): DramSystem {
  const device = atField(['device'], () => resolveDevice(settings.device))
  const { widthBits } = device.organisation
  const { ranks = 1, busBits = Math.max(widthBits, STANDARDS[device.standard].busBits ?? 0) } =
    settings
  const burst = settings.burst ?? true
  const system = { ...settings, device, ranks, busBits, burst, refreshPolicy: REFRESH_POLICY }
  if (busBits < widthBits) {
    throw new FieldError(
      ['busBits'],
      `The bus cannot be narrower than one chip, ${widthBits} bits.`,
    )
  }
  if (!system.burst && busBits < 8) {
    throw new FieldError(['burst'], 'Without bursts, the bus must be at least a byte wide.')
  }
  if (ranks > maxRanks(device)) {
    throw new FieldError(['ranks'], `${device.name} has pseudo-channels, not ranks. Add channels.`)
  }
  const { REFI, RFC, RC, RPab } = device.timingCycles
  const refreshing = RFC + RC + ranksPerChannel(system) * (RPab + 2)
  if (system.refresh && refreshing >= REFI) {
    throw new FieldError(
      ['device'],
      `A refresh takes ${refreshing} cycles, and tREFI is only ${REFI}, so no request would be served.`,
    )
  }
  return system
}

/** The ranks that a controller sees. A pseudo-channel is timed, refreshed and logged as a rank. */
export function ranksPerChannel({ device, ranks }: Pick<DramSystem, 'device' | 'ranks'>): number {
  return ranks * device.organisation.pseudoChannels
}

export function banksPerRank({ organisation }: Device): number {
  return organisation.bankGroups * organisation.banksPerGroup
}

export function banksPerChannel(system: DramSystem): number {
  return ranksPerChannel(system) * banksPerRank(system.device)
}

export function chipsPerRank({ device, busBits }: DramSystem): number {
  return busBits / device.organisation.widthBits
}

/** The words of the bus that one request carries. */
export function requestWords({ device, burst }: DramSystem): number {
  return burst === false ? 1 : device.organisation.burstLength
}

/** The bytes of one request. */
export function burstBytes(system: DramSystem): number {
  return (system.busBits / 8) * requestWords(system)
}

export function capacityBytes(system: DramSystem): number {
  const { rows, columns } = system.device.organisation
  const banks = system.channels * banksPerChannel(system)
  return banks * rows * columns * (system.busBits / 8)
}

/** The bandwidth of all data buses together. A byte per nanosecond is 1 GB/s. */
export function peakBandwidthGBps(system: DramSystem): number {
  const { organisation, timingCycles, tCkNs } = system.device
  const buses = system.channels * organisation.pseudoChannels
  return (buses * burstBytes(system)) / (timingCycles.BL * tCkNs)
}

/** The limits of write mode. It starts above `high` queued writes, and ends below `low` if a read waits. */
export function writeWatermarks({ writeQueue }: DramSystem): { high: number; low: number } {
  return { high: Math.floor(0.8 * writeQueue), low: Math.max(1, Math.floor(0.2 * writeQueue)) }
}

/** The bits of each field of an address. The lowest bit of `bankgroup` picks a pseudo-channel. */
export function fieldWidths(system: DramSystem): FieldWidths {
  const { device, channels, ranks } = system
  const { bankGroups, banksPerGroup, rows, columns, pseudoChannels } = device.organisation
  return {
    channel: Math.log2(channels),
    rank: Math.log2(ranks),
    bankgroup: Math.log2(bankGroups * pseudoChannels),
    bank: Math.log2(banksPerGroup),
    row: Math.log2(rows),
    column: Math.log2(columns / requestWords(system)),
  }
}
