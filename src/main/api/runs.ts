import { type SourcedRun, withExperiment } from '../../shared/records/records'
import { InputError } from '../../sim/base/errors'
import type { Store } from '../store/store'

/** Runs of any experiments, the oldest first. */
export function sourcedRuns(store: Store, ids: readonly string[], layers = false): SourcedRun[] {
  const runs = [...store.runs.groupByExperiment(ids)].flatMap(([id, only]) =>
    withExperiment({
      experiment: { ...store.experiments.find(id), spec: store.experiments.spec(id) },
      runs: store.runs.list(id, { layers, only }),
    }),
  )
  const found = new Set(runs.map(({ id }) => id))
  const missing = ids.find((id) => !found.has(id))
  if (missing !== undefined) throw new InputError(`There is no run ${missing}.`)
  return runs
}
