import { estimateDramCosts } from '../../dram/costs'
import { buildDramSystem } from '../../dram/system'
import { withTopBitOnBank } from '../../mapping/climb'
import { LayerPlanner } from '../../plan/planning/layer-planner'
import { bindDraft } from '../../plan/planning/plan-network'
import { type Effort, buildGoal } from '../../methods/best/goal'
import { PlanSearch } from '../../methods/best/plan-search'
import { givenPlans } from '../../methods/given/planner'
import type { Network } from '../../workload/network'
import { Masks } from '../../workload/sparsity/masks'
import { totalBound } from '../bounds'
import type { RunSettings } from '../../experiment/expand'
import { estimateCompression } from '../../run/network/lay-out'
import type { Hooks, RunResult } from '../../run/result'
import { networkRanks, simulate } from '../../run/network/simulate'
import {
  BEST,
  type PartSettings,
  resolveScheme,
  type SchemeSettings,
} from '../../experiment/schemes'
import { createStages } from '../../experiment/stages'
import { Finalists, searchNotes } from './final'
import { matrixPart, searchMatrix } from './mapping-search'
import { pickObjectiveMetric } from '../objective'
import {
  DENSE_LAYOUTS,
  RIVAL_SCHEMES,
  SIZING_PLANNER,
  SPARSE_LAYOUTS,
  STARTING_SCHEME,
} from './rivals'
import { Sample } from './sample'

interface Budget {
  /** The weights of time against energy that are searched with, where the objective is their product. */
  readonly timeWeights: readonly number[]
  /** For each such weight, this many fusion candidates are simulated. */
  readonly drafts: number
  /** The search for a mapping samples so many stretches of requests, and tries so many matrices. */
  readonly stretches: number
  readonly trials: number
}

const BUDGETS: Record<Effort, Budget> = {
  quick: { timeWeights: [1], drafts: 1, stretches: 4, trials: 0 },
  normal: { timeWeights: [1], drafts: 2, stretches: 12, trials: 40 },
  thorough: { timeWeights: [1, 0.5, 2], drafts: 2, stretches: 48, trials: 600 },
}

function bundled(name: string): SchemeSettings {
  return resolveScheme({ name }).settings
}

function layoutNamed(name: string): PartSettings {
  return resolveScheme({ name: 'any', layout: { name } }).settings.layout
}

/** A candidate scheme, with every part that the user's scheme does not leave to the search put in. */
function withFixedParts(
  { search, ...fixed }: SchemeSettings,
  other: SchemeSettings,
): SchemeSettings {
  const part = (key: 'planner' | 'layout' | 'mapping'): PartSettings =>
    fixed[key].name === BEST ? other[key] : fixed[key]
  return { ...fixed, planner: part('planner'), layout: part('layout'), mapping: part('mapping') }
}

/** The ranks that a searched scheme needs. They come from a greedy plan, whose tensors take about as much, so that the search runs once. */
export function countSearchRanks(network: Network, settings: RunSettings): number {
  const { scheme } = settings
  const sized =
    scheme.planner.name === BEST ? { ...scheme, fusion: false, residency: false } : scheme
  return networkRanks(network, {
    ...settings,
    scheme: withFixedParts(sized, { ...bundled('rbc'), planner: bundled(SIZING_PLANNER).planner }),
  })
}

/** Searches the plans, then the layout, then the mapping. Each stage simulates its candidates, and the next starts from the best so far. */
class NetworkSearch {
  private readonly final: Finalists<RunResult>
  private readonly tried = new Set<string>()
  private readonly scheme: SchemeSettings
  private readonly search: Required<NonNullable<SchemeSettings['search']>>

  constructor(
    private readonly network: Network,
    private readonly settings: RunSettings,
    private readonly onProgress: Hooks['onProgress'],
  ) {
    this.scheme = settings.scheme
    this.search = { objective: 'edp', ...settings.scheme.search! }
    this.final = new Finalists(pickObjectiveMetric(this.search.objective, true))
  }

  run(): { result: RunResult; scheme: SchemeSettings } {
    const { scheme, final, network, settings } = this
    if (scheme.planner.name === BEST) {
      this.enterRivals()
      this.enterOwnPlans()
    } else this.enter('as given', bundled(STARTING_SCHEME), true)
    if (scheme.layout.name === BEST) {
      const { name } = final.leader
      const from = this.leaderAsGiven()
      for (const layout of this.layouts())
        this.enter(`${name}, ${layout.name} layout`, { ...from, layout })
    }
    if (scheme.mapping.name === BEST && settings.dram.model === 'engine') this.enterMappings()

    const { result, scheme: found } = final.leader
    const { objective } = this.search
    const bound = totalBound(network, { ...settings, scheme: found }, objective)
    const mapping = result.detail ? matrixPart(result.detail.matrix) : found.mapping
    const search = { ...this.search, ...final.report(), layout: found.layout, mapping, bound }
    return {
      result: { ...result, search, notes: [...searchNotes(search), ...result.notes] },
      scheme: found,
    }
  }

