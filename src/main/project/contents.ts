// What a project's file holds, for writing it and for measuring it.

import type { ExperimentSummary } from '../../shared/records/records'
import { experimentsShown } from '../api/manage'
import type { Store } from '../store/store'

/** A deleted experiment goes along only if a view or a figure shows its runs. */
export function listExportedExperiments(store: Store, projectId: string): ExperimentSummary[] {
  const shown = experimentsShown(store, projectId)
  return store.experiments
    .listInProject(projectId)
    .filter(({ id, state }) => state !== 'deleted' || shown.has(id))
}

/** The hashes of the workloads and masks that an experiment names, and of the workloads that its runs have. */
export function listInputHashes(store: Store, experimentId: string): string[] {
  const spec = JSON.stringify(store.experiments.spec(experimentId))
  const named = spec.match(/(?<=imported:)[\da-f]{64}/g) ?? []
  return [...named, ...store.contents.listWorkloadHashes(experimentId)]
}
