import { z } from 'zod'
import { DATAFLOWS } from '../../sim/chip/accelerator'
import {
  BUFFERINGS,
  type BufferUse,
  HALOS,
  type Kept,
  LOOPS,
  type Plan,
  type Split,
  SPLIT_UNITS,
  type Tile,
} from '../../sim/plan/plan'
import { COMPUTED_NUMBER, list, object } from './shapes'

const TILE = object<Tile>()({
  images: z.number(),
  groups: z.number(),
  rows: z.number(),
  columns: z.number(),
  channels: z.number(),
  filters: z.number(),
  firstRows: z.number().optional(),
})

const KEPT = object<Kept>()({ channels: z.number().optional(), across: z.enum(LOOPS).optional() })

const BUFFER_USE = object<BufferUse>()({
  buffering: z.enum(BUFFERINGS),
  roomBytes: COMPUTED_NUMBER,
})

export const PLAN = object<Plan>()({
  tile: TILE,
  order: list(z.enum(LOOPS)),
  kept: object<NonNullable<Plan['kept']>>()({
    input: KEPT.optional(),
    weight: KEPT.optional(),
  }).optional(),
  dataflow: z.enum(DATAFLOWS),
  buffers: object<Plan['buffers']>()({ input: BUFFER_USE, weight: BUFFER_USE, output: BUFFER_USE }),
  split: object<Split>()({
    unit: z.enum(SPLIT_UNITS),
    unified: z.boolean().optional(),
    outputRows: z.number().optional(),
  }).optional(),
  keepsOutputUntil: z.number().optional(),
  fuses: z.number().optional(),
  fusedInto: z.number().optional(),
  // `validatePlan` checks neither of these, so a plugin's plan may run and be stored with anything in them.
  halo: z.enum(HALOS).catch('none'),
  label: z.string().optional().catch(undefined),
})
