import { stringify } from 'yaml'
import type { StudyResults } from '../../shared/api/records'
import { InputError } from '../../sim/base/errors'
import { STUDIES } from '../../sim/methods/studies'
import type { StudyTrace } from '../../sim/study/study'
import { hasInstructions } from '../../sim/workload/workload'
import type { StudyRunner } from '../jobs/study-runner'
import type { Store } from '../store/store'
import { findWorkload } from './workloads'

const MAX_TRACES = 256

function traceOf(store: Store, workload: string): StudyTrace {
  const found = findWorkload(store, workload)
  if (found.kind !== 'trace') throw new InputError(`${found.name} is not a trace.`)
  return { workload, requests: found.reads + found.writes, hasInstructions: hasInstructions(found) }
}

export async function runStudy(
  store: Store,
  runner: StudyRunner,
  name: string,
  traces: readonly string[],
): Promise<StudyResults> {
  const study = STUDIES.get(name)
  if (traces.length > 0 && !study.takesTraces)
    throw new InputError(`The study ${study.name} takes no traces.`)
  if (traces.length > MAX_TRACES)
    throw new InputError(`A study takes ${MAX_TRACES} traces at most, not ${traces.length}.`)
  const experiments = study.experiments(traces.map((trace) => traceOf(store, trace)))
  const report = await runner.run(study.name, experiments, (workload) =>
    findWorkload(store, workload),
  )
  return {
    ...report,
    experiments: experiments.map(({ name, spec }) => ({
      name,
      yaml: stringify({ name: `${study.name}: ${name}`, ...spec }, { lineWidth: 0 }),
    })),
  }
}
