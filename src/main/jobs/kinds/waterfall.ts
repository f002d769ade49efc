import type { RunSpec } from '../../../sim/experiment/expand'
import type { SchemeSettings } from '../../../sim/experiment/schemes'
import { changesBetween } from '../../../sim/explain/waterfall'
import { defineJob } from '../job'
import { runOrReuseAll } from '../stored-runs'

interface WaterfallInput extends Pick<RunSpec, 'source' | 'workload' | 'settings'> {
  readonly from: { readonly name: string; readonly scheme: SchemeSettings }
  readonly to: SchemeSettings
}

/** Changes one scheme into another, a part at a time, and gives the metrics after each change. */
export const WATERFALL = defineJob({
  name: 'waterfall',
  coordinates: true,
  async work({ source, workload, settings, from, to }: WaterfallInput, context) {
    const steps = [
      { part: null, scheme: from.scheme },
      ...changesBetween(from.scheme, to, source.kind !== 'network'),
    ]
    const results = await runOrReuseAll(
      context,
      steps.map(({ part, scheme }) => ({
        label: `${workload}, ${part ? `after the change of ${part}` : from.name}`,
        workload: source,
        settings: { ...settings, scheme },
      })),
    )
    return steps.map((step, index) => ({ ...step, metrics: results[index]!.metrics }))
  },
})
