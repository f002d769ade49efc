import type { Entry } from '../sim/base/registry'
import type { Accelerator } from '../sim/chip/accelerator'
import type { SearchReport } from '../sim/experiment/best/objective'
import type { RunSettings, SweepPoint } from '../sim/experiment/expand'
import type { Metric, Metrics } from '../sim/experiment/metrics'
import type { LayerResult } from '../sim/experiment/pipeline'
import type { ExperimentSpec } from '../sim/experiment/spec'
import type { StudyReport } from '../sim/studies/report'
import type { BundledNetwork } from '../sim/workload/bundled'
import type { Workload } from '../sim/workload/workload'

/** A run is `interrupted` when the process that had it ended without a word. */
export type RunStatus =
  'queued' | 'running' | 'done' | 'refused' | 'failed' | 'cancelled' | 'interrupted'

export function isActive(status: RunStatus): boolean {
  return status === 'queued' || status === 'running'
}

export interface Project {
  readonly id: string
  readonly name: string
}

export interface ExperimentSummary {
  readonly id: string
  readonly name: string
  readonly projectId: string
  /** ISO 8601. */
  readonly createdAt: string
  /** `running` while any run is active; then that of a run that is not done, if there is one. */
  readonly status: RunStatus
  readonly workloads: readonly string[]
  readonly schemes: readonly string[]
  readonly runCount: number
  readonly doneCount: number
  /** The share of its runs that have ended, with the parts done of the others. */
  readonly progress: number
  /** At the pace since it was last started. `null` unless it is running and has got far enough to tell. */
  readonly secondsLeft: number | null
  readonly executor: 'local' | 'slurm'
}

/** Which experiments to list. */
export interface HistoryPage {
  readonly projectId?: string | undefined
  /** Only those with a lower id. */
  readonly before?: string | undefined
  readonly limit?: number | undefined
  /** Only those with runs that are under way, or that can be resumed. */
  readonly unfinished?: boolean | undefined
}

/** Where a run's result comes from. All but the first are `null` until it is done. */
export interface Provenance {
  /** Of a network's layers and zeros, or of a trace's content. */
  readonly workloadHash: string
  /** Of that, the settings and the model's version. It starts with `imported:` for a result from a project's file. */
  readonly resultKey: string | null
  readonly modelVersion: number | null
  readonly productVersion: string | null
}

export interface RunProgress {
  readonly id: string
  readonly status: RunStatus
  /** From 0 to 1. */
  readonly progress: number
}

export interface Run {
  readonly id: string
  readonly workload: string
  readonly scheme: string
  /** Runs with the same number differ in their scheme alone. */
  readonly comparison: number
  readonly point: SweepPoint
  readonly settings: RunSettings
  readonly status: RunStatus
  /** Why it was refused, or failed. */
  readonly error: string | null
  /** Whether an earlier run with the same inputs gave the result. */
  readonly cached: boolean
  /** `null` until it is done. */
  readonly metrics: Metrics | null
  readonly layers: readonly LayerResult[]
  readonly notes: readonly string[]
  /** Only for a finished run in which a part was `best`. */
  readonly search: SearchReport | null
  readonly provenance: Provenance
}

export interface ExperimentResults {
  readonly experiment: ExperimentSummary & { readonly spec: ExperimentSpec }
  readonly runs: readonly Run[]
}

export interface StudyResults extends StudyReport {
  /** Each is an experiment's file. */
  readonly experiments: readonly { readonly name: string; readonly yaml: string }[]
}

export interface ImportedWorkload {
  /** What stands for it in an experiment's `workloads`. */
  readonly workload: string
  readonly name: string
  readonly fileName: string
  readonly kind: Workload['kind']
}

interface CitedEntry extends Entry {
  readonly citation: string | null
}

/** Everything that is bundled. */
export interface Catalog {
  readonly schemes: readonly CitedEntry[]
  readonly networks: readonly (Entry & Pick<BundledNetwork, 'source' | 'dimensions'>)[]
  readonly devices: readonly Entry[]
  readonly accelerators: readonly (Accelerator & Entry)[]
  readonly metrics: readonly Metric[]
  readonly planners: readonly CitedEntry[]
  readonly layouts: readonly CitedEntry[]
  readonly mappings: readonly CitedEntry[]
  readonly studies: readonly (CitedEntry & { readonly takesTraces: boolean })[]
}
