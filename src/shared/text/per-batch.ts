import { grouped } from '../../sim/base/math'
import type { Metric } from '../../sim/run/metrics'

// What is inside a run is for its whole batch, while totals may be compared per image.

/** "Time" becomes "Time per batch of 16". One image needs no such words. */
export function labelPerBatch(label: string, batch: number | null): string {
  return batch !== null && batch > 1 ? `${label} per batch of ${grouped(batch)}` : label
}

/** Whether a metric is a rate, which is the same for a batch and for an image. */
export function isRate({ unit }: Metric): boolean {
  return ['fraction', 'ratio', 'GB/s'].includes(unit)
}

export function labelMetricPerBatch(metric: Metric, batch: number | null): string {
  return isRate(metric) ? metric.label : labelPerBatch(metric.label, batch)
}
