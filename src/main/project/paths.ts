import type { TraceFile } from '../../sim/workload/trace/trace'
import type { Workload } from '../../sim/workload/workload'

/** A copy of a workload with each of its traces at another path. */
export function withTracesAt(
  workload: Workload,
  choosePath: (trace: TraceFile) => string,
): Workload {
  const moved = (trace: TraceFile): TraceFile => ({ ...trace, path: choosePath(trace) })
  if (workload.kind === 'mix') return { ...workload, traces: workload.traces.map(moved) }
  return workload.kind === 'trace' ? moved(workload) : workload
}
