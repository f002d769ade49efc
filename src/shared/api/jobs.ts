import { z } from 'zod'
import { SLURM_OPTIONS } from './slurm'

/** What a route that starts a job takes besides its own input. */
export const JOB_OPTIONS = z.object({
  /** An id of the caller's choice, by which it can watch and cancel the job while it waits. */
  job: z.uuid().optional(),
  /** With these, the work is done on Slurm. */
  slurm: SLURM_OPTIONS.optional(),
})
export type JobOptions = z.infer<typeof JOB_OPTIONS>

/** A job that is under way. */
export interface JobSummary {
  readonly id: string
  /** Such as `study` or `hardware-search`. */
  readonly kind: string
  /** What it is about, such as a study's or a network's name. */
  readonly title: string
  readonly executor: 'local' | 'slurm'
  /** The fraction done, from 0 to 1. */
  readonly progress: number
}
