import { z } from 'zod'
import { positiveNumber } from '../../sim/base/schema'
import type { SearchResult } from '../../sim/methods/deepopt/hardware-search/search'
import { MODEL_VERSION } from '../../sim/run/model-version'
import type { RunStatus, StudyResults } from '../records/records'
import type { JobSummary } from './jobs'
import type { FoundForTraces } from './search-results'

/** What a network counts in a hardware search. */
export const NETWORK_WEIGHT = positiveNumber(1e12)

/** What was asked of a job that the history keeps. It is all that running the job again needs. */
export const JOB_REQUEST = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('study'), study: z.string(), traces: z.array(z.string()) }),
  z.object({
    kind: z.literal('hardware-search'),
    networks: z.array(z.object({ workload: z.string(), weight: z.unknown() })),
    settings: z.unknown(),
  }),
  z.object({ kind: z.literal('mapping-search'), spec: z.unknown() }),
])
export type JobRequest = z.infer<typeof JOB_REQUEST>

export const JOB_NAMES: Readonly<Record<JobRequest['kind'], string>> = {
  study: 'Study',
  'hardware-search': 'Hardware search',
  'mapping-search': 'Mapping search',
}

export type JobResult =
  | { readonly kind: 'study'; readonly output: StudyResults }
  | { readonly kind: 'hardware-search'; readonly output: SearchResult }
  | { readonly kind: 'mapping-search'; readonly output: FoundForTraces }

/** A job of the history, whichever process started it. */
export interface StoredJobSummary extends JobSummary {
  readonly kind: JobRequest['kind']
  readonly status: Exclude<RunStatus, 'queued'>
  /** Why it was refused, failed or is damaged. */
  readonly error: string | null
  /** `null` if it is damaged. */
  readonly request: JobRequest | null
  /** ISO 8601. */
  readonly createdAt: string
  readonly modelVersion: number
  readonly productVersion: string
  readonly deleted: boolean
}

export interface StoredJob extends StoredJobSummary {
  /** `null` unless it is done. */
  readonly result: JobResult | null
}

/** Which jobs to list. Deleted ones never are. */
export const JOB_FILTER = z
  .object({
    kind: z.string(),
    title: z.string(),
    /** Only those that are under way, or were interrupted. */
    unfinished: z.boolean(),
    limit: z.int().positive(),
  })
  .partial()
export type JobFilter = z.infer<typeof JOB_FILTER>

/** The start of an id, which is enough to name a job in the CLI. */
export function shortenJobId(id: string): string {
  return id.slice(0, 8)
}

/** A warning, if the job's numbers may not be those that it would give today. */
export function describeOtherModel({ status, modelVersion }: StoredJobSummary): string | undefined {
  if (status !== 'done' || modelVersion === MODEL_VERSION) return undefined
  const which = modelVersion < MODEL_VERSION ? 'an earlier' : 'a later'
  return `This result is of ${which} model (version ${modelVersion}, and this is ${MODEL_VERSION}). Run it again for today's numbers.`
}