  private enter(
    name: string,
    given: SchemeSettings,
    isRival = false,
    run = given,
  ): RunResult | undefined {
    const scheme = withFixedParts(this.scheme, given)
    const key = JSON.stringify(scheme)
    if (this.tried.has(key)) return undefined
    this.tried.add(key)
    this.onProgress?.(Math.min(0.95, this.tried.size / (RIVAL_SCHEMES.length + 8)))
    try {
      const result = simulate(this.network, {
        ...this.settings,
        scheme: run === given ? scheme : withFixedParts(this.scheme, run),
      })
      this.final.add({ name, scheme, isRival, result })
      return result
    } catch (error) {
      this.final.refuse(name, error)
      return undefined
    }
  }

  private enterRivals(): void {
    // Rivals that differ from the first only after the planner take its plans.
    let first: { planner: string; layers: RunResult['layers'] } | undefined
    for (const [index, name] of RIVAL_SCHEMES.entries()) {
      const scheme = bundled(name)
      const planned = first?.planner === scheme.planner.name ? first : undefined
      const run = planned ? { ...scheme, planner: givenPlans(planned.layers) } : scheme
      const result = this.enter(name, scheme, true, run)
      if (index === 0 && result) first = { planner: scheme.planner.name, layers: result.layers }
    }
  }

  private layouts(): PartSettings[] {
    if (this.scheme.layout.name !== BEST) return [this.scheme.layout]
    return [...(this.network.sparsity ? SPARSE_LAYOUTS : []), ...DENSE_LAYOUTS].map(layoutNamed)
  }

  private enterOwnPlans(): void {
    const { network, settings, scheme } = this
    const { accelerator } = settings
    const { objective, effort } = this.search
    const system = buildDramSystem(settings.dram)
    const base = { ...scheme, layout: this.layouts()[0]!, mapping: { name: 'interleaved' } }
    const { planner, buffering, layout } = createStages(base)
    const compress = estimateCompression(layout, new Masks(network, accelerator.batch))
    const layers = new LayerPlanner(accelerator, planner, buffering, { compress })
    const costs = estimateDramCosts(system, accelerator.clockMHz)
    let count = 0
    try {
      for (const timeWeight of objective === 'edp' ? BUDGETS[effort].timeWeights : [1]) {
        const goal = buildGoal(network, accelerator, costs, objective, effort, timeWeight)
        for (const draft of new PlanSearch(network, layers, goal).listCheapestPlans(
          scheme,
          BUDGETS[effort].drafts,
        )) {
          const plans = bindDraft(network, draft, layers).map(({ layer, plan }) => ({
            name: layer.name,
            plan,
          }))
          this.enter(`searched plans ${++count}`, { ...base, planner: givenPlans(plans) })
        }
      }
    } catch (error) {
      this.final.refuse('searched plans', error)
    }
  }

  /**
   * The best scheme so far, with its plans fixed so that they are not searched again. One with
   * fallback layers is planned again, as fixed plans would lose the notes that say so.
   */
  private leaderAsGiven(): SchemeSettings {
    const { scheme, result } = this.final.leader
    return result.metrics.fallbackShare ? scheme : { ...scheme, planner: givenPlans(result.layers) }
  }

  private enterMappings(): void {
    const { network, settings } = this
    const { objective, effort } = this.search
    const { name, result } = this.final.leader
    const from = this.leaderAsGiven()
    const sample = new Sample(result.metrics.dramRequests!, BUDGETS[effort].stretches)
    simulate(network, { ...settings, scheme: from }, { taps: () => ({ request: sample.see }) })
    const matrix = searchMatrix(
      [sample],
      buildDramSystem(settings.dram),
      objective,
      BUDGETS[effort].trials,
    )
    this.enter(`${name}, searched mapping`, { ...from, mapping: matrixPart(matrix) })
    if (!DENSE_LAYOUTS.includes(from.layout.name) || this.scheme.layout.name !== BEST) return
    const layout = { ...from.layout, weightsApart: true }
    this.enter(`${name}, searched mapping, weights in their own banks`, {
      ...from,
      layout,
      mapping: matrixPart(withTopBitOnBank(matrix)),
    })
  }
}

/**
 * Searches the parts of a scheme that are `best`. Listeners in the hooks see only the winner's run.
 */
export function searchNetwork(
  network: Network,
  given: RunSettings,
  { onProgress, ...watching }: Hooks = {},
): RunResult {
  const { dram } = given
  const ranks =
    dram.ranks ?? (dram.model === 'engine' ? countSearchRanks(network, given) : undefined)
  const settings = { ...given, dram: { ...dram, ranks } }
  const { result, scheme } = new NetworkSearch(network, settings, onProgress).run()
  if (watching.taps ?? watching.recorder) simulate(network, { ...settings, scheme }, watching)
  return result
}
