import { oc, type } from '@orpc/contract'
import { z } from 'zod'
import type { JobSummary } from '../jobs'

export const JOBS_CONTRACT = {
  jobs: {
    /** The jobs that this process has under way, the oldest first. */
    list: oc.output(type<JobSummary[]>()),
    /** Stops a job and its workers or Slurm tasks. The call that started it fails with "… was cancelled". */
    cancel: oc.input(z.object({ job: z.uuid() })).output(type<void>()),
  },
}
