// An experiment with plugins is done in lanes: one for the schemes without a plugin, and one for each
// set of plugins. Each goes through the comparisons at its own pace, so a plugin that hangs holds up
// only its own. The rule for ranks still holds: if a late run needs more ranks than the others of
// its comparison got, those are done again before it.

import { groupBy } from '../../sim/base/group-by'
import { listPluginParts } from '../plugins/source'
import { mapConcurrently } from './context'
import { chooseRanks, type ComparedRun, type ComparisonSteps, runComparison } from './ranks'

const WITHOUT_PLUGINS = ''

function nameLane({ settings }: ComparedRun): string {
  return listPluginParts(settings.scheme)
    .map(({ name }) => name)
    .join()
}

/** One comparison, as the lanes share it. */
class SharedComparison<Run extends ComparedRun> {
  readonly lanes: ReadonlyMap<string, readonly Run[]>
  private readonly counts = new Map<Run, Promise<void>>()
  /** Of the runs that are counted, and have not failed. */
  private readonly needs = new Map<Run, number>()
  /** The last simulation of each run that has had one. */
  private readonly simulations = new Map<Run, { ranks: number; ended: Promise<void> }>()
  private ranks = 1

  constructor(
    private readonly runs: readonly Run[],
    private readonly steps: ComparisonSteps<Run>,
  ) {
    this.lanes = groupBy(runs, nameLane)
    for (const run of runs) {
      const { ranks } = run.settings.dram
      if (run.done && ranks) this.simulations.set(run, { ranks, ended: Promise.resolve() })
    }
  }

  async runLane(lane: string): Promise<void> {
    const own = this.lanes.get(lane) ?? []
    // Counting these cannot hang, and spares most runs a second simulation.
    const safe = this.runs.filter((run) => run.done || nameLane(run) === WITHOUT_PLUGINS)
    await Promise.all([...own, ...safe].map((run) => this.count(run)))
    const outdated = [...this.simulations].filter(([, { ranks }]) => ranks !== this.ranks)
    await Promise.all(outdated.map(([run]) => this.simulate(run)))
    await Promise.all(own.map((run) => this.simulate(run)))
  }

  private count(run: Run): Promise<void> {
    const counted =
      this.counts.get(run) ??
      this.steps.findNeed(run).then(
        (need) => {
          this.needs.set(run, need)
          this.ranks = chooseRanks([this.ranks, need])
        },
        (error: unknown) => this.steps.fail(run, error),
      )
    this.counts.set(run, counted)
    return counted
  }

  private simulate(run: Run): Promise<void> {
    const { ranks } = this
    const last = this.simulations.get(run)
    if (last?.ranks === ranks) return last.ended
    const simulateNext = async (): Promise<void> => {
      await last?.ended
      const need = this.needs.get(run)
      if (need !== undefined) await this.steps.simulate(run, ranks, need)
    }
    const ended = simulateNext().catch((error: unknown) => {
      this.needs.delete(run)
      this.steps.fail(run, error)
    })
    this.simulations.set(run, { ranks, ended })
    return ended
  }
}

/** Does the comparisons, with at most `limit` under way in each lane. */
export async function runInLanes<Run extends ComparedRun>(
  comparisons: readonly (readonly Run[])[],
  limit: number,
  steps: ComparisonSteps<Run>,
  signal: AbortSignal,
): Promise<void> {
  const runEach = <Item>(
    items: readonly Item[],
    work: (item: Item) => Promise<void>,
  ): Promise<unknown> =>
    mapConcurrently(items, limit, async (item) => {
      if (!signal.aborted) await work(item)
    })
  const lanes = new Set(comparisons.flat().map(nameLane))
  if (lanes.size === 1) {
    await runEach(comparisons, (runs) => runComparison(runs, steps))
    return
  }
  const shared = comparisons.map((runs) => new SharedComparison(runs, steps))
  await Promise.all(
    [...lanes].map((lane) =>
      runEach(
        shared.filter((comparison) => comparison.lanes.has(lane)),
        (comparison) => comparison.runLane(lane),
      ),
    ),
  )
}
