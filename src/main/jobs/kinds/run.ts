import type { RunSettings } from '../../../sim/experiment/expand'
import { runWorkload } from '../../../sim/run-workload'
import type { Workload } from '../../../sim/workload/workload'
import { openTrace } from '../../files/traces'
import { defineJob } from '../job'

export interface RunInput {
  readonly workload: Workload
  readonly settings: RunSettings
}

/** Simulates one workload under one scheme. It neither reuses nor stores the result. */
export const RUN = defineJob({
  name: 'run',
  listSchemes: ({ settings }: RunInput) => [settings.scheme],
  work: ({ workload, settings }: RunInput, { reportProgress }) =>
    runWorkload(workload, settings, openTrace, { onProgress: reportProgress }),
})
