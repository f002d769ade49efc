import { oc, type } from '@orpc/contract'
import { z } from 'zod'
import type { BoundView } from '../../../sim/explain/bounds'
import { JOB_OPTIONS } from '../jobs'
import { type FoundForTraces, RUN_FILE_FORMATS } from '../search-results'
import { LAYER_OF_RUN } from './ids'

export const BEST_CONTRACT = {
  best: {
    /** How far any finished run of a network is from what its hardware allows. */
    bounds: oc.input(LAYER_OF_RUN).output(type<BoundView>()),
    /** A run's plans or mapping as a file. */
    takeAway: oc
      .input(LAYER_OF_RUN.extend({ format: z.enum(RUN_FILE_FORMATS) }))
      .output(type<Blob>()),
    /** One mapping for all the workloads of an experiment whose scheme is `best`. It is stored as a job. */
    mapping: oc.input(JOB_OPTIONS.extend({ spec: z.unknown() })).output(type<FoundForTraces>()),
  },
}
