import { oc, type } from '@orpc/contract'
import { z } from 'zod'
import { PART_BYTES, type ProjectSize, type TransferEnd } from '../transfers'
import { PROJECT_ID } from './ids'

const JOB = z.object({ job: z.uuid() })
const PART = z.string().max(4 * Math.ceil(PART_BYTES / 3))

export const TRANSFERS_CONTRACT = {
  /** Projects' files of any size. A transfer is a job, so `jobs.list` has its progress, and `jobs.cancel` stops it. */
  transfers: {
    measure: oc.input(PROJECT_ID).output(type<ProjectSize>()),
    /**
     * In the browser mode, the file is then to be fetched from `download`, with the token. The
     * desktop asks where to save it instead, and answers with `null` if the user declines.
     */
    startExport: oc
      .input(PROJECT_ID.extend({ traces: z.boolean() }))
      .output(type<{ job: string; download: string | null } | null>()),
    /** The file is then to be sent with `sendPart`, which ends with its last byte. */
    startImport: oc
      .input(z.object({ fileName: z.string(), bytes: z.int().nonnegative() }))
      .output(type<{ job: string }>()),
    /** Answers once there is room for the next part, with whether the import wants one. */
    sendPart: oc.input(JOB.extend({ base64: PART })).output(type<boolean>()),
    /**
     * Answers when a transfer ends, or with `null` for one that is unknown or ended long ago. If a
     * caller that `sends` the parts goes away before the last, the import is cancelled.
     */
    wait: oc
      .input(JOB.extend({ sends: z.boolean().optional() }))
      .output(type<TransferEnd | null>()),
  },
}
