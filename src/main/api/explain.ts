import { groupComparisons, readBatch } from '../../shared/compare/comparison'
import type { Run } from '../../shared/api/records'
import { schemeAsRun, resolveRunSettings } from '../../shared/compare/resolved-settings'
import type { Waterfall } from '../../shared/text/waterfall'
import { InputError } from '../../sim/base/errors'
import { planView, type PlanView } from '../../sim/explain/plan'
import type { SchemeSettings } from '../../sim/experiment/schemes'
import { changesBetween } from '../../sim/explain/waterfall'
import type { StudyRunner } from '../jobs/study-runner'
import type { NetworkRun } from '../jobs/worker'
import type { Store } from '../store/store'

export function finishedRun(store: Store, experiment: string, id: string): Run {
  const run = store.runs.list(store.experiments.find(experiment).id, { only: [id] })[0]
  if (!run?.metrics) throw new InputError(`Experiment ${experiment} has no finished run ${id}.`)
  return run
}

export interface LayerOfRun {
  readonly experiment: string
  readonly run: string
  /** Its index. Left out, all of them. */
  readonly layer?: number | undefined
}

export function networkRun(store: Store, { experiment, run, layer }: LayerOfRun): NetworkRun {
  const finished = finishedRun(store, experiment, run)
  const { layers } = finished
  const network = store.workloads.get(store.runs.workloadHash(run))
  if (layer !== undefined && !layers[layer])
    throw new InputError(`Run ${run} has no layer ${layer + 1}.`)
  if (network.kind !== 'network')
    throw new InputError('A trace or a pattern has no layers, and no array.')
  return { network, settings: resolveRunSettings(finished), plans: layers.map(({ plan }) => plan) }
}

export function loadPlanView(store: Store, place: LayerOfRun & { layer: number }): PlanView {
  const { network, settings } = networkRun(store, place)
  return planView(
    network,
    finishedRun(store, place.experiment, place.run).layers,
    place.layer,
    settings.accelerator,
  )
}

function runnerUpOf({ search }: Run): { name: string; scheme: SchemeSettings } {
  if (!search?.runnerUp)
    throw new InputError('A waterfall needs two finished schemes, or one that was searched.')
  return search.runnerUp
}

/** Both ends are run again if they are of an older model, so that the steps add up. Without `from`, it starts at a search's runner-up. */
export async function waterfallOf(
  store: Store,
  runner: StudyRunner,
  { experiment, ...ends }: { experiment: string; from?: string | undefined; to: string },
): Promise<Waterfall> {
  const to = finishedRun(store, experiment, ends.to)
  const from = ends.from === undefined ? undefined : finishedRun(store, experiment, ends.from)
  if (from && (from.id === to.id || groupComparisons([from, to]).length > 1)) {
    throw new InputError('A waterfall needs two schemes of one comparison.')
  }
  const source = store.workloads.get(store.runs.workloadHash(to.id))
  const { name, scheme: start } = from
    ? { name: from.scheme, scheme: schemeAsRun(from) }
    : runnerUpOf(to)
  if (from && from.settings.accelerator.batch !== to.settings.accelerator.batch)
    throw new InputError(
      'A waterfall needs two runs at one batch. Set accelerator.batch in place of batchUpTo.',
    )
  const steps = [
    { part: null, scheme: start },
    ...changesBetween(start, schemeAsRun(to), source.kind !== 'network'),
  ]
  const { workload } = to
  const results = await runner.resultsOf(
    steps.map(({ part, scheme }) => ({
      source,
      workload,
      scheme: part ? `after the change of ${part}` : name,
      settings: { ...to.settings, scheme },
    })),
  )
  return {
    workload,
    from: name,
    to: to.scheme,
    batch: readBatch(to),
    steps: steps.map((step, index) => ({ ...step, metrics: results[index]!.metrics })),
  }
}
