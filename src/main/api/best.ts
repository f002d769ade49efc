import { resolveRunSettings } from '../../shared/compare/resolved-settings'
import { type FoundForTraces, mappingFile, type TakeAway } from '../../shared/api/take-away'
import { InputError } from '../../sim/base/errors'
import { type BoundView, boundView } from '../../sim/explain/bounds'
import { parseSpec } from '../../sim/experiment/spec'
import { createStages } from '../../sim/experiment/stages'
import { bindPlans } from '../../sim/plan/bind'
import { plansToJson } from '../export/plans'
import type { StudyRunner } from '../jobs/study-runner'
import type { Store } from '../store/store'
import { expandStoredSpec } from './experiments'
import { finishedRun, type LayerOfRun, networkRun } from './explain'

export function loadBounds(store: Store, place: LayerOfRun): BoundView {
  const { network, settings } = networkRun(store, place)
  const { metrics, layers } = finishedRun(store, place.experiment, place.run)
  return boundView(network, settings, { metrics: metrics!, layers })
}

export function takeAway(
  store: Store,
  { format, ...place }: LayerOfRun & { format: TakeAway },
): Blob {
  const run = finishedRun(store, place.experiment, place.run)
  if (format === 'json') {
    const {
      network,
      settings: { accelerator, scheme },
      plans,
    } = networkRun(store, place)
    const name = `${run.scheme.slice(0, 190)} plans`
    return new Blob(
      [plansToJson(name, bindPlans(network, plans, accelerator), scheme, accelerator)],
      { type: 'application/json' },
    )
  }
  const detail = store.runs.detail(run.id)
  if (!detail)
    throw new InputError(`The run of ${run.scheme} has no mapping on record. Run it on the engine.`)
  if (createStages(resolveRunSettings(run).scheme).mapping.steering)
    throw new InputError(
      `${run.scheme} changes its mapping as it runs, which one matrix cannot say.`,
    )
  return mappingFile(detail, format)
}

export function searchMappingFor(
  store: Store,
  runner: StudyRunner,
  given: unknown,
): Promise<FoundForTraces> {
  const runs = expandStoredSpec(store, parseSpec(given)).map(({ source, workload, settings }) => {
    if (source.kind === 'network')
      throw new InputError(`${workload} is a network. Compare it under the scheme best.`)
    if (settings.dram.model === 'counter')
      throw new InputError('A mapping is searched on the engine. Leave out dram.model: counter.')
    return { name: workload, workload: source, settings }
  })
  return runner.searchMapping(runs).then(({ search, results }) => ({
    search,
    detail: results[0]!.detail!,
    workloads: runs.map(({ name }, index) => ({ name, metrics: results[index]!.metrics })),
  }))
}
