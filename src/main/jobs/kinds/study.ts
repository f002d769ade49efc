import type { RunSpec } from '../../../sim/experiment/expand'
import type { StudyRun } from '../../../sim/study/study'
import { listTraces } from '../../../sim/workload/workload'
import { defineJob } from '../job'
import { runOrReuseAll } from '../stored-runs'
import { STUDY_REPORT } from './study-report'

interface StudyInput {
  readonly name: string
  /** Each run names the study's experiment that it belongs to. */
  readonly runs: readonly (RunSpec & { readonly experiment: string })[]
}

/** Redoes a paper's evaluation: its runs, and then its report. */
export const STUDY = defineJob({
  name: 'study',
  coordinates: true,
  async work({ name, runs }: StudyInput, context) {
    const results = await runOrReuseAll(
      context,
      runs.map(({ source, workload, scheme, settings }) => ({
        label: `${workload}, ${scheme}`,
        workload: source,
        settings,
      })),
      // The report counts as one more run.
      (fraction) => context.reportProgress((fraction * runs.length) / (runs.length + 1)),
    )
    const byExperiment: Record<string, StudyRun[]> = {}
    runs.forEach(({ experiment, source, workload, scheme, point }, index) => {
      const { metrics, layers, detail } = results[index]!
      const cores = Math.max(1, listTraces(source).length)
      const finished = (byExperiment[experiment] ??= [])
      finished.push({ workload, scheme, point, cores, metrics, layers, detail: detail! })
    })
    return context.run(STUDY_REPORT, { name, runs: byExperiment })
  },
})
