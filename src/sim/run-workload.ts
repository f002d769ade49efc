import { InputError } from './base/errors'
import { ceilPowerOfTwo, sum } from './base/math'
import { addCounts } from './dram/stats'
import { burstBytes, capacityBytes, maxRanks, buildDramSystem } from './dram/system'
import type { RequestCounts } from './layout/count'
import type { Network } from './workload/network'
import { countPattern, patternExtentBytes } from './workload/trace/pattern'
import { countPixelRequests } from './workload/trace/pixels'
import type { TraceFile } from './workload/trace/trace'
import { listTraces, type Workload } from './workload/workload'
import { searchNotes } from './search/best/final'
import { countSearchRanks, searchNetwork } from './search/best/for-network'
import { type FoundMapping, searchRequests } from './search/best/for-requests'
import type { RunSettings } from './experiment/expand'
import { requireWithinLimit } from './run/limits'
import type { Hooks, RunResult } from './run/result'
import { networkRanks, simulate } from './run/network/simulate'
import { allocate } from './run/requests/pixels'
import { type RequestSource } from './run/requests/simulate'
import { simulateRequests } from './run/requests/result'
import { COUNTER_NOTE } from './run/notes'
import { BEST } from './experiment/schemes'
import { createStages } from './experiment/stages'
import { trafficMetrics } from './run/tally'
import { addressPolicy, type TraceStream } from './run/requests/trace-feed'
import { countTunedRanks, runTuned } from './search/tuning'

export type Requests = Exclude<Workload, Network>
type Opener = (trace: TraceFile) => AsyncIterable<Uint8Array>

/** The fewest ranks that hold the workload. A comparison takes the most that any run needs. */
export function ranksNeeded(workload: Workload, settings: RunSettings): number {
  const { dram } = settings
  if (dram.model === 'counter') return 1
  if (workload.kind === 'network' && settings.scheme.tuned) {
    return countTunedRanks(
      settings,
      (candidate) => ranksNeeded(workload, candidate),
      (candidate) => runNetwork(workload, candidate),
    )
  }
  if (workload.kind === 'network')
    return (settings.scheme.search ? countSearchRanks : networkRanks)(workload, settings)
  if (listTraces(workload).length > 0)
    requireWithinLimit(countAllRequests(workload), dram, 'cut the trace')
  const system = buildDramSystem({ ...dram, ranks: 1 })
  const bytes = bytesNeeded(workload, settings, burstBytes(system))
  // If even the most ranks are too few, the run refuses the first address past them, and names its
  // line.
  return Math.min(maxRanks(system.device), ceilPowerOfTwo(bytes / capacityBytes(system)))
}

function bytesNeeded(workload: Requests, { dram, scheme }: RunSettings, burstSize: number): number {
  if (workload.kind === 'pixels') {
    return allocate(workload, burstSize, createStages(scheme).mapping.allocator).footprintBytes
  }
  const traces = listTraces(workload)
  if (addressPolicy(dram, traces[0]?.format ?? 'memory') !== 'refuse') return 1
  if (workload.kind === 'pattern') return patternExtentBytes(workload) ?? 1
  const slices = ceilPowerOfTwo(traces.length)
  return slices * Math.max(...traces.map(({ highestAddress }) => highestAddress + 1))
}

function countAllRequests(workload: Requests): number {
  if (workload.kind === 'pattern') return workload.requests
  if (workload.kind === 'pixels') return countPixelRequests(workload)
  return sum(listTraces(workload).map(({ reads, writes, skipped = 0 }) => reads + writes - skipped))
}

function countReadsAndWrites(workload: Requests): RequestCounts {
  if (workload.kind === 'pattern') return countPattern(workload)
  if (workload.kind === 'pixels') return { reads: countPixelRequests(workload), writes: 0 }
  const traces = listTraces(workload)
  if (traces.some(({ skipped }) => skipped)) {
    throw new InputError('dram.model: counter counts whole traces. Leave out skipPercent.')
  }
  return traces.map(({ reads, writes }) => ({ reads, writes })).reduce((a, b) => addCounts(a, b))
}

function buildRequestSource(workload: Requests, { cpu }: RunSettings, open: Opener): RequestSource {
  if (workload.kind === 'pattern' || workload.kind === 'pixels') return workload
  const traces = listTraces(workload).map((trace): TraceStream => ({
    kind: 'stream',
    name: trace.name,
    open: () => open(trace),
    from: trace.skipped,
  }))
  if (cpu?.closedLoop) return { kind: 'cores', traces, cpu }
  if (traces.length > 1) throw new InputError('A mix needs its cores. Leave cpu.closedLoop on.')
  return traces[0]!
}

export function runNetwork(network: Network, settings: RunSettings, hooks?: Hooks): RunResult {
  if (settings.scheme.tuned)
    return runTuned(settings, (candidate, own) => runNetwork(network, candidate, own), hooks)
  return (settings.scheme.search ? searchNetwork : simulate)(network, settings, hooks)
}

/** One run of any workload. Reading a trace's file is left to `open`. */
export async function runWorkload(
  workload: Workload,
  settings: RunSettings,
  open: Opener,
  hooks: Hooks = {},
): Promise<RunResult> {
  if (workload.kind === 'network') return runNetwork(workload, settings, hooks)
  if (settings.dram.model === 'counter') {
    const metrics = trafficMetrics(countReadsAndWrites(workload), buildDramSystem(settings.dram))
    return { metrics, layers: [], notes: [COUNTER_NOTE] }
  }
  if (settings.scheme.mapping.name === BEST) {
    const { search, results } = await searchMapping(
      [{ workload, settings }],
      open,
      hooks.onProgress,
    )
    if (hooks.taps)
      await runWorkload(
        workload,
        { ...settings, scheme: { ...settings.scheme, mapping: search.mapping } },
        open,
        { taps: hooks.taps },
      )
    return { ...results[0]!, search, notes: [...searchNotes(search), ...results[0]!.notes] }
  }
  const { mapping } = createStages(settings.scheme)
  const isReadTwice = mapping.profile ?? (workload.kind !== 'pixels' && mapping.allocator)
  const total = countAllRequests(workload) * (isReadTwice ? 2 : 1)
  let done = 0
  return simulateRequests(buildRequestSource(workload, settings, open), settings.dram, mapping, {
    taps: hooks.taps,
    onBatch: (requests) => hooks.onProgress?.(Math.min(1, (done += requests) / total)),
  })
}

/** Searches one mapping for all these traces or patterns. */
export function searchMapping(
  workloads: readonly { workload: Requests; settings: RunSettings }[],
  open: Opener,
  onProgress?: Hooks['onProgress'],
): Promise<FoundMapping> {
  const { dram, scheme } = workloads[0]!.settings
  const all = workloads.map(({ workload, settings }) => {
    const counts = listTraces(workload).map(
      ({ reads, writes, skipped = 0 }) => reads + writes - skipped,
    )
    return {
      source: buildRequestSource(workload, settings, open),
      counts: counts.length > 0 ? counts : [countAllRequests(workload)],
    }
  })
  return searchRequests(all, dram, { objective: 'latency', ...scheme.search! }, onProgress)
}
