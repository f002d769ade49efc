import type { TraceFile } from '../../sim/workload/trace/trace'
import type { Workload } from '../../sim/workload/workload'

/** A workload with each of its traces at another path. */
export function withTracesAt(workload: Workload, pathOf: (trace: TraceFile) => string): Workload {
  const moved = (trace: TraceFile): TraceFile => ({ ...trace, path: pathOf(trace) })
  if (workload.kind === 'mix') return { ...workload, traces: workload.traces.map(moved) }
  return workload.kind === 'trace' ? moved(workload) : workload
}
