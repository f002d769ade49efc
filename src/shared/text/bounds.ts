import { grouped } from '../../sim/base/math'
import { pickObjectiveMetric } from '../../sim/search/objective'
import type { BoundRow, BoundView } from '../../sim/explain/bounds'
import { METRICS } from '../../sim/run/metrics'
import type { Objective } from '../../sim/methods/best/goal'
import { shortLayerName } from '../../sim/workload/names'
import { labelMetricPerBatch, labelPerBatch } from './per-batch'
import type { Run } from '../records/records'
import { formatValue } from './units'

/** The objective to bound a run by: that of its search, or else the widest that it has a value for. */
export function chooseObjective({ search, metrics }: Run): Objective {
  if (search) return search.objective
  if (metrics!.latencyUs === null) return 'traffic'
  return metrics!.energyPj === null ? 'latency' : 'edp'
}

export function boundHeader({ batch }: BoundView, objective: Objective): string[] {
  const value = labelMetricPerBatch(METRICS.get(pickObjectiveMetric(objective, true)), batch)
  return ['Layer', value, labelPerBatch('Lower bound', batch), 'Gap', 'Bound by']
}

/** The view's own notes, and one for the layers that its table leaves out. */
export function listBoundNotes({ layers, notes }: BoundView, objective: Objective): string[] {
  const idle = layers.filter(({ limit }) => !limit).length
  const leftOut = `Layers left out, as they take no array cycles and move no data of their own: ${grouped(idle)}.`
  const product =
    "The total is the whole run's energy times its whole latency, and so no sum of the rows."
  return [...notes, ...(idle > 0 ? [leftOut] : []), ...(objective === 'edp' ? [product] : [])]
}

export function boundCells({ name, objectives, limit }: BoundRow, objective: Objective): string[] {
  const { value, bound, gap } = objectives[objective]
  const { unit } = METRICS.get(pickObjectiveMetric(objective, true))
  return [
    shortLayerName(name),
    formatValue(value, unit),
    formatValue(bound, unit),
    formatValue(gap, 'fraction'),
    limit ?? '',
  ]
}
