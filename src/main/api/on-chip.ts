import type { JobOptions } from '../../shared/api/jobs'
import { InputError } from '../../sim/base/errors'
import { burstBytes, buildDramSystem } from '../../sim/dram/system'
import {
  type BankReport,
  type BankRequest,
  type BankSplit,
  describeBankSplit,
} from '../../sim/methods/rolling/explain/bank-report'
import type { TimelineRecord } from '../../sim/explain/timeline-record'
import {
  type TimelineView,
  type TimeRange,
  buildTimelineView,
} from '../../sim/explain/timeline-view'
import { bindPlans } from '../../sim/plan/bind'
import { compileNetwork } from '../../sim/methods/autoopt/programs'
import { toPerfetto } from '../export/perfetto'
import { programsToCsv } from '../export/programs'
import { BANK_SIMULATION } from '../jobs/kinds/bank-simulation'
import type { Store } from '../store/store'
import type { Context } from './context'
import { findFinishedRun, type LayerOfRun, loadNetworkRun } from './explain'

function loadRecord({ store, timelines }: Context, place: LayerOfRun): Promise<TimelineRecord> {
  const { network, settings } = loadNetworkRun(store, place)
  return timelines.load(place.run, { network, settings, layer: place.layer })
}

export async function loadTimeline(
  context: Context,
  input: LayerOfRun & { columns: number; range?: TimeRange | undefined },
): Promise<TimelineView> {
  return buildTimelineView(
    await loadRecord(context, input),
    input.columns,
    input.layer,
    input.range,
  )
}

export async function exportPerfetto(
  context: Context,
  { runs, ...place }: Omit<LayerOfRun, 'run'> & { runs: string[] },
): Promise<Blob> {
  const timelines = runs.map(async (run) => ({
    scheme: findFinishedRun(context.store, place.experiment, run).scheme,
    record: await loadRecord(context, { ...place, run }),
  }))
  return toPerfetto(await Promise.all(timelines), place.layer)
}

export function loadBankSplit(store: Store, place: LayerOfRun): BankSplit | null {
  const { network, plans, settings } = loadNetworkRun(store, place)
  return describeBankSplit(bindPlans(network, plans, settings.accelerator), settings.accelerator)
}

interface BankSimulationRequest
  extends LayerOfRun, JobOptions, Pick<BankRequest, 'buffers' | 'cyclesPerWord'> {
  readonly layer: number
  /** Whether to record the fills and stores as a memory trace. */
  readonly trace?: boolean | undefined
}

export function loadBankReport(
  { store, jobs }: Context,
  { buffers, cyclesPerWord, trace, job, slurm, ...place }: BankSimulationRequest,
): Promise<BankReport> {
  const { layer } = place
  const { network, plans, settings } = loadNetworkRun(store, place)
  const { name, metrics } = findFinishedRun(store, place.experiment, place.run).layers[layer]!
  const request = {
    buffers,
    cyclesPerWord,
    burstBytes: trace ? burstBytes(buildDramSystem(settings.dram)) : undefined,
    latencyUs: metrics.latencyUs ?? undefined,
  }
  return jobs.run(
    BANK_SIMULATION,
    { network, plans, accelerator: settings.accelerator, layer, request },
    { job, slurm, title: `${network.name}: ${name}` },
  )
}

export function exportPrograms(store: Store, place: LayerOfRun): Blob {
  const { network, plans, settings } = loadNetworkRun(store, place)
  const compiled = compileNetwork(
    bindPlans(network, plans, settings.accelerator),
    settings.accelerator,
  )
  const layers = compiled.filter(({ index }) => index === (place.layer ?? index))
  if (layers.length === 0)
    throw new InputError(
      'Only layers with MACs that autoopt planned have programs for the address generators.',
    )
  return programsToCsv(layers)
}
