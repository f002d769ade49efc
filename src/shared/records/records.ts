import type { Entry } from '../../sim/base/registry'
import type { Field } from '../../sim/base/form'
import type { Device } from '../../sim/dram/standards/device'
import type { Accelerator, Preset } from '../../sim/chip/accelerator'
import type { SearchReport } from '../../sim/run/result'
import type { RunSettings, SweepPoint } from '../../sim/experiment/expand'
import type { ForcedRanks } from '../../sim/run/forced-ranks'
import type { Metric, Metrics } from '../../sim/run/metrics'
import type { LayerResult } from '../../sim/run/result'
import type { ExperimentSpec } from '../../sim/experiment/spec'
import type { NamedScheme } from '../../sim/experiment/schemes'
import type { TuningReport } from '../../sim/run/result'
import type { StudyReport } from '../../sim/study/report'
import type { BundledNetwork } from '../../sim/workload/bundled'
import type { Workload } from '../../sim/workload/workload'
import type { Labels } from './labels'

/** A run is `interrupted` when the process that had it ended without reporting an outcome, and `damaged` when what was stored of it cannot be read. */
export type RunStatus =
  'queued' | 'running' | 'done' | 'refused' | 'failed' | 'cancelled' | 'interrupted' | 'damaged'

export function isActive(status: RunStatus): boolean {
  return status === 'queued' || status === 'running'
}

export interface Project extends Labels {
  readonly id: string
}

export interface ExperimentSummary extends Labels {
  readonly id: string
  readonly projectId: string
  /** ISO 8601. */
  readonly createdAt: string
  /** `running` while any run is active; then the status of a run that is not done, if there is one. */
  readonly status: RunStatus
  readonly workloads: readonly string[]
  readonly schemes: readonly string[]
  readonly runCount: number
  readonly doneCount: number
  /** The share of its runs that have ended, with the parts done of the others. */
  readonly progress: number
  /** An estimate, from its pace since it was last started. `null` unless it is running and has got far enough to tell. */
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
  /** Only those in this state. If left out, all but the deleted ones. */
  readonly state?: Labels['state'] | undefined
  /** Words that its name, notes, tags, workloads or schemes must each have. */
  readonly search?: string | undefined
}

/** Where a run's result comes from. All but the first are `null` until it is done. */
export interface Provenance {
  /** The hash of a network's layers and zeros, or of a trace's content. */
  readonly workloadHash: string
  /** A hash of the workload's hash, the settings and the model's version. It starts with `imported:` for a result from a project's file. */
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
  /** What the search tried and chose. Only a finished run with a part `best` has it. */
  readonly search: SearchReport | null
  /** The switches that were tried and chosen. Only a finished run that was tuned has it. */
  readonly tuning: TuningReport | null
  /** The fewest ranks that it runs on alone. `null` until that is known. */
  readonly ranksNeeded: number | null
  readonly forcedRanks: ForcedRanks | null
  readonly provenance: Provenance
  /** The number that picks the colour of a scheme that is not bundled. It is the same throughout a project. */
  readonly schemeNumber: number | null
}

/** A run with the experiment that it comes from, for comparisons across experiments. */
export interface SourcedRun extends Run {
  readonly experiment: Pick<ExperimentSummary, 'id' | 'name' | 'createdAt'> &
    Pick<ExperimentSpec, 'density' | 'isolate' | 'tuned'>
}

export const LISTED_METRICS = ['dramBytes', 'dramCycles', 'latencyUs', 'energyPj'] as const

/** A row of a project's table of runs. */
export interface ListedRun extends Pick<
  Run,
  'id' | 'workload' | 'scheme' | 'point' | 'status' | 'schemeNumber'
> {
  readonly experiment: string
  readonly values: readonly (number | null)[]
}

/** What a user keeps for any project. */
export interface Library {
  readonly workloads: readonly ImportedWorkload[]
  readonly accelerators: readonly Preset[]
  readonly devices: readonly (Device & Entry)[]
}

export interface ExperimentResults {
  readonly experiment: ExperimentSummary & { readonly spec: ExperimentSpec }
  readonly runs: readonly Run[]
}

/** An experiment's runs, as a comparison takes them. */
export function withExperiment({ experiment, runs }: ExperimentResults): SourcedRun[] {
  const { id, name, createdAt, spec } = experiment
  const { density, isolate, tuned } = spec
  const source = { id, name, createdAt, density, isolate, tuned }
  return runs.map((run) => ({ ...run, experiment: source }))
}

export interface StudyResults extends StudyReport {
  /** The study's experiments, each as the text of its file. */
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

interface PartEntry extends CitedEntry {
  readonly options: readonly Field[]
}

/** Everything that is bundled. */
export interface Catalog {
  readonly schemes: readonly NamedScheme[]
  readonly networks: readonly (Entry & Pick<BundledNetwork, 'source' | 'dimensions'>)[]
  readonly devices: readonly Entry[]
  readonly accelerators: readonly (Accelerator & Entry)[]
  readonly metrics: readonly Metric[]
  readonly planners: readonly PartEntry[]
  readonly layouts: readonly PartEntry[]
  readonly mappings: readonly PartEntry[]
  readonly studies: readonly (CitedEntry & { readonly takesTraces: boolean })[]
}
