import { z } from 'zod'
import type { PackedMask } from '../../sim/workload/sparsity/mask'
import type { Mix } from '../../sim/workload/trace/mix'
import { type Pattern, PATTERN_NAMES } from '../../sim/workload/trace/pattern'
import type { Pixels } from '../../sim/workload/trace/pixels'
import type { TraceFile } from '../../sim/workload/trace/trace'
import type { Workload } from '../../sim/workload/workload'
import { NETWORK } from './network'
import { defineStoredType } from './restore'
import { COMPUTED_NUMBER, list, object, SHA256, union } from './shapes'

const TRACE = object<TraceFile>()({
  kind: z.literal('trace'),
  name: z.string(),
  path: z.string(),
  copies: list(z.string()).optional(),
  // It also names the trace's copy in the data folder, so it must not be a path.
  sha256: SHA256,
  skipped: z.number().optional(),
  format: z.enum(['loadStore', 'indices', 'usimm', 'dramsim3', 'memory', 'cpu']),
  reads: z.number(),
  writes: z.number(),
  highestAddress: COMPUTED_NUMBER,
})

const MIX = object<Mix>()({ kind: z.literal('mix'), name: z.string(), traces: list(TRACE) })

const PATTERN = object<Pattern>()({
  kind: z.literal('pattern'),
  name: z.string(),
  order: z.enum(PATTERN_NAMES),
  requests: z.number(),
  writes: z.number(),
  strideBytes: z.number(),
  distanceBytes: z.number(),
  footprintBytes: z.number().optional(),
  seed: z.number(),
})

const PIXELS = object<Pixels>()({
  kind: z.literal('pixels'),
  name: z.string(),
  streams: list(z.enum(['sequential', 'stride', 'window', 'random'])),
  height: z.number(),
  width: z.number(),
  bits: z.number(),
  kernel: z.number(),
  addressing: z.enum(['packed', 'paper']),
  seed: z.number(),
})

export const STORED_WORKLOAD = defineStoredType(
  'workload',
  union<Workload>()(z.discriminatedUnion('kind', [NETWORK, TRACE, MIX, PATTERN, PIXELS])),
)

export const STORED_MASK = defineStoredType(
  'mask',
  object<PackedMask>()({ file: z.string(), dims: list(z.number()), bits: z.string() }),
)
