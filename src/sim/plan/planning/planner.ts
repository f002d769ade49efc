import type { Accelerator } from '../../chip/accelerator'
import type { DramLink } from '../../chip/link'
import type { Network } from '../../workload/network'
import type { Tensor } from '../../workload/tensor'
import type { Fusions } from '../operations'
import type { BufferUse, Buffering, Plan } from '../plan'
import type { Chosen } from '../residency'
import type { Draft, Fallback, LayerPlanner } from './layer-planner'
import type { PlanLayer } from './problem'

/** What any planner can use, and what is therefore no merit of one scheme. */
export const SWITCHES = ['fusion', 'residency', 'doubleBuffer'] as const
export type Switch = (typeof SWITCHES)[number]

/** What a scheme allows across layers. Where it is silent, the planner's defaults hold. */
export interface Across {
  readonly fusion?: boolean | undefined
  readonly residency?: boolean | undefined
}

/** What a planner declares about itself. Common code asks this, and never a planner's name. */
export interface PlannerTraits {
  /** What it does where the scheme leaves a switch out. */
  readonly defaults: { readonly fusion: boolean; readonly residency: boolean }
  /**
   * The switches that it decides layer by layer: fusion and residency where they are allowed, and
   * each buffer's kind unless all must be double.
   */
  readonly chooses: readonly Switch[]
  /** Whether `tuned` tries the switches for it. */
  readonly tunable: boolean
  /** Whether its plans were made elsewhere, so that the scheme's switches say nothing about them. */
  readonly hasFixedPlans: boolean
  /** What each of its runs should say, such as what was reconstructed. */
  readonly notes: readonly string[]
  /** What a run should say where the images of a batch can share weights. */
  readonly batchNote?: string
}

/** Those of a planner that declares nothing. */
export const USUAL_TRAITS: PlannerTraits = {
  defaults: { fusion: false, residency: false },
  chooses: [],
  tunable: true,
  hasFixedPlans: false,
  notes: [],
}

/** The fusions, and a draft for each of the operations that are left. */
export interface NetworkDraft {
  readonly fusions: Fusions
  readonly chain: readonly Chosen<Draft>[]
}

/** A plan that was made elsewhere. A buffer without `roomBytes` gets the room that it needs. */
export interface GivenPlan extends Omit<Plan, 'buffers'> {
  readonly buffers: Readonly<
    Record<Tensor, Pick<BufferUse, 'buffering'> & { readonly roomBytes?: number | undefined }>
  >
}

/** What the batch of a run is chosen for. */
export interface BatchProblem {
  readonly network: Network
  readonly accelerator: Accelerator
  readonly link: DramLink
  readonly buffering: Buffering
  readonly across: Across
}

/** What a planner can do. Most only plan one layer at a time. */
export interface PlannerAbilities {
  /** Plans a layer with MACs. */
  readonly planLayer?: PlanLayer
  /** Decides what is fused and what stays on chip. Without it, the least traffic decides. */
  readonly planAcrossLayers?: (
    network: Network,
    layers: LayerPlanner,
    across: Across,
  ) => NetworkDraft
  /** Gives the plans of all layers, in place of any planning. */
  readonly listGivenPlans?: (network: Network) => readonly GivenPlan[]
  /** Sets the batch of its run. */
  readonly chooseBatch?: (problem: BatchProblem) => number
}

export interface Planner extends PlannerTraits, PlannerAbilities {
  readonly fallback: Fallback
}
