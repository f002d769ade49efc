import { oc, type } from '@orpc/contract'
import { z } from 'zod'
import type { JobSummary } from '../jobs'
import { JOB_FILTER, JOB_REQUEST, type StoredJob, type StoredJobSummary } from '../stored-jobs'

/** A stored job's id, or a start of it that no other has. */
const STORED_JOB_ID = z.object({ job: z.string().min(1) })

export const JOBS_CONTRACT = {
  jobs: {
    /** The jobs that this process has under way, the oldest first. */
    list: oc.output(type<JobSummary[]>()),
    /**
     * Stops a job and its workers or Slurm tasks. The call that started it fails with "… was cancelled".
     * A stored job is stopped whichever process has it.
     */
    cancel: oc.input(z.object({ job: z.uuid() })).output(type<void>()),
    /** The stored studies and searches, the latest first. */
    history: oc.input(JOB_FILTER.optional()).output(type<StoredJobSummary[]>()),
    get: oc.input(STORED_JOB_ID).output(type<StoredJob>()),
    /** Checks a request and starts its job. It answers at once, and `get` follows the job. */
    start: oc.input(z.object({ request: JOB_REQUEST })).output(type<StoredJobSummary>()),
    /** Takes a job out of the history, and stops it; or puts it back. A clean-up removes it for good. */
    setDeleted: oc.input(STORED_JOB_ID.extend({ deleted: z.boolean() })).output(type<void>()),
  },
}
