import type { ExperimentResults } from '../../shared/records/records'
import { inContext, InputError } from '../../sim/base/errors'
import { parseYaml } from '../../sim/base/yaml'
import { expandRuns, type RunSpec } from '../../sim/experiment/expand'
import { type ExperimentSpec, parseSpec } from '../../sim/experiment/spec'
import { createStages } from '../../sim/experiment/stages'
import { requirePlannable } from '../../sim/plan/planning/plan-network'
import type { Workload } from '../../sim/workload/workload'
import type { ExperimentQueue } from '../jobs/experiment-queue'
import type { Store } from '../store/store'
import { findHardware, findPins } from './hardware'
import { findMask, findWorkload } from './workloads'

export function expandStoredSpec(store: Store, spec: ExperimentSpec): RunSpec[] {
  const { presets, devices } = findHardware(store, spec)
  return expandRuns(
    spec,
    findWorkload.bind(null, store),
    findMask.bind(null, store),
    presets,
    devices,
  )
}

/** Checks an experiment and stores it with its runs queued. Returns its id. */
export function createExperiment(
  store: Store,
  queue: ExperimentQueue,
  projectId: string,
  given: unknown,
  source?: string,
): string {
  const project = store.projects.get(projectId)
  const spec = parseSpec(given)
  const hardware = findPins(store, spec)
  const runs = expandStoredSpec(store, spec)
  requireAnyPlannableRun(runs)
  return store.atomically(() => {
    const id = store.experiments.add(project.id, spec.name ?? buildDefaultName(runs), spec)
    store.experiments.setSource(id, source)
    for (const { kind, name, item } of hardware) store.versions.keep(id, kind, name, item)
    const hashes = new Map<Workload, string>()
    for (const run of runs) {
      const hash = hashes.get(run.source) ?? store.workloads.add(run.source)
      hashes.set(run.source, hash)
      store.runs.add(id, run, hash)
    }
    queue.takeOwnership(id)
    return id
  })
}

/** Checks an experiment's text, and names the line of any fault. */
export function readExperiment(
  store: Store,
  fileName: string,
  yaml: string,
): { spec: ExperimentSpec; runCount: number } {
  const file = parseYaml(yaml, fileName)
  return file.locate(() => {
    const spec = parseSpec(file.value)
    return { spec, runCount: expandStoredSpec(store, spec).length }
  })
}

export function loadResults(store: Store, idOrName: string, layers = true): ExperimentResults {
  const { id } = store.experiments.find(idOrName)
  // Reading the runs may find a damaged result, which changes the summary.
  const runs = store.runs.list(id, { layers })
  return { experiment: { ...store.experiments.find(id), spec: store.experiments.spec(id) }, runs }
}

/** Refuses an experiment in which no run has a plan, as it is not worth storing. */
function requireAnyPlannableRun(runs: readonly RunSpec[]): void {
  let refusal: InputError | undefined
  for (const { source, workload, settings } of runs) {
    if (source.kind !== 'network') return
    try {
      const { buffering } = createStages(settings.scheme)
      return inContext(workload, () => requirePlannable(source, settings.accelerator, buffering))
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      refusal ??= error
    }
  }
  if (refusal) throw refusal
}

function buildDefaultName(runs: readonly RunSpec[]): string {
  const distinct = (key: 'workload' | 'scheme'): string[] => [
    ...new Set(runs.map((run) => run[key])),
  ]
  return `${distinct('workload').join(', ')}: ${distinct('scheme').join(' vs ')}`.slice(0, 200)
}
