import type { RunDetail, Taps } from '../dram/mapped-dram'
import type { DramSystem } from '../dram/system'
import type { PartSettings, SchemeSettings } from '../experiment/schemes'
import type { Switches } from '../experiment/switches'
import type { Effort, Objective } from '../methods/best/goal'
import type { Traffic } from '../plan/counter'
import type { Plan } from '../plan/plan'
import type { EventRecorder } from '../plan/timing'
import type { LayerKind } from '../workload/network'
import type { Tensor } from '../workload/tensor'
import type { MetricName, Metrics } from './metrics'

/** What a search tried on the engine, and what it found. */
export interface SearchReport {
  readonly objective: Objective
  readonly effort: Effort
  /** The metric that the values here are of. */
  readonly metric: MetricName
  /** The best first. One that cannot run has its reason in place of a value. */
  readonly finalists: readonly {
    readonly name: string
    readonly value: number | null
    readonly refusal?: string
  }[]
  readonly layout: PartSettings
  readonly mapping: PartSettings
  /** The best of the finalists that are bundled schemes. */
  readonly runnerUp: {
    readonly name: string
    readonly value: number
    readonly scheme: SchemeSettings
  } | null
  /** For a network: a lower bound on the objective, for any plan. */
  readonly bound?: number
  /**
   * For traces: the gain of the searched mapping over the best fixed one on the last third of each
   * trace, which the search did not see.
   */
  readonly unseen?: { readonly gain: number; readonly over: string }
}

/** What a tuned run tried on the engine, and what it kept. */
export interface TuningReport {
  readonly objective: Objective
  /** The metric that the values here are of. */
  readonly metric: MetricName
  readonly chosen: Switches
  /** The scheme's own setting comes first. One that cannot run has its reason in place of a value. */
  readonly tried: readonly {
    readonly switches: Switches
    readonly value: number | null
    readonly refusal?: string
  }[]
}

export interface LayerResult {
  readonly name: string
  readonly kind: LayerKind
  readonly plan: Plan
  readonly metrics: Metrics
  readonly notes: readonly string[]
  /** The parts of `elementsMoved`. Results of model versions before 4 lack it. */
  readonly traffic?: Traffic
  /** Where the zeros of its sparse tensors come from. */
  readonly zeros?: Partial<Record<Tensor, string>>
}

export interface RunResult {
  readonly metrics: Metrics
  readonly layers: readonly LayerResult[]
  /** Absent where the requests were only counted. */
  readonly detail?: RunDetail
  /** Only where a part of the scheme was searched. */
  readonly search?: SearchReport
  /** Only where the scheme was tuned. */
  readonly tuning?: TuningReport
  readonly notes: readonly string[]
}

export interface Hooks {
  /** Gives the listeners for requests and commands, once the DRAM's organisation is known. */
  readonly taps?: (system: DramSystem) => Taps
  /** Is called with the fraction of the run that is done, from 0 to 1. */
  readonly onProgress?: (fraction: number) => void
  /**
   * Gives the listener for a layer's timeline, whose times are nanoseconds from the layer's start.
   */
  readonly recorder?: (layer: number) => EventRecorder | undefined
}
