import type { RunSettings } from '../../../sim/experiment/expand'
import { recordTimeline } from '../../../sim/explain/timeline-record'
import type { Network } from '../../../sim/workload/network'
import { defineJob } from '../job'

export interface TimelineInput {
  readonly network: Network
  readonly settings: RunSettings
  /** The index of the only layer to record. */
  readonly layer: number | undefined
}

/** Runs a network again, and records when it loads, computes, stalls and stores. */
export const TIMELINE = defineJob({
  name: 'timeline',
  listSchemes: ({ settings }: TimelineInput) => [settings.scheme],
  work: ({ network, settings, layer }: TimelineInput) => recordTimeline(network, settings, layer),
})
