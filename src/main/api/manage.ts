import type { LabelChanges } from '../../shared/records/labels'
import { type ExperimentSummary, isActive, type Project } from '../../shared/records/records'
import { type Definition, runsIn, withCopies } from '../../shared/api/saved'
import { InputError } from '../../sim/base/errors'
import type { ExperimentQueue } from '../jobs/experiment-queue'
import type { Store } from '../store/store'
import { requireUnchanged } from '../store/unchanged'

/** Copies an experiment. Returns the copy's id, and that of each run's copy. */
function copy(
  store: Store,
  experiment: ExperimentSummary,
  projectId: string,
  name: string,
): [string, Map<string, string>] {
  const { id, notes, tags, state } = experiment
  const made = store.experiments.add(projectId, name, store.experiments.spec(id))
  store.experiments.update(made, { notes, tags, state })
  store.experiments.setSource(made, store.experiments.source(id))
  for (const pin of store.versions.listPins(id)) store.versions.pin(made, pin)
  return [made, store.runs.copy(id, made)]
}

export function duplicateExperiment(
  store: Store,
  idOrName: string,
  projectId?: string,
): ExperimentSummary {
  return store.atomically(() => {
    const experiment = store.experiments.find(idOrName)
    const { id } = store.projects.get(projectId ?? experiment.projectId)
    const name =
      id === experiment.projectId ? `${experiment.name.slice(0, 190)} (copy)` : experiment.name
    return store.experiments.find(copy(store, { ...experiment, state: 'active' }, id, name)[0])
  })
}

export function duplicateProject(store: Store, projectId: string): Project {
  return store.atomically(() => {
    const { name, notes, tags } = store.projects.get(projectId)
    const { id } = store.projects.createAnother(`${name.slice(0, 190)} (copy)`)
    store.projects.update(id, { notes, tags })
    store.styles.copyProject(projectId, id)
    const runs = new Map<string, string>()
    const experiments = new Map<string, string>()
    for (const each of store.experiments.listInProject(projectId)) {
      const [made, copies] = copy(store, each, id, each.name)
      experiments.set(each.id, made)
      for (const [run, itsCopy] of copies) runs.set(run, itsCopy)
    }
    for (const saved of store.saved.of(projectId))
      store.saved.add(
        id,
        saved.name,
        withCopies(saved.definition, (run) => runs.get(run)!, experiments),
      )
    return store.projects.get(id)
  })
}

/** Changes an experiment's labels. Deleting it also cancels its runs. */
export async function updateExperiment(
  store: Store,
  queue: ExperimentQueue,
  idOrName: string,
  changes: LabelChanges,
  expected?: LabelChanges,
): Promise<void> {
  const { id, status } = store.experiments.find(idOrName)
  const check = (): void =>
    requireUnchanged('experiment', store.experiments.find(id), changes, expected)
  // A stale deletion must not cancel anything.
  check()
  if (changes.state === 'deleted' && isActive(status)) await queue.cancel(id)
  store.atomically(() => {
    check()
    store.experiments.update(id, changes)
  })
}

export async function updateProject(
  store: Store,
  queue: ExperimentQueue,
  projectId: string,
  changes: LabelChanges,
  expected?: LabelChanges,
): Promise<void> {
  const check = (): void =>
    requireUnchanged('project', store.projects.get(projectId), changes, expected)
  check()
  if (changes.state === 'deleted')
    for (const { id, status } of store.experiments.listInProject(projectId))
      if (isActive(status)) await queue.cancel(id)
  store.atomically(() => {
    check()
    store.projects.update(projectId, changes)
  })
}

/** The experiments of a project whose runs its views and figures show. */
export function experimentsShown(store: Store, projectId: string): Set<string> {
  return new Set(
    store.runs
      .groupByExperiment(store.saved.of(projectId).flatMap(({ definition }) => runsIn(definition)))
      .keys(),
  )
}

/** Refuses a view or a figure that shows another project's runs, so that a project is whole by itself. */
export function requireOwnRuns(store: Store, projectId: string, definition: Definition): void {
  const ids = new Set(runsIn(definition))
  const own = [...store.runs.groupByExperiment([...ids])].filter(
    ([id]) => store.experiments.find(id).projectId === projectId,
  )
  if (own.flatMap(([, runs]) => runs).length < ids.size)
    throw new InputError(
      'Some of these runs are not in this project. Duplicate their experiment into it first.',
    )
}

/** Removes for good what was deleted. An experiment that a view or a figure shows stays; their number is returned. */
export function emptyTrash(store: Store): number {
  return store.atomically(() => {
    let kept = 0
    store.saved.removeDeleted()
    for (const project of store.projects.list(true)) {
      const goes = project.state === 'deleted'
      const shown = goes ? new Set() : experimentsShown(store, project.id)
      for (const { id, state } of store.experiments.listInProject(project.id)) {
        if (!goes && state !== 'deleted') continue
        if (shown.has(id)) kept++
        else store.experiments.remove(id)
      }
      if (goes) store.projects.remove(project.id)
    }
    return kept
  })
}
