import type { RunSettings } from '../../../sim/experiment/expand'
import { runWorkload } from '../../../sim/run-workload'
import { listTraces, type Workload } from '../../../sim/workload/workload'
import { findIntactCopy, openTrace } from '../../files/traces'
import { defineJob } from '../job'

export interface RunInput {
  readonly workload: Workload
  readonly settings: RunSettings
}

/** Simulates one workload under one scheme. It neither reuses nor stores the result. */
export const RUN = defineJob({
  name: 'run',
  listSchemes: ({ settings }: RunInput) => [settings.scheme],
  async work({ workload, settings }: RunInput, { reportProgress }) {
    try {
      return await runWorkload(workload, settings, openTrace, { onProgress: reportProgress })
    } catch (error) {
      // A trace that has changed may fail at any line. The change is then the cause to report.
      for (const trace of listTraces(workload)) await findIntactCopy(trace)
      throw error
    }
  },
})
