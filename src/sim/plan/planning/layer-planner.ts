import { InputError } from '../../base/errors'
import type { Accelerator, Widths } from '../../chip/accelerator'
import type { DramLink } from '../../chip/link'
import type { Layer } from '../../workload/network'
import { bitsMoved, countTraffic } from '../counter'
import { planInLessRoom } from './in-less-room'
import { type Nest, NOTHING_ON_CHIP } from '../nest'
import { Nests, type Operation } from '../operations'
import type { Buffering, Plan } from '../plan'
import { type PlanLayer, Problem } from './problem'
import { validatePlan } from '../validator'

/** A plan, and how it came about. */
export interface Draft {
  readonly plan: Plan
  /** Whether the scheme's own planner had no plan. */
  readonly fallback: boolean
  readonly notes: readonly string[]
}

/** What a planner may know of the later stages. */
export interface Surroundings {
  /** For a layout that leaves zeros out: the average widths of a layer's tensors in the DRAM. */
  readonly compress?: ((layer: Layer, bits: Widths) => Widths) | undefined
  readonly link?: DramLink
  /** For a layout that stores the channels of a pixel in words: how many a word has. */
  readonly wordChannels?: number | undefined
}

/** Plans the layers that a scheme's planner declines, and those without MACs. */
export interface Fallback {
  /** What a run's notes call it. */
  readonly name: string
  planLayer(problem: Problem, surroundings: Surroundings): Plan | null
}

export function noPlan(layer: Layer, problem: Problem): InputError {
  return new InputError(
    `No plan fits layer "${layer.name}": even for a tile of one output, ${problem.shortfall()}. Enlarge that buffer.`,
  )
}

export function ownDraft(plan: Plan): Draft {
  return { plan, fallback: false, notes: [] }
}

/** Plans the layers of one network one at a time. Equal layers get equal plans. */
export class LayerPlanner {
  readonly nests: Nests
  private readonly known = new Map<Nest, Map<string, Draft | null>>()

  constructor(
    readonly accelerator: Accelerator,
    private readonly planner: { readonly planLayer?: PlanLayer; readonly fallback: Fallback },
    readonly buffering: Buffering,
    readonly surroundings: Surroundings,
  ) {
    this.nests = new Nests(accelerator)
  }

  /**
   * Plans a layer unfused and through the DRAM, by the scheme's planner or else by the fallback.
   */
  alone(layer: Layer): Draft {
    const nest = this.nests.of({ layer })
    return this.once({ layer }, nest, (problem) => {
      const own = nest.weighted ? this.planByMethod(problem) : null
      if (own) return ownDraft(own)
      const plan = this.planByFallback(problem)
      if (!plan) throw noPlan(layer, problem)
      if (!nest.weighted) return ownDraft(plan)
      const reason = problem.declined ?? problem.shortfall()
      return {
        plan,
        fallback: true,
        notes: [
          `Planned by ${this.planner.fallback.name}, as the scheme's planner has no plan: ${reason}.`,
        ],
      }
    })!
  }

  /**
   * Plans an operation with whatever its nest has on chip. If it is fused or has maps on chip,
   * there is no fallback, and `null` says that it cannot run so.
   */
  within(operation: Operation, nest: Nest): Draft | null {
    const { onChip } = nest
    if (onChip === NOTHING_ON_CHIP && !operation.fused) return this.alone(operation.layer)
    return this.once(operation, nest, (problem) => {
      const planLayer = nest.weighted ? this.planByMethod : this.planByFallback
      const plan =
        onChip === NOTHING_ON_CHIP ? planLayer(problem) : planInLessRoom(problem, planLayer)
      return plan && validatePlan(nest, plan, this.accelerator).length === 0 ? ownDraft(plan) : null
    })
  }

  /** The widths at which an operation's tensors lie in the DRAM, on average. */
  findStoredBits({ layer }: Operation, { bits }: Nest): Widths {
    return this.surroundings.compress?.(layer, bits) ?? bits
  }

  bitsMoved(operation: Operation, nest: Nest, { plan }: Draft): number {
    return bitsMoved(countTraffic(nest, plan), this.findStoredBits(operation, nest))
  }

  private readonly planByMethod: PlanLayer = (problem) => this.planner.planLayer?.(problem) ?? null

  private readonly planByFallback: PlanLayer = (problem) =>
    this.planner.fallback.planLayer(problem, this.surroundings)

  private once(
    operation: Operation,
    nest: Nest,
    plan: (problem: Problem) => Draft | null,
  ): Draft | null {
    const { accelerator, buffering, surroundings } = this
    const storedBits = this.findStoredBits(operation, nest)
    const form = this.nests.of(operation)
    const drafts = this.known.get(form) ?? new Map<string, Draft | null>()
    this.known.set(form, drafts)
    const key = JSON.stringify([storedBits, nest.onChip])
    if (!drafts.has(key))
      drafts.set(
        key,
        plan(new Problem(nest, accelerator, buffering, storedBits, surroundings.link)),
      )
    return drafts.get(key) ?? null
  }
}
