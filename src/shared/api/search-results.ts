import type { RunDetail } from '../../sim/dram/mapped-dram'
import type { SearchReport } from '../../sim/run/result'
import { METRICS, type Metrics } from '../../sim/run/metrics'
import { toMapFile, toSystemVerilog } from '../../sim/mapping/write'
import { labelMetricPerBatch } from '../text/per-batch'
import { formatValue } from '../text/units'

export const MAPPING_FORMATS = ['map', 'sv'] as const

/** The files that a run can be exported as: its plans (json), or its mapping. */
export const RUN_FILE_FORMATS = ['json', ...MAPPING_FORMATS] as const
export type RunFileFormat = (typeof RUN_FILE_FORMATS)[number]

/** One mapping for several traces. Its search's values are geometric means over them. */
export interface FoundForTraces {
  readonly search: SearchReport
  /** What the mapping did on the first trace. */
  readonly detail: RunDetail
  readonly workloads: readonly { readonly name: string; readonly metrics: Metrics }[]
}

export function mappingFile(
  { matrix, burstBytes }: RunDetail,
  format: (typeof MAPPING_FORMATS)[number],
): Blob {
  return new Blob([format === 'map' ? toMapFile(matrix) : toSystemVerilog(matrix, burstBytes)], {
    type: 'text/plain',
  })
}

/** A header, and a row with the mapping's value on each workload. */
export function workloadRows({ search, workloads }: Omit<FoundForTraces, 'detail'>): string[][] {
  const { name, label, unit } = METRICS.get(search.metric)
  return [
    ['Workload', label],
    ...workloads.map((workload) => [workload.name, formatValue(workload.metrics[name], unit)]),
  ]
}

/** A header, and a row for each finalist. */
export function finalistRows(
  { metric, finalists }: SearchReport,
  batch: number | null,
): string[][] {
  const { unit } = METRICS.get(metric)
  const least = finalists[0]!.value!
  return [
    ['Finalist', labelMetricPerBatch(METRICS.get(metric), batch), 'Over the best'],
    ...finalists.map(({ name, value, refusal = '' }) =>
      value === null
        ? [`${name}: ${refusal}`, '', '']
        : [
            name,
            formatValue(value, unit),
            formatValue(least > 0 ? value / least - 1 : null, 'fraction'),
          ],
    ),
  ]
}
