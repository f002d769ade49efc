import { runWorkload } from '../../../sim/run-workload'
import { type OutputFlags, withOutputs } from '../../files/dram'
import { openTrace } from '../../files/traces'
import { defineJob } from '../job'
import type { RunInput } from './run'

interface ReplayInput extends RunInput {
  readonly outputs: OutputFlags
}

/** Does a run again, writes its requests or commands to files, and gives its metrics. */
export const REPLAY = defineJob({
  name: 'replay',
  listSchemes: ({ settings }: ReplayInput) => [settings.scheme],
  async work({ workload, settings, outputs }: ReplayInput) {
    const { metrics } = await withOutputs(outputs, (taps) =>
      runWorkload(workload, settings, openTrace, { taps }),
    )
    return metrics
  },
})
