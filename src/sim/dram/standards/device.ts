import { z } from 'zod'
import devices from '../../../../resources/devices/devices.json'
import { Registry } from '../../base/registry'
import { expecting, fields, positiveNumber, powerOfTwo, text, validate } from '../../base/schema'
import { STANDARD_NAMES } from './standards'
import { TIMINGS } from './timings'

/** One of JEDEC's currents, in mA for one chip. */
const current = z.number(expecting('a current in mA')).min(0).max(1e5).default(0)

const SUPPLY = fields({
  name: text(),
  volts: positiveNumber(100),
  IDD0: current,
  IDD2N: current,
  IDD3N: current,
  IDD4R: current,
  IDD4W: current,
  IDD5: current,
})

export const DEVICE = fields({
  name: text(),
  standard: z.enum(STANDARD_NAMES, expecting(`one of ${STANDARD_NAMES.join(', ')}`)),
  tCkNs: positiveNumber(1000),
  organisation: fields({
    widthBits: powerOfTwo(4, 256),
    bankGroups: powerOfTwo(1, 16),
    banksPerGroup: powerOfTwo(1, 32),
    rows: powerOfTwo(2, 2 ** 20),
    /** In words of the chip's width. */
    columns: powerOfTwo(32, 2 ** 14),
    burstLength: powerOfTwo(2, 32),
    pseudoChannels: powerOfTwo(1, 2).default(1),
  }).refine(
    ({ bankGroups, banksPerGroup }) =>
      bankGroups * banksPerGroup >= 4 && bankGroups * banksPerGroup <= 32,
    'A chip must have from 4 to 32 banks.',
  ),
  timingCycles: TIMINGS,
  /** Without any, the device has no energy figure. */
  supplies: z.array(SUPPLY).max(8).default([]),
  sources: z.record(z.string(), z.string()).optional(),
  note: text(2000).optional(),
})

export type Supply = z.infer<typeof SUPPLY>
export type Device = z.infer<typeof DEVICE>

export function describeDevice({
  standard,
  tCkNs,
  organisation,
  timingCycles: t,
  supplies,
}: Device): string {
  const { bankGroups, banksPerGroup, burstLength } = organisation
  const rate = Math.round((10 * burstLength) / t.BL / tCkNs) * 100
  const banks = `${bankGroups * banksPerGroup} banks${bankGroups > 1 ? ` in ${bankGroups} groups` : ''}`
  const energy = supplies.length > 0 ? '' : ' No published currents, so no energy.'
  return `${standard} at ${rate} MT/s, ${t.CL}-${t.RCD}-${t.RP}, ${banks}.${energy}`
}

export const DEVICES = new Registry(
  'device',
  validate(z.array(DEVICE), devices).map((device) => ({
    ...device,
    description: describeDevice(device),
  })),
)

export const DEFAULT_DEVICE = 'DDR4-2400R-4Gb-x8'

/** A bundled device by its name, or the user's own as it is. */
export function resolveDevice(given: string | Device): Device {
  return typeof given === 'string' ? DEVICES.get(given) : given
}

export function deviceName(given: string | Device): string {
  return typeof given === 'string' ? given : given.name
}
