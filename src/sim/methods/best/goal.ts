import { sum } from '../../base/math'
import type { Accelerator } from '../../chip/accelerator'
import type { DramCosts } from '../../chip/link'
import type { Network } from '../../workload/network'
import { computeCostBounds } from '../../plan/cost-bounds'

export const OBJECTIVES = ['edp', 'energy', 'latency', 'traffic'] as const
export type Objective = (typeof OBJECTIVES)[number]

export const EFFORTS = ['quick', 'normal', 'thorough'] as const
export type Effort = (typeof EFFORTS)[number]

/** An objective as a sum over layers: what a picojoule, a cycle and an element moved each count. */
export interface Prices {
  readonly perPj: number
  readonly perCycle: number
  readonly perElement: number
}

/** What a search of plans aims at, and how hard. */
export interface Goal {
  readonly costs: DramCosts
  readonly prices: Prices
  /** The sizes that are tried along a loop. */
  readonly sizes: number
  /** A tile is skipped unless its bound is this far under the best so far. */
  readonly slack: number
  /** The tiles of each layer that go on to the timeline. */
  readonly shortlist: number
}

const REACH: Record<Effort, Pick<Goal, 'sizes' | 'slack' | 'shortlist'>> = {
  quick: { sizes: 8, slack: 0.01, shortlist: 2 },
  normal: { sizes: 24, slack: 0.002, shortlist: 6 },
  thorough: { sizes: 96, slack: 0, shortlist: 24 },
}

/** What an objective leaves open is settled by the other measures. */
const TIE = 1e-3

/**
 * A product is least where a share of either factor is worth the same, so each is priced by its
 * bound. `tilt` makes time dearer or cheaper than that.
 */
export function buildGoal(
  network: Network,
  accelerator: Accelerator,
  costs: DramCosts,
  objective: Objective,
  effort: Effort,
  tilt = 1,
): Goal {
  const bounds = computeCostBounds(network, accelerator, costs)
  const inverse = (key: 'energyPj' | 'cycles'): number =>
    1 / Math.max(1, sum(bounds.map((bound) => bound[key])))
  const energy = inverse('energyPj')
  const time = tilt * inverse('cycles')
  const prices: Record<Objective, Prices> = {
    edp: { perPj: energy, perCycle: time, perElement: 0 },
    energy: { perPj: energy, perCycle: TIE * time, perElement: 0 },
    latency: { perPj: TIE * energy, perCycle: time, perElement: 0 },
    traffic: { perPj: TIE * TIE * energy, perCycle: TIE * TIE * time, perElement: 1 },
  }
  return {
    costs,
    prices: prices[objective],
    ...REACH[effort],
    ...(objective === 'traffic' && { slack: 0 }),
  }
}
