// These schemas check shapes alone. Those of the user's files also set limits and fill in defaults,
// and either may change without making a stored value invalid.

import { z } from 'zod'
import { type Accelerator, DATAFLOWS, type Preset } from '../../sim/chip/accelerator'
import type { Device } from '../../sim/dram/standards/device'
import { STANDARD_NAMES } from '../../sim/dram/standards/standards'
import { defineStoredType } from './restore'
import { dictionary, list, object } from './shapes'

export const ACCELERATOR = object<Accelerator>()({
  name: z.string(),
  array: object<Accelerator['array']>()({
    rows: z.number(),
    columns: z.number(),
    dataflows: list(z.enum(DATAFLOWS)),
  }),
  clockMHz: z.number(),
  batch: z.number(),
  buffers: object<Accelerator['buffers']>()({
    inputKiB: z.number(),
    weightKiB: z.number(),
    outputKiB: z.number(),
    bankKiB: z.number(),
    subBlocks: z.number().optional(),
  }),
  bits: object<Accelerator['bits']>()({
    input: z.number(),
    weight: z.number(),
    output: z.number(),
    partialSum: z.number(),
  }),
  energy: object<Accelerator['energy']>()({
    sramPjPerBit: z.number().optional(),
    macPj: z.number().optional(),
  }),
  notes: list(z.string()).optional(),
})

export const STORED_ACCELERATOR = defineStoredType<Preset>(
  'accelerator',
  object<Preset>()({ ...ACCELERATOR.shape, description: z.string() }),
)

const TIMINGS = object<Device['timingCycles']>()({
  BL: z.number(),
  CL: z.number(),
  CWL: z.number(),
  RCD: z.number(),
  RP: z.number(),
  RAS: z.number(),
  RTP: z.number(),
  WR: z.number(),
  CCD_S: z.number(),
  CCD_L: z.number(),
  RRD_S: z.number(),
  RRD_L: z.number(),
  WTR_S: z.number(),
  WTR_L: z.number(),
  FAW: z.number(),
  RFC: z.number(),
  REFI: z.number(),
  RC: z.number(),
  RTRS: z.number(),
  RCD_WR: z.number(),
  RPab: z.number(),
  PPD: z.number(),
  CCD_S_WR: z.number(),
  CCD_L_WR: z.number(),
  BL_max: z.number(),
  DQSCK: z.number(),
})

const SUPPLY = object<Device['supplies'][number]>()({
  name: z.string(),
  volts: z.number(),
  IDD0: z.number(),
  IDD2N: z.number(),
  IDD3N: z.number(),
  IDD4R: z.number(),
  IDD4W: z.number(),
  IDD5: z.number(),
})

export const STORED_DEVICE = defineStoredType<Device>(
  'device',
  object<Device>()({
    name: z.string(),
    standard: z.enum(STANDARD_NAMES),
    tCkNs: z.number(),
    organisation: object<Device['organisation']>()({
      widthBits: z.number(),
      bankGroups: z.number(),
      banksPerGroup: z.number(),
      rows: z.number(),
      columns: z.number(),
      burstLength: z.number(),
      pseudoChannels: z.number(),
    }),
    timingCycles: TIMINGS,
    supplies: list(SUPPLY),
    sources: dictionary(z.string()).optional(),
    note: z.string().optional(),
  }),
)
