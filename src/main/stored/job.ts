// The requests and results of the jobs in the history. Only the database has these.

import { z } from 'zod'
import type { FoundForTraces } from '../../shared/api/search-results'
import { JOB_REQUEST, type JobResult } from '../../shared/api/stored-jobs'
import type { StudyResults } from '../../shared/records/records'
import { isRecord } from '../../sim/base/schema'
import type {
  Optima,
  RatedDesign,
  SearchResult,
} from '../../sim/methods/deepopt/hardware-search/search'
import { SEARCH_SETTINGS } from '../../sim/methods/deepopt/hardware-search/settings'
import { OBJECTIVES } from '../../sim/methods/deepopt/model/cost'
import type { Unit } from '../../sim/run/metrics'
import type { Claim } from '../../sim/study/report'
import type { NumberCell, StudyBars, StudyPoints, StudyTable } from '../../sim/study/study'
import { defineStoredType } from './restore'
import { DETAIL, METRIC_VALUES, SEARCH_REPORT } from './result'
import { COMPUTED_NUMBER, list, object, union } from './shapes'

const CLAIM = object<Claim>()({
  id: z.string(),
  kind: z.enum(['exact', 'close', 'trend', 'needs-input', 'quoted']),
  what: z.string(),
  unit: z.string(),
  paper: COMPUTED_NUMBER,
  ours: COMPUTED_NUMBER.nullable(),
  difference: COMPUTED_NUMBER.nullable(),
  agrees: z.boolean().nullable(),
  why: z.string(),
})

const NUMBER_CELL = object<NumberCell>()({
  value: COMPUTED_NUMBER,
  decimals: z.number(),
  claim: z.string().optional(),
  residual: COMPUTED_NUMBER.optional(),
})

const TABLE = object<StudyTable>()({
  name: z.string(),
  title: z.string(),
  header: list(z.string()),
  rows: list(list(z.union([z.string(), NUMBER_CELL]))),
})

const TITLES = { name: z.string(), title: z.string(), valueLabel: z.string() }
const SERIES = list(z.object({ name: z.string(), values: list(COMPUTED_NUMBER.nullable()) }))

const BARS = object<StudyBars>()({
  ...TITLES,
  unit: z.custom<Unit>((unit) => typeof unit === 'string').optional(),
  categories: list(z.string()),
  categoryLabel: z.string().optional(),
  sequenceLabel: z.string().optional(),
  series: SERIES,
  stacked: z.boolean().optional(),
  references: SERIES.optional(),
})

const POINTS = object<StudyPoints>()({
  ...TITLES,
  xLabel: z.string(),
  points: list(z.tuple([COMPUTED_NUMBER, COMPUTED_NUMBER, z.string()])),
})

const STUDY_RESULTS = object<StudyResults>()({
  study: z.string(),
  citation: z.string(),
  claims: list(CLAIM),
  tables: list(TABLE),
  figures: list(z.union([BARS, POINTS])),
  remarks: list(z.string()),
  experiments: list(z.object({ name: z.string(), yaml: z.string() })),
})

const DESIGN = object<RatedDesign>()({
  rows: z.number(),
  columns: z.number(),
  weightKiB: z.number(),
  inputKiB: z.number(),
  outputKiB: z.number(),
  areaMm2: z.number(),
  value: COMPUTED_NUMBER,
})

const OPTIMA = object<Optima>()({
  best: DESIGN,
  worst: DESIGN.nullable(),
  front: list(DESIGN),
  sample: list(z.tuple([COMPUTED_NUMBER, COMPUTED_NUMBER])),
  own: list(DESIGN),
  penalties: list(list(COMPUTED_NUMBER.nullable())),
})

const SEARCH_RESULT = object<SearchResult>()({
  networks: list(z.object({ name: z.string(), weight: z.number() })),
  settings: SEARCH_SETTINGS,
  designs: z.number(),
  feasible: z.number(),
  metrics: z.record(z.enum(OBJECTIVES), OPTIMA),
  notes: list(z.string()),
})

const FOUND_MAPPING = object<FoundForTraces>()({
  search: SEARCH_REPORT,
  detail: DETAIL,
  workloads: list(z.object({ name: z.string(), metrics: METRIC_VALUES })),
})

export const STORED_JOB_REQUEST = defineStoredType('request of a job', JOB_REQUEST)

/** A result of an earlier model stays as it was computed, so a field that is added here must be optional. */
export const STORED_JOB_RESULT = defineStoredType(
  'result of a job',
  union<JobResult>()(
    z.discriminatedUnion('kind', [
      z.object({ kind: z.literal('study'), output: STUDY_RESULTS }),
      z.object({ kind: z.literal('hardware-search'), output: SEARCH_RESULT }),
      z.object({ kind: z.literal('mapping-search'), output: FOUND_MAPPING }),
    ]),
  ),
)

/** JSON has no NaN or infinity, and a stored result must read as the fresh one did. They become `{"$number": "NaN"}`. */
export function writeJobResult(result: JobResult): string {
  return JSON.stringify(result, (_, value: unknown) =>
    typeof value === 'number' && !Number.isFinite(value) ? { $number: String(value) } : value,
  )
}

/** The reviver for what `writeJobResult` wrote. */
export function reviveNumber(_: string, value: unknown): unknown {
  return isRecord(value) && typeof value.$number === 'string' ? Number(value.$number) : value
}
