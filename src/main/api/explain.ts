import { groupComparisons, readBatch } from '../../shared/compare/comparison'
import type { JobOptions } from '../../shared/api/jobs'
import type { Run } from '../../shared/records/records'
import { schemeAsRun, resolveRunSettings } from '../../shared/compare/resolved-settings'
import type { Waterfall } from '../../shared/text/waterfall'
import { InputError } from '../../sim/base/errors'
import { planView, type PlanView } from '../../sim/explain/plan'
import type { SchemeSettings } from '../../sim/experiment/schemes'
import type { RunSettings } from '../../sim/experiment/expand'
import type { Plan } from '../../sim/plan/plan'
import type { Network } from '../../sim/workload/network'
import { WATERFALL } from '../jobs/kinds/waterfall'
import type { Store } from '../store/store'
import type { Context } from './context'

/** A finished run of a network. */
interface NetworkRun {
  readonly network: Network
  readonly settings: RunSettings
  readonly plans: readonly Plan[]
}

export function findFinishedRun(store: Store, experiment: string, id: string): Run {
  const run = store.runs.list(store.experiments.find(experiment).id, { only: [id] })[0]
  if (!run?.metrics) throw new InputError(`Experiment ${experiment} has no finished run ${id}.`)
  return run
}

export interface LayerOfRun {
  readonly experiment: string
  readonly run: string
  /** The layer's index. Without it, all layers are meant. */
  readonly layer?: number | undefined
}

export function loadNetworkRun(store: Store, { experiment, run, layer }: LayerOfRun): NetworkRun {
  const finished = findFinishedRun(store, experiment, run)
  const { layers } = finished
  const network = store.workloads.get(store.runs.workloadHash(run))
  if (layer !== undefined && !layers[layer])
    throw new InputError(`Run ${run} has no layer ${layer + 1}.`)
  if (network.kind !== 'network')
    throw new InputError('A trace or a pattern has no layers, and no array.')
  return { network, settings: resolveRunSettings(finished), plans: layers.map(({ plan }) => plan) }
}

export function loadPlanView(store: Store, place: LayerOfRun & { layer: number }): PlanView {
  const { network, settings } = loadNetworkRun(store, place)
  return planView(
    network,
    findFinishedRun(store, place.experiment, place.run).layers,
    place.layer,
    settings.accelerator,
  )
}

function findRunnerUp({ search }: Run): { name: string; scheme: SchemeSettings } {
  if (!search?.runnerUp)
    throw new InputError('A waterfall needs two finished schemes, or one that was searched.')
  return search.runnerUp
}

/**
 * The steps from one run of a comparison to another. Without `from`, it starts at a search's runner-up.
 * Both ends are run again if they are of an older model, so that the steps add up.
 */
export async function buildWaterfall(
  { store, jobs }: Context,
  {
    experiment,
    job,
    slurm,
    ...ends
  }: JobOptions & { experiment: string; from?: string | undefined; to: string },
): Promise<Waterfall> {
  const to = findFinishedRun(store, experiment, ends.to)
  const from = ends.from === undefined ? undefined : findFinishedRun(store, experiment, ends.from)
  if (from && (from.id === to.id || groupComparisons([from, to]).length > 1)) {
    throw new InputError('A waterfall needs two schemes of one comparison.')
  }
  const source = store.workloads.get(store.runs.workloadHash(to.id))
  const start = from ? { name: from.scheme, scheme: schemeAsRun(from) } : findRunnerUp(to)
  if (from && from.settings.accelerator.batch !== to.settings.accelerator.batch)
    throw new InputError(
      'A waterfall needs two runs at one batch. Set accelerator.batch in place of batchUpTo.',
    )
  const { workload, settings } = to
  const steps = await jobs.run(
    WATERFALL,
    { source, workload, settings, from: start, to: schemeAsRun(to) },
    { job, slurm, title: `${workload}: ${start.name} to ${to.scheme}` },
  )
  return { workload, from: start.name, to: to.scheme, batch: readBatch(to), steps }
}
