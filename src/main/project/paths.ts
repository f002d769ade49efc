import type { TraceFile } from '../../sim/workload/trace/trace'
import type { Workload } from '../../sim/workload/workload'

/** A copy of a workload with each of its traces at another path, or at several. */
export function withTracesAt(
  workload: Workload,
  choosePaths: (trace: TraceFile) => string | readonly string[],
): Workload {
  const move = (trace: TraceFile): TraceFile => {
    const { copies: former, ...rest } = trace
    const [path = '', ...copies] = [choosePaths(trace)].flat()
    return { ...rest, path, ...(copies.length > 0 && { copies }) }
  }
  if (workload.kind === 'mix') return { ...workload, traces: workload.traces.map(move) }
  return workload.kind === 'trace' ? move(workload) : workload
}
