import { comparisonsOf } from '../../shared/comparison'
import type { Run } from '../../shared/records'
import type { Waterfall } from '../../shared/waterfall'
import { InputError } from '../../sim/base/errors'
import { planView, type PlanView } from '../../sim/experiment/plan-view'
import { changesBetween } from '../../sim/experiment/waterfall'
import type { StudyRunner } from '../jobs/study-runner'
import type { NetworkRun } from '../jobs/worker'
import type { Store } from '../store/store'

export function finishedRun(store: Store, experiment: string, id: string): Run {
  const run = store.runs.list(store.experiments.find(experiment).id).find((each) => each.id === id)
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
  const { layers, settings } = finishedRun(store, experiment, run)
  const network = store.workloads.get(store.runs.workloadHash(run))
  if (layer !== undefined && !layers[layer])
    throw new InputError(`Run ${run} has no layer ${layer + 1}.`)
  if (network.kind !== 'network')
    throw new InputError('A trace or a pattern has no layers, and no array.')
  return { network, settings, plans: layers.map(({ plan }) => plan) }
}

export function planOf(store: Store, place: LayerOfRun & { layer: number }): PlanView {
  const { network, settings } = networkRun(store, place)
  return planView(
    network,
    finishedRun(store, place.experiment, place.run).layers,
    place.layer,
    settings.accelerator,
  )
}

/** Both ends are run again if they are of an older model, so that the steps add up. */
export async function waterfallOf(
  store: Store,
  runner: StudyRunner,
  { experiment, ...ends }: { experiment: string; from: string; to: string },
): Promise<Waterfall> {
  const [from, to] = [
    finishedRun(store, experiment, ends.from),
    finishedRun(store, experiment, ends.to),
  ]
  if (from.id === to.id || comparisonsOf([from, to]).length > 1) {
    throw new InputError('A waterfall needs two schemes of one comparison.')
  }
  const source = store.workloads.get(store.runs.workloadHash(from.id))
  const start = from.settings.scheme
  const steps = [
    { part: null, scheme: start },
    ...changesBetween(start, to.settings.scheme, source.kind !== 'network'),
  ]
  const { workload } = from
  const results = await runner.resultsOf(
    steps.map(({ part, scheme }) => ({
      source,
      workload,
      scheme: part ? `after the change of ${part}` : from.scheme,
      settings: { ...from.settings, scheme },
    })),
  )
  return {
    workload,
    from: from.scheme,
    to: to.scheme,
    steps: steps.map((step, index) => ({ ...step, metrics: results[index]!.metrics })),
  }
}
