import { stringify } from 'yaml'
import type { JobOptions } from '../../shared/api/jobs'
import type { StudyResults } from '../../shared/records/records'
import { InputError } from '../../sim/base/errors'
import { expandRuns } from '../../sim/experiment/expand'
import { parseSpec } from '../../sim/experiment/spec'
import { STUDIES } from '../../sim/methods/studies'
import type { StudyReport } from '../../sim/study/report'
import type { StudyTrace } from '../../sim/study/study'
import { hasInstructions } from '../../sim/workload/workload'
import type { Recording } from '../jobs/job-record'
import { STUDY } from '../jobs/kinds/study'
import type { Store } from '../store/store'
import type { Context } from './context'
import { findWorkload } from './workloads'

const MAX_TRACES = 256

function findStudyTrace(store: Store, workload: string): StudyTrace {
  const found = findWorkload(store, workload)
  if (found.kind !== 'trace') throw new InputError(`${found.name} is not a trace.`)
  return { workload, requests: found.reads + found.writes, hasInstructions: hasInstructions(found) }
}

export async function runStudy(
  { store, jobs }: Context,
  { study: name, traces, ...options }: JobOptions & { study: string; traces: readonly string[] },
): Promise<StudyResults> {
  const study = STUDIES.get(name)
  if (traces.length > 0 && !study.takesTraces)
    throw new InputError(`The study ${study.name} takes no traces.`)
  if (traces.length > MAX_TRACES)
    throw new InputError(`A study takes ${MAX_TRACES} traces at most, not ${traces.length}.`)
  const experiments = study.experiments(traces.map((trace) => findStudyTrace(store, trace)))
  const runs = experiments.flatMap(({ name: experiment, spec }) =>
    expandRuns(parseSpec(spec), (workload) => findWorkload(store, workload)).map((run) => ({
      ...run,
      experiment,
    })),
  )
  const addExperiments = (report: StudyReport): StudyResults => ({
    ...report,
    experiments: experiments.map(({ name, spec }) => ({
      name,
      yaml: stringify({ name: `${study.name}: ${name}`, ...spec }, { lineWidth: 0 }),
    })),
  })
  const recording: Recording<StudyReport> = {
    request: { kind: 'study', study: study.name, traces: [...traces] },
    toResult: (report) => ({ kind: 'study', output: addExperiments(report) }),
  }
  const input = { name: study.name, runs }
  return addExperiments(await jobs.run(STUDY, input, { ...options, title: study.name, recording }))
}
