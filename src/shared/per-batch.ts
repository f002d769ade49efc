import { grouped } from '../sim/base/math'
import type { Metric, Unit } from '../sim/experiment/metrics'
import { isOfRequests, isPerImage, metricLabel } from './comparison'
import type { Run } from './records'

// What is inside a run is for its whole batch, while totals may be compared per image.

const RATES: readonly Unit[] = ['fraction', 'ratio', 'GB/s']

/** `null` for a trace or a pattern, which has no batch. */
export function readBatch(run: Pick<Run, 'metrics' | 'settings'>): number | null {
  return isOfRequests(run) ? null : run.settings.accelerator.batch
}

/** "Time" becomes "Time per batch of 16". One image needs no such words. */
export function labelPerBatch(label: string, batch: number | null): string {
  return batch !== null && batch > 1 ? `${label} per batch of ${grouped(batch)}` : label
}

/** A rate is the same for a batch and for an image, and keeps its label. */
export function labelMetricPerBatch({ label, unit }: Metric, batch: number | null): string {
  return RATES.includes(unit) ? label : labelPerBatch(label, batch)
}

/** The label of what `metricReader` gives among these runs: per image if their batches differ. */
export function labelMetricAmong(metric: Metric, runs: readonly Run[]): string {
  return isPerImage(metric, runs)
    ? metricLabel(metric, runs)
    : labelMetricPerBatch(metric, runs[0]!.settings.accelerator.batch)
}
