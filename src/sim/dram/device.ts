import { z } from 'zod'
import devices from '../../../resources/devices/devices.json'
import { Registry } from '../base/registry'
import { TIMING_NAMES } from './standards'

const SUPPLY = z.object({
  name: z.string(),
  volts: z.number(),
  // JEDEC's currents, in mA for one chip.
  IDD0: z.number(),
  IDD2N: z.number(),
  IDD3N: z.number(),
  IDD4R: z.number(),
  IDD4W: z.number(),
  IDD5: z.number(),
})

const DEVICE = z.object({
  name: z.string(),
  standard: z.enum(['DDR3', 'DDR4']),
  tCkNs: z.number(),
  organisation: z.object({
    widthBits: z.number(),
    bankGroups: z.number(),
    banksPerGroup: z.number(),
    rows: z.number(),
    /** In words of the chip's width. */
    columns: z.number(),
    burstLength: z.number(),
  }),
  timingCycles: z.record(z.enum(TIMING_NAMES), z.number()),
  supplies: z.array(SUPPLY),
  note: z.string().optional(),
})

export type Supply = z.infer<typeof SUPPLY>
export type Device = z.infer<typeof DEVICE>

function describe({ standard, tCkNs, organisation, timingCycles: t }: Device): string {
  const { bankGroups, banksPerGroup } = organisation
  const groups = bankGroups > 1 ? ` in ${bankGroups} groups` : ''
  const banks = `${bankGroups * banksPerGroup} banks${groups}`
  return `${standard} at ${Math.round(2000 / tCkNs)} MT/s, ${t.CL}-${t.RCD}-${t.RP}, ${banks}.`
}

export const DEVICES = new Registry(
  'device',
  z
    .array(DEVICE)
    .parse(devices)
    .map((device) => ({ ...device, description: describe(device) })),
)

export const DEFAULT_DEVICE = 'DDR4-2400R-4Gb-x8'
