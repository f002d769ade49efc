// A page of results reads its runs' columns without these schemas: checking 10,000 runs would take
// longer than reading them. They are checked where they enter from a project file, and where a whole
// result is read, to be exported or verified, or because it was changed (see `ResultStore`).

import { z } from 'zod'
import type { Provenance } from '../../shared/records/records'
import { isRecord } from '../../sim/base/schema'
import type { RunDetail } from '../../sim/dram/mapped-dram'
import type { BankCounts } from '../../sim/dram/stats'
import type { Switches } from '../../sim/experiment/switches'
import type { TuningReport } from '../../sim/run/result'
import type { BitMatrix } from '../../sim/mapping/matrix'
import type { OnlineWindow, OnlineReport } from '../../sim/mapping/steering'
import { EFFORTS, OBJECTIVES } from '../../sim/methods/best/goal'
import type { Traffic } from '../../sim/plan/counter'
import { METRICS, type Metrics } from '../../sim/run/metrics'
import type { LayerResult, RunResult } from '../../sim/run/result'
import type { SearchReport } from '../../sim/run/result'
import { LAYER_KINDS } from '../../sim/workload/network'
import { PLAN } from './plan'
import { defineStoredType } from './restore'
import { PART, SCHEME } from './settings'
import { COMPUTED_NUMBER, list, object, SHA256 } from './shapes'

/** No name is required, as a result lacks the metrics that later versions of the model added. */
export const METRIC_VALUES = z
  .custom<Metrics>(isRecord, 'Expected an object.')
  .superRefine((metrics, context) => {
    const entries = Object.entries(metrics)
    const faulty = entries.find(([, value]) => typeof value !== 'number' && value !== null)
    if (faulty)
      context.addIssue({ code: 'custom', path: [faulty[0]], message: 'Expected a number.' })
  })

const METRIC_NAME = z.enum(METRICS.entries.map(({ name }) => name))

const LAYER_RESULT = object<LayerResult>()({
  name: z.string(),
  kind: z.enum(LAYER_KINDS),
  plan: PLAN,
  metrics: METRIC_VALUES,
  notes: list(z.string()),
  traffic: object<Traffic>()({
    inputReads: COMPUTED_NUMBER,
    weightReads: COMPUTED_NUMBER,
    outputWrites: COMPUTED_NUMBER,
    partialSumSpills: COMPUTED_NUMBER,
  }).optional(),
  zeros: object<NonNullable<LayerResult['zeros']>>()({
    input: z.string().optional(),
    weight: z.string().optional(),
    output: z.string().optional(),
  }).optional(),
})

const FIELD_BITS = list(list(z.number()))

const BIT_MATRIX = object<BitMatrix>()({
  channel: FIELD_BITS,
  rank: FIELD_BITS,
  bankgroup: FIELD_BITS,
  bank: FIELD_BITS,
  row: FIELD_BITS,
  column: FIELD_BITS,
})

const ONLINE_REPORT = object<OnlineReport>()({
  window: z.number(),
  threshold: z.number(),
  consistency: z.number(),
  adoptions: z.number(),
  rollbacks: z.number(),
  migrations: z.number(),
  returns: z.number(),
  skips: z.number(),
  windows: list(
    object<OnlineWindow>()({
      requests: z.number(),
      gain: COMPUTED_NUMBER,
      rowsAway: z.number(),
      event: z.enum(['adopt', 'rollback']).optional(),
    }),
  ),
})

export const DETAIL = object<RunDetail>()({
  burstBytes: z.number(),
  matrix: BIT_MATRIX,
  toggles: list(COMPUTED_NUMBER),
  banks: object<BankCounts>()({
    hits: list(COMPUTED_NUMBER),
    misses: list(COMPUTED_NUMBER),
    conflicts: list(COMPUTED_NUMBER),
  }),
  channelsAtOnce: COMPUTED_NUMBER.optional(),
  upper: BIT_MATRIX.optional(),
  adopted: BIT_MATRIX.optional(),
  online: ONLINE_REPORT.optional(),
})

export const SEARCH_REPORT = object<SearchReport>()({
  objective: z.enum(OBJECTIVES),
  effort: z.enum(EFFORTS),
  metric: METRIC_NAME,
  finalists: list(
    object<SearchReport['finalists'][number]>()({
      name: z.string(),
      value: z.number().nullable(),
      refusal: z.string().optional(),
    }),
  ),
  layout: PART,
  mapping: PART,
  runnerUp: object<NonNullable<SearchReport['runnerUp']>>()({
    name: z.string(),
    value: COMPUTED_NUMBER,
    scheme: SCHEME,
  }).nullable(),
  bound: COMPUTED_NUMBER.optional(),
  unseen: object<NonNullable<SearchReport['unseen']>>()({
    gain: COMPUTED_NUMBER,
    over: z.string(),
  }).optional(),
})

const SWITCH_SETTINGS = object<Switches>()({
  fusion: z.boolean(),
  residency: z.boolean(),
  doubleBuffer: z.boolean(),
})

const TUNING_REPORT = object<TuningReport>()({
  objective: z.enum(OBJECTIVES),
  metric: METRIC_NAME,
  chosen: SWITCH_SETTINGS,
  tried: list(
    object<TuningReport['tried'][number]>()({
      switches: SWITCH_SETTINGS,
      value: z.number().nullable(),
      refusal: z.string().optional(),
    }),
  ),
})

/** A result of an earlier model stays as it was computed, so a field that is added here must be optional. */
export const STORED_RESULT = defineStoredType<RunResult>(
  'result',
  object<RunResult>()({
    metrics: METRIC_VALUES,
    layers: list(LAYER_RESULT),
    detail: DETAIL.optional(),
    search: SEARCH_REPORT.optional(),
    tuning: TUNING_REPORT.optional(),
    notes: list(z.string()),
  }),
)

/** It is never stored as one value. Its fields are columns, and fields of a project file's records. */
export const PROVENANCE = object<Provenance>()({
  workloadHash: SHA256,
  resultKey: z.string().nullable(),
  modelVersion: z.int().nullable(),
  productVersion: z.string().nullable(),
})
