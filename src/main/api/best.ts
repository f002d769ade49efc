import { resolveRunSettings } from '../../shared/compare/resolved-settings'
import {
  type FoundForTraces,
  mappingFile,
  type RunFileFormat,
} from '../../shared/api/search-results'
import type { JobOptions } from '../../shared/api/jobs'
import { InputError } from '../../sim/base/errors'
import { type BoundView, boundView } from '../../sim/explain/bounds'
import { parseSpec } from '../../sim/experiment/spec'
import { createStages } from '../../sim/experiment/stages'
import { bindPlans } from '../../sim/plan/bind'
import { plansToJson } from '../export/plans'
import type { Recording } from '../jobs/job-record'
import { MAPPING_SEARCH } from '../jobs/kinds/mapping-search'
import type { Store } from '../store/store'
import type { Context } from './context'
import { expandStoredSpec } from './experiments'
import { findFinishedRun, type LayerOfRun, loadNetworkRun } from './explain'

type MappingOutput = Awaited<ReturnType<typeof MAPPING_SEARCH.work>>

export function loadBounds(store: Store, place: LayerOfRun): BoundView {
  const { network, settings } = loadNetworkRun(store, place)
  const { metrics, layers } = findFinishedRun(store, place.experiment, place.run)
  return boundView(network, settings, { metrics: metrics!, layers })
}

/** A finished run's plans or mapping as a file. */
export function exportRunFile(
  store: Store,
  { format, ...place }: LayerOfRun & { format: RunFileFormat },
): Blob {
  const run = findFinishedRun(store, place.experiment, place.run)
  if (format === 'json') {
    const {
      network,
      settings: { accelerator, scheme },
      plans,
    } = loadNetworkRun(store, place)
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

export async function searchSharedMapping(
  { store, jobs }: Context,
  { spec, ...options }: JobOptions & { spec: unknown },
): Promise<FoundForTraces> {
  const runs = expandStoredSpec(store, parseSpec(spec)).map(({ source, workload, settings }) => {
    if (source.kind === 'network')
      throw new InputError(`${workload} is a network. Compare it under the scheme best.`)
    if (settings.dram.model === 'counter')
      throw new InputError('A mapping is searched on the engine. Leave out dram.model: counter.')
    return { name: workload, workload: source, settings }
  })
  const title = runs.map(({ name }) => name).join(', ')
  const summarise = ({ search, results }: MappingOutput): FoundForTraces => ({
    search,
    detail: results[0]!.detail!,
    workloads: runs.map(({ name }, index) => ({ name, metrics: results[index]!.metrics })),
  })
  const recording: Recording<MappingOutput> = {
    request: { kind: 'mapping-search', spec },
    toResult: (output) => ({ kind: 'mapping-search', output: summarise(output) }),
  }
  return summarise(await jobs.run(MAPPING_SEARCH, runs, { ...options, title, recording }))
}
