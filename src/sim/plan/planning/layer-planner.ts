import { InputError } from '../../base/errors'
import type { Accelerator } from '../../chip/accelerator'
import type { DramLink } from '../../chip/link'
import type { Layer } from '../../workload/network'
import { bitsMoved, countTraffic } from '../counter'
import { planInLessRoom } from './in-less-room'
import { type Nest, NOTHING_ON_CHIP } from '../nest'
import { Nests, type Operation } from '../operations'
import type { Buffering, Plan } from '../plan'
import { type Planner, Problem } from './problem'
import { romanet } from '../../methods/romanet/planner'
import { planInWholeWords } from './whole-words'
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
  /** For a layout that leaves zeros out. */
  readonly storedBitsOf?: (layer: Layer) => Accelerator['bits']
  readonly link?: DramLink
  /** For a layout that stores the channels of a pixel in words: how many a word has. */
  readonly wordChannels?: number | undefined
}

/** Plans what the scheme's planner cannot, and the pooling and additions of most schemes. */
const commonPlanner = romanet.create({})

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
    private readonly planner: Planner,
    readonly buffering: Buffering,
    readonly surroundings: Surroundings,
  ) {
    this.nests = new Nests(accelerator.batch)
  }

  /** Unfused and through the DRAM, by the scheme's planner or else by the fallback. */
  alone(layer: Layer): Draft {
    const nest = this.nests.of({ layer })
    return this.once({ layer }, nest, (problem) => {
      const own = nest.weighted ? this.planner(problem) : null
      if (own) return ownDraft(own)
      const plan = this.planCommonly(problem)
      if (!plan) throw noPlan(layer, problem)
      if (!nest.weighted) return ownDraft(plan)
      const reason = problem.declined ?? problem.shortfall()
      return {
        plan,
        fallback: true,
        notes: [`Planned by romanet, as the scheme's planner has no plan: ${reason}.`],
      }
    })!
  }

  /** A fused operation, or one with maps on chip, has no fallback. */
  within(operation: Operation, nest: Nest): Draft | null {
    const { onChip } = nest
    if (onChip === NOTHING_ON_CHIP && !operation.fused) return this.alone(operation.layer)
    return this.once(operation, nest, (problem) => {
      const planner = nest.weighted ? this.planner : this.planCommonly
      const plan = onChip === NOTHING_ON_CHIP ? planner(problem) : planInLessRoom(problem, planner)
      return plan && validatePlan(nest, plan, this.accelerator).length === 0 ? ownDraft(plan) : null
    })
  }

  bitsMoved({ layer }: Operation, nest: Nest, { plan }: Draft): number {
    return bitsMoved(
      countTraffic(nest, plan),
      this.surroundings.storedBitsOf?.(layer) ?? this.accelerator.bits,
    )
  }

  private readonly planCommonly: Planner = (problem) => {
    const { wordChannels } = this.surroundings
    const plan = commonPlanner(problem)
    return plan && wordChannels && !problem.nest.weighted
      ? planInWholeWords(problem, plan, wordChannels)
      : plan
  }

  private once(
    operation: Operation,
    nest: Nest,
    plan: (problem: Problem) => Draft | null,
  ): Draft | null {
    const { accelerator, buffering, surroundings } = this
    const storedBits = surroundings.storedBitsOf?.(operation.layer)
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
