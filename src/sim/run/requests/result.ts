import type { DramSettings } from '../../dram/system'
import type { Mapping } from '../../mapping/mapping'
import type { RunResult } from '../result'
import { type RequestOptions, type RequestSource, runRequests } from './simulate'
import { migrationMetrics, requestMetrics } from '../tally'

/** Runs a trace or a pattern, and gives its result in the form that a network's has. */
export async function simulateRequests(
  source: RequestSource,
  dram: DramSettings,
  mapping: Mapping,
  options: RequestOptions = {},
): Promise<RunResult> {
  const { system, stats, metrics, detail, notes } = await runRequests(source, dram, mapping, {
    ...options,
    toggles: true,
  })
  return {
    metrics: {
      ...requestMetrics(stats, system),
      ...migrationMetrics(stats, system, detail),
      ...metrics,
    },
    layers: [],
    detail,
    notes: ["Only a scheme's mapping applies to a trace or a pattern.", ...notes],
  }
}
