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
import type { Inspector } from '../jobs/inspector'
import type { Store } from '../store/store'
import { finishedRun, type LayerOfRun, networkRun } from './explain'

interface Context {
  readonly store: Store
  readonly inspector: Inspector
}

function recordOf({ store, inspector }: Context, place: LayerOfRun): Promise<TimelineRecord> {
  return inspector.timeline(place.run, networkRun(store, place), place.layer)
}

export async function loadTimeline(
  context: Context,
  input: LayerOfRun & { columns: number; range?: TimeRange | undefined },
): Promise<TimelineView> {
  return buildTimelineView(await recordOf(context, input), input.columns, input.layer, input.range)
}

export async function exportPerfetto(
  context: Context,
  { runs, ...place }: Omit<LayerOfRun, 'run'> & { runs: string[] },
): Promise<Blob> {
  const timelines = runs.map(async (run) => ({
    scheme: finishedRun(context.store, place.experiment, run).scheme,
    record: await recordOf(context, { ...place, run }),
  }))
  return toPerfetto(await Promise.all(timelines), place.layer)
}

export function loadBankSplit(store: Store, place: LayerOfRun): BankSplit | null {
  const { network, plans, settings } = networkRun(store, place)
  return describeBankSplit(bindPlans(network, plans, settings.accelerator), settings.accelerator)
}

export function loadBankReport(
  { store, inspector }: Context,
  {
    buffers,
    cyclesPerWord,
    trace,
    ...place
  }: LayerOfRun &
    Pick<BankRequest, 'buffers' | 'cyclesPerWord'> & { layer: number; trace?: boolean | undefined },
): Promise<BankReport> {
  const run = networkRun(store, place)
  const burst = trace ? burstBytes(buildDramSystem(run.settings.dram)) : undefined
  const { metrics } = finishedRun(store, place.experiment, place.run).layers[place.layer]!
  return inspector.banks(run, place.layer, {
    buffers,
    cyclesPerWord,
    burstBytes: burst,
    latencyUs: metrics.latencyUs ?? undefined,
  })
}

export function exportPrograms(store: Store, place: LayerOfRun): Blob {
  const { network, plans, settings } = networkRun(store, place)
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
