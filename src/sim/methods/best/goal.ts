import { sum } from '../../base/math'
import type { Accelerator } from '../../chip/accelerator'
import type { DramCosts } from '../../chip/link'
import type { Network } from '../../workload/network'
import { computeCostBounds } from '../../plan/cost-bounds'

export const OBJECTIVES = ['edp', 'energy', 'latency', 'traffic'] as const
export type Objective = (typeof OBJECTIVES)[number]

export const EFFORTS = ['quick', 'normal', 'thorough'] as const
export type Effort = (typeof EFFORTS)[number]

/**
 * The search minimises a weighted sum of energy, cycles and traffic. The objective sets the
 * weights.
 */
export interface CostWeights {
  readonly perPj: number
  readonly perCycle: number
  readonly perElement: number
}

/** What a search of plans minimises, and how many candidates it tries. */
export interface Goal {
  readonly costs: DramCosts
  readonly costWeights: CostWeights
  /** How many tile sizes are tried along each loop. */
  readonly sizes: number
  /** A tile is skipped unless its lower bound is at least this share under the best cost so far. */
  readonly slack: number
  /** How many tiles of each layer go on to the finer estimate on the timeline. */
  readonly shortlist: number
}

const BUDGETS: Record<Effort, Pick<Goal, 'sizes' | 'slack' | 'shortlist'>> = {
  quick: { sizes: 8, slack: 0.01, shortlist: 2 },
  normal: { sizes: 24, slack: 0.002, shortlist: 6 },
  thorough: { sizes: 96, slack: 0, shortlist: 24 },
}

/** The small weight of the measures that an objective leaves out, so that they break its ties. */
const TIE = 1e-3

/**
 * The goal for an objective. For energy times delay, a percent of either factor is worth the same,
 * so each is weighted by the inverse of its lower bound. `timeWeight` scales the weight of time.
 */
export function buildGoal(
  network: Network,
  accelerator: Accelerator,
  costs: DramCosts,
  objective: Objective,
  effort: Effort,
  timeWeight = 1,
): Goal {
  const bounds = computeCostBounds(network, accelerator, costs)
  const inverse = (key: 'energyPj' | 'cycles'): number =>
    1 / Math.max(1, sum(bounds.map((bound) => bound[key])))
  const energy = inverse('energyPj')
  const time = timeWeight * inverse('cycles')
  const costWeights: Record<Objective, CostWeights> = {
    edp: { perPj: energy, perCycle: time, perElement: 0 },
    energy: { perPj: energy, perCycle: TIE * time, perElement: 0 },
    latency: { perPj: TIE * energy, perCycle: time, perElement: 0 },
    traffic: { perPj: TIE * TIE * energy, perCycle: TIE * TIE * time, perElement: 1 },
  }
  return {
    costs,
    costWeights: costWeights[objective],
    ...BUDGETS[effort],
    ...(objective === 'traffic' && { slack: 0 }),
  }
}
