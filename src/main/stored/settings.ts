import { z } from 'zod'
import type { CpuSettings } from '../../sim/chip/core'
import { type DramSettings, ENGINES } from '../../sim/dram/system'
import type { RunSettings, SweepPoint } from '../../sim/experiment/expand'
import { type SchemeSettings, SWITCHES } from '../../sim/experiment/schemes'
import { EFFORTS, OBJECTIVES } from '../../sim/methods/best/goal'
import { ACCELERATOR, STORED_DEVICE } from './hardware'
import { defineStoredType } from './restore'
import { ANY_FIELDS, list, object } from './shapes'

const DRAM = object<DramSettings>()({
  device: z.union([z.string(), STORED_DEVICE.schema]),
  channels: z.number(),
  ranks: z.number().optional(),
  busBits: z.number().optional(),
  // A policy's module may be gone, and its runs must still open.
  scheduler: z.string(),
  pagePolicy: z.string(),
  readQueue: z.number(),
  writeQueue: z.number(),
  refresh: z.boolean(),
  burst: z.boolean().optional(),
  model: z.enum(['engine', 'counter']),
  engine: z.enum(ENGINES),
  addresses: z.enum(['refuse', 'wrap', 'first-touch']).optional(),
  maxRequests: z.number(),
})

const CPU = object<CpuSettings>()({
  closedLoop: z.boolean(),
  clockMHz: z.number(),
  robEntries: z.number(),
  fetchWidth: z.number(),
  retireWidth: z.number(),
  pipelineDepth: z.number(),
})

/** A planner, layout or mapping. Its options are not checked, as a plugin's may be anything. */
export const PART = z.looseObject({ name: z.string() })

export const SCHEME = object<SchemeSettings>()({
  planner: PART,
  layout: PART,
  mapping: PART,
  doubleBuffer: z.boolean(),
  fusion: z.boolean().optional(),
  residency: z.boolean().optional(),
  search: object<NonNullable<SchemeSettings['search']>>()({
    objective: z.enum(OBJECTIVES).optional(),
    effort: z.enum(EFFORTS),
  }).optional(),
  tuned: object<NonNullable<SchemeSettings['tuned']>>()({
    objective: z.enum(OBJECTIVES).optional(),
    switches: list(z.enum(SWITCHES)),
  }).optional(),
})

export const STORED_SETTINGS = defineStoredType<RunSettings>(
  'set of run settings',
  object<RunSettings>()({
    accelerator: ACCELERATOR,
    dram: DRAM,
    scheme: SCHEME,
    cpu: CPU.optional(),
  }),
)

/** The value of each swept path, as the experiment gave it. */
export const STORED_POINT = defineStoredType<SweepPoint>('sweep point', ANY_FIELDS)
